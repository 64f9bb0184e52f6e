package interactive

import (
	"image"
	"time"

	"github.com/multum/multum/cmd/viewer/internal/panel"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/window/input"
)

// side is the side panel, with the figures that it last showed.
type side struct {
	panel.Panel
	summary string
	figures []string
}

// fit gives the view what the panel leaves of the window.
func (a *app) fit(window image.Point, scale float32) {
	a.window = window
	if port := (viewport{a.side.Fit(window, scale), scale, a.side.Shown()}); port != a.port {
		a.port = port
		a.touch(pictureChanged)
	}
}

func (a *app) toggleSide() (message string) {
	a.side.Hidden = !a.side.Hidden
	switch a.fit(a.window, a.port.scale); {
	case a.side.Hidden:
		return "P brings the panel back"
	case !a.side.Shown():
		return "The window is too small for the panel"
	}
	return ""
}

func (a *app) showsFigures() bool { return a.side.Shown() || a.side.ShowFigures }

func (a *app) sideContent() panel.Content {
	content := panel.Content{
		Title: displayName(a.showing.input), Place: a.siblings.String(), Summary: a.side.summary, Figures: a.side.figures,
		Help: func() { a.showHelp = !a.showHelp; a.touch(panelsChanged) },
	}
	if content.Place != "" {
		content.Step = a.stepModel
	}
	switch v := a.view.(type) {
	case *sceneView:
		content.Stage = v.stage
	case *inspector:
		content.Inspector = v.controls(func() { a.touch(pictureChanged) })
		if a.waiting != nil {
			content.Title, content.Step, content.Inspector.Back = a.inspected, nil, func() { a.leaving = true }
		}
	}
	return content
}

// sideShapes brings the panel's figures up to date, and lays it out.
func (a *app) sideShapes() []overlay.Shape {
	if !a.side.Shown() {
		return nil
	}
	a.side.summary, a.side.figures = shortName(a.device.Info().Name), nil
	switch v := a.view.(type) {
	case *sceneView:
		if a.side.summary = v.describe(a.pacer.timings); a.side.ShowFigures {
			a.side.figures = a.status()
		}
	case *inspector:
		a.side.figures = v.status()
	}
	return a.side.Paint(a.sideContent())
}

// point gives an event of the pointer to the panel, or else to the view.
func (a *app) point(e input.Event) {
	a.pacer.dragging = a.pacer.dragging && e.Held != input.NoButton
	taken, changed := a.side.Handle(e, a.sideContent())
	if changed {
		a.touch(panelsChanged)
	}
	if a.leaving {
		a.leaving = false
		a.leaveInspector()
	}
	v, isScene := a.view.(*sceneView)
	switch {
	case taken || a.view == nil:
	case e.Kind == input.Click && e.Button == input.Left && isScene && a.port.beside:
		a.followSide()
		began := time.Now()
		a.warn(v.pick(e.At, a.port, a.side.Doubled()))
		a.side.Stalled(time.Since(began))
	case e.Kind == input.Move || e.Kind == input.Release || e.Kind == input.Scroll:
		changed := a.view.point(e, a.port)
		if changed == pictureChanged {
			a.pacer.hurry(e.Held != input.NoButton)
		}
		if changed == pictureChanged || a.showsFigures() {
			a.touch(changed)
		}
	}
}

// followSide does what the panel has asked for. However many events there were, the renderer hears once.
func (a *app) followSide() {
	v, ok := a.view.(*sceneView)
	if !ok {
		return
	}
	changes := v.stage.TakeChanges()
	if dirty := a.dirty; changes.Picture && !a.side.Dragged() && (changes.Surroundings || a.pacer.slow()) {
		_ = a.present(false) // so that a click shows before the wait; a failure comes again with the picture
		a.touch(dirty)
	}
	a.warn(v.apply(changes))
	if changes.Picture {
		if a.touch(pictureChanged); a.side.Dragged() {
			a.pacer.hurry(true)
		}
	}
	if changes.Variant != nil {
		r := a.showing
		r.setup.Load.Variant = *changes.Variant
		a.open(r)
	}
	if changes.Inspect != nil {
		a.inspectImage(changes.Inspect)
	}
	a.askForSky(v)
}

func (a *app) warn(err error) {
	if err != nil {
		a.Report(err.Error())
		a.notify(notice{text: err.Error(), warning: true})
	}
}
