package interactive

import (
	"github.com/multum/multum/cmd/viewer/internal/panel"
	"github.com/multum/multum/renderer"
)

// look is what the keys and the panel have set that suits any scene.
type look struct {
	options renderer.Options
	chosen  choices
	sky     panel.SkyEdit
}

// choices says which the user has set, of the options that a scene may have its own wish for.
type choices struct{ method, ground, skyShadows, denoise bool }

func (v *sceneView) look() *look { return &look{v.options, v.chosen, v.stage.Sky} }

// noteChoices compares the options with those that the renderer last took.
func (v *sceneView) noteChoices() {
	c, now, before := &v.chosen, &v.options, &v.accepted
	c.method = c.method || now.Method != before.Method
	c.ground = c.ground || now.Ground != before.Ground
	c.skyShadows = c.skyShadows || now.SkyShadows != before.SkyShadows
	c.denoise = c.denoise || now.Denoise != before.Denoise
}

func (v *sceneView) keepLook(l *look) {
	o, from := &v.options, &l.options
	o.Filter, o.Compare, o.Split, o.Wrap, o.View, o.Background = from.Filter, from.Compare, from.Split, from.Wrap, from.View, from.Background
	o.Tonemap, o.Exposure, o.Tessellation, o.DisplacementGain, o.AA = from.Tonemap, from.Exposure, from.Tessellation, from.DisplacementGain, from.AA
	keepIf(l.chosen.method, &o.Method, from.Method)
	keepIf(l.chosen.ground, &o.Ground, from.Ground)
	keepIf(l.chosen.skyShadows, &o.SkyShadows, from.SkyShadows)
	keepIf(l.chosen.denoise, &o.Denoise, from.Denoise)
	v.chosen, v.ready = l.chosen, false
}

func keepIf[T any](chosen bool, into *T, value T) {
	if chosen {
		*into = value
	}
}
