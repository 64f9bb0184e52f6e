//go:build !cgo

package window

import (
	"errors"
	"time"

	"github.com/multum/multum/vk"
	"github.com/multum/multum/window/input"
)

// Window has the methods of the real one, but without cgo none can be opened.
type Window struct {
	vk.Window
	methods
}

type methods interface {
	Close()
	Events(timeout time.Duration) []input.Event
	Scale() float32
	Serve(draw func())
	SetTitle(title string)
	Wake()
}

// Open fails.
func Open(string, int, int) (*Window, error) {
	return nil, errors.New("the window needs cgo, and this program was built without it: build with CGO_ENABLED=1, or " + renderInstead)
}
