package window

import (
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// screen is an image that stands for a window's.
type screen struct {
	*presenter
	t      *testing.T
	device *vk.Device
	target *vk.Image
}

func newScreen(t *testing.T, format texture.Format) *screen {
	device := gputest.Device(t)
	s := &screen{newPresenter(device), t, device, gputest.Image(t, device, vk.ImageDesc{Shape: texture.Shape{Width: 8, Height: 4}, Format: format, Usage: vk.Target})}
	t.Cleanup(s.close)
	return s
}

func (s *screen) show(picture *texture.Texture) {
	gputest.Run(s.t, s.device, func(cmd *vk.Commands) {
		uploaded, err := cmd.Upload("picture", picture, 0)
		cmd.Fail(err)
		s.draw(cmd, s.target, uploaded)
		uploaded.Close()
	})
}

func (s *screen) wantCodes(what string, x, y int, want geom.Vec3) {
	s.t.Helper()
	got := gputest.Download(s.t, s.device, s.target).WithSRGB(false).At(0, 0, x, y)
	if off := got.Vec3().Scale(255).Sub(want); !(max(off[0], -off[0], off[1], -off[1], off[2], -off[2]) < 1.01) || got[3] != 1 {
		s.t.Errorf("%s: pixel %d,%d is %.0f with alpha %v, want %v", what, x, y, got.Vec3().Scale(255), got[3], want)
	}
}

func painted(shape texture.Shape, format texture.Format, color func(plane, x int) geom.Vec4) *texture.Texture {
	t, _ := texture.New(shape, format, 1)
	for i := range shape.Width * shape.Height * shape.Planes() {
		plane, x := i/shape.Width/shape.Height, i%shape.Width
		t.Set(0, plane, x, i/shape.Width%shape.Height, color(plane, x))
	}
	return t
}

func TestEveryKindOfPictureIsShown(t *testing.T) {
	square := texture.Shape{Width: 4, Height: 4}
	codes, light := geom.Vec3{255, 128, 0}, geom.Vec3{255, 188, 0}
	for _, window := range []texture.Format{texture.BGRA8SRGB, texture.BGRA8} {
		s := newScreen(t, window)
		for _, c := range []struct {
			shape  texture.Shape
			format texture.Format
			color  geom.Vec4
			want   geom.Vec3
		}{
			{square, texture.RGBA8SRGB, geom.Vec4{1, 0.5, 0, 1}, light},
			{square, texture.RGBA8SRGB, geom.Vec4{1, 0, 0, 0.5}, geom.Vec3{188, 0, 0}},
			{square, texture.RGBA8, geom.Vec4{1, 0.5, 0, 1}, codes},
			{square, texture.R8, geom.Vec4{0.5}, geom.Vec3{128, 128, 128}},
			{square, texture.RGBA32F, geom.Vec4{70000, 0.5, float32(math.NaN()), 1}, light},
			{texture.Shape{Width: 4, Height: 4, Cube: true}, texture.RGBA16F, geom.Vec4{1, 0.5, -1, 1}, light},
			{texture.Shape{Width: 4, Height: 4, Depth: 3}, texture.RGBA16, geom.Vec4{1, 0.5, 0, 1}, codes},
		} {
			s.show(painted(c.shape, c.format, func(plane, _ int) geom.Vec4 { return [2]geom.Vec4{c.color}[min(plane, 1)] }))
			what := c.shape.String() + " " + c.format.String() + " in " + window.String()
			s.wantCodes(what, 2, 0, c.want)
			s.wantCodes(what, 5, 3, c.want)
			s.wantCodes(what, 1, 1, geom.Vec3{})
			s.wantCodes(what, 6, 1, geom.Vec3{})
		}
		samples := gputest.Image(t, s.device, vk.ImageDesc{Shape: square, Format: texture.RGBA16F, Samples: 4, Usage: vk.Target})
		gputest.Run(t, s.device, func(cmd *vk.Commands) {
			cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: samples.All(), Clear: geom.Vec4{1, 0.5, 0, 1}}}}, func(*vk.Pass) {})
			s.draw(cmd, s.target, samples)
		})
		s.wantCodes("multisampled", 3, 1, light)
		gputest.Run(t, s.device, func(cmd *vk.Commands) { s.draw(cmd, s.target, nil) })
		s.wantCodes("no picture", 3, 1, geom.Vec3{})
	}
}

func TestPicturesAreScaledInLinearLight(t *testing.T) {
	s := newScreen(t, texture.BGRA8SRGB)
	stripes := func(_, x int) geom.Vec4 { return geom.Vec4{float32(x % 2), 0, 1, 1} }
	for _, width := range []int{32, 512} {
		s.show(painted(texture.Shape{Width: width, Height: width / 2}, texture.RGBA8, stripes))
		s.wantCodes("shrunk", 3, 2, geom.Vec3{188, 0, 255})
	}
	s.show(painted(texture.Shape{Width: 2, Height: 1}, texture.RGBA8, stripes))
	for x, code := range []float32{0, 0, 99, 165, 207, 240, 255, 255} { // of 0, 1/8, 3/8, 5/8, 7/8 and 1
		s.wantCodes("enlarged", x, 3, geom.Vec3{code, 0, 255})
	}
}

func TestAHalfSizePictureLeavesNoBorder(t *testing.T) {
	if corner, size := fit(640, 360, 1281, 720); corner != (geom.Vec2{}) || size != (geom.Vec2{1281, 720}) {
		t.Errorf("it covers %v from %v", size, corner)
	}
}
