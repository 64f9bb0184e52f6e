package gputest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/multum/multum/internal/test/standin"
	"github.com/multum/multum/vk"
)

// borrower is a test whose failures are only written down.
type borrower struct {
	testing.TB
	cleanup func()
	errors  strings.Builder
}

func (b *borrower) Cleanup(f func())                  { b.cleanup = f }
func (b *borrower) Error(args ...any)                 { fmt.Fprintln(&b.errors, args...) }
func (b *borrower) Errorf(format string, args ...any) { b.Error(fmt.Sprintf(format, args...)) }
func (b *borrower) Failed() bool                      { return b.errors.Len() > 0 }

func TestEachTestAnswersForItsOwnUseOfASharedDevice(t *testing.T) {
	standin.Intercept(t, func(standin.Call) int32 { return 0 }, "vkCmdPipelineBarrier2")
	var s sharedDevice
	var last *vk.Device
	for i, c := range []struct {
		writes      int
		leak, onNew bool
		want        string
	}{
		{writes: 1, onNew: true},
		{writes: 2, want: "validation reported"},
		{writes: 1, onNew: true},
		{writes: 1, leak: true, want: `never closed: "numbers"`},
		{writes: 1, onNew: true},
	} {
		b := &borrower{TB: t}
		device := s.lend(b)
		buffer, err := device.NewBuffer(vk.BufferDesc{Label: "numbers", Size: 4})
		if err != nil {
			t.Fatal(err)
		}
		Run(t, device, func(cmd *vk.Commands) {
			for range c.writes {
				cmd.Fill(buffer.All(), 1)
			}
		})
		if !c.leak {
			buffer.Close()
		}
		b.cleanup()
		if got := b.errors.String(); (got == "") != (c.want == "") || !strings.Contains(got, c.want) || (device != last) != c.onNew {
			t.Errorf("test %d, on a new device: %v, was told %q, want %q", i, device != last, got, c.want)
		}
		last = device
	}
	if err := s.close(); err != nil {
		t.Error(err)
	}
}
