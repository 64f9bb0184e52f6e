package renderer

import (
	"image"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// configureTargets fits the views and the outputs to the options.
func (r *Renderer) configureTargets() error {
	o, v := &r.options, &r.main
	v.Shows, v.Exposure = []view.Kind{view.Kind(o.View)}, gpu.Exp2(o.Exposure)
	for _, aov := range o.AOVs {
		v.Shows = append(v.Shows, view.Kind(aov))
	}
	for len(v.Shows) > 1 && len(v.Shows) <= maxAOVs {
		v.Shows = append(v.Shows, view.Metallic) // the shader has one output or all four
	}
	if v.Background = (geom.Vec4{3: 1}); o.Background != nil {
		v.Background = o.Background.Vec3().Scale(o.Background[3]).Vec4(o.Background[3])
	}
	v.Sky = o.Background == nil && o.View == ViewShaded
	if v.Filters, v.Split = o.Compare, o.Split; len(o.Compare) == 0 {
		v.Filters = []scene.Filter{o.Filter}
	}

	size, samples, usage := image.Pt(o.Width, o.Height), 1, vk.Target
	switch {
	case o.Method != Raster:
		usage |= vk.Storage
	case o.AA == MSAA:
		samples = gpu.MSAASamples
	default:
		size = size.Mul(o.AA.supersampling())
	}
	if err := v.Resize(r.ctx.Device, size, samples, usage); err != nil {
		return err
	}
	for _, c := range r.cameraViews {
		if err := c.configure(r.ctx.Device, samples, o.Filter); err != nil {
			return err
		}
	}

	output := vk.ImageDesc{Label: "picture", Shape: texture.Shape{Width: o.Width, Height: o.Height}, Format: texture.RGBA8SRGB, Usage: vk.Target}
	if o.Linear {
		output.Format = texture.RGBA16F
	}
	return gpu.RemakeAll(r.ctx.Device, &r.outputs, 1+len(o.AOVs), output)
}

func (r *Renderer) closeTargets() {
	r.main.Close()
	for _, c := range r.cameraViews {
		c.view.Close()
	}
	gpu.CloseAll(r.outputs)
}
