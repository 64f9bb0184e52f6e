package mesh

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Vertex is the input of surface.vert.
type Vertex struct {
	Position, Normal   geom.Vec3
	Tangent, UV, Color geom.Vec4
}

// Instance is the rows of an object-to-world matrix: Instance in mesh.glsl.
type Instance struct{ Row0, Row1, Row2 geom.Vec4 }

// InstanceOf packs a transform.
func InstanceOf(m geom.Mat4) Instance { return Instance{m.Row(0), m.Row(1), m.Row(2)} }

// BoxBlock is Box in material_data.glsl.
type BoxBlock struct {
	Corner      geom.Vec3
	LongestSide float32
	Size        geom.Vec3
}

// Part is a primitive on the GPU. A skinned or morphed one has a part for each of its nodes.
type Part struct {
	Order    int
	Name     string           // of its mesh
	Source   *scene.Primitive // as the scene has it
	Closed   bool
	Rest     *scene.Primitive // prepared for drawing
	Wound    *scene.Primitive // Rest, with the triangles reversed that mirrored joints turn inside out
	Version  int              // of its pose: 0 at rest, and higher after each change
	Material *material.Material
	Box      BoxBlock // of the whole mesh
	Slack    *Slack   // nil unless it is tessellated

	Layout            *Layout
	buffer            *vk.Buffer
	Vertices, Indices vk.Range
	Bounds            geom.Box // in its present pose
	radius            float32  // about the centre of its outline

	deformation
}

// storageAlignment lets a range be a storage block on every device.
const storageAlignment = 256

func alignStorage(bytes int) int { return (bytes + storageAlignment - 1) &^ (storageAlignment - 1) }

// VertexBytes returns the size of the part's vertices on the GPU.
func (p *Part) VertexBytes() int { return len(p.Rest.Positions) * int(p.Layout.Buffers[0].Of.Size()) }

// Texels returns the vertices and the indices, each with what follows it, so that its last texel is whole.
func (p *Part) Texels() (vertices, indices vk.Range) {
	return p.buffer.From(p.Vertices.Offset), p.buffer.From(p.Indices.Offset)
}

func (p *Part) allocate(device *vk.Device) (err error) {
	vertices, indices := alignStorage(p.VertexBytes()), 4*len(p.Rest.Indices)
	if p.buffer, err = device.NewBuffer(vk.BufferDesc{Label: "mesh " + p.Name, Size: vertices + alignStorage(indices)}); err == nil {
		p.Vertices, p.Indices = p.buffer.Range(0, p.VertexBytes()), p.buffer.Range(vertices, indices)
	}
	return err
}

func (p *Part) upload(device *vk.Device, up *gpu.Uploader) error {
	p.Layout = p.leanestLayout()
	if err := p.allocate(device); err != nil {
		return err
	}
	indices := vk.Bytes(p.Rest.Indices)
	p.Bounds, p.radius = usedBounds(p.Rest)
	const indexBatch = 1 << 20
	for at := 0; at < len(indices); at += indexBatch {
		piece := indices[at:min(at+indexBatch, len(indices))]
		up.Commands(len(piece)).Write(p.buffer.From(alignStorage(p.VertexBytes())+at), piece)
	}
	p.Layout.upload(up, p)
	return up.Commands(0).Err()
}

// PackVertex returns one of a primitive's vertices, with defaults for the attributes that it lacks.
func PackVertex(p *scene.Primitive, i int) Vertex {
	uv0 := element(p.UVs[0], i, geom.Vec2{})
	uv1 := element(p.UVs[1], i, uv0)
	return Vertex{
		Position: p.Positions[i], Normal: element(p.Normals, i, geom.Vec3{0, 1, 0}), Tangent: element(p.Tangents, i, geom.Vec4{1, 0, 0, 1}),
		UV: geom.Vec4{uv0[0], uv0[1], uv1[0], uv1[1]}, Color: element(p.Colors, i, geom.Vec4{1, 1, 1, 1}),
	}
}

func element[T any](attribute []T, i int, absent T) T {
	if len(attribute) == 0 {
		return absent
	}
	return attribute[i]
}

// usedBounds measures the vertices that the indices name, since primitives may share one array.
func usedBounds(p *scene.Primitive) (bounds geom.Box, radius float32) {
	used := make([]bool, len(p.Positions))
	for _, index := range meshops.Indices(p) {
		used[index] = true
	}
	// Comparisons are several times quicker than min and max, which must look out for NaN.
	bounds = geom.EmptyBox()
	low, high := &bounds.Min, &bounds.Max
	for i, isUsed := range used {
		at := &p.Positions[i]
		if isUsed && (at[0] < low[0] || at[1] < low[1] || at[2] < low[2] || at[0] > high[0] || at[1] > high[1] || at[2] > high[2]) {
			bounds = bounds.Union(geom.Box{Min: *at, Max: *at})
		}
	}
	center, farthest, most := bounds.Center(), 0, -1.0
	for i := range p.Positions {
		at := &p.Positions[i]
		x, y, z := float64(at[0]-center[0]), float64(at[1]-center[1]), float64(at[2]-center[2])
		if squared := x*x + y*y + z*z; squared > most && used[i] {
			farthest, most = i, squared
		}
	}
	if most >= 0 {
		radius = p.Positions[farthest].Sub(center).Length()
	}
	return bounds, radius
}

// Triangles returns how many the part has, which is none for lines and points.
func (p *Part) Triangles() int {
	if p.Rest.Topology != scene.Triangles {
		return 0
	}
	return len(p.Rest.Indices) / 3
}

// Faceted reports whether shaders must take the part's normals from its triangles.
func (p *Part) Faceted() bool { return p.Rest.Topology == scene.Triangles && len(p.Rest.Normals) == 0 }

// Constants are what the geometry adds to its material's.
func (p *Part) Constants() pipeline.Constants {
	constants := pipeline.Constants{"hasTangents": len(p.Rest.Tangents) > 0 && p.Material.Source.Projection == scene.ProjectionNone}
	if p.Faceted() {
		constants["faceted"] = true
	} else if len(p.Rest.Normals) == 0 { // bare lines and points
		constants["unlit"] = true
	}
	return constants
}

// Slack is how far tessellation can move a part's points.
type Slack struct {
	Bulge float32 // by rounding, in the mesh's units
	Reach float32 // by displacement at a gain of 1, in world units
}

// DisplacedBounds returns a box in the world that holds a copy of a part, however its points move.
func (p *Part) DisplacedBounds(world geom.Mat4, gain float32) geom.Box {
	return p.displaced(p.Bounds, world, gain)
}

func (p *Part) displaced(box geom.Box, world geom.Mat4, gain float32) geom.Box {
	if p.Slack == nil {
		return box.Transform(world)
	}
	return box.Grow(p.Slack.Bulge).Transform(world).Grow(p.Slack.Reach * gpu.Abs(gain))
}
