package panel

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/ui"
	"github.com/multum/multum/renderer"
)

var plainBackground = geom.Vec4{0.045, 0.048, 0.056, 1}

func (p *Panel) lightSection(s *Stage) {
	p.skyRows(s)
	o, c := s.Options, &p.Context
	p.Heading("Stage")
	backdrop := ui.If(o.Background == nil, 0, 1)
	if ui.Segments(c, "Backdrop", &backdrop, "Sky", "Colour") {
		o.Background, s.changes.Options = ui.If(backdrop == 0, nil, new(plainBackground)), true
	}
	if o.Background != nil {
		if color := o.Background.Vec3(); p.colors.Row(c, "Colour", &color) {
			o.Background, s.changes.Options = new(color.Vec4(1)), true
		}
	}
	if o.Method == renderer.Raster {
		s.option(ui.Segments(c, "Ground", &o.Ground, "Off", "Shadow", "Grid"))
		s.option(p.Switch("Sky shadows", &o.SkyShadows))
	}

	p.Heading("Picture")
	s.option(ui.Segments(c, "Renderer", &o.Method, "Raster", "Trace", "Path"))
	if o.Method == renderer.Path {
		s.option(p.Switch("Denoise", &o.Denoise))
	}
	s.option(p.Slider("Exposure", &o.Exposure, ui.Range{Min: -5, Max: 5, Format: "%+.1f"}))
	s.option(ui.Segments(c, "Tone map", &o.Tonemap, "Neutral", "ACES", "None"))
	s.option(ui.Choice(c, "View", &o.View, Count[renderer.View](), label))
	s.option(ui.Choice(c, "Anti-aliasing", &o.AA, Count[renderer.AA](), label))
}
