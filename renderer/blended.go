package renderer

import (
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/vk"
)

// recordBlended draws the surfaces that show what is behind them, from back to front.
func (r *Renderer) recordBlended(cmd *vk.Commands, v *view) {
	if len(v.drawList.blended) == 0 || v.shows[0] == ViewWireframe {
		return
	}
	cmd.Time("blended", func() {
		cmd.Render(v.overlayPass(), func(pass *vk.Pass) {
			r.forEachStrip(pass, v, nil, func(d *surfaceDrawer) {
				for _, b := range v.drawList.blended {
					m := b.part().material
					desc := pipeline.Graphics{Fragment: surfaceShader(m, 1), Depth: pipeline.DepthTest, Blend: pipeline.BlendOver}
					if m.source.DoubleSided && b.part().triangles() > 0 {
						desc.Cull = pipeline.CullFront
						d.draw(&b, desc)
					}
					desc.Cull = pipeline.CullBack
					d.draw(&b, desc)
				}
			})
		})
	})
}
