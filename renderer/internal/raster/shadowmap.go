package raster

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/light"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Casters is all that can cast a shadow.
type Casters struct {
	Placements  [][]mesh.Placement
	Bounds      geom.Box
	Others      func(pass *vk.Pass, worldToClip geom.Mat4) // draws what is not a mesh
	OtherBounds geom.Box                                   // of that

	OtherTriangles int                                        // that would take as long to draw
	OtherReceivers func(pass *vk.Pass, worldToClip geom.Mat4) // draws it as sky_receiver.frag does; may be nil
}

// recordShadowMap draws the depth of the casters as a light sees it.
func (r *Rasteriser) recordShadowMap(cmd *vk.Commands, target vk.View, list *mesh.DrawList, main *view.View, worldToClip geom.Mat4, lamp *light.Data, all Casters) {
	list.Fill(cmd, worldToClip, all.Placements...)
	frame := main.Block
	frame.WorldToClip = worldToClip
	// Both sides cast, except that a lamp shines out through the bulb that is modelled round it.
	cull := func(b *mesh.Batch) pipeline.Cull {
		if lamp.Kind != int32(scene.LightDirectional) && b.Surrounds(lamp.Position) {
			return b.Part().Material.Cull()
		}
		return pipeline.CullNone
	}
	const slopeBias = -1
	r.render(cmd, solidPass{
		PassDesc: vk.PassDesc{Depth: vk.Attachment{View: target}}, frame: &frame, slopeBias: slopeBias, batches: list.Batches, cull: cull,
		others: func(pass *vk.Pass) { all.Others(pass, worldToClip) },
		draw: func(pass *vk.Pass, batches []mesh.Batch, dense *denseDraw) {
			d := surfaceDrawer{r: r, pass: pass, dense: dense, args: vk.Args{"frame": &frame}, filter: main.Filters[0]}
			for _, b := range batches {
				desc := pipeline.Graphics{Cull: cull(&b), Depth: pipeline.DepthWrite, SlopeBias: slopeBias}
				casts, cut := b.Part().Material.Shadow()
				if cut {
					desc.Fragment = "shadow.frag"
				}
				if casts && b.Part().Triangles() > 0 {
					d.draw(&b, desc)
				}
			}
		},
	})
}
