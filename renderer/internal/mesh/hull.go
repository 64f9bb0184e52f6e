package mesh

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// Hull bounds something in its own space by both a box and a sphere about the middle of that.
type Hull struct {
	World  geom.Mat4
	Box    geom.Box
	Radius float32
}

// HullOf returns the hull of a primitive at rest, not yet placed in the world.
func HullOf(p *scene.Primitive) Hull {
	box, radius := usedBounds(p)
	return Hull{geom.Identity(), box, radius}
}

// BoxExtent returns the largest dot product of a direction with a point of a box.
func BoxExtent(box geom.Box, direction geom.Vec3) (extent float32) {
	for axis, d := range direction {
		extent += max(d*box.Min[axis], d*box.Max[axis])
	}
	return extent
}

// Extent returns an upper bound on the dot product of a direction with any point inside, in the world.
func (h *Hull) Extent(direction geom.Vec3) float32 {
	var local geom.Vec3
	for axis := range local {
		local[axis] = h.World.Column(axis).Vec3().Dot(direction)
	}
	return min(BoxExtent(h.Box, local), h.Box.Center().Dot(local)+h.Radius*local.Length()) + h.World.Column(3).Vec3().Dot(direction)
}
