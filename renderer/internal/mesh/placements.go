package mesh

import (
	"cmp"
	"slices"
	"unsafe"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/boxes"
	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/internal/base/prefetch"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/scene"
)

// Placement is one copy of a part.
type Placement struct {
	Part     *Part
	World    geom.Mat4
	Bounds   geom.Box // in the world, with room for displacement
	Mirrored bool

	round uint32 // the model's version when it last moved
	index int32  // among its place's slots
	place *place
	_     [8]byte // makes it two whole cache lines
}

// Node returns the node that the copy belongs to, and which of its instances it is.
func (p *Placement) Node() (node *scene.Node, instance int) {
	return p.place.Node, int(p.index) / len(p.place.Own.mesh.parts)
}

// Outline returns the box that the copy fills, for framing it. See [Part.Outline].
func (p *Placement) Outline(gain float32) geom.Box {
	box, _ := p.Part.Outline()
	return p.Part.displaced(box, p.World, gain)
}

// Under returns the placements of a node and of those under it, in the model's order.
func (m *Model) Under(node *scene.Node) []Placement {
	var slots []int32
	for p := range m.Pose.Under(node) {
		slots = append(slots, p.Own.slots...)
	}
	slices.Sort(slots)
	placements := make([]Placement, len(slots))
	for i, slot := range slots {
		placements[i] = m.Placements[slot]
	}
	return placements
}

func (m *Model) placeAll(places []*place) {
	for i, p := range places {
		if far := i + 2*prefetch.Distance; far < len(places) {
			prefetch.Head(places[far], unsafe.Offsetof(p.World)+unsafe.Sizeof(p.World))
			if slots := places[i+prefetch.Distance].Own.slots; len(slots) > 0 {
				prefetch.All(&m.Placements[slots[0]])
			}
		}
		m.place(p)
	}
}

// place brings the placements of a node's mesh up to date.
func (m *Model) place(p *place) {
	parts := p.Own.mesh.parts
	if p.Hidden {
		m.unlist(p)
		return
	}
	if len(p.Own.slots) == 0 {
		m.list(p)
	}
	m.hull.leave(p)
	m.hull.movers = append(m.hull.movers, mover{p, geom.EmptyBox()})
	reach := &m.hull.movers[len(m.hull.movers)-1].reach
	for i, slot := range p.Own.slots {
		at := &m.Placements[slot]
		if i == 0 {
			p.WorldOf(0, &at.World)
		} else if i%len(parts) == 0 {
			p.WorldOf(i/len(parts), &at.World)
		} else {
			at.World = m.Placements[p.Own.slots[i-1]].World
		}
		if mirrored := at.measure(); mirrored != at.Mirrored {
			at.Mirrored = mirrored
			m.disorder++
		}
		if at.round = uint32(m.Version); at.Part.Slack != nil {
			at.Bounds = at.Part.DisplacedBounds(at.World, m.Gain)
		}
		if i == 0 {
			*reach = at.Bounds
		} else {
			boxes.Grow(reach, &at.Bounds)
		}
	}
}

func (m *Model) list(p *place) {
	parts := p.Own.mesh.parts
	if count := p.Copies() * len(parts); count <= len(p.Own.room) {
		p.Own.slots = p.Own.room[:count]
	} else {
		p.Own.slots = make([]int32, count)
	}
	for i := range p.Own.slots {
		p.Own.slots[i] = int32(len(m.Placements))
		m.Placements = append(m.Placements, Placement{Part: parts[i%len(parts)], index: int32(i), place: p})
	}
	m.disorder += len(p.Own.slots)
}

// unlist fills each gap that it makes with the last placement.
func (m *Model) unlist(p *place) {
	m.hull.leave(p)
	for i := range p.Own.slots {
		slot, end := p.Own.slots[i], len(m.Placements)-1
		last := m.Placements[end]
		m.Placements[slot], last.place.Own.slots[last.index] = last, slot
		m.Placements[end] = Placement{}
		m.Placements = m.Placements[:end]
	}
	m.disorder += len(p.Own.slots)
	p.Own.slots = nil
}

// sortIfDue keeps a small model in the order of a new one. A large one bears with a few more draws, until they add up.
func (m *Model) sortIfDue(rearranged bool) {
	const small, mostDisorder = 8192, 256
	if m.disorder > mostDisorder || (rearranged || m.disorder > 0) && m.Pose.Len()+len(m.Placements) <= small {
		m.sort()
	}
}

// sort orders the placements by material, part and handedness, and all of those as the tree first uses them.
func (m *Model) sort() {
	for _, part := range m.Parts {
		part.Order = -1
	}
	var shown []*place
	ranks, parts := map[*material.Material]int{}, m.Parts[:0]
	for p := range m.Pose.All() {
		if p.Own.mesh == nil {
			continue
		}
		for _, part := range p.Own.mesh.parts {
			if part.Order < 0 {
				part.Order, parts = len(parts), append(parts, part)
				ranks[part.Material] = cmp.Or(ranks[part.Material], len(ranks)+1)
			}
		}
		shown = append(shown, p)
	}
	group := func(p *Placement) int { return 2*p.Part.Order + int(gpu.BoolBit(p.Mirrored)) }
	next := make([]int32, 2*len(parts))
	for i := range m.Placements {
		next[group(&m.Placements[i])]++
	}
	var end int32
	for _, part := range slices.SortedStableFunc(slices.Values(parts), func(a, b *Part) int { return ranks[a.Material] - ranks[b.Material] }) {
		for g := 2 * part.Order; g < 2*part.Order+2; g++ {
			next[g], end = end, end+next[g]
		}
	}
	sorted := memory.Slice[Placement](cap(m.Placements))[:len(m.Placements)]
	for _, p := range shown {
		for i, slot := range p.Own.slots {
			g := group(&m.Placements[slot])
			sorted[next[g]], p.Own.slots[i] = m.Placements[slot], next[g]
			next[g]++
		}
	}
	m.Placements, m.disorder, m.partsMade = sorted, 0, len(parts)
}
