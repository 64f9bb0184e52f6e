package window

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/multum/multum/vk"
	"github.com/multum/multum/window/input"
)

const (
	// A longer step would throw a game's objects through its walls.
	longestStep = 250 * time.Millisecond
	// A window that took no picture is asked for one again this much later.
	retryPeriod = 50 * time.Millisecond
)

// Frame is one turn of the loop of [Window.Run]. It is valid until the function that was given it returns.
type Frame struct {
	Events []input.Event // since the last frame, oldest first

	Width, Height int     // of the window, in pixels; never zero
	Scale         float32 // pixels in one of the desktop's units: 2 on most HiDPI screens
	Resized       bool    // one of those three has changed, or this is the first frame

	// Step is the seconds since the last frame began, but at most a quarter, and Time is the
	// sum of the steps. Both start at 0, and the clock stops while the window is minimised.
	Step, Time float64

	window *Window
	down   map[string]int // some names have two keys
	cmd    *vk.Commands   // until it is submitted
	rest   time.Duration
	missed bool // the window took no picture
}

// Run shows the window and calls frame again and again, until that returns an error, the user closes the
// window or [Window.Quit] is called. [Frame.Show] paces it to the screen. A minimised window gets no frames.
//
// The calls come on a goroutine of their own, so they go on while Windows or macOS holds the main thread for a drag.
func (w *Window) Run(frame func(*Frame) error) (err error) {
	if w.presenter == nil {
		return errors.New("the window is closed")
	}
	w.desktop.serve(func() { err = w.loop(frame) })
	return cmp.Or(err, w.frames.Wait())
}

func (w *Window) loop(frame func(*Frame) error) error {
	f := &Frame{window: w, down: map[string]int{}}
	var began time.Time
	for {
		// On X11 the driver shares the connection, and may have read events that the main thread is waiting for.
		w.desktop.nudge()
		events, now := w.inbox.take(f.rest)
		if f.Events = append(f.Events, events...); now.quitting {
			return nil
		}
		if now.width <= 0 || now.height <= 0 {
			f.rest, began = -1, time.Time{}
			continue
		}
		last := began
		if began, f.Step = time.Now(), 0; !last.IsZero() {
			f.Step = min(began.Sub(last), longestStep).Seconds()
		}
		f.begin(now)
		if err := f.end(frame(f)); err != nil {
			return err
		}
	}
}

func (f *Frame) begin(now state) {
	f.Resized = now.width != f.Width || now.height != f.Height || now.scale != f.Scale
	f.Width, f.Height, f.Scale = now.width, now.height, now.scale
	f.Time += f.Step
	f.rest, f.missed = 0, false
	for _, e := range f.Events {
		if e.Kind == input.KeyDown && !e.Repeat {
			f.down[e.Key]++
		} else if e.Kind == input.KeyUp {
			f.down[e.Key] = max(0, f.down[e.Key]-1)
		}
	}
}

func (f *Frame) end(err error) error {
	if f.cmd != nil {
		err = cmp.Or(err, f.cmd.Submit())
	}
	if f.cmd, f.Events = nil, nil; f.missed {
		f.Events, f.rest = []input.Event{{Kind: input.Expose}}, retryPeriod
	}
	return err
}

// Held reports whether a key is down. A tap that came and went since the last frame counts too.
// [input.Event] lists the names.
func (f *Frame) Held(key string) bool {
	return f.down[key] > 0 || slices.ContainsFunc(f.Events, func(e input.Event) bool { return e.Kind == input.KeyDown && e.Key == key })
}

// Commands returns the frame's commands. Show submits them, or else the end of the frame does.
// The first call waits until the GPU is at most one frame behind.
func (f *Frame) Commands() *vk.Commands {
	if f.cmd == nil {
		f.cmd = f.window.frames.Begin()
	}
	return f.cmd
}

// Show submits the frame's commands and puts a picture in the window, as large as fits, over black. It returns
// the commands' first failure. A frame that shows nothing leaves the last picture, until an [input.Expose].
//
// The picture may have any size and format; of several levels, layers or slices the first is shown, and nil
// is black. Integer codes reach the screen unchanged, whether or not their format says sRGB. Floats are linear
// light, clipped at 1. One channel is grey.
//
// To draw straight on the window's own image, call [vk.Commands.Present] on commands of your own instead.
func (f *Frame) Show(picture *vk.Image) error {
	w, cmd := f.window, f.Commands()
	shown, err := cmd.Present(func(target *vk.Image) { w.presenter.draw(cmd, target, picture) })
	f.cmd, f.missed = nil, !shown
	// On the CPU, a second frame in flight would gain nothing and double the lag. A failure must not pass to a later frame.
	if err != nil || w.device.Info().Kind == vk.CPU {
		return cmp.Or(err, w.frames.Wait())
	}
	return nil
}

// Rest holds the next frame back until there is an event, [Window.Wake] is called or the timeout
// has passed. A negative timeout never passes. An editor rests when nothing moves, and then uses no power.
func (f *Frame) Rest(timeout time.Duration) { f.rest = timeout }
