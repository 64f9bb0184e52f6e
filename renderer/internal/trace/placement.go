package trace

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/bvh"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/volume"
)

// The flags of a tracePlacement.
const (
	placementSphere = 1 << iota
	placementOneSided
	placementBlended
	placementSolid
	placementSheer
	placementAllDisplaced
	placementDisplaced
	placementVoxels
)

// unitBox holds an exact sphere.
var unitBox = geom.Box{Min: geom.Vec3{-1, -1, -1}, Max: geom.Vec3{1, 1, 1}}

// tracePlacement is Placement in trace_scene.glsl.
type tracePlacement struct {
	ToMesh                          mesh.Instance
	Root                            bvh.Ref
	FirstNode, FirstTriangle, Flags uint32
	ToWorld                         mesh.Instance
	Material, FirstVertex           uint32
	Rank                            uint32
	EmitterDensity                  float32
}

// placementsHeader is what precedes the array of Placements in trace_scene.glsl.
type placementsHeader struct {
	Root                      bvh.Ref
	FirstNode, FirstDisplaced uint32
	Displaced                 uint32 // the GPU fills it in
}

// tracedCopy is a placement that rays can meet.
type tracedCopy struct {
	*mesh.Placement
	shape  *traceMesh // nil for a sphere, for voxels, and for what is displaced
	voxels *volume.PlacedVoxels
	kind   int

	emitterDensity float32
}

// bounds returns a copy's box in the world. It is empty if rays cannot meet the copy, or only as a part of the displaced mesh.
func (g *traceGeometry) bounds(c tracedCopy) geom.Box {
	box := unitBox
	if c.shape != nil {
		if box = c.shape.tree.Bounds; c.shape.part != nil && !box.Empty() {
			box = c.Part.Bounds
		}
	}
	world := invertible(c.World)
	if box.Empty() || world.Inverse() == (geom.Mat4{}) || g.kinds[c.kind].form == formDisplaced {
		return geom.EmptyBox()
	}
	return withMargin(box.Transform(world))
}

// withMargin leaves room for the rounding of a ray's way into a mesh.
func withMargin(box geom.Box) geom.Box {
	if box.Empty() {
		return box
	}
	far := box.Max.Max(box.Min.Scale(-1))
	return box.Grow(1e-6 * max(far[0], far[1], far[2]))
}

// pack returns a copy as shaders read it or, after the last, the displaced mesh.
func (g *traceGeometry) pack(copies []tracedCopy, index uint32) tracePlacement {
	start := g.displaced.start
	p := tracePlacement{ToMesh: mesh.InstanceOf(geom.Identity()), Root: bvh.Ref(g.displaced.most.nodes - 1), Flags: placementAllDisplaced}
	if int(index) < len(copies) {
		c := copies[index]
		world, kind := invertible(c.World), g.kinds[c.kind]
		p = tracePlacement{
			ToMesh: mesh.InstanceOf(world.Inverse()), ToWorld: mesh.InstanceOf(world), Root: bvh.Empty,
			Flags: flagsOf(kind.material), Material: uint32(c.kind), EmitterDensity: c.emitterDensity,
			Rank: index | gpu.BoolBit(!kind.isVeil())<<30, // what can be seen through goes before what lies in the same place
		}
		if c.shape != nil {
			p.Root, start = c.shape.tree.Root, c.shape.start
		} else if kind.form == formSphere {
			p.Flags |= placementSphere
		} else {
			p.Flags |= placementDisplaced
		}
	}
	p.FirstNode, p.FirstTriangle, p.FirstVertex = uint32(start.nodes), uint32(start.triangles), uint32(start.vertices)
	if int(index) < len(copies) && copies[index].voxels != nil {
		g.voxels.pack(&p, copies[index].voxels)
	}
	return p
}

func flagsOf(m *material.Material) (flags uint32) {
	if m.Sheer() {
		flags |= placementSheer
	}
	if m.Solid() {
		flags |= placementSolid
	} else if !m.Source.DoubleSided {
		flags |= placementOneSided
	}
	if m.Blended() {
		flags |= placementBlended
	}
	return flags
}

// invertible gives a sliver of thickness to a transform that flattens one axis, as a scale of zero does.
func invertible(m geom.Mat4) geom.Mat4 {
	for axis := range 3 {
		if m.Column(axis).Vec3() == (geom.Vec3{}) {
			a, b := m.Column((axis+1)%3).Vec3(), m.Column((axis+2)%3).Vec3()
			*(*geom.Vec3)(m[4*axis:]) = a.Normalize().Cross(b).Scale(1e-4)
		}
	}
	return m
}
