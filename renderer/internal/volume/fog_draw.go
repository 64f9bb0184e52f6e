package volume

import (
	"github.com/multum/multum/compute"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Record lays the fog over a view's picture, in front of its opaque surfaces, and over the backdrop
// that its glass looks into, which may be nil. Blended surfaces come after it, and put themselves behind it.
func (f *Fog) Record(cmd *vk.Commands, v *view.View, backdrop *vk.Image) {
	if !f.Shown() || v.Shows[0] != view.Shaded {
		return
	}
	picture := v.Scratch.Image(cmd, vk.ImageDesc{Label: "fog", Shape: texture.Shape{Width: v.Size.X, Height: v.Size.Y, Layers: 2}, Format: texture.RGBA16F, Usage: vk.Target})
	if picture == nil {
		return
	}
	v.Lighting.Args["fogPicture"] = picture
	args, lit := v.Args(), f.Lit()
	args["sceneDepth"] = v.Depth
	variant := func(samples int) string {
		if samples > 1 {
			return ".multi.frag"
		}
		return ".single.frag"
	}
	blend := func(target vk.View, samples int) {
		cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: target, Keep: true}}}, func(pass *vk.Pass) {
			for layer := range min(samples, 2) {
				desc := pipeline.Graphics{Fragment: "fog_blend" + variant(samples), Blend: pipeline.BlendOver}
				f.ctx.DrawFullscreen(pass, desc, args, vk.Args{"params": struct{ Layer int32 }{int32(layer)}})
			}
		})
	}
	cmd.Time("fog", func() {
		cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: picture.All().OneLayer(0)}, {View: picture.All().OneLayer(1)}}}, func(pass *vk.Pass) {
			f.ctx.DrawFullscreen(pass, pipeline.Graphics{Fragment: "fog_view" + variant(v.Samples), Constants: gpu.Merged(v.FogConstants(), lit.Constants)}, args, lit.Args)
		})
		if blend(v.Colors[0].All(), v.Samples); backdrop == nil {
			return
		}
		if blend(backdrop.Level(0), 1); backdrop.Desc().Levels > 1 {
			cmd.Fail(f.ctx.Mipper.Record(cmd, backdrop, compute.MipOptions{Kind: compute.KindData, Tuning: compute.TuneForStartup}))
		}
	})
}
