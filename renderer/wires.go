package renderer

import (
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/vk"
)

// wireClearance is the slope bias that keeps surfaces behind their own wires.
func (v *view) wireClearance() float32 {
	if v.shows[0] == ViewWireframe {
		return -1.5
	}
	return 0
}

// recordWires draws the edges of the triangles that are not hidden.
func (r *Renderer) recordWires(cmd *vk.Commands, v *view) {
	// A surface that faces the camera has no slope to be biased by, so the wires come a little nearer too.
	nearer := *v
	for column := range 4 {
		nearer.block.WorldToClip[4*column+2] *= 1.0002
	}
	cmd.Time("wires", func() {
		cmd.Render(v.overlayPass(), func(pass *vk.Pass) {
			r.forEachStrip(pass, &nearer, pipeline.Constants{"wires": true}, func(d *surfaceDrawer) {
				for _, b := range v.drawList.batches {
					d.draw(&b, pipeline.Graphics{Fragment: "surface.solid.frag", Cull: b.part().material.cull(), Depth: pipeline.DepthTest, Wireframe: true})
				}
			})
		})
	})
}
