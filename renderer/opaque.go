package renderer

import (
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/vk"
)

// recordOpaque clears a view and draws its solid and cut-out surfaces.
func (r *Renderer) recordOpaque(cmd *vk.Commands, v *view) {
	desc := vk.PassDesc{Depth: vk.Attachment{View: v.depth.All()}}
	for _, color := range v.colors {
		desc.Colors = append(desc.Colors, vk.Attachment{View: color.All()})
	}
	cmd.Time("opaque", func() {
		cmd.Render(desc, func(pass *vk.Pass) {
			r.forEachStrip(pass, v, nil, func(d *surfaceDrawer) {
				for _, b := range v.drawList.opaque {
					m := b.part().material
					d.draw(&b, pipeline.Graphics{Fragment: surfaceShader(m, len(v.colors)), Cull: m.cull(), Depth: pipeline.DepthWrite, SlopeBias: v.wireClearance()})
				}
			})
		})
	})
	if v.shows[0] == ViewWireframe {
		r.recordWires(cmd, v)
	}
}
