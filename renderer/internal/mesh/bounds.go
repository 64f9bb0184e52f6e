package mesh

import (
	"slices"

	"github.com/multum/multum/geom"
)

// hull keeps a model's bounds exact without a look at every placement. It holds apart those
// that moved in the last round, since they are likely to move again.
type hull struct {
	still, moving geom.Box
	outermost     [6]*place // on each face of still
	loose         bool      // one of those has moved or gone
	movers        []*place
}

// leave is told of a place before its placements change.
func (h *hull) leave(p *place) {
	o := &h.outermost
	h.loose = h.loose || p == o[0] || p == o[1] || p == o[2] || p == o[3] || p == o[4] || p == o[5]
}

func (h *hull) addMoving(box *geom.Box) {
	for axis := range 3 {
		if box.Min[axis] < h.moving.Min[axis] {
			h.moving.Min[axis] = box.Min[axis]
		}
		if box.Max[axis] > h.moving.Max[axis] {
			h.moving.Max[axis] = box.Max[axis]
		}
	}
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
func (m *Model) settleBounds(moved []*place) {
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
	} else if !slices.Equal(h.movers, moved) {
		for _, p := range h.movers {
			for _, slot := range p.Own.slots {
				addIfStill(&m.Placements[slot])
			}
		}
	}
	clear(h.movers)
	m.Bounds, h.moving, h.movers = h.still.Union(h.moving), geom.EmptyBox(), append(h.movers[:0], moved...)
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
	m.settleBounds(nil)
}
