//go:build cgo && linux

package tests

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/multum/multum/internal/test/testenv"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window"
	"github.com/multum/multum/window/input"
)

func TestWindowExampleTurnsAModel(t *testing.T) {
	d := newDesktop(t)
	d.write("board.mtl", "newmtl m\nKd 0 0 0\nKs 0 0 0\nKe 1 0 0\n")
	d.write("board.obj", "mtllib board.mtl\nusemtl m\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4\nf 4 3 2 1\n")
	d.launch(d.command(testenv.Program(t, "examples/window"), "board.obj"))
	d.awaitTitle("^board.obj")
	red := func(x, y int) bool { return d.pixel(x, y)>>16 > 2*(d.pixel(x, y)&255)+50 }
	d.xdotool("windowmove WINDOW 0 0 windowsize WINDOW 120 90")
	d.await("the board in a small window", func() bool { return red(60, 45) && red(52, 45) })
	d.await("the board edge on", func() bool { return !red(52, 45) })
	d.await("its other side", func() bool { return red(52, 45) })
	d.xdotool("mousemove 60 45 click --repeat 12 --delay 1 4")
	d.await("zooming in", func() bool { return red(60, 2) })
}

func describe(e input.Event) string {
	switch e.Kind {
	case input.KeyDown:
		return "down " + e.Key
	case input.KeyUp:
		return "up " + e.Key
	case input.Text:
		return fmt.Sprintf("text %c of %s, shift %v", e.Rune, e.Key, e.Shift)
	case input.Press, input.Release, input.Click:
		verb := map[input.Kind]string{input.Press: "press", input.Release: "release", input.Click: "click"}[e.Kind]
		return fmt.Sprintf("%s %d at %v, held %d, control %v", verb, e.Button, e.At, e.Held, e.Control)
	case input.Scroll:
		return fmt.Sprint("scroll ", e.Steps)
	case input.Leave:
		return "leave"
	}
	return ""
}

func TestWindowGivesEvents(t *testing.T) {
	runtime.LockOSThread() // X11 is content with any one thread
	defer runtime.UnlockOSThread()
	d := newDesktop(t)
	t.Setenv("DISPLAY", d.display)
	w, err := window.Open(window.Options{Title: "events", Width: 100, Height: 80, Device: vk.DeviceOptions{Validate: true}})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := window.Open(window.Options{}); !errors.Is(err, window.ErrUnavailable) {
		t.Errorf("a second window gave %v", err)
	}
	want := []string{
		"down w", "text w of w, shift false", "up w", "down Shift", "down /", "text ? of /, shift true", "up /", "up Shift", "down F2", "up F2",
		"press 1 at [20 30], held 1, control false", "release 1 at [21 30], held 0, control false", "click 1 at [21 30], held 0, control false",
		"down Control", "press 3 at [21 30], held 3, control true", "release 3 at [21 30], held 0, control true", "up Control",
		"scroll 1", "leave",
	}
	var got []string
	err = w.Run(func(f *window.Frame) error {
		if err := f.Show(nil); err != nil {
			return err
		}
		if f.Time == 0 {
			d.xdotool("mousemove 20 30 key w keydown shift key slash keyup shift key F2 mousedown 1 mousemove 21 30 mouseup 1 " +
				"keydown ctrl mousedown 3 mousemove 50 30 mousemove 21 30 mouseup 3 keyup ctrl click 4 mousemove 300 200")
		}
		for _, e := range f.Events {
			if text := describe(e); text != "" && !e.Repeat && (len(got) == 0 || got[len(got)-1] != text) {
				got = append(got, text)
			}
		}
		if f.Rest(time.Second); slices.Contains(got, "leave") || f.Time > 10 {
			w.Quit()
		}
		return nil
	})
	if err := errors.Join(err, w.Close(), w.Close()); err != nil || !slices.Equal(got, want) {
		t.Errorf("error %v, events\n%q, want\n%q", err, got, want)
	}
	w.SetTitle("too late")
	w.Wake()
}

func TestWindowLeavesTheLoggerAlone(t *testing.T) {
	var logged bytes.Buffer
	defer log.SetOutput(log.Writer())
	log.SetOutput(&logged)
	t.Setenv("DISPLAY", "")
	if _, err := window.Open(window.Options{}); !errors.Is(err, window.ErrUnavailable) || logged.Len() > 0 || log.Writer() != &logged {
		t.Errorf("error %v, and the log has %q", err, &logged)
	}
}

func TestLiveExampleCanBePlayed(t *testing.T) {
	d := newDesktop(t)
	d.launch(d.command(testenv.Program(t, "examples/live")))
	d.awaitTitle("^0 gems taken, 3 left")
	d.xdotool("windowmove WINDOW 0 0 windowsize WINDOW 160 90")
	d.await("the ball in a small window", func() bool { return d.pixel(80, 41)>>16 > d.pixel(80, 41)&255+20 })
	d.xdotool("mousemove 60 65 click 1")
	d.awaitTitle("^0 gems taken, 4 left")
	d.xdotool("keydown d")
	d.awaitTitle("^1 gems taken, 3 left")
}
