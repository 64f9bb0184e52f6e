package window

import (
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/window/input"
)

func TestOrbitFollowsThePointer(t *testing.T) {
	drag := func(button input.Button, x, y float32) input.Event {
		return input.Event{Kind: input.Move, Held: button, By: geom.Vec2{x, y}}
	}
	// The picture is 100 pixels and 4 units high.
	front := renderer.Camera{Eye: geom.Vec3{1, 0, 2}, Target: geom.Vec3{1, 0, 0}, FOV: math.Pi / 2}
	parallel := renderer.Camera{Eye: geom.Vec3{0, 0, 9}, OrthoHeight: 4}
	for name, c := range map[string]struct {
		from        renderer.Camera
		event       input.Event
		eye, target geom.Vec3
		orthoHeight float32
	}{
		"a quarter turn":  {front, drag(input.Left, -50, 0), geom.Vec3{3, 0, 0}, front.Target, 0},
		"over the top":    {front, drag(input.Left, 0, 900), geom.Vec3{1, 2, 0.002}, front.Target, 0},
		"a pan":           {front, drag(input.Right, 25, 50), geom.Vec3{0, 2, 2}, geom.Vec3{0, 2, 0}, 0},
		"a parallel pan":  {parallel, drag(input.Middle, 25, 0), geom.Vec3{-1, 0, 9}, geom.Vec3{-1, 0, 0}, 4},
		"a parallel zoom": {parallel, input.Event{Kind: input.Scroll, Steps: 1}, geom.Vec3{0, 0, 9 * 0.87}, geom.Vec3{}, 4 * 0.87},
		"an endless zoom": {front, input.Event{Kind: input.Scroll, Steps: 1e9}, geom.Vec3{1, 0, 0.002}, front.Target, 0},
		"hovering":        {front, drag(input.NoButton, 5, 5), front.Eye, front.Target, 0},
	} {
		orbit := NewOrbit(c.from)
		moved, got := orbit.Handle(c.event, 100), orbit.Camera()
		if moved != (c.eye != c.from.Eye) || got.Eye.Sub(c.eye).Length() > 1e-5 || got.Target.Sub(c.target).Length() > 1e-5 ||
			math.Abs(float64(got.OrthoHeight-c.orthoHeight)) > 1e-5 || got.FOV != c.from.FOV {
			t.Errorf("%s: moved %v, to %+v", name, moved, got)
		}
	}
}
