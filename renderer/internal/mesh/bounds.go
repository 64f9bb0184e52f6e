package mesh

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/snapshot"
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

// measure gives a placement of a part that is not empty its bounds, before displacement, and returns whether it is mirrored. It is
// Box.Transform and Mat4.Mirrors with no array passed by value, since those copies slow a move of many nodes.
func (p *Placement) measure() (mirrored bool) {
	m, box := &p.World, &p.Part.Bounds
	for r := range 3 {
		x0, x1, y0, y1, z0, z1 := m[r]*box.Min[0], m[r]*box.Max[0], m[4+r]*box.Min[1], m[4+r]*box.Max[1], m[8+r]*box.Min[2], m[8+r]*box.Max[2]
		if x1 < x0 {
			x0, x1 = x1, x0
		}
		if y1 < y0 {
			y0, y1 = y1, y0
		}
		if z1 < z0 {
			z0, z1 = z1, z0
		}
		p.Bounds.Min[r], p.Bounds.Max[r] = x0+y0+z0+m[12+r], x1+y1+z1+m[12+r]
	}
	a, b, c, d, e, f := float64(m[0]), float64(m[1]), float64(m[2]), float64(m[4]), float64(m[5]), float64(m[6])
	return (b*f-c*e)*float64(m[8])+(c*d-a*f)*float64(m[9])+(a*e-b*d)*float64(m[10]) < 0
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
	} else if !snapshot.SameList(h.movers, moved) {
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
