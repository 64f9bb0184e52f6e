package renderer

import (
	"image"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/post"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// cameraView is a texture that a camera in the scene draws.
type cameraView struct {
	material.CameraTexture
	view view.View
}

// listCameraViews gives a view to each camera's texture, and closes those whose textures are gone.
func (r *Renderer) listCameraViews() {
	before := r.cameraViews
	r.cameraViews = nil
	for _, drawn := range r.materials.Textures.Cameras {
		c := &cameraView{CameraTexture: drawn}
		if i := slices.IndexFunc(before, func(c *cameraView) bool { return c.Image == drawn.Image }); i >= 0 {
			c = before[i]
			before = slices.Delete(before, i, i+1)
		}
		r.cameraViews = append(r.cameraViews, c)
	}
	for _, c := range before {
		c.view.Close()
	}
}

func (c *cameraView) configure(device *vk.Device, samples int, filter scene.Filter) error {
	c.view.Shows, c.view.Exposure, c.view.Sky, c.view.Filters = []view.Kind{view.Shaded}, 1, true, []scene.Filter{filter}
	c.view.Background = geom.Vec4{3: 1}
	return c.view.Resize(device, image.Pt(c.Source.Width, c.Source.Height), samples, vk.Target)
}

// recordCameraViews draws each camera's texture and rebuilds its mips.
func (r *Renderer) recordCameraViews(cmd *vk.Commands, time float64) {
	if len(r.cameraViews) == 0 {
		return
	}
	cmd.Time("camera views", func() {
		// A camera that sees its own texture sees black, so that no frame depends on the one before.
		for _, c := range r.cameraViews {
			cmd.Clear(c.Image.All(), geom.Vec4{3: 1})
		}
		for _, c := range r.cameraViews {
			r.aim(&c.view, r.nodeCamera(c.Source.Camera, time), time)
			r.recordView(cmd, &c.view, nil)
			post.ToTexture(r.ctx, cmd, c.Image, &c.view)
		}
	})
}
