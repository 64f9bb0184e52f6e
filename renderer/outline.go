package renderer

import (
	"image"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/post"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Bounds returns a box in the world around the meshes of a node, and of those under it, that show at a time.
// If none does, it is the node's own place. It is empty for a node that is not in the scene.
func (r *Renderer) Bounds(node *scene.Node, time float64) geom.Box {
	if r.state == failed {
		return geom.EmptyBox()
	}
	r.model.MoveTo(r.options.Animation, time)
	bounds := geom.EmptyBox()
	for _, p := range r.model.Under(node) {
		bounds = bounds.Union(p.Outline(r.model.Gain))
	}
	if world, placed := r.model.Pose.World(node); placed && bounds.Empty() {
		return geom.BoxAround(world.Point(geom.Vec3{}))
	}
	return bounds
}

// recordOutline draws a line round a node's silhouette, even where other things hide it.
func (r *Renderer) recordOutline(cmd *vk.Commands, picture *vk.Image, node *scene.Node) {
	if node == nil {
		return
	}
	placements := r.model.Under(node)
	cmd.Time("outline", func() {
		if r.options.Method != Raster {
			r.tessellator.Record(cmd, &r.main, false, r.model.Placements)
		}
		mask := r.rasteriser.Silhouette(cmd, &r.main, &r.outlined, image.Pt(r.options.Width, r.options.Height), placements)
		post.Outline(r.ctx, cmd, picture, mask)
	})
}
