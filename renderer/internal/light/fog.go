package light

import (
	"fmt"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// FogShape is what of the fog's falloff and map decides the shaders and their resources. Its numbers go with each frame.
type FogShape struct {
	Image *scene.Image // of the map; may be nil
	view  vk.View
	thins bool
}

// Load takes a scene's fog, and reports whether that changes anything.
func (f *FogShape) Load(ctx *gpu.Context, up *gpu.Uploader, textures *material.Textures, fog *scene.Fog) (changed bool, err error) {
	before, desc := *f, vk.SamplerDesc{}
	if *f = (FogShape{Image: fog.Map.Image, thins: fog.Falloff > 0}); f.Image == nil {
		return *f != before, nil
	}
	image, err := textures.Data(up, f.Image)
	if err != nil {
		return true, fmt.Errorf("the fog's map: %w", err)
	}
	if fog.Map.Clamp {
		desc.Wrap = gpu.Clamped
	}
	sampler, err := ctx.Device.NewSampler(desc)
	f.view = image.With(sampler)
	return *f != before, err
}

// Args returns the resources of frame/fog.glsl.
func (f *FogShape) Args() vk.Args { return vk.Args{"fogMap": f.view} }

// Constants returns the constants of frame/fog.glsl.
func (f *FogShape) Constants() pipeline.Constants {
	return pipeline.Constants{"fogThins": f.thins, "hasFogMap": f.Image != nil}
}
