package post

import (
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/vk"
)

// Outline draws a line just outside the pixels whose depth in a mask is not 0.
func Outline(ctx *gpu.Context, cmd *vk.Commands, target, mask *vk.Image) {
	if cmd.Err() != nil {
		return
	}
	spacing := int32(max(1, target.Desc().Shape.Height/720))
	cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: target.All(), Keep: true}}}, func(pass *vk.Pass) {
		ctx.DrawFullscreen(pass, pipeline.Graphics{Fragment: "outline.frag", Blend: pipeline.BlendOver}, vk.Args{"mask": mask, "params": spacing})
	})
}
