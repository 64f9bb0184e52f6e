// Package sieve finds the triangles of dense meshes that can show in a picture.
//
// Most triangles of a scan fall between the samples, and most of the rest are hidden. A GPU drops them for next to
// nothing, but lavapipe sets up, stores and shades each. The sieve allows for all that the driver may round,
// so the picture is the same without the triangles that it holds back.
package sieve

import (
	"image"
	"math"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/memory"
)

// Target is what a pass draws to. Its depth is reversed, and nearer wins.
type Target struct {
	WorldToClip  geom.Mat4
	Size         image.Point
	Multisampled bool // with Vulkan's standard four samples
	SlopeBias    float32
}

// Mesh is one copy of some solid triangles.
type Mesh struct {
	Positions []geom.Vec3
	Indices   []uint32
	Bounds    geom.Box // of the positions that are used
	World     geom.Mat4
	// Clockwise and Counterclockwise say which triangles are drawn, by how they run on the screen.
	Clockwise, Counterclockwise bool
}

// Sieve keeps its memory from one use to the next. The zero value is ready for use.
type Sieve struct {
	target  Target
	depths  []uint32 // for each sample, the bits of a depth that the picture is sure to reach there
	points  []point
	runs    []run
	used    int   // of the runs
	meshEnd []int // in the runs
}

// run is some triangles of a mesh that one goroutine takes.
type run struct {
	indices []uint32
	claims  []claim
}

// claim says that a triangle may cover a sample, at no nearer than a depth.
type claim struct {
	triangle uint32 // its first index in the run
	sample   uint32
	depth    uint32
}

const runLength = 1 << 13 // triangles or vertices

// Begin starts a picture.
func (s *Sieve) Begin(target Target) {
	samples := target.Size.X * target.Size.Y
	if target.Multisampled {
		samples *= 4
	}
	s.target, s.depths, s.used, s.meshEnd = target, resized(s.depths, samples), 0, s.meshEnd[:0]
	clear(s.depths)
}

// Add puts a mesh in the picture.
func (s *Sieve) Add(m Mesh) {
	s.points = resized(s.points, len(m.Positions))
	projection := newProjection(&s.target, &m)
	inRuns(len(m.Positions), func(_, from, to int) { projection.apply(s.points[from:to], m.Positions[from:to]) })

	first := s.used
	for s.used += (len(m.Indices)/3 + runLength - 1) / runLength; len(s.runs) < s.used; {
		s.runs = append(s.runs, run{})
	}
	s.meshEnd = append(s.meshEnd, s.used)
	inRuns(len(m.Indices)/3, func(i, from, to int) {
		r := &s.runs[first+i]
		r.indices = m.Indices[3*from : 3*to]
		r.claims = s.cover(r.claims[:0], r.indices, &m)
	})
}

// Passed yields, in their order, the triangles of the i-th mesh that may show once all have been added.
func (s *Sieve) Passed(i int) func(yield func(corners []uint32) bool) {
	first := 0
	if i > 0 {
		first = s.meshEnd[i-1]
	}
	return func(yield func([]uint32) bool) {
		for _, r := range s.runs[first:s.meshEnd[i]] {
			last := uint32(math.MaxUint32)
			for _, c := range r.claims {
				if c.triangle == last || c.depth < s.depths[c.sample] {
					continue
				}
				if last = c.triangle; !yield(r.indices[last : last+3]) {
					return
				}
			}
		}
	}
}

func resized[T uint32 | point](list []T, length int) []T {
	if length > cap(list) {
		return memory.Slice[T](length)
	}
	return list[:length]
}

// inRuns shares out count things among the cores.
func inRuns(count int, do func(run, from, to int)) {
	runs := (count + runLength - 1) / runLength
	var next atomic.Int32
	var group sync.WaitGroup
	for range min(runs, runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < runs; i = int(next.Add(1)) - 1 {
				do(i, i*runLength, min((i+1)*runLength, count))
			}
		})
	}
	group.Wait()
}
