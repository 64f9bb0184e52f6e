// Package stl reads STL models, as text or binary.
package stl

import (
	"errors"
	"fmt"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/origin"
)

// Load reads a model. The content tells text from binary. Each solid becomes a node, under
// one root that turns the file's +Z up. The triangles share their vertices and have no normals.
// The scene has passed [scene.Scene.Validate]; an error names the file.
// Load may be called concurrently.
func Load(path string, opts scene.LoadOptions) (*scene.Scene, error) {
	return assets.LoadStream(path, opts, decode)
}

// maxSolids bounds the draws. Some exporters start a solid for every triangle.
const maxSolids = 4096

// model collects the triangles of a file.
type model struct {
	welder
	indices []uint32 // counted from the first vertex of their solid
	numbers []uint32 // of the points of a batch
	solids  []solid
	spoilt  int // triangles with a corner that is not finite
	warnf   func(format string, args ...any)
}

type solid struct {
	name                    string
	firstVertex, firstIndex int
}

func decode(in *assets.Stream, path string, files *assets.Loader) (*scene.Scene, error) {
	m := &model{solids: []solid{{}}}
	m.warnf = func(format string, args ...any) { files.Warnf("%s: %s", path, fmt.Sprintf(format, args...)) }
	read := m.readBinary
	if isText(in) {
		read = m.readText
	}
	switch err := read(in); {
	case err != nil:
		return nil, err
	case len(m.indices) == 0 && m.spoilt > 0:
		return nil, errors.New("every triangle has a corner that is NaN or infinite")
	case len(m.indices) == 0:
		return nil, errors.New("it is not an STL model, or is an empty one: it has no triangles")
	case m.spoilt > 0:
		m.warnf("triangles with a corner that is NaN or infinite are left out: %d of %d", m.spoilt, m.spoilt+len(m.indices)/3)
	}
	s := m.scene()
	if err := s.Validate(); err != nil {
		return nil, err
	}
	return s, nil
}

func (m *model) startSolid(name string) {
	if last := &m.solids[len(m.solids)-1]; last.firstIndex == len(m.indices) {
		last.name = name
	} else if len(m.solids) < maxSolids {
		m.solids, m.first = append(m.solids, solid{name, len(m.points), len(m.indices)}), len(m.points)
	}
}

// addTriangle leaves out one that is all zeros, which is padding.
func (m *model) addTriangle(a, b, c *origin.Point) {
	if sum := a[0] + a[1] + a[2] + b[0] + b[1] + b[2] + c[0] + c[1] + c[2]; sum*0 != 0 {
		m.spoilt++
	} else if zero := (origin.Point{}); *a != zero || *b != zero || *c != zero {
		m.indices = append(m.indices, m.weld(a), m.weld(b), m.weld(c))
	}
}

func (m *model) scene() *scene.Scene {
	material := scene.NewMaterial()
	material.BaseColor, material.Roughness, material.DoubleSided = geom.Vec4{0.8, 0.8, 0.8, 1}, 0.6, true
	positions, middle := origin.Shift(m.points)
	root := &scene.Node{Matrix: new(scene.AxisPosZ.Upright())}
	ends := append(m.solids[1:], solid{firstVertex: len(positions), firstIndex: len(m.indices)})
	for i, s := range m.solids {
		if vertex, index := ends[i].firstVertex, ends[i].firstIndex; index > s.firstIndex {
			p := &scene.Primitive{Positions: positions[s.firstVertex:vertex:vertex], Indices: m.indices[s.firstIndex:index:index], Material: material}
			root.Children = append(root.Children, &scene.Node{Name: s.name, Mesh: &scene.Mesh{Name: s.name, Primitives: []*scene.Primitive{p}}})
		}
	}
	return &scene.Scene{Nodes: []*scene.Node{root}, Up: scene.AxisPosZ, Origin: origin.Point{middle[0], middle[2], -middle[1]}}
}
