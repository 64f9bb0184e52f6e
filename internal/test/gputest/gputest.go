// Package gputest gives tests a device that checks them.
package gputest

import (
	"os"
	"slices"
	"testing"

	"github.com/multum/multum/internal/test/standin"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Device opens the default device for one test, with validation unless it is a
// benchmark. The test fails if there is none, if validation reports anything, or
// if an object leaks. Under [ShareDevice] other tests may have used it.
func Device(t testing.TB) *vk.Device {
	t.Helper()
	_, benchmark := t.(*testing.B)
	if shared != nil && !benchmark && os.Getenv("MULTUM_TEST_POSE") == "" {
		return shared.lend(t)
	}
	return Open(t, vk.DeviceOptions{Validate: !benchmark})
}

// Fresh is [Device], and always a new one.
func Fresh(t *testing.T) *vk.Device {
	t.Helper()
	return Open(t, vk.DeviceOptions{Validate: true})
}

// Slow leaves a test of several seconds out of a run with -short.
func Slow(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("slow")
	}
}

// Pose is [Device], with the driver posing as another device.
func Pose(t testing.TB, as standin.Device) *vk.Device {
	t.Helper()
	defer as.Pose(t)()
	return open(t, vk.DeviceOptions{Validate: true})
}

// EachPose runs a subtest on each device that the driver can pose as.
func EachPose(t *testing.T, test func(*testing.T, *vk.Device)) {
	for _, as := range standin.Devices {
		t.Run(as.Name, func(t *testing.T) { test(t, Pose(t, as)) })
	}
}

// Open is [Fresh] with options. If MULTUM_TEST_POSE names a pose, the driver takes it.
func Open(t testing.TB, options vk.DeviceOptions) *vk.Device {
	t.Helper()
	if name := os.Getenv("MULTUM_TEST_POSE"); name != "" {
		i := slices.IndexFunc(standin.Devices, func(d standin.Device) bool { return d.Name == name })
		if i < 0 {
			t.Fatalf("MULTUM_TEST_POSE names %q, which is not a pose", name)
		}
		defer standin.Devices[i].Pose(t)()
	}
	return open(t, options)
}

func open(t testing.TB, options vk.DeviceOptions) *vk.Device {
	t.Helper()
	device := mustOpen(t, options)
	t.Cleanup(func() {
		if err := device.Close(); err != nil {
			t.Error(err)
		}
	})
	return device
}

func mustOpen(t testing.TB, options vk.DeviceOptions) *vk.Device {
	t.Helper()
	// Only the loader reads these. Unless Go does too, go test reuses another driver's cached result.
	_, _ = os.Getenv("VK_ICD_FILENAMES"), os.Getenv("VK_DRIVER_FILES")
	device, err := vk.Open(options)
	if err != nil {
		t.Fatal(err)
	}
	return device
}

// Run records commands and waits for them.
func Run(t testing.TB, device *vk.Device, record func(*vk.Commands)) {
	t.Helper()
	cmd := device.Begin()
	record(cmd)
	if err := cmd.Wait(); err != nil {
		t.Fatal(err)
	}
}

// Image makes an image that is closed with the test.
func Image(t testing.TB, device *vk.Device, desc vk.ImageDesc) *vk.Image {
	t.Helper()
	image, err := device.NewImage(desc)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(image.Close)
	return image
}

// Buffer makes a buffer that is closed with the test.
func Buffer(t testing.TB, device *vk.Device, size int) *vk.Buffer {
	t.Helper()
	buffer, err := device.NewBuffer(vk.BufferDesc{Label: t.Name(), Size: size})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(buffer.Close)
	return buffer
}

// Download reads an image back.
func Download(t testing.TB, device *vk.Device, image *vk.Image) (result *texture.Texture) {
	t.Helper()
	Run(t, device, func(cmd *vk.Commands) { result = cmd.Download(image) })
	return result
}
