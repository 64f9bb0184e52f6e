package renderer

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/vk"
)

// The curves of tonemap.frag that are not a [Tonemap].
const (
	curveLinear Tonemap = TonemapNone + 1 + iota
	curveDepth
)

// tonemapParams is Params in tonemap.frag.
type tonemapParams struct {
	Background    geom.Vec4
	Gain, Nearest float32
}

// recordTonemap turns the main view's samples into the picture and its AOVs.
func (r *Renderer) recordTonemap(cmd *vk.Commands) {
	o, v := &r.options, &r.main
	params := tonemapParams{Background: geom.Vec4{3: 1}, Nearest: v.nearest / v.block.Far}
	if o.Background != nil {
		params.Background = o.Background.Vec3().Scale(o.Background[3]).Vec4(o.Background[3])
	}
	cmd.Time("tonemap", func() {
		for i, output := range r.outputs {
			if params.Gain = 1; v.shows[i] == ViewDepth {
				params.Gain = v.block.Far
			}
			r.resolve(cmd, output, v.colors[i], o.curve(v.shows[i]), params)
		}
	})
}

func (o *Options) curve(view View) Tonemap {
	switch {
	case o.Linear:
		return curveLinear
	case view == ViewShaded:
		return o.Tonemap
	case view == ViewDepth:
		return curveDepth
	}
	return TonemapNone
}

// resolve averages a multisampled or supersampled image into the first level of target.
func (r *Renderer) resolve(cmd *vk.Commands, target, source *vk.Image, curve Tonemap, params tonemapParams) {
	shader, perAxis := "tonemap.single.frag", source.Desc().Shape.Width/target.Desc().Shape.Width
	if source.Desc().Samples == msaaSamples {
		shader, perAxis = "tonemap.multi.frag", 2
	}
	cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: target.Level(0)}}}, func(pass *vk.Pass) {
		r.drawFullscreen(pass, pipeline.Graphics{Fragment: shader, Constants: pipeline.Constants{"curve": curve, "samplesPerAxis": perAxis}},
			vk.Args{"scene": source, "params": params})
	})
}
