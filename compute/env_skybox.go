package compute

import (
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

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

// resampleParams is the block of env_ball and env_resize, and the start of env_panorama's.
type resampleParams struct {
	SourceSize [2]int32
	Size       int32
	Gain       float32
}

type panoramaParams struct {
	resampleParams
	Band, Heights [2]float32
	Zoom, Lean    float32
}

// leanFor returns the factor with which env_panorama's rowCoordinate conserves each row's
// energy. It comes from summing the linear weights over zoom samples between two rows.
func leanFor(zoom int) float32 {
	if zoom%2 == 1 {
		return 0.25
	}
	return float32(zoom*zoom+2) / float32(4*zoom*zoom+2)
}

// recordSkybox fills the part of the skybox's first level that a band of the sky answers for.
func (p *Prefilter) recordSkybox(cmd *vk.Commands, env *Environment, sky *vk.Image, band skyBand, mirrorBall bool) {
	shape, size := sky.Desc().Shape, faceSize(env.Skybox, 0)
	shape.Height = band.height
	// A small sky is first enlarged a whole number of times by interpolation, which hides
	// its texels and gives each of them the same weight.
	zoom := 1
	if shape.Cube {
		zoom = max(1, (size+shape.Width/2)/shape.Width)
	} else if !mirrorBall {
		width := max(shape.Width, 2*shape.Height)
		zoom = max(1, (4*size+width/2)/width)
	}
	sampling := vk.SamplerDesc{Min: vk.Nearest, Mag: vk.Nearest, Mip: vk.Nearest, Wrap: [3]texture.Wrap{texture.WrapClamp, texture.WrapClamp}}
	if (zoom > 1 && !shape.Cube || mirrorBall) && p.device.Supports(sky.Desc().Format, vk.Filtered) {
		sampling.Min, sampling.Mag = vk.Linear, vk.Linear
	}

	source := vk.View{Image: sky, Levels: 1, Layers: 1}
	params := resampleParams{[2]int32{int32(shape.Width * zoom), int32(shape.Height * zoom)}, int32(size), 1 / env.Scale}
	shader, args := "env_ball.comp", vk.Args{"target": env.Skybox, "params": params}
	if shape.Cube {
		shader, source.Layers = "env_resize.sky.comp", 6
	} else if !mirrorBall {
		shader, sampling.Wrap[0] = "env_panorama.comp", texture.WrapRepeat
		share := func(rows int) float32 { return float32(rows) / float32(band.height) }
		args["params"] = panoramaParams{params, [2]float32{share(band.first), share(band.end - band.first)}, band.heights(), float32(zoom), leanFor(zoom)}
	}
	sampler, err := p.device.NewSampler(sampling)
	cmd.Fail(err)
	args["source"] = source.With(sampler)
	p.dispatch(cmd, shader, vk.Threads{size, size, 6}, args)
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
