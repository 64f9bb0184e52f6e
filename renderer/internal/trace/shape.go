package trace

import (
	"maps"
	"reflect"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/renderer/internal/bvh"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// traceCorner is Corner in trace_scene.glsl.
type traceCorner struct {
	Position geom.Vec3
	Vertex   uint32
}

// meshExtent counts, or locates, a mesh's elements in the scene's buffers.
type meshExtent struct{ nodes, triangles, vertices int }

func (e meshExtent) add(f meshExtent) meshExtent {
	return meshExtent{e.nodes + f.nodes, e.triangles + f.triangles, e.vertices + f.vertices}
}

func (e meshExtent) bytes() map[string]int {
	return map[string]int{
		"nodes":     e.nodes * int(reflect.TypeFor[bvh.Node]().Size()),
		"triangles": e.triangles * 3 * int(reflect.TypeFor[traceCorner]().Size()),
		"vertices":  e.vertices * int(reflect.TypeFor[mesh.Vertex]().Size()),
	}
}

// largest returns the most bytes in one buffer.
func (e meshExtent) largest() int { return slices.Max(slices.Collect(maps.Values(e.bytes()))) }

// traceMesh is one shape with its tree, or its acceleration structure. Its placements share it.
type traceMesh struct {
	source    *scene.Primitive
	tree      bvh.Tree // with no nodes where there is a structure
	structure heldStructure
	used      []uint32 // the vertices that the triangles name, in order, once it is built; primitives may share one array

	start           meshExtent
	inUse, uploaded bool

	posedTree
}

// exactPlane is [scene.ExactPlane], which two triangles are.
var exactPlane = &scene.Primitive{
	Positions: []geom.Vec3{{-1, 0, -1}, {-1, 0, 1}, {1, 0, 1}, {1, 0, -1}},
	UVs:       [2][]geom.Vec2{{{0, 0}, {0, 1}, {1, 1}, {1, 0}}},
	Indices:   []uint32{0, 1, 2, 0, 2, 3},
}

func (m *traceMesh) corners(triangle int) (a, b, c geom.Vec3) {
	indices, positions := m.source.Indices[3*triangle:], m.source.Positions
	return positions[indices[0]], positions[indices[1]], positions[indices[2]]
}

// build keeps a posed part's triangles that have no area at rest, and its vertices where the part has them.
func (m *traceMesh) build(withTree bool) {
	box := func(i int) geom.Box { return bvh.TriangleBox(m.corners(i)) }
	if m.part != nil {
		box = func(i int) geom.Box { return geom.BoxAround(m.corners(i)) }
	}
	if count := len(m.source.Indices) / 3; withTree {
		m.tree = bvh.Build(count, bvh.TrianglesInLeaf, box)
	} else {
		m.tree = bvh.List(count, box)
	}
	if m.part != nil {
		m.levels, m.used = m.tree.SortByDepth(), meshops.Sequence(len(m.source.Positions))
		return
	}
	named := make([]bool, slices.Max(m.source.Indices)+1)
	for _, index := range m.source.Indices {
		named[index] = true
	}
	for index, isNamed := range named {
		if isNamed {
			m.used = append(m.used, uint32(index))
		}
	}
}

func (m *traceMesh) extent() meshExtent {
	return meshExtent{len(m.tree.Nodes), len(m.tree.Order), len(m.used)}
}

func (m *traceMesh) upload(cmd *vk.Commands, buffers traceBuffers) {
	renumbered, offsets := make([]uint32, m.used[len(m.used)-1]+1), m.start.bytes()
	for i, index := range m.used {
		renumbered[index] = uint32(i)
	}
	cmd.Write(buffers["nodes"].From(offsets["nodes"]), vk.Bytes(m.tree.Nodes))
	writeMapped(cmd, buffers["vertices"], offsets["vertices"], m.used, func(i uint32) mesh.Vertex { return mesh.PackVertex(m.source, int(i)) })
	writeMapped(cmd, buffers["triangles"], offsets["triangles"], m.tree.Order, func(triangle uint32) (corners [3]traceCorner) {
		for i, index := range m.source.Indices[3*triangle:][:3] {
			corners[i] = traceCorner{m.source.Positions[index], renumbered[index]}
		}
		return corners
	})
	m.uploaded, m.fitted = true, 0
}

// writeMapped writes an element for each index, a few at a time so that a large mesh needs no second copy in memory.
func writeMapped[T any](cmd *vk.Commands, to *vk.Buffer, offset int, indices []uint32, element func(uint32) T) {
	var elements []T
	for chunk := range slices.Chunk(indices, 8192) {
		elements = elements[:0]
		for _, index := range chunk {
			elements = append(elements, element(index))
		}
		cmd.Write(to.From(offset), vk.Bytes(elements))
		offset += len(vk.Bytes(elements))
	}
}
