package compute_test

import (
	"testing"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/internal/test/standin"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// From 128² up, a second dispatch of the shared-memory kernel goes on from what the first one carried.
func TestSharedMemoryDispatchesChain(t *testing.T) {
	dispatches := 0
	standin.Intercept(t, func(c standin.Call) int32 { dispatches++; return c.Forward() }, "vkCmdDispatch")
	device := gputest.Pose(t, standin.Discrete)
	b := mipRig{compute.NewMipper(device), device}
	defer b.Close()
	for _, c := range []struct {
		layout mipLayout
		shape  texture.Shape
		kind   compute.Kind
	}{
		{srgb8, flatShape(128, 128), compute.KindColor},                               // five levels, then two
		{srgb8, texture.Shape{Width: 256, Height: 256, Layers: 2}, compute.KindColor}, // five, then three
		{linear8, flatShape(128, 128), compute.KindNormal},
		{half4, flatShape(128, 128), compute.KindData}, // the image is its own carry
	} {
		dispatches = 0
		if b.checkNoise(t, c.layout, c.shape, compute.MipOptions{Kind: c.kind}); dispatches != 2 {
			t.Errorf("%+v took %d dispatches, not 2", c, dispatches)
		}
	}
}

func TestMipsOnOtherDevices(t *testing.T) {
	gputest.Slow(t)
	gputest.EachPose(t, func(t *testing.T, device *vk.Device) {
		b := mipRig{compute.NewMipper(device), device}
		defer b.Close()
		gray8, gray16 := mipLayout{texture.R8SRGB, true, false}, mipLayout{texture.RG16, true, true}
		b.checkNoise(t, srgb8, flatShape(64, 32), compute.MipOptions{})
		b.checkNoise(t, srgb8, flatShape(64, 32), compute.MipOptions{Tuning: compute.TuneForCPU})
		b.checkNoise(t, gray8, flatShape(6, 6), compute.MipOptions{Tuning: compute.TuneForStartup})
		b.checkNoise(t, gray16, flatShape(6, 6), compute.MipOptions{Tuning: compute.TuneForStartup})

		source, options := srgb8.noise(flatShape(64, 32)), compute.MipOptions{}
		checkAgainstReference(t, source, gputest.Download(t, device, b.upload(t, source, options)), options)
	})
}

func TestFormatsThatADeviceCannotWrite(t *testing.T) {
	device := gputest.Pose(t, standin.Minimum)
	b := mipRig{compute.NewMipper(device), device}
	defer b.Close()
	source, options := mipLayout{format: texture.R8}.noise(flatShape(9, 7)), compute.MipOptions{Kind: compute.KindData}
	resized := b.resize(t, source, flatShape(4, 3), options)
	resized.Levels = resized.Levels[:1]
	checkAgainstReference(t, source, resized, options)

	tilted := mipLayout{format: texture.RG16}.paint(flatShape(2, 2), func(int, int, int) geom.Vec4 { return geom.Vec4{0.8, 0.5} })
	got := gputest.Download(t, device, b.upload(t, tilted, compute.MipOptions{Kind: compute.KindNormal})).At(1, 0, 0, 0)
	if want := (geom.Vec3{0.8, 0.5, 0.9}); !(geom.Vec3(got[:3]).Sub(want).Length() < 0.002) {
		t.Errorf("a normal of two channels became %v, not %v", got, want)
	}
}
