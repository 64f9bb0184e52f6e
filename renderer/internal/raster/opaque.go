package raster

import (
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/light"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Opaque clears a view and draws its solid and cut-out surfaces.
func (r *Rasteriser) Opaque(cmd *vk.Commands, v *view.View) {
	cmd.Time("opaque", func() {
		if len(v.Filters) == 2 {
			r.opaqueSides(cmd, v)
			return
		}
		r.render(cmd, solidPass{
			PassDesc: v.ClearingPass(), frame: &v.Block, slopeBias: wireClearance(v), batches: v.DrawList.Opaque,
			draw: func(pass *vk.Pass, batches []mesh.Batch, dense *denseDraw) {
				r.forEachStrip(pass, v, nil, func(d *surfaceDrawer) {
					d.dense = dense
					d.drawSolid(v, batches)
				})
			},
		})
	})
	if v.Shows[0] == view.Wireframe {
		r.recordWires(cmd, v)
	}
}

// CutOut clears a view and draws all of its surfaces as solid, cutting the blended ones out at their cutoff.
func (r *Rasteriser) CutOut(cmd *vk.Commands, v *view.View) {
	cmd.Render(v.ClearingPass(), func(pass *vk.Pass) {
		r.drawSolid(pass, v, v.DrawList.Opaque, nil)
		r.drawSolid(pass, v, v.DrawList.Blended, pipeline.Constants{"alphaMode": scene.AlphaMask})
	})
}

// Depth draws only the depth of a view's solid and cut-out surfaces.
func (r *Rasteriser) Depth(cmd *vk.Commands, v *view.View) {
	cmd.Time("depth", func() {
		cmd.Render(vk.PassDesc{Depth: v.ClearingPass().Depth}, func(pass *vk.Pass) {
			r.forEachStrip(pass, v, nil, func(d *surfaceDrawer) { d.drawDepth(v.DrawList.Opaque) })
		})
	})
}

func (r *Rasteriser) drawSolid(pass *vk.Pass, v *view.View, batches []mesh.Batch, constants pipeline.Constants) {
	r.forEachStrip(pass, v, constants, func(d *surfaceDrawer) { d.drawSolid(v, batches) })
}

func (d *surfaceDrawer) drawSolid(v *view.View, batches []mesh.Batch) {
	constants, args := light.LevelsApart(d.r.ctx, d.pass.Commands())
	d.constants, d.args = gpu.Merged(d.constants, constants), gpu.Merged(d.args, args)
	for _, b := range batches {
		m := b.Part().Material
		d.draw(&b, pipeline.Graphics{Fragment: surfaceShader(m, len(v.Colors)), Cull: m.Cull(), Depth: pipeline.DepthWrite, SlopeBias: wireClearance(v)})
	}
}

// opaqueSides gives each of two filters a pass of its own, since a device that works in tiles cannot time part of one.
// Neither pays for the clearing.
func (r *Rasteriser) opaqueSides(cmd *vk.Commands, v *view.View) {
	cmd.Render(v.ClearingPass(), func(*vk.Pass) {})
	for i, name := range []string{"left side", "right side"} {
		cmd.Time(name, func() {
			cmd.Render(v.SolidPass(), func(pass *vk.Pass) { r.stripDrawer(pass, v, nil, i).drawSolid(v, v.DrawList.Opaque) })
		})
	}
}
