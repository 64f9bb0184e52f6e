package raster

import (
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/light"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/vk"
)

// Sky draws the environment wherever no opaque surface is.
func (r *Rasteriser) Sky(cmd *vk.Commands, v *view.View) {
	if !v.Sky {
		return
	}
	cmd.Time("sky", func() {
		cmd.Render(v.OverlayPass(), func(pass *vk.Pass) {
			constants, args := light.LevelsApart(r.ctx, cmd)
			constants = gpu.Merged(constants, v.FogConstants(), pipeline.Constants{"blursSky": v.Block.SkyBlur > 0})
			r.ctx.DrawFullscreen(pass, pipeline.Graphics{Fragment: "sky.frag", Constants: constants, Depth: pipeline.DepthTest}, v.Args(), args)
		})
	})
}
