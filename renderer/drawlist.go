package renderer

import (
	"cmp"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/vk"
)

// batch is the copies of a part that one call draws.
type batch struct {
	placements []*placement // all of one part, and all mirrored or all not
	first      int          // in the instance buffer
	instances  *vk.Buffer
}

func (b *batch) part() *part    { return b.placements[0].part }
func (b *batch) mirrored() bool { return b.placements[0].mirrored }

// surrounds reports whether the bounds of any copy hold a point.
func (b *batch) surrounds(point geom.Vec3) bool {
	return slices.ContainsFunc(b.placements, func(p *placement) bool { return p.bounds.Union(geom.BoxAround(point)) == p.bounds })
}

// drawList is what one camera can see, in the order to draw it.
type drawList struct {
	batches         []batch
	opaque, blended []batch // the two halves of batches; blended runs from back to front
	triangles       int

	visible   []*placement
	rows      []instance
	instances *vk.Buffer
}

func (l *drawList) fill(cmd *vk.Commands, worldToClip geom.Mat4, sources ...[]placement) {
	opaqueCount := l.cull(worldToClip, sources)
	if cmd.Fail(reserve(cmd.Device(), &l.instances, "instances", len(vk.Bytes(l.rows)))); cmd.Err() == nil {
		cmd.Write(l.instances.All(), vk.Bytes(l.rows))
	}
	l.batches, l.opaque = l.batches[:0], nil
	opaqueBatches := 0
	for first := 0; first < len(l.visible); {
		head, end := l.visible[first], first+1
		for end < len(l.visible) && l.visible[end].part == head.part && l.visible[end].mirrored == head.mirrored && !head.drawsAlone() {
			end++
		}
		l.batches = append(l.batches, batch{l.visible[first:end], first, l.instances})
		if first < opaqueCount {
			opaqueBatches++
		}
		first = end
	}
	l.opaque, l.blended = l.batches[:opaqueBatches], l.batches[opaqueBatches:]
}

// drawsAlone reports whether a copy's back and front faces must both be drawn before the next copy.
func (p *placement) drawsAlone() bool {
	return p.part.material.blended() && p.part.material.source.DoubleSided
}

// cull lists the visible placements, the opaque ones first, and returns how many those are.
func (l *drawList) cull(worldToClip geom.Mat4, sources [][]placement) (opaqueCount int) {
	planes := frustumOf(worldToClip)
	var blended []*placement
	l.visible, l.rows, l.triangles = l.visible[:0], l.rows[:0], 0
	for _, placements := range sources {
		for i := range placements {
			switch p := &placements[i]; {
			case !planes.touches(p.bounds):
			case p.part.material.blended():
				blended = append(blended, p)
			default:
				l.visible = append(l.visible, p)
			}
		}
	}
	opaqueCount = len(l.visible)
	// W grows with distance in a perspective, and Z falls in a parallel projection.
	distance := func(p *placement) float32 {
		clip := worldToClip.Transform(p.bounds.Center().Vec4(1))
		return clip[3] - clip[2]
	}
	slices.SortStableFunc(blended, func(a, b *placement) int { return cmp.Compare(distance(b), distance(a)) })
	l.visible = append(l.visible, blended...)
	for _, p := range l.visible {
		l.rows = append(l.rows, instanceOf(p.world))
		l.triangles += p.part.triangles()
	}
	return opaqueCount
}

func (l *drawList) close() { l.instances.Close() }

// frustum is the four side planes of a view, facing in. For a perspective they also shut out what is behind the eye.
type frustum [4]geom.Vec4

func frustumOf(worldToClip geom.Mat4) (planes frustum) {
	w := worldToClip.Row(3)
	for i := range planes {
		row, sign := worldToClip.Row(i/2), float32(1-i%2*2)
		for k := range row {
			planes[i][k] = w[k] + sign*row[k]
		}
	}
	return planes
}

func (f *frustum) touches(box geom.Box) bool {
	for _, plane := range f {
		inmost := plane[3]
		for axis := range 3 {
			inmost += max(plane[axis]*box.Min[axis], plane[axis]*box.Max[axis])
		}
		if inmost < 0 {
			return false
		}
	}
	return true
}
