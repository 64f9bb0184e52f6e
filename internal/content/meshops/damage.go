package meshops

import (
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/floats"
	"github.com/multum/multum/scene"
)

// Finite reports whether a position is neither NaN nor infinite.
func Finite(p geom.Vec3) bool {
	return max(p[0], -p[0], p[1], -p[1], p[2], -p[2]) <= math.MaxFloat32
}

// DropNonFinite removes the vertices whose positions are NaN or infinite, and the triangles, lines
// or points that use them, and returns how many of those it removed. The indices must be in range.
// If nothing is left to draw, p has no positions. Lists that p shares are not changed.
func DropNonFinite(p *scene.Primitive) (dropped int) {
	if floats.Finite(p.Positions) {
		return 0
	}
	var kept []uint32
	for corners := range slices.Chunk(Indices(p), Corners(p.Topology)) {
		if slices.ContainsFunc(corners, func(vertex uint32) bool { return !Finite(p.Positions[vertex]) }) {
			dropped++
		} else {
			kept = append(kept, corners...)
		}
	}
	Select(p, kept)
	return dropped
}

// Corners returns how many indices make one shape.
func Corners(topology scene.Topology) int {
	return [...]int{scene.Triangles: 3, scene.Lines: 2, scene.Points: 1}[topology]
}

// Select makes p draw indices, and keeps only the vertices that they name.
func Select(p *scene.Primitive, indices []uint32) {
	var sources []uint32
	p.Indices, sources = Renumber(indices)
	Gather(p, sources)
}

// Renumber counts vertices in the order of their first use. It returns the new indices, and the sources for [Gather].
func Renumber(old []uint32) (indices, sources []uint32) {
	indices = make([]uint32, len(old))
	// A table is much faster than a map, but must not cost a small part of a large mesh the size of the whole.
	const mostUnused = 16
	if len(old) > 0 && int(slices.Max(old)) < mostUnused*len(old) {
		numbers := make([]uint32, slices.Max(old)+1) // from 1
		for i, vertex := range old {
			if numbers[vertex] == 0 {
				sources = append(sources, vertex)
				numbers[vertex] = uint32(len(sources))
			}
			indices[i] = numbers[vertex] - 1
		}
		return indices, sources
	}
	numbers := map[uint32]uint32{}
	for i, vertex := range old {
		number, ok := numbers[vertex]
		if !ok {
			number = uint32(len(sources))
			numbers[vertex], sources = number, append(sources, vertex)
		}
		indices[i] = number
	}
	return indices, sources
}
