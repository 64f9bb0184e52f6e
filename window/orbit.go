package window

import (
	"cmp"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/window/input"
)

const (
	maxPitch = math.Pi/2 - 0.001 // short of the pole, where up has no meaning
	// A drag over the window's height turns the model this far.
	radiansPerHeight = math.Pi
)

// Orbit is a camera that turns about its target, with +Y up.
type Orbit struct {
	camera      renderer.Camera
	yaw, pitch  float64 // of the eye as seen from the target; both 0 puts it along +Z
	distance    float64
	start       float64 // the first distance, which sets the limits of zooming
	orthoHeight float32 // at that distance
}

// NewOrbit starts from a camera, such as that of [renderer.Renderer.CameraAt].
func NewOrbit(from renderer.Camera) *Orbit {
	away := from.Eye.Sub(from.Target)
	x, y, z := float64(away[0]), float64(away[1]), float64(away[2])
	distance := cmp.Or(math.Hypot(math.Hypot(x, z), y), 1)
	return &Orbit{from, math.Atan2(x, z), offPoles(math.Atan2(y, math.Hypot(x, z))), distance, distance, from.OrthoHeight}
}

// Camera returns the point of view. Once it has moved, its Up and Near are the defaults.
func (o *Orbit) Camera() renderer.Camera { return o.camera }

// Handle follows an event in a picture that is height pixels high, and reports whether the camera moved.
// A left drag turns it, any other drag or one with Shift pans, and the wheel zooms.
func (o *Orbit) Handle(e input.Event, height int) (moved bool) {
	by := e.By.Scale(1 / float32(max(1, height)))
	switch {
	case e.Kind == input.Scroll && e.Steps != 0: // a sideways scroll has none
		o.zoom(e.Steps)
	case e.Kind != input.Move || e.Held == input.NoButton || by == geom.Vec2{}:
		return false
	case e.Held == input.Left && !e.Shift:
		o.Turn(-radiansPerHeight*float64(by[0]), radiansPerHeight*float64(by[1]))
	default:
		o.pan(by.Scale(o.visibleHeight()))
	}
	return true
}

// Turn moves the eye round the target, by radians to the right and upwards. It stops just short of the poles.
func (o *Orbit) Turn(right, up float64) {
	o.yaw, o.pitch = math.Remainder(o.yaw+right, 2*math.Pi), offPoles(o.pitch+up)
	o.aimAt(o.camera.Target)
}

func offPoles(pitch float64) float64 { return min(max(pitch, -maxPitch), maxPitch) }

// axes returns the camera's right, up and backward directions.
func (o *Orbit) axes() (right, up, back geom.Vec3) {
	sinYaw, cosYaw := math.Sincos(o.yaw)
	sinPitch, cosPitch := math.Sincos(o.pitch)
	right = geom.Vec3{float32(cosYaw), 0, float32(-sinYaw)}
	back = geom.Vec3{float32(sinYaw * cosPitch), float32(sinPitch), float32(cosYaw * cosPitch)}
	return right, back.Cross(right), back
}

func (o *Orbit) aimAt(target geom.Vec3) {
	_, _, back := o.axes()
	o.camera = renderer.Camera{
		Eye: target.Add(back.Scale(float32(o.distance))), Target: target,
		FOV: o.camera.FOV, OrthoHeight: o.orthoHeight * float32(o.distance/o.start),
	}
}

// visibleHeight is what the picture spans at the target's depth.
func (o *Orbit) visibleHeight() float32 {
	if o.camera.OrthoHeight > 0 {
		return o.camera.OrthoHeight
	}
	return float32(2 * o.distance * math.Tan(float64(cmp.Or(o.camera.FOV, geom.Radians(40)))/2))
}

// pan moves what lies at the target's depth along with a drag, given in the scene's units with +Y down.
func (o *Orbit) pan(by geom.Vec2) {
	right, up, _ := o.axes()
	o.aimAt(o.camera.Target.Sub(right.Scale(by[0])).Add(up.Scale(by[1])))
}

// zoom moves closer by steps of the wheel, but not so close that float32 cannot tell the eye from the target.
func (o *Orbit) zoom(steps float32) {
	const perStep, reach = 0.87, 1000
	nearest := min(o.start, max(o.start/reach, 1e-5*float64(o.camera.Target.Length())))
	o.distance = min(max(o.distance*math.Pow(perStep, float64(steps)), nearest), o.start*reach)
	o.aimAt(o.camera.Target)
}
