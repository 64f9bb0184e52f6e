package scenefile

import (
	"iter"
	"math"
	"math/rand/v2"

	"github.com/multum/multum/geom"
)

// maxScattered bounds the items of a scene's scatters together.
const maxScattered = 1 << 20

// dice draws random numbers. What a seed gives is part of the format: the
// generator, the order of the draws and their rounding must never change.
type dice struct{ *rand.PCG }

func (d dice) unit() float64 { return float64(d.Uint64()>>40) / (1 << 24) }

func (d dice) between(ends [2]float32) float32 {
	return ends[0] + float32(d.unit()*float64(ends[1]-ends[0]))
}

func (d dice) below(n int) int { return int(d.unit() * float64(n)) }

// spot is one place of a scatter, with dice for whatever else varies.
type spot struct {
	position geom.Vec3
	scale    float32
	dice     dice
}

// scatter yields random places in a box.
func (r *reader) scatter(t *table) iter.Seq[spot] {
	count, seed := t.need("count").whole(0, maxScattered, 0), t.get("seed").seed()
	center, half := t.get("center").vec3(geom.Vec3{}), t.need("extent").vec3(geom.Vec3{1, 1, 1}).Scale(0.5)
	scale, clearing := t.get("scale").interval(1, 1), t.get("clearing").nonNegative(0)
	if scale[0] <= 0 {
		t.get("scale").fail("scale must be above 0")
	}
	// This leaves over a fifth of the box free, so that drawing again soon succeeds.
	if room := max(half[0], half[2], 0); clearing > room {
		t.get("clearing").fail("clearing is %g, but the box reaches only %g from its centre", clearing, room)
	} else if clearing > 0 && min(half[0], half[2]) < clearing && clearing > 0.8*room {
		t.get("clearing").fail("a clearing of %g leaves too little of so narrow a box: use at most %g", clearing, 0.8*room)
	}
	if min(half[0], half[1], half[2]) < 0 {
		t.get("extent").fail("extent must be 0 or more along every axis")
	}
	if r.scattered += count; r.scattered > maxScattered {
		t.get("count").fail("count brings the scene's scatters to %d items, over the limit of %d", r.scattered, maxScattered)
	}
	return func(yield func(spot) bool) {
		d := dice{rand.NewPCG(uint64(seed), 1)}
		for placed := 0; placed < count && r.err() == nil; {
			var offset geom.Vec3
			for axis := range offset {
				offset[axis] = d.between([2]float32{-half[axis], half[axis]})
			}
			if math.Hypot(float64(offset[0]), float64(offset[2])) < float64(clearing) {
				continue
			}
			if placed++; !yield(spot{center.Add(offset), d.between(scale), d}) {
				return
			}
		}
	}
}
