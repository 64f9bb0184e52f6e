package ply

import (
	"errors"
	"fmt"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/origin"
	"github.com/multum/multum/scene/internal/polygon"
)

// A few faults are mended: up to one for every so many good faces or vertices.
const goodForEachBad = 10

// build makes the scene. Broken tells the images that could not be read.
func (m *model) build(images []*scene.Image, broken func(*scene.Image) bool) (*scene.Scene, error) {
	if len(m.points) == 0 {
		return nil, errors.New("it has no vertices with an x, a y and a z")
	}
	if m.spoilt {
		m.warnf("normals and texture coordinates that are NaN or infinite are read as 0")
	}
	s, all := &scene.Scene{}, scene.Primitive{UVs: [2][]geom.Vec2{m.uvs}}
	all.Positions, s.Origin = origin.Shift(m.points)
	m.points = nil
	if slices.ContainsFunc(m.normals, func(n geom.Vec3) bool { return n != geom.Vec3{} }) {
		all.Normals = m.normals
	}
	images, faceColors := m.chooseColors(&all, images, broken)
	lists, err := m.connect(&all, faceColors, max(len(images), 1))
	if err != nil {
		return nil, err
	}
	mesh, dropped := &scene.Mesh{}, 0
	for i, indices := range lists {
		p := all
		if p.Indices, p.Material = indices, newMaterial(images, i, len(all.Colors) > 0); len(lists) > 1 {
			meshops.Select(&p, indices)
		}
		if dropped += meshops.DropNonFinite(&p); len(p.Positions) > 0 {
			mesh.Primitives = append(mesh.Primitives, &p)
		}
	}
	if len(mesh.Primitives) == 0 {
		return nil, errors.New("nothing can be drawn without the vertices that are NaN or infinite")
	} else if dropped > 0 {
		m.warnf("what uses a vertex that is NaN or infinite is left out: %d points, lines or triangles", dropped)
	}
	s.Nodes = []*scene.Node{{Mesh: mesh}}
	return s, nil
}

// chooseColors picks one source of colour, since scans often hold the same colours in several forms.
// That is the images, unless all are missing; or else the vertices, unless they are alike; or else the faces.
func (m *model) chooseColors(p *scene.Primitive, images []*scene.Image, broken func(*scene.Image) bool) ([]*scene.Image, []geom.Vec4) {
	switch anyImage := slices.ContainsFunc(images, func(image *scene.Image) bool { return !broken(image) }); {
	case anyImage, len(images) > 0 && !m.vertexColors.varies() && !m.faceColors.varies():
		return images, nil
	case len(m.faceColors.values) > 0 && !m.vertexColors.varies():
		return nil, m.faceColors.linear()
	}
	p.Colors = m.vertexColors.linear()
	return nil, nil
}

func newMaterial(images []*scene.Image, i int, hasColors bool) *scene.Material {
	material := scene.NewMaterial()
	material.Roughness, material.DoubleSided = 0.6, true
	if len(images) > 0 {
		material.Name, material.BaseColorMap.Image = images[i].Name, images[i]
	} else if !hasColors {
		material.BaseColor = geom.Vec4{0.8, 0.8, 0.8, 1}
	}
	return material
}

