package interactive

import (
	"math"
	"testing"

	"github.com/multum/multum/vk"
	"github.com/multum/multum/window/input"
)

func TestTheTurntableTurnsUntilTheUserTakesOver(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	d.show(d.writeSquare())
	v := d.scene()
	v.setup.Turntable, v.turntable.angle = true, math.Pi/2
	for range 2 { // the second time, the camera is chosen afresh
		if err := d.gpu.Run(func(cmd *vk.Commands) error { v.record(cmd, d.port, 1); return nil }); err != nil {
			t.Fatal(err)
		}
		if sin, cos := math.Sincos(v.turntable.angle); math.Hypot(float64(v.camera.Eye[0])-2*sin, float64(v.camera.Eye[2])-2*cos) > 1e-4 || sin < 0.9 || !v.moving() {
			t.Errorf("after %v radians the eye is at %v", v.turntable.angle, v.camera.Eye)
		}
		v.framed.X = 0
	}
	if d.drag(input.Left, 3, 0); v.moving() {
		t.Error("it goes on turning after a drag")
	}
}
