package window

import (
	"sync"
	"time"

	"github.com/multum/multum/window/input"
)

// inbox is what the main thread shares with the goroutine that draws.
type inbox struct {
	arrived chan struct{}

	mu     sync.Mutex
	events []input.Event
	now    state
}

// state is how the window is at one moment.
type state struct {
	width, height int // in pixels; zero while it is minimised
	scale         float32
	title         string
	quitting      bool
}

func newInbox(title string) *inbox {
	return &inbox{arrived: make(chan struct{}, 1), now: state{title: title}}
}

func (b *inbox) state() state {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.now
}

// FramebufferSize is a part of [vk.Window].
func (b *inbox) FramebufferSize() (width, height int) {
	now := b.state()
	return now.width, now.height
}

func (b *inbox) setSize(width, height int, scale float32) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.now.width, b.now.height, b.now.scale = width, height, scale
}

func (b *inbox) setTitle(title string) (changed bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	changed, b.now.title = title != b.now.title, title
	return changed
}

func (b *inbox) post(e input.Event) {
	b.mu.Lock()
	b.events = append(b.events, e)
	b.mu.Unlock()
	b.wake()
}

func (b *inbox) quit() {
	b.mu.Lock()
	b.now.quitting = true
	b.mu.Unlock()
	b.wake()
}

func (b *inbox) wake() {
	select {
	case b.arrived <- struct{}{}:
	default:
	}
}

// take returns what has happened. If nothing has, it waits for the timeout, or for ever if that is negative.
func (b *inbox) take(timeout time.Duration) (events []input.Event, now state) {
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
	return events, b.now
}
