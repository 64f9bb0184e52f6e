package main

import (
	"cmp"
	"math"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
)

const (
	maxFrames       = 99999
	turntableFrames = 36 // unless --frames is given
	framesPerSecond = 30 // for motion that has no end, such as particles
	mostFitted      = 72 // frames that the camera is fitted to; the margin round a model covers those between
)

// frameCount is 0 for a single picture, whose name has no number.
func (c *renderCommand) frameCount() int {
	if c.Frames != nil {
		return *c.Frames
	} else if c.Turntable {
		return turntableFrames
	}
	return 0
}

// sequence returns the frames to draw. The last stops one step short of the first, so that they loop.
func (c *renderCommand) sequence(s *scene.Scene, r *renderer.Renderer, animation *scene.Animation, console *cli.Console) []renderer.Frame {
	count := c.frameCount()
	if count == 0 {
		return []renderer.Frame{c.frame(s, r)}
	}
	var step float64
	switch duration := pose.Duration(animation); {
	case duration > 0:
		step = duration / float64(count)
	case pose.SequenceDuration(s.Volumes) > 0:
		step = pose.SequenceDuration(s.Volumes) / float64(count)
	case !c.Turntable && r.Moves():
		step = 1.0 / framesPerSecond
	case !c.Turntable && count > 1:
		console.Warnf("nothing in %s moves, so every frame is the same: add --turntable to go round it", c.Input)
	}
	all := moments(count, *cmp.Or(c.Time, &s.Time), step, c.Turntable)
	cameraAt := func(time float64) renderer.Camera { return c.cameraAt(s, r, time) }
	if s.Camera == nil {
		steady := c.steadyCamera(s, r, all)
		cameraAt = func(float64) renderer.Camera { return steady }
	}
	frames := make([]renderer.Frame, count)
	for i, m := range all {
		frames[i] = renderer.Frame{Time: m.time, Camera: new(turned(cameraAt(m.time), m.turn))}
	}
	return frames
}

// moment is a frame's time, and the radians that the camera has gone round by then.
type moment struct{ time, turn float64 }

func moments(count int, start, step float64, turntable bool) []moment {
	all := make([]moment, count)
	for i := range all {
		if all[i].time = start + float64(i)*step; turntable {
			all[i].turn = 2 * math.Pi * float64(i) / float64(count)
		}
	}
	return all
}

// steadyCamera frames all the moments at once. Framing each would make the camera chase the model.
func (f *pictureFlags) steadyCamera(s *scene.Scene, r *renderer.Renderer, all []moment) renderer.Camera {
	stride := (len(all) + mostFitted - 1) / mostFitted
	camera, middles := f.cameraAt(s, r, all[0].time), geom.EmptyBox()
	back := camera.Eye.Sub(camera.Target)
	for i := 0; i < len(all); i += stride {
		middles = middles.Union(geom.BoxAround(f.cameraAt(s, r, all[i].time).Target))
	}
	if camera.Target = middles.Center(); f.Eye != nil || f.Target != nil {
		return camera
	}
	camera.Eye = camera.Target.Add(back)
	var distance float32
	for i := 0; i < len(all); i += stride {
		distance = max(distance, r.Fit(turned(camera, all[i].turn), all[i].time).Eye.Sub(camera.Target).Length())
	}
	camera.Eye = camera.Target.Add(back.Normalize().Scale(distance))
	return camera
}

// turned takes a camera round the vertical through its target, anticlockwise from above.
func turned(camera renderer.Camera, radians float64) renderer.Camera {
	if radians != 0 {
		camera.Up = geom.LookAt(camera.Eye, camera.Target, camera.Up).Row(1).Vec3() // so that a view from straight above turns too
		turn := geom.Compose(geom.Vec3{}, geom.AxisAngle(geom.Vec3{0, 1, 0}, float32(radians)), geom.Vec3{1, 1, 1})
		camera.Eye, camera.Up = camera.Target.Add(turn.Direction(camera.Eye.Sub(camera.Target))), turn.Direction(camera.Up)
	}
	return camera
}
