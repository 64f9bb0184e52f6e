package light

import (
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/internal/gpu/envmap"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Environment is the prefiltered sky.
type Environment struct {
	cubes *compute.Environment
	Scale float32
	Args  vk.Args

	source scene.Environment
	image  material.Seen

	scratch     gpu.Scratch
	treeBuiltBy *vk.Commands
	skyMap      *SkyMap
}

// skyBlock is Sky in sky.glsl.
type skyBlock struct {
	TexelAngle     float32
	SpecularLevels int32
}

var builtInSky = &scene.Image{Name: "sky", Procedural: &texture.Procedural{Pattern: texture.PatternSky}}

// Load prefilters a sky, or reads its baked cubes.
func (e *Environment) Load(device *vk.Device, source scene.Environment, warn func(message string)) (err error) {
	opts := envmap.Options{FS: source.FS, Layout: source.Layout, Warn: warn}
	switch {
	case source.Path != "":
		e.cubes, err = envmap.Load(device, source.Path, opts)
	case source.Image != nil:
		e.cubes, err = prefilterImage(device, source.Image, opts)
	default:
		e.cubes, err = prefilterImage(device, builtInSky, opts)
	}
	if err != nil {
		return err
	}
	sampler, err := device.NewSampler(vk.SamplerDesc{Wrap: gpu.Clamped})
	e.source, e.image = source, material.See(source.Image)
	e.Expose(source.Exposure)
	e.Args = vk.Args{
		"skySampler": sampler, "skyboxCube": e.cubes.Skybox, "specularCube": e.cubes.Specular, "irradianceCube": e.cubes.Irradiance, "brdfTable": e.cubes.BRDF,
		"sheenCube": e.cubes.Irradiance, "sheenTable": e.cubes.BRDF, // stand-ins until AddSheen
		"sky": skyBlock{TexelAngle: math.Pi / 2 / float32(e.cubes.Skybox.Desc().Shape.Width), SpecularLevels: int32(e.cubes.Specular.Desc().Levels)},
	}
	return err
}

// Shows reports whether the cubes are those of a sky.
func (e *Environment) Shows(sky scene.Environment) bool {
	return sky.Path == e.source.Path && reflect.DeepEqual(sky.FS, e.source.FS) &&
		sky.Image == e.source.Image && sky.Layout == e.source.Layout && !e.image.Changed()
}

// Expose makes the sky so many stops brighter than its source, and reports whether it was not.
func (e *Environment) Expose(stops float32) (changed bool) {
	before := e.Scale
	e.Scale = e.cubes.Scale * gpu.Exp2(stops)
	return e.Scale != before
}

// Replace loads another sky. After an error the last one stays.
func (e *Environment) Replace(ctx *gpu.Context, source scene.Environment) error {
	var next Environment
	if err := next.Load(ctx.Device, source, func(message string) { ctx.Warnf("%s", message) }); err != nil {
		next.Close()
		return err
	}
	e.Close()
	*e = next
	return nil
}

// AddSheen lets shaders light sheen, and prefilters the sky for that unless it was baked.
func (e *Environment) AddSheen(device *vk.Device) error {
	if e.Args["sheenCube"] == e.cubes.Sheen {
		return nil
	}
	prefilter := compute.NewPrefilter(device)
	defer prefilter.Close()
	if err := prefilter.AddSheen(e.cubes); err != nil {
		return fmt.Errorf("the environment: %w", err)
	}
	e.Args["sheenCube"], e.Args["sheenTable"] = e.cubes.Sheen, e.cubes.SheenTable
	return nil
}

func prefilterImage(device *vk.Device, image *scene.Image, opts envmap.Options) (cubes *compute.Environment, err error) {
	source := image.Texture
	if image.Procedural != nil {
		generator := compute.NewGenerator(device)
		defer generator.Close()
		opts.Layout = scene.SkyPanorama
		source, err = generator.Build(*image.Procedural)
	} else if source == nil {
		err = errors.New("a camera's view cannot be the environment, nor can an external image")
	}
	if err == nil {
		cubes, err = envmap.FromTexture(device, image.Name, source, opts)
	}
	if err != nil {
		return nil, fmt.Errorf("environment %s: %w", image.Name, err)
	}
	return cubes, nil
}

// Close releases the cubes.
func (e *Environment) Close() {
	e.scratch.Close()
	if e.cubes != nil {
		e.cubes.Close()
	}
}
