// Package light holds the sky and the punctual lights as shaders take them.
package light

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// maxLights is MAX_LIGHTS in lights.glsl.
const maxLights = 128

// Data is Light in lights.glsl.
type Data struct {
	Position                 geom.Vec3
	Kind                     int32
	Direction                geom.Vec3
	InverseRange             float32
	Intensity                geom.Vec3
	Radius                   float32
	Cone                     geom.Vec2
	FirstShadow, ShadowCount int32
}

// Block is Lights in lights.glsl.
type Block struct {
	VolumeCorner    geom.Vec3
	VolumeIntensity float32
	VolumeScale     geom.Vec3
	_               float32
	At              [maxLights]Data
}

// Lights holds the punctual lights and the light volume as shaders take them.
type Lights struct {
	Block     Block
	Placed    []pose.Light // those in block
	volume    vk.View
	source    scene.LightVolume
	HasVolume bool
}

// Check places the lights of a pose, and warns of those that will not shine.
func (l *Lights) Check(ctx *gpu.Context, placed []pose.Light) {
	if len(placed) > maxLights {
		ctx.Warnf("the scene has %d lights, and only the first %d shine", len(placed), maxLights)
	}
	l.Place(placed)
	for _, p := range l.Placed {
		if p.Light.Intensity > 0 && p.Light.Color == (geom.Vec3{}) {
			ctx.Warnf("the light of node %.80q has an intensity, but its colour is black, so it is dark: white is 1, 1, 1", p.Node.Name)
		}
	}
}

// LoadVolume takes a light volume, which may be nil, and reports whether that changes anything.
func (l *Lights) LoadVolume(ctx *gpu.Context, up *gpu.Uploader, textures *material.Textures, source *scene.LightVolume) (changed bool, err error) {
	view, seen := l.volume, l.source
	l.volume, l.source, l.HasVolume = textures.WhiteVolume.All(), scene.LightVolume{}, source != nil
	if source == nil {
		return seen.Image != nil, nil
	}
	image, err := textures.Volume(up, source.Image)
	if err != nil {
		return true, err
	}
	sampler, err := ctx.Device.NewSampler(vk.SamplerDesc{Wrap: gpu.Clamped})
	l.volume, l.source = image.With(sampler), *source
	l.Block.VolumeCorner, l.Block.VolumeIntensity = source.Box.Min, source.Intensity
	for axis, side := range source.Box.Size() {
		l.Block.VolumeScale[axis] = 1 / max(side, 1e-30)
	}
	return l.volume != view || l.source != seen, err
}

// VolumeImage returns the image of the light volume, or nil.
func (l *Lights) VolumeImage() *scene.Image { return l.source.Image }

// Place puts the lights where a pose has them, with no shadows yet.
func (l *Lights) Place(placed []pose.Light) {
	l.Placed = placed[:min(len(placed), maxLights)]
	for i, p := range l.Placed {
		light := Data{
			Position: p.World.Point(geom.Vec3{}), Direction: p.World.Direction(geom.Vec3{0, 0, -1}).Normalize(), Kind: int32(p.Light.Kind),
			Intensity: p.Light.Color.Scale(p.Light.Intensity), Radius: p.Light.Radius, Cone: geom.Vec2{0, 1},
		}
		if p.Light.Range > 0 {
			light.InverseRange = 1 / p.Light.Range
		}
		if p.Light.Kind == scene.LightSpot {
			_, inner := gpu.SinCos(p.Light.InnerAngle)
			_, outer := gpu.SinCos(p.Light.OuterAngle)
			scale := 1 / max(inner-outer, 1e-3)
			light.Cone = geom.Vec2{scale, -outer * scale}
		}
		l.Block.At[i] = light
	}
}

// Args returns the resources of lights.glsl.
func (l *Lights) Args() vk.Args { return vk.Args{"lights": &l.Block, "lightVolume": l.volume} }

// Constants returns the constants of lights.glsl.
func (l *Lights) Constants() pipeline.Constants {
	return pipeline.Constants{"lightCount": len(l.Placed), "hasLightVolume": l.HasVolume}
}