// connect sets p's topology, and returns its indices for each of so many textures.
func (m *model) connect(p *scene.Primitive, faceColors []geom.Vec4, textures int) ([][]uint32, error) {
	vertices := len(p.Positions)
	isAbsent := func(vertex uint32) bool { return int64(vertex) >= int64(vertices) }
	if slices.ContainsFunc(m.strips, isAbsent) || slices.ContainsFunc(m.edges, isAbsent) {
		return nil, fmt.Errorf("a strip or an edge names a vertex that does not exist: the file has %d", vertices)
	}
	if textures == 1 && len(m.cornerUVs)+len(faceColors)+len(m.strips) == 0 && m.hasOnlySoundTriangles(vertices) {
		return [][]uint32{m.corners}, nil
	}
	if err := m.checkFaces(isAbsent, vertices); err != nil {
		return nil, err
	}
	lists := make([][]uint32, textures)
	if textures == 1 && !slices.ContainsFunc(m.sizes, func(size uint32) bool { return size > 3 }) {
		lists[0] = m.corners[:0] // no face is written before it is read
	}
	splitter := newSplitter(p, len(m.cornerUVs) > 0, len(faceColors) > 0)
	var clipper polygon.Clipper
	var outline []geom.Vec3
	var ok bool
	end := 0
	for face, size := range m.sizes {
		start := end
		end += int(size)
		corners, list := m.corners[start:end], &lists[0]
		if size < 3 || slices.ContainsFunc(corners, isAbsent) {
			continue
		}
		if len(m.textures) > 0 && int(m.textures[face]) < textures {
			list = &lists[m.textures[face]]
		}
		for k := 0; splitter != nil && k < len(corners); k++ {
			corners[k] = splitter.vertex(corners[k], elementOrZero(m.cornerUVs, start+k), elementOrZero(faceColors, face))
		}
		outline = outline[:0]
		for k := 0; size > 3 && k < len(corners); k++ {
			outline = append(outline, p.Positions[corners[k]])
		}
		if size == 3 {
			*list = append(*list, corners...)
		} else if slices.ContainsFunc(outline, func(at geom.Vec3) bool { return !meshops.Finite(at) }) {
			m.warnf("polygons with a vertex that is NaN or infinite are left out")
		} else if *list, ok = clipper.Triangulate(*list, corners, outline, polygon.Normal(outline)); !ok {
			return nil, fmt.Errorf("face %d is concave, has %d corners and takes too long to divide: export it as triangles", face, size)
		}
	}
	if lists[0] = append(lists[0], m.strips...); slices.ContainsFunc(lists, func(list []uint32) bool { return len(list) > 0 }) {
		return lists, nil
	}
	if p.Topology = scene.Points; len(m.edges) > 0 {
		p.Topology = scene.Lines
	}
	return [][]uint32{m.edges}, nil
}

func (m *model) hasOnlySoundTriangles(vertices int) bool {
	return len(m.sizes) > 0 && m.fewerFaces == nil && slices.Min(m.sizes) == 3 && len(m.corners) == 3*len(m.sizes) && int64(slices.Max(m.corners)) < int64(vertices)
}

func elementOrZero[T any](list []T, i int) (value T) {
	if i < len(list) {
		value = list[i]
	}
	return value
}

// checkFaces tells faces with a few faults from those that have been cut off or misread.
func (m *model) checkFaces(isAbsent func(uint32) bool, vertices int) error {
	var firstBad error
	bad, small, rest := 0, false, m.corners
	for face, size := range m.sizes {
		if at := slices.IndexFunc(rest[:size], isAbsent); at >= 0 {
			if bad++; firstBad == nil {
				firstBad = fmt.Errorf("face %d: vertex %d does not exist: the file has %d", face, int32(rest[at]), vertices)
			}
		} else if size < 3 {
			small = true
		}
		rest = rest[size:]
	}
	if bad*goodForEachBad > len(m.sizes)-bad {
		return firstBad
	} else if bad > 0 {
		m.warnf("%v; such faces are left out", firstBad)
	}
	if small {
		m.warnf("faces with too few vertices are left out")
	}
	if m.fewerFaces == nil {
		return nil
	}
	// A file may be cut off just at the end of a row. Then many vertices are left without a face.
	used, unused := make([]bool, vertices), vertices
	for _, vertex := range m.corners {
		if !isAbsent(vertex) && !used[vertex] {
			used[vertex], unused = true, unused-1
		}
	}
	if unused*goodForEachBad > vertices && unused > 2*goodForEachBad {
		return m.fewerFaces
	}
	return nil
}
