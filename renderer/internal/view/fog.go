package view

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
)

// fogShape is the part of a [Frame] that says how the fog differs from place to place.
type fogShape struct {
	FogMapPlace, FogMapRanges geom.Vec4
	FogMapClamps              uint32
	FogHeight, FogThinning    float32
}

func fogShapeOf(fog *scene.Fog) (shape fogShape) {
	if fog.Falloff > 0 {
		shape.FogHeight, shape.FogThinning = fog.Height, 1/max(fog.Falloff, 1e-20)
	}
	if m := &fog.Map; m.Image != nil {
		size := m.Max.Sub(m.Min)
		shape.FogMapPlace = geom.Vec4{1 / size[0], 1 / size[1], -m.Min[0] / size[0], -m.Min[1] / size[1]}
		shape.FogMapRanges, shape.FogMapClamps = geom.Vec4{m.Density[0], m.Density[1], m.Height[0], m.Height[1]}, gpu.BoolBit(m.Clamp)
	}
	return shape
}
