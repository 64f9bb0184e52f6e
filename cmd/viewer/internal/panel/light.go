package panel

import (
	"image"
	"math"
	"path/filepath"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/skies"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/internal/gpu/ui"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
)

var plainBackground = geom.Vec4{0.045, 0.048, 0.056, 1}

// SkyEdit is what the user has done to the sky, which the next scene keeps. Its zero value is nothing.
type SkyEdit struct {
	made                     bool
	builtIn                  *skies.Sky // nil keeps the scene's own
	rotation, blur, exposure float32
}

func (s *Stage) applySky() {
	env := s.ownSky
	if s.Sky.builtIn != nil {
		env = scene.Environment{Image: s.Sky.builtIn.Image()}
	}
	env.Rotation, env.Blur, env.Exposure = s.Sky.rotation, s.Sky.blur, s.Sky.exposure
	s.Scene.Environment = env
}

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

func (p *Panel) skyRows(s *Stage) {
	env := &s.Scene.Environment
	edit := SkyEdit{true, s.Sky.builtIn, env.Rotation, env.Blur, env.Exposure}
	before := edit
	p.Heading("Sky")
	p.skyTiles(s, &edit.builtIn)
	if degrees := float32(math.Remainder(float64(edit.rotation)*180/math.Pi, 360)); p.Slider("Rotation", &degrees, ui.Range{Min: -180, Max: 180, Step: 1, Format: "%.0f°"}) {
		edit.rotation = geom.Radians(min(max(degrees, -179.99), 179.99)) // so that it does not leap to the other end
	}
	p.Slider("Blur", &edit.blur, ui.Range{Max: 1})
	p.Slider("Brightness", &edit.exposure, ui.Range{Min: -5, Max: 5, Rest: s.ownSky.Exposure, Format: "%+.1f"})
	if edit != before {
		s.Sky, s.changes.Picture = edit, true
		s.changes.Sky = s.changes.Sky || edit.builtIn != before.builtIn || edit.exposure != before.exposure
		s.applySky()
	}
}

// skyTiles offers the built-in skies, and the scene's own if that is none of them.
func (p *Panel) skyTiles(s *Stage, chosen **skies.Sky) {
	own, ownName := 0, filepath.Base(s.ownSky.Path)
	if s.ownSky.Path != "" {
		own = len(skies.All)
	} else if image := s.ownSky.Image; image != nil {
		ownName = "The scene's"
		if own = slices.IndexFunc(skies.All, func(sky skies.Sky) bool { return image.Name == skies.Prefix+sky.Name }); own < 0 {
			own = len(skies.All)
		}
	}
	p.Grid(max(len(skies.All), own+1), 88, 0.52, func(i int, tile, caption image.Rectangle) {
		var sky *skies.Sky // nil for the scene's own
		name, picture := ownName, overlay.Picture{}
		if i < len(skies.All) {
			name, picture.Texture = sentence(skies.All[i].Name), skies.All[i].Preview()
			sky = ui.If(i == own, nil, &skies.All[i])
		}
		type skyTile int
		t := p.Sense(skyTile(i), tile.Union(caption))
		if t.Clicked {
			*chosen = sky
		}
		lit := *chosen == sky || i < len(skies.All) && *chosen == &skies.All[i]
		if p.Thumbnail(tile, picture, lit); picture.Texture == nil {
			p.Icon(tile, pictureIcon, ui.Plain)
		}
		p.Text(caption, name, ui.Small.In(ui.If(lit || t.Over, ui.Bright, ui.Dim)).At(ui.Middle))
	})
}
