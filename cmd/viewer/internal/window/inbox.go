//go:build cgo

package window

import (
	"sync"
	"time"

	"github.com/multum/multum/window/input"
)

// inbox carries what happens to the window from the main thread to the goroutine that draws.
type inbox struct {
	arrived chan struct{}

	mu            sync.Mutex
	events        []input.Event
	width, height int
	scale         float32
}

func (b *inbox) post(e input.Event) {
	b.mu.Lock()
	b.events = append(b.events, e)
	b.mu.Unlock()
	b.Wake()
}

func (b *inbox) setSize(width, height int, scale float32) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.width, b.height, b.scale = width, height, scale
}

func (b *inbox) take(timeout time.Duration) (events []input.Event) {
	var expired <-chan time.Time
	if timeout >= 0 {
		expired = time.After(timeout)
	}
	select {
	case <-b.arrived:
	case <-expired:
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	events, b.events = b.events, nil
	return events
}

// Wake makes Events return. It may be called even after Close.
func (b *inbox) Wake() {
	select {
	case b.arrived <- struct{}{}:
	default:
	}
}

// Scale returns the framebuffer pixels in one of the desktop's units.
func (b *inbox) Scale() float32 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.scale
}

// FramebufferSize returns the size in pixels, which is zero while the window is minimised.
func (b *inbox) FramebufferSize() (width, height int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.width, b.height
}
