package renderer

import (
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/vk"
)

// recordSky draws the environment wherever no opaque surface is.
func (r *Renderer) recordSky(cmd *vk.Commands, v *view) {
	if !v.sky {
		return
	}
	cmd.Time("sky", func() {
		cmd.Render(v.overlayPass(), func(pass *vk.Pass) {
			r.drawFullscreen(pass, pipeline.Graphics{Fragment: "sky.frag", Depth: pipeline.DepthTest}, r.viewArgs(v))
		})
	})
}

func (r *Renderer) drawFullscreen(pass *vk.Pass, desc pipeline.Graphics, args vk.Args) {
	desc.Vertex = "fullscreen.vert"
	r.library.Bind(pass, desc, args)
	pass.Draw(vk.Draw{Count: 3})
}
