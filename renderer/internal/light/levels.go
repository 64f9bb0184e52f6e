package light

import (
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/vk"
)

// LevelsApart returns what a shader that defines LEVELS_APART of sky.glsl takes, after the sky's own arguments.
// On lavapipe it then blends a cube's levels itself, which compiles in half the time that a trilinear lookup does.
func LevelsApart(ctx *gpu.Context, cmd *vk.Commands) (pipeline.Constants, vk.Args) {
	if !gpu.IsLavapipe(ctx.Device.Info()) {
		return nil, nil
	}
	sampler, err := ctx.Device.NewSampler(vk.SamplerDesc{Mip: vk.Nearest, Wrap: gpu.Clamped})
	cmd.Fail(err)
	return pipeline.Constants{"levelsApart": true}, vk.Args{"skySampler": sampler}
}
