package gputest

import (
	"fmt"
	"os"
	"testing"

	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/vk"
)

// ShareDevice is a TestMain under which [Device] gives every test the same device, because SwiftShader keeps compiled
// shaders only as long as that. Each test still answers for its own leaks and messages, so none may run in parallel.
// One that intercepts commands, or counts on an unused device, calls [Fresh].
func ShareDevice(m *testing.M) {
	shared = new(sharedDevice)
	status := m.Run()
	if err := shared.close(); err != nil {
		fmt.Fprintln(os.Stderr, "closing the tests' device:", err)
		status = 1
	}
	os.Exit(status)
}

var shared *sharedDevice

type sharedDevice struct {
	device    *vk.Device
	anchor    *pipeline.Library // the driver's cache lasts while any library has a pipeline
	borrowers int
}

func (s *sharedDevice) lend(t testing.TB) *vk.Device {
	t.Helper()
	if s.device == nil {
		s.device = mustOpen(t, vk.DeviceOptions{Validate: true})
		s.anchor = pipeline.NewLibrary(s.device, spirv.Files)
		if _, err := s.anchor.Compute(pipeline.Compute{Shader: "billboard_draw.comp"}); err != nil { // the smallest
			t.Fatal(err)
		}
	}
	s.borrowers++
	open := s.device.Stats().Open
	t.Cleanup(func() {
		if err := seam.Of(s.device).(seam.Device[vk.Pipeline, vk.PassFormat]).Reported(); err != nil {
			t.Error(err)
		}
		if leaked := s.device.Stats().Open - open; leaked > 0 {
			t.Errorf("%d objects were never closed", leaked)
		}
		// Closing names the leaks, and spares the next test whatever went wrong.
		if s.borrowers--; s.borrowers == 0 && t.Failed() {
			if err := s.close(); err != nil {
				t.Error(err)
			}
		}
	})
	return s.device
}

func (s *sharedDevice) close() error {
	s.anchor.Close()
	err := s.device.Close()
	*s = sharedDevice{}
	return err
}
