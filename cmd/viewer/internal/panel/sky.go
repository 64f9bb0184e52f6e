package panel

import (
	"cmp"
	"image"
	"math"
	"path/filepath"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/skies"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/internal/gpu/ui"
	"github.com/multum/multum/scene"
)

// SkyEdit is what the user has done to the sky, which the next scene keeps. Its zero value is nothing.
type SkyEdit struct {
	builtIn        *skies.Sky // nil keeps the scene's own
	rotation, blur *float32   // likewise
	brightness     float32    // stops more than the sky has by itself
}

// skyWith returns the edited sky, with a built-in image or, for nil, the scene's own.
func (s *Stage) skyWith(builtIn *skies.Sky) scene.Environment {
	env := s.ownSky
	if builtIn != nil {
		env = scene.Environment{Image: builtIn.Image()}
	}
	env.Rotation, env.Blur = *cmp.Or(s.Sky.rotation, &s.ownSky.Rotation), *cmp.Or(s.Sky.blur, &s.ownSky.Blur)
	env.Exposure += s.Sky.brightness
	return env
}

func (s *Stage) applySky() { s.Scene.Environment = s.skyWith(s.shownSky) }

// NextSky is a sky that the user has chosen. The scene keeps its last one until the owner has prefiltered this.
type NextSky struct {
	scene.Environment
	Name    string
	builtIn *skies.Sky
}

// WantedSky returns nil unless the scene is waiting for a sky.
func (s *Stage) WantedSky() *NextSky {
	if s.Sky.builtIn == s.shownSky {
		return nil
	}
	next := &NextSky{s.skyWith(s.Sky.builtIn), "the scene's sky", s.Sky.builtIn}
	if next.builtIn != nil {
		next.Name = skies.Prefix + next.builtIn.Name
	}
	return next
}

// SettleSky gives the scene a sky that is ready, or takes back the choice of one that failed. One that is no longer wanted is ignored.
func (s *Stage) SettleSky(next *NextSky, ready bool) {
	switch {
	case next.builtIn != s.Sky.builtIn:
	case ready:
		s.shownSky, s.changes.Surroundings = next.builtIn, true
		s.applySky()
	default:
		s.Sky.builtIn = s.shownSky
	}
}

func (p *Panel) skyRows(s *Stage) {
	edit, env := &s.Sky, s.Scene.Environment
	p.Heading("Sky")
	p.skyTiles(s, &edit.builtIn)
	degrees := degreesOf(env.Rotation)
	if p.Slider("Rotation", &degrees, ui.Range{Min: -180, Max: 180, Step: 1, Rest: degreesOf(s.ownSky.Rotation), Format: "%.0f°"}) {
		edit.rotation = new(geom.Radians(min(max(degrees, -179.99), 179.99))) // so that it does not leap to the other end
		s.changes.Picture = true
	}
	if p.Slider("Blur", &env.Blur, ui.Range{Max: 1, Rest: s.ownSky.Blur}) {
		edit.blur, s.changes.Picture = new(env.Blur), true
	}
	if p.Slider("Brightness", &edit.brightness, ui.Range{Min: -5, Max: 5, Format: "%+.1f"}) {
		s.changes.Surroundings = true
	}
	s.applySky()
}

// degreesOf is from -180 to 180.
func degreesOf(radians float32) float32 {
	return float32(math.Remainder(float64(radians)*180/math.Pi, 360))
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
