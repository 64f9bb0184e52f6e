package interactive

import (
	"sync"
	"time"

	"github.com/multum/multum/vk"
)

// stage is a part of loading.
type stage int

const (
	reading stage = iota
	uploading
	compiling
	stageCount
)

type progress struct {
	name, detail string
	stage        stage
	seconds      int
}

// loaded is the outcome of a request.
type loaded struct {
	request
	view    view
	preview *vk.Image // a small picture of it, if there is one
	files   versions
	err     error
}

// loader serves one request at a time in the background. A newer one replaces any that is waiting or running.
type loader struct {
	device  *vk.Device
	wake    func()
	results chan loaded
	running bool
	waiting *request
	began   time.Time

	mu       sync.Mutex
	now      progress
	warnings []string
}

func newLoader(device *vk.Device, wake func()) *loader {
	return &loader{device: device, wake: wake, results: make(chan loaded, 1)}
}

func (l *loader) busy() bool { return l.running }

func (l *loader) start(r request) {
	if l.running {
		l.waiting = &r
		return
	}
	l.running, l.waiting, l.began = true, nil, time.Now()
	l.mu.Lock()
	l.now = progress{name: displayName(r.name())}
	l.mu.Unlock()
	go func() {
		l.results <- l.load(r)
		l.wake()
	}()
}

func (l *loader) poll() (result loaded, done bool) {
	select {
	case result = <-l.results:
	default:
		return result, false
	}
	if l.running = false; l.waiting == nil {
		return result, true
	}
	result.discard()
	l.start(*l.waiting)
	return loaded{}, false
}

func (l loaded) discard() {
	if l.err == nil && l.view != nil {
		l.view.close()
	}
}

// stop gives a load a moment to end, and reports whether the device is free.
func (l *loader) stop() bool {
	if !l.running {
		return true
	}
	select {
	case result := <-l.results:
		result.discard()
		return true
	case <-time.After(200 * time.Millisecond):
		return false
	}
}

func (l *loader) progress() progress {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.now.seconds = int(time.Since(l.began).Seconds())
	return l.now
}

func (l *loader) reach(s stage, detail string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.now.stage, l.now.detail = s, detail
}

// alsoShown returns a function that passes a warning on, and keeps it for the window too.
func (l *loader) alsoShown(warn func(string)) func(string) {
	return func(message string) {
		if warn != nil {
			warn(message)
		}
		l.mu.Lock()
		defer l.mu.Unlock()
		l.warnings = append(l.warnings, message)
		l.wake()
	}
}

func (l *loader) takeWarnings() (warnings []string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	warnings, l.warnings = l.warnings, nil
	return warnings
}
