package stl

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"runtime"

	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/scene/internal/origin"
)

// welder numbers distinct points. It is several times faster and smaller than a map,
// because its table holds only numbers.
type welder struct {
	points []origin.Point
	first  int      // of the current solid, which shares none with those before
	table  []uint32 // one more than the place in points; 0 is free
	seed   uint64
}

// reserve makes room for so many points in all.
func (w *welder) reserve(count int) {
	w.points = append(memory.Slice[origin.Point](count)[:0], w.points...)
	w.table, w.seed = memory.Slice[uint32](2<<bits.Len(uint(count))), rand.Uint64()
	for i := w.first; i < len(w.points); i++ {
		*w.slot(&w.points[i]) = uint32(i + 1)
	}
}

// weld returns a point's number in the current solid.
func (w *welder) weld(p *origin.Point) uint32 {
	if len(w.points) == cap(w.points) {
		w.reserve(2*len(w.points) + 64)
	}
	slot := w.slot(p)
	if int(*slot) <= w.first {
		w.points = append(w.points, *p)
		*slot = uint32(len(w.points))
	}
	return *slot - 1 - uint32(w.first)
}

// expect brings the slots of some points into the processor's cache. It waits for all at once, and weld would for each in turn.
func (w *welder) expect(points []origin.Point) {
	var sum uint32
	for i := range points {
		sum += w.table[w.hash(&points[i])&uint64(len(w.table)-1)]
	}
	runtime.KeepAlive(sum)
}

func (w *welder) hash(p *origin.Point) uint64 {
	mix := func(hash uint64, coordinate float64) uint64 {
		high, low := bits.Mul64(hash^math.Float64bits(coordinate+0), 0x9e3779b97f4a7c15) // adding 0 turns -0 into 0
		return high ^ low
	}
	return mix(mix(mix(w.seed, p[0]), p[1]), p[2])
}

// slot returns where the table has p, or should.
func (w *welder) slot(p *origin.Point) *uint32 {
	for hash := w.hash(p); ; hash++ {
		if slot := &w.table[hash&uint64(len(w.table)-1)]; int(*slot) <= w.first || w.points[*slot-1] == *p {
			return slot
		}
	}
}
