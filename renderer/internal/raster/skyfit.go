package raster

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/light"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
)

// skyMargin leaves the rim of a map clear of the casters, since lookups beyond it repeat it.
const skyMargin = 1.04

// skyLight is SkyLight in sky_gather.frag.
type skyLight struct {
	ToMap  mesh.Instance
	Power  geom.Vec3
	Radius float32
}

// sunSamples returns a sun as four lights that read its map a texel apart, which smooths the edge of its shadow.
func sunSamples(sun skyLight, side int) (samples [4]skyLight) {
	sun.Power = sun.Power.Scale(0.25)
	for i := range samples {
		samples[i] = sun
		samples[i].ToMap.Row0[3] += (float32(i%2) - 0.5) / float32(side)
		samples[i].ToMap.Row1[3] += (float32(i/2) - 0.5) / float32(side)
	}
	return samples
}

// withoutFloors drops the level sheets that all else stands on. One would block the lower half of the sky, where
// in life it would send as much light back. It would also take most of each map.
func withoutFloors(all Casters) (kept Casters, triangles int) {
	whole := all.Bounds.Size()
	kept = Casters{Placements: make([][]mesh.Placement, 1), Bounds: all.OtherBounds, Others: all.Others}
	for _, placements := range all.Placements {
		for _, p := range placements {
			size := p.Bounds.Size()
			floor := size[1] <= 0.025*min(size[0], size[2]) && size[0]*size[2] >= 0.5*whole[0]*whole[2] && p.Bounds.Center()[1] <= all.Bounds.Center()[1]
			if casts, _ := p.Part.Material.Shadow(); casts && !floor && p.Part.Triangles() > 0 {
				kept.Placements[0], kept.Bounds, triangles = append(kept.Placements[0], p), kept.Bounds.Union(p.Bounds), triangles+p.Part.Triangles()
				if p.Part.Slack != nil {
					triangles += typicalTessellation
				}
			}
		}
	}
	return kept, triangles + all.OtherTriangles
}

// typicalTessellation stands in for a count that only the GPU knows.
const typicalTessellation = 100_000

// skyReach returns how far a map may reach from what the camera looks at.
func skyReach(v *view.View) float32 {
	if b := &v.Block; b.Orthographic != 0 {
		return v.Focus + 2*max(b.HalfWidth, b.HalfHeight)
	}
	return v.Focus * (1.5 + v.Block.HalfWidth)
}

// fitSkyLight aims a map at the casters, or at the part of them round what the camera looks at.
func fitSkyLight(source light.SkyLight, casters geom.Box, v *view.View) (fitted skyLight, worldToClip geom.Mat4) {
	b, d := &v.Block, source.Direction
	cos, sin := b.SkyRotation[0], b.SkyRotation[1]
	direction := geom.Vec3{cos*d[0] + sin*d[2], d[1], cos*d[2] - sin*d[0]}
	toLight := geom.LookAt(geom.Vec3{}, direction.Scale(-1), geom.Vec3{})
	box := casters.Transform(toLight)
	box = box.Grow(1e-3 * box.Size().Length())

	reach := skyReach(v)
	focus := toLight.Point(b.Eye.Add(b.Forward.Scale(v.Focus)))
	var center, size geom.Vec2
	for axis := range center {
		half := min(box.Size()[axis]/2, reach)
		center[axis], size[axis] = min(max(focus[axis], box.Min[axis]+half), box.Max[axis]-half), 2*skyMargin*half
	}
	shift := geom.Compose(geom.Vec3{-center[0], -center[1], 0}, geom.Quat{}, geom.Vec3{1, 1, 1})
	worldToClip = geom.Orthographic(size[0], size[1], -box.Max[2], -box.Min[2]).Mul(shift).Mul(toLight)
	toMap := geom.Compose(geom.Vec3{0.5, 0.5, 0}, geom.Quat{}, geom.Vec3{0.5, 0.5, 1}).Mul(worldToClip)
	return skyLight{mesh.InstanceOf(toMap), source.Power, source.Radius}, worldToClip
}
