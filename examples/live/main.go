// Command live is a small game. Roll the ball into the gems with W, A, S and D.
// Click the floor to put a gem there, and click a gem to paint it.
package main

import (
	"errors"
	"fmt"
	"log"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/window"
	"github.com/multum/multum/window/input"
)

func main() {
	if err := play(); err != nil {
		log.Fatal(err)
	}
}

func play() (err error) {
	g, err := newGame()
	if err != nil {
		return err
	}
	w, err := window.Open(window.Options{Width: 800, Height: 450})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, w.Close()) }()
	r, err := renderer.New(w.Device(), g.world, renderer.Options{})
	if err != nil {
		return err
	}
	defer r.Close()

	camera := &renderer.Camera{Eye: geom.Vec3{0, 9, 11}}
	return w.Run(func(f *window.Frame) error {
		if f.Resized {
			if err := r.Configure(renderer.Options{Width: f.Width, Height: f.Height}); err != nil {
				return err
			}
		}
		frame := renderer.Frame{Time: f.Time, Camera: camera}
		for _, e := range f.Events {
			if e.Kind == input.Click {
				hit, err := r.Pick(frame, int(e.At[0]), int(e.At[1]))
				if err != nil {
					return err
				}
				g.click(hit)
			}
		}
		g.roll(steering(f).Scale(float32(f.Step)))
		g.collect(f.Time)
		if err := r.Update(); err != nil {
			return err
		}
		w.SetTitle(fmt.Sprintf("%d gems taken, %d left", g.taken, len(g.gems.Children)))
		return f.Show(r.Record(f.Commands(), frame))
	})
}

// steering returns the velocity that the keys ask for.
func steering(f *window.Frame) (velocity geom.Vec3) {
	const speed = 4
	for key, way := range map[string]geom.Vec3{"w": {0, 0, -1}, "a": {-1, 0, 0}, "s": {0, 0, 1}, "d": {1, 0, 0}} {
		if f.Held(key) {
			velocity = velocity.Add(way)
		}
	}
	return velocity.Normalize().Scale(speed)
}
