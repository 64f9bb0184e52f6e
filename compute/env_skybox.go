package compute

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// uploadable returns the first level and layer of a sky, in a format that the device samples as linear colour.
func (p *Prefilter) uploadable(sky *texture.Texture) (*texture.Texture, error) {
	if sky == nil {
		return nil, errors.New("the sky is nil")
	}
	if err := sky.Validate(); err != nil {
		return nil, err
	}
	first := *sky
	first.Layers = 0
	first.Levels = [][]byte{sky.Levels[0][:first.Bytes(sky.Format)]}
	switch format := sky.Format; {
	case format.IsCompressed(), !sky.SRGB && p.device.Supports(format, vk.Filtered):
		return &first, nil
	case format.IsFloat():
		return first.Convert(texture.RGBA32F)
	}
	return first.Convert(texture.RGBA16F)
}

// peakOf returns the largest finite colour value of a texture, or 0 if its format holds nothing beyond half floats.
func peakOf(t *texture.Texture) float32 {
	channels := t.Format.Channels()
	if _, _, bytes := t.Format.Block(); !t.Format.IsFloat() || t.Format.IsCompressed() || bytes != 4*channels {
		return 0
	}
	const infinity = 0x7f800000 // as integers, NaN and negative values lie above it
	var peak uint32
	for texels := t.Levels[0]; len(texels) > 0; texels = texels[4*channels:] {
		for channel := range min(channels, 3) {
			if value := binary.LittleEndian.Uint32(texels[4*channel:]); value > peak && value < infinity {
				peak = value
			}
		}
	}
	return math.Float32frombits(peak)
}

// faceDetail returns the size of the cube face that has as much detail as a sky.
func faceDetail(sky texture.Shape, mirrorBall bool) int {
	switch {
	case sky.Cube:
		return sky.Width
	case mirrorBall:
		return max(1, sky.Width/2)
	}
	return max(1, sky.Width/4, sky.Height/2)
}

// resampleParams is the block that env_panorama, env_ball and env_resize share.
type resampleParams struct {
	SourceSize [2]int32
	Size       int32
	Gain       float32
}

// recordSkybox fills the first level of the skybox.
func (p *Prefilter) recordSkybox(cmd *vk.Commands, env *Environment, sky *vk.Image, mirrorBall bool) {
	desc, size := sky.Desc(), env.Skybox.Desc().Shape.Width
	shader, layers, around := "env_panorama.comp", 1, 4
	sampling := vk.SamplerDesc{Min: vk.Nearest, Mag: vk.Nearest, Mip: vk.Nearest, Wrap: [3]texture.Wrap{texture.WrapRepeat, texture.WrapClamp}}
	if desc.Shape.Cube {
		shader, layers, around = "env_resize.sky.comp", 6, 1
	}
	// A small sky is first enlarged a whole number of times by interpolation, which hides
	// its texels and gives each of them the same weight.
	zoom := max(1, (around*size+desc.Shape.Width/2)/desc.Shape.Width)
	if desc.Shape.Height*zoom > texture.MaxSide {
		zoom = 1
	}
	if mirrorBall {
		shader, zoom, sampling.Wrap[0] = "env_ball.comp", 1, texture.WrapClamp
	}
	if (zoom > 1 || mirrorBall) && p.device.Supports(desc.Format, vk.Filtered) {
		sampling.Min, sampling.Mag = vk.Linear, vk.Linear
	}
	sampler, err := p.device.NewSampler(sampling)
	cmd.Fail(err)
	p.dispatch(cmd, shader, vk.Threads{size, size, 6}, vk.Args{
		"source": vk.View{Image: sky, Levels: 1, Layers: layers, Sampler: sampler},
		"target": env.Skybox,
		"params": resampleParams{[2]int32{int32(desc.Shape.Width * zoom), int32(desc.Shape.Height * zoom)}, int32(size), 1 / env.Scale},
	})
}

func (p *Prefilter) recordSkyboxMips(cmd *vk.Commands, skybox *vk.Image) {
	for level := 1; level < skybox.Desc().Levels; level++ {
		p.recordResize(cmd, skybox.Level(level), skybox.Level(level-1))
	}
}

// recordResize fills a level of one cube from a level of another that is at least as large.
func (p *Prefilter) recordResize(cmd *vk.Commands, to, from vk.View) {
	size, sourceSize := faceSize(to.Image, to.Level), int32(faceSize(from.Image, from.Level))
	p.dispatch(cmd, "env_resize.level.comp", vk.Threads{size, size, 6}, vk.Args{
		"source": from, "target": to, "params": resampleParams{[2]int32{sourceSize, sourceSize}, int32(size), 1},
	})
}

func faceSize(cube *vk.Image, level int) int { return cube.Desc().Shape.Level(level).Width }

// levelOfSize returns a skybox's smallest level that has at least the given size, or else its first.
func levelOfSize(skybox *vk.Image, size int) vk.View {
	return skybox.Level(max(0, skybox.Desc().Levels-1-ceilLog2(size)))
}
