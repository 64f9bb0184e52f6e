// Package mesh keeps a tree of nodes on the GPU, poses it, follows changes to it, and lists what a camera sees of it.
package mesh

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Model is a tree of nodes on the GPU.
type Model struct {
	Pose       *pose.Tree[holding]
	Parts      []*Part
	Placements []Placement // those that are not hidden, with equal materials, then equal parts, together
	Bounds     geom.Box    // with room for displacement
	Gain       float32     // of displacement
	Version    int         // it rises whenever the model may have changed

	shaper   Shaper
	deformer deformer
	stock
	hull     hull
	disorder int // the placements that have come, gone or been mirrored since they were sorted
}

// place is where a node is, with what the model holds for it.
type place = pose.Place[holding]

type holding struct {
	mesh  *loadedMesh
	user  int32    // the place's index among those of the mesh
	room  [1]int32 // for the slots of most places
	slots []int32  // where its copies of the mesh's parts are in Placements; none while it is hidden
}

// Shaper is what tessellates a model's parts.
type Shaper interface {
	Add(meshes [][]*Part)                         // gives Slack to the parts that need it
	Follow()                                      // brings that up to date with the parts' poses
	Reread(images []*scene.Image) (displace bool) // and with images that have changed
	Sweep()                                       // lets go of the parts that are closed
}

// NewModel uploads the meshes under some nodes, which are valid, and their materials.
func NewModel(ctx *gpu.Context, up *gpu.Uploader, materials *material.Set, shaper Shaper, roots []*scene.Node, gain float32) (m *Model, err error) {
	m = &Model{hull: hull{still: geom.EmptyBox()}, Gain: gain, shaper: shaper, deformer: deformer{ctx: ctx, rigs: map[rigKey]*rig{}}, stock: newStock(ctx, materials)}
	if m.Pose, err = pose.NewTree[holding](roots); err == nil {
		err = m.follow(up)
	}
	if err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

// Moves reports whether the pose depends on the time.
func (m *Model) Moves(animation *scene.Animation) bool { return m.Pose.Moves(animation) }

// MoveTo poses the model. The GPU learns of new shapes in [Model.Flush].
func (m *Model) MoveTo(animation *scene.Animation, time float64) {
	if m.Pose.MoveTo(animation, time) {
		before := m.disorder
		if m.placeMoved(); m.disorder > before {
			m.sort() // so that no frame depends on the one before
		}
	}
}

// Flush skins and morphs the parts whose pose has changed.
func (m *Model) Flush(cmd *vk.Commands) { m.deformer.flush(cmd, m.deforming) }

// placeMoved puts the parts where the pose now has them.
func (m *Model) placeMoved() {
	if len(m.deforming) > 0 {
		for _, p := range m.Pose.Moved {
			for _, part := range p.Own.mesh.deforming {
				part.pose(p.Posed(0))
			}
		}
		m.shaper.Follow()
	}
	m.Version++
	m.placeAll(m.Pose.Moved)
	m.settleBounds()
	m.Pose.Empty()
}

// Outline returns the box that the model fills, for framing it. See [Part.Outline].
func (m *Model) Outline() geom.Box {
	if len(m.deforming) == 0 {
		return m.Bounds
	}
	outline := geom.EmptyBox()
	for i := range m.Placements {
		outline = outline.Union(m.Placements[i].Outline(m.Gain))
	}
	return outline
}

// Close releases the buffers, and lets go of the materials. It does nothing to a nil model.
func (m *Model) Close() {
	if m != nil {
		for _, p := range m.Parts {
			m.closePart(p)
		}
		m.Parts = nil
		m.deformer.close()
		m.shaper.Sweep()
	}
}
