package vk

import (
	"strings"
	"testing"
)

// openChecked is gputest.Open, which imports this package.
func openChecked(t *testing.T, window Window) *Device {
	t.Helper()
	d, err := Open(DeviceOptions{Validate: true, Window: window})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := d.Close(); err != nil {
			t.Error(err)
		}
	})
	return d
}

// WantError checks that err holds each of some words.
func WantError(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("got error %v, want one with %q", err, word)
		}
	}
}
