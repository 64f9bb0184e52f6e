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
	case !c.Turntable && r.Moves():
		step = 1.0 / framesPerSecond
	case !c.Turntable && count > 1:
		console.Warnf("nothing in %s moves, so every frame is the same: add --turntable to go round it", c.Input)
	}
	frames := make([]renderer.Frame, count)
	for i := range frames {
		frames[i].Time = *cmp.Or(c.Time, &s.Time) + float64(i)*step
	}
	cameraAt := func(time float64) renderer.Camera { return c.cameraAt(s, r, time) }
	if s.Camera == nil {
		steady := c.steadyCamera(s, r, frames)
		cameraAt = func(float64) renderer.Camera { return steady }
	}
	for i := range frames {
		frames[i].Camera = new(turned(cameraAt(frames[i].Time), c.turnOf(i)))
	}
	return frames
}

// turnOf returns the radians that the camera has gone round by a frame.
func (c *renderCommand) turnOf(frame int) float64 {
	if !c.Turntable {
		return 0
	}
	return 2 * math.Pi * float64(frame) / float64(c.frameCount())
}

// steadyCamera frames all the frames at once. Framing each would make the camera chase the model.
func (c *renderCommand) steadyCamera(s *scene.Scene, r *renderer.Renderer, frames []renderer.Frame) renderer.Camera {
	stride := (len(frames) + mostFitted - 1) / mostFitted
	camera, middles := c.cameraAt(s, r, frames[0].Time), geom.EmptyBox()
	back := camera.Eye.Sub(camera.Target)
	for i := 0; i < len(frames); i += stride {
		middles = middles.Union(geom.BoxAround(c.cameraAt(s, r, frames[i].Time).Target))
	}
	if camera.Target = middles.Center(); c.Eye != nil || c.Target != nil {
		return camera
	}
	camera.Eye = camera.Target.Add(back)
	var distance float32
	for i := 0; i < len(frames); i += stride {
		distance = max(distance, r.Fit(turned(camera, c.turnOf(i)), frames[i].Time).Eye.Sub(camera.Target).Length())
	}
	camera.Eye = camera.Target.Add(back.Normalize().Scale(distance))
	return camera
}

// turned takes a camera round the vertical through its target, anticlockwise from above.
func turned(camera renderer.Camera, radians float64) renderer.Camera {
	if radians != 0 {
		turn := geom.Compose(geom.Vec3{}, geom.AxisAngle(geom.Vec3{0, 1, 0}, float32(radians)), geom.Vec3{1, 1, 1})
		camera.Eye, camera.Up = camera.Target.Add(turn.Direction(camera.Eye.Sub(camera.Target))), turn.Direction(camera.Up)
	}
	return camera
}
