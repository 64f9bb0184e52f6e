package window

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window/input"
)

// puppet is a desktop whose part a test plays. It is nudged before each wait for events.
type puppet struct {
	vk.Window
	beforeWaiting func()
}

func (p *puppet) serve(draw func()) { draw() }
func (p *puppet) nudge()            { p.beforeWaiting() }
func (p *puppet) close()            {}

// play runs a window in which one act comes before each turn of the loop, and returns the frames.
func play(t *testing.T, frame func(*Frame), acts ...func(*inbox)) (frames []Frame) {
	t.Helper()
	box := newInbox("")
	box.setSize(4, 3, 1)
	acts = append(acts, (*inbox).quit)
	w := newWindow(box, &puppet{beforeWaiting: func() {
		acts[0](box)
		acts = acts[1:]
	}}, gputest.Device(t))
	defer w.presenter.close()
	if err := w.Run(func(f *Frame) error {
		frame(f)
		frames = append(frames, *f)
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return frames
}

func posting(events ...input.Event) func(*inbox) {
	return func(b *inbox) {
		for _, e := range events {
			b.post(e)
		}
	}
}

func resizing(width, height int, scale float32) func(*inbox) {
	return func(b *inbox) {
		b.setSize(width, height, scale)
		b.post(input.Event{Kind: input.Expose})
	}
}

func TestFramesFollowTheSizeAndStopWhileMinimised(t *testing.T) {
	slowly := func(*inbox) { time.Sleep(longestStep + time.Millisecond) }
	frames := play(t, func(*Frame) {}, posting(), slowly, resizing(8, 6, 1), resizing(8, 6, 2),
		resizing(0, 0, 2), posting(input.Event{Kind: input.Drop}), resizing(8, 6, 2))
	var resized []bool
	sum := 0.0
	for _, f := range frames {
		if resized, sum = append(resized, f.Resized), sum+f.Step; f.Time != sum {
			t.Errorf("the time is %v after steps of %v", f.Time, sum)
		}
	}
	if !slices.Equal(resized, []bool{true, false, true, true, false}) {
		t.Fatalf("resized: %v", resized)
	}
	if frames[0].Step != 0 || frames[1].Step != 0.25 || frames[4].Step != 0 {
		t.Errorf("the step is %v at first, %v after a stall and %v after being minimised", frames[0].Step, frames[1].Step, frames[4].Step)
	}
	if f := frames[4]; f.Width != 8 || f.Height != 6 || f.Scale != 2 || len(f.Events) != 3 || f.Events[1].Kind != input.Drop {
		t.Errorf("after being minimised: %+v", f)
	}
}

func TestHeldKeys(t *testing.T) {
	down, up := input.Event{Kind: input.KeyDown, Key: "Shift"}, input.Event{Kind: input.KeyUp, Key: "Shift"}
	repeat := input.Event{Kind: input.KeyDown, Key: "Shift", Repeat: true}
	var held []bool
	play(t, func(f *Frame) { held = append(held, f.Held("Shift") && !f.Held("w")) },
		posting(up), posting(down, repeat), posting(), posting(up), // held
		posting(down, up), posting(), // tapped
		posting(down, down), posting(up), posting(up)) // on both sides of the keyboard
	if want := []bool{false, true, true, false, true, false, true, true, false}; !slices.Equal(held, want) {
		t.Errorf("got %v, want %v", held, want)
	}
}

func TestARestLastsUntilAWake(t *testing.T) {
	woken := make(chan struct{})
	count := 0
	play(t, func(f *Frame) {
		if count++; count == 2 {
			select {
			case <-woken:
			default:
				t.Error("a frame came during the rest")
			}
		}
		f.Rest(-1)
	}, posting(), func(b *inbox) {
		time.AfterFunc(20*time.Millisecond, func() {
			close(woken)
			b.wake()
		})
	})
	if count != 2 {
		t.Errorf("%d frames", count)
	}
}

func TestAFailureEndsTheLoop(t *testing.T) {
	failure := errors.New("failure")
	for name, frame := range map[string]func(*Frame) error{
		"returned":             func(*Frame) error { return failure },
		"left in the commands": func(f *Frame) error { f.Commands().Fail(failure); return nil },
	} {
		box := newInbox("")
		box.setSize(1, 1, 1)
		w := newWindow(box, &puppet{beforeWaiting: func() {}}, gputest.Device(t))
		if err := w.Run(frame); !errors.Is(err, failure) {
			t.Errorf("%s: got %v", name, err)
		}
		w.presenter.close()
	}
}
