package renderer

import (
	"image"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// cameraView is a texture that a camera in the scene draws.
type cameraView struct {
	source *scene.CameraView
	image  *vk.Image // it belongs to the renderer's textures
	view   view
}

func (r *Renderer) addCameraView(source *scene.Image) (*vk.Image, error) {
	shape := texture.Shape{Width: source.View.Width, Height: source.View.Height}
	image, err := r.device.NewImage(vk.ImageDesc{Label: source.Name, Shape: shape, Format: texture.RGBA16F, Levels: shape.FullChain(), Usage: vk.Target | vk.Storage})
	if err == nil {
		r.cameraViews = append(r.cameraViews, &cameraView{source: source.View, image: image})
	}
	return image, err
}

func (c *cameraView) configure(r *Renderer, samples int) error {
	c.view.shows, c.view.exposure, c.view.sky, c.view.filters = []View{ViewShaded}, 1, true, []scene.Filter{r.options.Filter}
	return c.view.resize(r.device, image.Pt(c.source.Width, c.source.Height), samples, vk.Target)
}

// recordCameraViews draws each camera's texture and rebuilds its mips.
func (r *Renderer) recordCameraViews(cmd *vk.Commands, time float64) {
	if len(r.cameraViews) == 0 {
		return
	}
	cmd.Time("camera views", func() {
		// A camera that sees its own texture sees black, so that no frame depends on the one before.
		for _, c := range r.cameraViews {
			cmd.Clear(c.image.All(), geom.Vec4{3: 1})
		}
		for _, c := range r.cameraViews {
			r.aim(&c.view, r.nodeCamera(c.source.Camera, time), time)
			r.recordView(cmd, &c.view)
			r.resolve(cmd, c.image, c.view.colors[0], curveLinear, tonemapParams{Background: geom.Vec4{3: 1}, Gain: 1})
			cmd.Fail(r.mipper.Record(cmd, c.image, compute.MipOptions{Kind: compute.KindData}))
		}
	})
}
