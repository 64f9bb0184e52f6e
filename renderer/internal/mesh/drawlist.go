package mesh

import (
	"cmp"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/vk"
)

// Batch is the copies of a part that one call draws.
type Batch struct {
	Placements []*Placement // all of one part, and all mirrored or all not
	First      int          // in the instance buffer
	Instances  *vk.Buffer
}

// Part returns what the batch has copies of.
func (b *Batch) Part() *Part { return b.Placements[0].Part }

// Mirrored reports whether the copies' front faces wind the other way.
func (b *Batch) Mirrored() bool { return b.Placements[0].Mirrored }

// Surrounds reports whether the bounds of any copy hold a point.
func (b *Batch) Surrounds(point geom.Vec3) bool {
	return slices.ContainsFunc(b.Placements, func(p *Placement) bool { return p.Bounds.Union(geom.BoxAround(point)) == p.Bounds })
}

// DrawList is what one camera can see, in the order to draw it.
type DrawList struct {
	Batches         []Batch
	Opaque, Blended []Batch // the two halves of batches; blended runs from back to front
	Triangles       int

	Visible   []*Placement
	rows      []Instance
	instances *vk.Buffer
}

// Fill lists the placements that a camera sees, and uploads their transforms.
func (l *DrawList) Fill(cmd *vk.Commands, worldToClip geom.Mat4, sources ...[]Placement) {
	opaqueCount := l.cull(worldToClip, sources)
	if cmd.Fail(gpu.Reserve(cmd.Device(), &l.instances, "instances", len(vk.Bytes(l.rows)))); cmd.Err() == nil {
		cmd.Write(l.instances.All(), vk.Bytes(l.rows))
	}
	l.Batches, l.Opaque = l.Batches[:0], nil
	opaqueBatches := 0
	for first := 0; first < len(l.Visible); {
		head, end := l.Visible[first], first+1
		for end < len(l.Visible) && l.Visible[end].Part == head.Part && l.Visible[end].Mirrored == head.Mirrored {
			end++
		}
		l.Batches = append(l.Batches, Batch{Placements: l.Visible[first:end], First: first, Instances: l.instances})
		if first < opaqueCount {
			opaqueBatches++
		}
		first = end
	}
	l.Opaque, l.Blended = l.Batches[:opaqueBatches], l.Batches[opaqueBatches:]
}

// cull lists the visible placements, the opaque ones first, and returns how many those are.
func (l *DrawList) cull(worldToClip geom.Mat4, sources [][]Placement) (opaqueCount int) {
	planes := FrustumOf(worldToClip)
	var blended []*Placement
	l.Visible, l.rows, l.Triangles = l.Visible[:0], l.rows[:0], 0
	for _, placements := range sources {
		for i := range placements {
			switch p := &placements[i]; {
			case !planes.Touches(p.Bounds):
			case p.Part.Material.Blended():
				blended = append(blended, p)
			default:
				l.Visible = append(l.Visible, p)
			}
		}
	}
	opaqueCount = len(l.Visible)
	// W grows with distance in a perspective, and Z falls in a parallel projection.
	distance := func(p *Placement) float32 {
		clip := worldToClip.Transform(p.Bounds.Center().Vec4(1))
		return clip[3] - clip[2]
	}
	slices.SortStableFunc(blended, func(a, b *Placement) int { return cmp.Compare(distance(b), distance(a)) })
	l.Visible = append(l.Visible, blended...)
	for _, p := range l.Visible {
		l.rows = append(l.rows, InstanceOf(p.World))
		l.Triangles += p.Part.Triangles()
	}
	return opaqueCount
}

// Alone returns a batch of one of the visible placements.
func (l *DrawList) Alone(i int) Batch {
	return Batch{Placements: l.Visible[i : i+1], First: i, Instances: l.instances}
}

// Close releases the transforms.
func (l *DrawList) Close() { l.instances.Close() }

// Frustum is the four side planes of a view, facing in. For a perspective they also shut out what is behind the eye.
type Frustum [4]geom.Vec4

// FrustumOf returns the planes of a camera.
func FrustumOf(worldToClip geom.Mat4) (planes Frustum) {
	w := worldToClip.Row(3)
	for i := range planes {
		row, sign := worldToClip.Row(i/2), float32(1-i%2*2)
		for k := range row {
			planes[i][k] = w[k] + sign*row[k]
		}
	}
	return planes
}

// Touches reports whether any of a box may be in view.
func (f *Frustum) Touches(box geom.Box) bool {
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
