package raster

import (
	"image"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Silhouette returns the depth of some placements alone, as a view sees them. It is 0 where they are not.
func (r *Rasteriser) Silhouette(cmd *vk.Commands, v *view.View, list *mesh.DrawList, size image.Point, placements []mesh.Placement) *vk.Image {
	depth := v.Scratch.Image(cmd, vk.ImageDesc{Label: "silhouette", Shape: texture.Shape{Width: size.X, Height: size.Y}, Format: texture.Depth32F, Usage: vk.Target})
	if list.Fill(cmd, v.Block.WorldToClip, placements); cmd.Err() != nil {
		return nil
	}
	r.render(cmd, solidPass{
		PassDesc: vk.PassDesc{Depth: vk.Attachment{View: depth.All()}}, frame: &v.Block, batches: list.Batches,
		draw: func(pass *vk.Pass, batches []mesh.Batch, dense *denseDraw) {
			d := surfaceDrawer{r: r, pass: pass, dense: dense, args: vk.Args{"frame": &v.Block}, filter: v.Filters[0]}
			d.drawDepth(batches)
		},
	})
	return depth
}

// drawDepth draws only the depth of batches, less what is cut out of them.
func (d *surfaceDrawer) drawDepth(batches []mesh.Batch) {
	for _, b := range batches {
		desc := pipeline.Graphics{Cull: b.Part().Material.Cull(), Depth: pipeline.DepthWrite}
		if b.Part().Material.Source.Alpha == scene.AlphaMask {
			desc.Fragment = "shadow.frag"
		}
		d.draw(&b, desc)
	}
}
