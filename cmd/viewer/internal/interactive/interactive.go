// Package interactive is the viewer's window without the window: it turns events
// into pictures, loads inputs in the background and watches their files.
package interactive

import (
	"cmp"
	"context"
	"image"

	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/load"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window"
)

// Screen is a [window.Window], or a stand-in for one.
type Screen interface {
	Device() *vk.Device
	Run(frame func(*window.Frame) error) error
	SetTitle(title string)
	Wake()
	Quit()
}

// Setup says how an input is shown at first.
type Setup struct {
	Load    load.Options
	Options func(*scene.Scene) (renderer.Options, error)
	Camera  func(s *scene.Scene, r *renderer.Renderer, time float64) renderer.Camera
	Time    *float64 // if set, the scene starts paused at this moment
	Inspect bool     // a texture file opens flat, rather than on a shape

	Turntable bool // the camera goes round the scene until the user moves it
}

// Config says what [Run] shows.
type Config struct {
	Input          string
	First, Dropped Setup // for Input, and for what is dropped on the window
	Watch          bool
	Screenshots    string // the folder for them; empty means the working one

	// Report is told of screenshots, and of errors that the window survives.
	Report func(message string)
	// Present stands in for [vk.Commands.Present], unless it is nil.
	Present func(cmd *vk.Commands, draw func(target *vk.Image)) (shown bool, err error)
}

// Title returns the window's title while it loads an input.
func Title(input string) string { return "Loading " + displayName(input) + titleSuffix }

const titleSuffix = " - Multum"

// Run shows an input until the user quits or ctx ends. A load cannot be cancelled:
// if one is still running, the device is in use and the program must exit without closing it.
func Run(ctx context.Context, screen Screen, config Config) (stillLoading bool, err error) {
	a := newApp(screen, config)
	err = a.run(ctx)
	return !a.loader.stop(), cmp.Or(err, a.close())
}

func (a *app) run(ctx context.Context) (err error) {
	if a.Watch {
		if a.watcher, err = newWatcher(a.screen.Wake); err != nil {
			return err
		}
	}
	defer context.AfterFunc(ctx, a.screen.Quit)()
	return a.screen.Run(func(f *window.Frame) error {
		if a.port == (viewport{}) { // a load needs the window's size, which the first frame brings
			a.fit(image.Pt(f.Width, f.Height), f.Scale)
			a.open(request{input: a.Input, setup: a.First})
		}
		err := a.step(f)
		f.Rest(a.timeout())
		return err
	})
}
