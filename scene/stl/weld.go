package stl

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/internal/base/prefetch"
	"github.com/multum/multum/scene/internal/origin"
)

// welder numbers distinct points. It is several times faster and smaller than a map,
// because its table holds only numbers.
type welder struct {
	points []origin.Point
	first  int // of the current solid, which shares none with those before
	// The low bits of an entry, as many as number the table, are one more than a place in points; 0 is free.
	// The others are of that point's hash, so that few points are fetched in vain.
	table []uint32
	seed  uint64
}

// reserve makes room for so many points in all.
func (w *welder) reserve(count int) {
	known := w.points
	w.points = append(memory.Room[origin.Point](count), known[:w.first]...)
	size := 1 << bits.Len(uint(count+count/2))
	w.table, w.seed = memory.Room[uint32](size)[:size], rand.Uint64()
	for i := w.first; i < len(known); i++ {
		w.find(&known[i], w.hash(&known[i]))
	}
}

func (w *welder) makeRoom(more int) {
	if len(w.points)+more > cap(w.points) {
		w.reserve(2*len(w.points) + more + 64)
	}
}

// weld returns a point's number in the current solid.
func (w *welder) weld(p *origin.Point) uint32 {
	w.makeRoom(1)
	return w.find(p, w.hash(p))
}

// weldAll appends the numbers of some points. It asks for their entries ahead, since most of its time goes to waiting for them.
func (w *welder) weldAll(numbers []uint32, points []origin.Point) []uint32 {
	const ahead = 4 * prefetch.Distance
	w.makeRoom(len(points))
	var hashes [ahead]uint64
	for i := range len(points) + ahead {
		hash := &hashes[i%ahead]
		if i >= ahead {
			numbers = append(numbers, w.find(&points[i-ahead], *hash))
		}
		if i < len(points) {
			*hash = w.hash(&points[i])
			prefetch.All(&w.table[*hash&uint64(len(w.table)-1)])
		}
	}
	return numbers
}

func (w *welder) hash(p *origin.Point) uint64 {
	mix := func(hash uint64, coordinate float64) uint64 {
		high, low := bits.Mul64(hash^math.Float64bits(coordinate+0), 0x9e3779b97f4a7c15) // adding 0 turns -0 into 0
		return high ^ low
	}
	return mix(mix(mix(w.seed, p[0]), p[1]), p[2])
}

// find returns a point's number, and adds it if it is new.
func (w *welder) find(p *origin.Point, hash uint64) uint32 {
	low := uint32(len(w.table) - 1)
	for at, mark := uint32(hash), uint32(hash>>32)&^low; ; at++ {
		entry := &w.table[at&low]
		place := int(*entry&low) - 1
		if place < w.first {
			place, w.points = len(w.points), append(w.points, *p)
			*entry = mark | uint32(len(w.points))
		} else if *entry&^low != mark || w.points[place] != *p {
			continue
		}
		return uint32(place - w.first)
	}
}
