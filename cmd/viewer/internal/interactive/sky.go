package interactive

import (
	"github.com/multum/multum/cmd/viewer/internal/panel"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
)

// askForSky has the loader prefilter a sky that was chosen in the panel, once it has nothing else to do.
func (a *app) askForSky(v *sceneView) {
	if next := v.stage.WantedSky(); next != nil && !a.loader.busy() {
		a.loader.start(request{input: next.Name, sky: next})
	}
}

// prefilter leaves a sky in the cache on disk, where the scene's renderer then finds it.
func (l *loader) prefilter(sky *panel.NextSky) error {
	l.reach(uploading, "Prefiltering")
	r, err := renderer.New(l.device, &scene.Scene{Environment: sky.Environment}, renderer.Options{Width: 1, Height: 1})
	if err == nil {
		r.Close()
	}
	return err
}

// adoptSky shows what askForSky asked for.
func (a *app) adoptSky(result loaded) {
	a.warn(result.err)
	a.view.(*sceneView).stage.SettleSky(result.sky, result.err == nil)
	a.touch(panelsChanged)
}
