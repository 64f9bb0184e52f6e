package interactive

import (
	"math"
	"time"

	"github.com/multum/multum/window"
)

const radiansASecond = 2 * math.Pi / 12

// turntable takes the camera round the model until the user takes it over.
type turntable struct {
	turnedAt time.Time // zero while it stands still
	angle    float64
	applied  float64 // the part of angle that the view's camera has had since it was chosen
}

func (v *sceneView) turning() bool { return v.setup.Turntable && v.orbit == nil }

func (v *sceneView) turn() {
	t := &v.turntable
	if !v.turning() {
		*t = turntable{}
		return
	}
	if !t.turnedAt.IsZero() {
		t.angle += radiansASecond * min(time.Since(t.turnedAt).Seconds(), 0.5) // a stall is no jump
	}
	orbit := window.NewOrbit(v.camera)
	orbit.Turn(t.angle-t.applied, 0)
	v.camera, t.applied, t.turnedAt = orbit.Camera(), t.angle, time.Now()
}
