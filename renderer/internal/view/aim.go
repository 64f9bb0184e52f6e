package view

import (
	"cmp"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
)

// Camera is the renderer's public Camera, with a field of view that is not zero.
type Camera struct {
	Eye, Target, Up        geom.Vec3
	FOV, OrthoHeight, Near float32
}

// Surroundings is what a view needs to know of the scene.
type Surroundings struct {
	Bounds                geom.Box
	Fog                   scene.Fog
	SkyRotation, SkyScale float32
	SkyBlur               float32
}

// NearRatio puts the near plane at a small share of the scene's scale. Reversed float depth loses nothing by that.
const NearRatio = 1e-3

// Aim points a view with a camera.
func (v *View) Aim(c Camera, around Surroundings, time float64) {
	toView := geom.LookAt(c.Eye, c.Target, c.Up)
	sin, cos := gpu.SinCos(around.SkyRotation)
	b := Frame{
		Eye: c.Eye, Right: toView.Row(0).Vec3(), Up: toView.Row(1).Vec3(), Forward: toView.Row(2).Vec3().Scale(-1),
		Size: geom.Vec2{float32(v.Size.X), float32(v.Size.Y)}, Exposure: v.Exposure, Time: float32(time),
		FogColor: around.Fog.Color, FogDensity: around.Fog.Density, SkyRotation: geom.Vec2{cos, sin}, SkyScale: around.SkyScale, SkyBlur: around.SkyBlur,
	}
	if len(v.Filters) == 2 {
		b.Split = uint32(v.Strip(v.Size, 0).Max.X)
	}
	b.fogShape = fogShapeOf(&around.Fog)
	bounds := around.Bounds
	nearest, farthest := depthRange(bounds, toView)
	b.Near = cmp.Or(max(c.Near, 0), NearRatio*min(c.Target.Sub(c.Eye).Length(), bounds.Size().Length()))
	b.Far = 1.05*max(farthest, b.Near) + b.Near
	v.Nearest, v.Focus = max(nearest, 0), c.Target.Sub(c.Eye).Length()

	aspect := b.Size[0] / b.Size[1]
	b.HalfHeight = float32(math.Tan(float64(c.FOV) / 2))
	toClip := geom.Perspective(c.FOV, aspect, b.Near)
	if c.OrthoHeight > 0 {
		b.Orthographic, b.HalfHeight = 1, c.OrthoHeight/2
		toClip = geom.Orthographic(c.OrthoHeight*aspect, c.OrthoHeight, b.Near, b.Far)
	}
	b.HalfWidth, b.WorldToClip = b.HalfHeight*aspect, toClip.Mul(toView)
	v.Block = b
}

// Shift slides the picture's frame by a share of its size, to the right and down.
func (v *View) Shift(by geom.Vec2) {
	v.Block.Shift = by.Scale(2)
	v.Block.WorldToClip = geom.Compose(geom.Vec3{-2 * by[0], -2 * by[1], 0}, geom.Quat{}, geom.Vec3{1, 1, 1}).Mul(v.Block.WorldToClip)
}

// depthRange returns how far in front of a camera a box begins and ends.
func depthRange(box geom.Box, toView geom.Mat4) (nearest, farthest float32) {
	inView := box.Transform(toView)
	return -inView.Max[2], -inView.Min[2]
}
