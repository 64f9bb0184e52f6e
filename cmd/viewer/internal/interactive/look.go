package interactive

import (
	"github.com/multum/multum/cmd/viewer/internal/panel"
	"github.com/multum/multum/renderer"
)

// look is what the keys and the panel have set that suits any scene.
type look struct {
	options, first renderer.Options // now, and as the flags and the scene had them
	sky            panel.SkyEdit
}

func (v *sceneView) look() *look { return &look{v.options, v.first, v.stage.Sky} }

// keepLook copies the options. Those that a scene may have its own wish for are copied only if the user changed them.
func (v *sceneView) keepLook(l *look) {
	o, from := &v.options, &l.options
	o.Filter, o.Compare, o.Split, o.Wrap, o.View, o.Background = from.Filter, from.Compare, from.Split, from.Wrap, from.View, from.Background
	o.Tonemap, o.Exposure, o.Tessellation, o.DisplacementGain, o.AA, o.Method = from.Tonemap, from.Exposure, from.Tessellation, from.DisplacementGain, from.AA, from.Method
	keepChange(&o.Ground, l.first.Ground, from.Ground)
	keepChange(&o.SkyShadows, l.first.SkyShadows, from.SkyShadows)
	keepChange(&o.Denoise, l.first.Denoise, from.Denoise)
	v.ready = false
}

func keepChange[T comparable](into *T, first, now T) {
	if now != first {
		*into = now
	}
}
