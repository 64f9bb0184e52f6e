package raster

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/light"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/vk"
)

// SkyCasters returns those of the casters that block the sky, and whether there are any.
func SkyCasters(all Casters) (kept Casters, some bool) {
	kept, _ = withoutFloors(all)
	return kept, !kept.Bounds.Empty()
}

// ShadowOnBox draws the shadow map that a distant light needs for all of a box. It returns the
// transform from the world to the map's coordinates and depth.
func (r *Rasteriser) ShadowOnBox(cmd *vk.Commands, target vk.View, list *mesh.DrawList, v *view.View, toLight geom.Vec3, box geom.Box, casters Casters) mesh.Instance {
	turn := geom.LookAt(geom.Vec3{}, toLight.Scale(-1), geom.Vec3{})
	box = box.Transform(turn)
	box = box.Grow(0.02 * box.Size().Length())
	nearest, center, size := max(box.Max[2], casters.Bounds.Transform(turn).Max[2]+0.02*box.Size()[2]), box.Center(), box.Size()
	shift := geom.Compose(geom.Vec3{-center[0], -center[1], 0}, geom.Quat{}, geom.Vec3{1, 1, 1})
	worldToClip := geom.Orthographic(size[0], size[1], -nearest, -box.Min[2]).Mul(shift).Mul(turn)
	r.recordShadowMap(cmd, target, list, v, worldToClip, &light.Data{}, casters)
	return mesh.InstanceOf(geom.Compose(geom.Vec3{0.5, 0.5, 0}, geom.Quat{}, geom.Vec3{0.5, 0.5, 1}).Mul(worldToClip))
}
