package mesh

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/affine"
	"github.com/multum/multum/internal/base/boxes"
)

// hull keeps a model's bounds exact without a look at every placement. It holds apart those
// that moved in the last round, since they are likely to move again.
type hull struct {
	still         geom.Box
	outermost     [6]*place // on each face of still
	loose         bool      // one of those has moved or gone
	moved, movers []mover   // in the last round, and so far in this one
}

// mover is a place with the bounds of all its placements, which mostly show that it is of no account without a look at those.
type mover struct {
	place *place
	reach geom.Box
}

// measure gives a placement of a part that is not empty its bounds, before displacement, and returns whether it is mirrored.
func (p *Placement) measure() (mirrored bool) {
	type vector = affine.Vector
	world, own := (*affine.Matrix)(&p.World), &p.Part.Bounds
	affine.Bound((*vector)(&p.Bounds.Min), (*vector)(&p.Bounds.Max), world, (*vector)(&own.Min), (*vector)(&own.Max))
	return affine.Mirrors(world)
}

// leave is told of a place before its placements change.
func (h *hull) leave(p *place) {
	o := &h.outermost
	h.loose = h.loose || p == o[0] || p == o[1] || p == o[2] || p == o[3] || p == o[4] || p == o[5]
}

func (h *hull) stillHolds(box *geom.Box) bool {
	s := &h.still
	return box.Min[0] >= s.Min[0] && box.Min[1] >= s.Min[1] && box.Min[2] >= s.Min[2] &&
		box.Max[0] <= s.Max[0] && box.Max[1] <= s.Max[1] && box.Max[2] <= s.Max[2]
}

func (h *hull) addStill(p *Placement) {
	for axis := range 3 {
		if p.Bounds.Min[axis] < h.still.Min[axis] {
			h.still.Min[axis], h.outermost[axis] = p.Bounds.Min[axis], p.place
		}
		if p.Bounds.Max[axis] > h.still.Max[axis] {
			h.still.Max[axis], h.outermost[3+axis] = p.Bounds.Max[axis], p.place
		}
	}
}

// settleBounds ends the round in which some places have moved.
func (m *Model) settleBounds() {
	h := &m.hull
	addIfStill := func(p *Placement) {
		if p.round != uint32(m.Version) {
			h.addStill(p)
		}
	}
	if h.loose {
		h.still, h.outermost, h.loose = geom.EmptyBox(), [6]*place{}, false
		for i := range m.Placements {
			addIfStill(&m.Placements[i])
		}
	} else {
		for i := range h.moved {
			was := &h.moved[i]
			if again := i < len(h.movers) && h.movers[i].place == was.place; !again && !h.stillHolds(&was.reach) {
				for _, slot := range was.place.Own.slots {
					addIfStill(&m.Placements[slot])
				}
			}
		}
	}
	m.Bounds = h.still
	for i := range h.movers {
		boxes.Grow(&m.Bounds, &h.movers[i].reach)
	}
	clear(h.moved)
	h.moved, h.movers = h.movers, h.moved[:0]
}

// Measure brings the bounds up to date with the displacement.
func (m *Model) Measure(gain float32) {
	if m.Gain = gain; !slices.ContainsFunc(m.Parts, func(p *Part) bool { return p.Slack != nil }) {
		return
	}
	for i := range m.Placements {
		p := &m.Placements[i]
		p.Bounds = p.Part.DisplacedBounds(p.World, gain)
	}
	m.Version++
	m.hull.loose = true
	m.settleBounds()
}
