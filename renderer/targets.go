package renderer

import (
	"image"

	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// msaaSamples is the count that every device has.
const msaaSamples = 4

// configureTargets fits the views and the outputs to the options.
func (r *Renderer) configureTargets() error {
	o, v := &r.options, &r.main
	r.model.measure()
	v.shows, v.exposure = append([]View{o.View}, o.AOVs...), exp2(o.Exposure)
	for len(v.shows) > 1 && len(v.shows) <= maxAOVs {
		v.shows = append(v.shows, ViewMetallic) // the shader has one output or all four
	}
	v.sky = o.Background == nil && o.View == ViewShaded
	if v.filters = o.Compare; len(o.Compare) == 0 {
		v.filters = []scene.Filter{o.Filter}
	}

	size, samples, usage := image.Pt(o.Width, o.Height), 1, vk.Target
	switch {
	case o.Method == Trace:
		usage |= vk.Storage
	case o.AA == MSAA:
		samples = msaaSamples
	default:
		size = size.Mul(o.AA.supersampling())
	}
	if err := v.resize(r.device, size, samples, usage); err != nil {
		return err
	}
	for _, c := range r.cameraViews {
		if err := c.configure(r, samples); err != nil {
			return err
		}
	}

	output := vk.ImageDesc{Label: "picture", Shape: texture.Shape{Width: o.Width, Height: o.Height}, Format: texture.RGBA8SRGB, Usage: vk.Target}
	if o.Linear {
		output.Format = texture.RGBA16F
	}
	return remakeAll(r.device, &r.outputs, 1+len(o.AOVs), output)
}

func (r *Renderer) closeTargets() {
	r.main.close()
	for _, c := range r.cameraViews {
		c.view.close()
	}
	closeAll(r.outputs)
}
