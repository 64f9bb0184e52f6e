// Command window shows a model that turns. Drag to look round it, and scroll to zoom.
package main

import (
	"log"
	"os"

	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene/load"
	"github.com/multum/multum/window"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: window MODEL, such as model.glb or demo:torus")
	}
	if err := show(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func show(path string) error {
	world, err := load.Input(path, load.Options{})
	if err != nil {
		return err
	}
	w, err := window.Open(window.Options{Title: path})
	if err != nil {
		return err
	}
	defer w.Close()
	r, err := renderer.New(w.Device(), world, renderer.Options{})
	if err != nil {
		return err
	}
	defer r.Close()
	orbit := window.NewOrbit(r.CameraAt(0, 0))
	return w.Run(func(f *window.Frame) error {
		if f.Resized {
			f.Commands().Fail(r.Configure(renderer.Options{Width: f.Width, Height: f.Height}))
		}
		for _, e := range f.Events {
			orbit.Handle(e, f.Height)
		}
		orbit.Turn(-0.5*f.Step, 0)
		return f.Show(r.Record(f.Commands(), renderer.Frame{Time: f.Time, Camera: new(orbit.Camera())}))
	})
}
