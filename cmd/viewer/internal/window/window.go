//go:build cgo

package window

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/window/input"
)

// GLFW must be called from the thread that the program started on.
func init() { runtime.LockOSThread() }

// Window is an open window. A program has one at most.
type Window struct {
	inbox
	title atomic.Pointer[string] // until the main thread has set it

	// The rest belongs to the main thread.
	glfw      *glfw.Window
	pointer   geom.Vec2
	lastKey   string
	modifiers glfw.ModifierKey
	down      [input.Right + 1]bool
	clicking  input.Button // whose release would make a click
	pressedAt geom.Vec2
}

// Open opens a window of a size in the desktop's units, or as large as fits the screen.
func Open(title string, width, height int) (*Window, error) {
	if err := initialise(); err != nil {
		return nil, err
	}
	glfw.WindowHint(glfw.ClientAPI, glfw.NoAPI)
	glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHintString(glfw.X11ClassName, "Multum")
	glfw.WindowHintString(glfw.X11InstanceName, "viewer")
	opened, err := glfw.CreateWindow(width, height, printable(title), nil, nil)
	if err != nil {
		glfw.Terminate()
		return nil, fmt.Errorf("no window could be opened (%w): %s", err, renderInstead)
	}
	w := &Window{glfw: opened, inbox: inbox{arrived: make(chan struct{}, 1)}}
	w.fitScreen()
	w.listen()
	opened.Show()
	w.measure()
	return w, nil
}

// initialise starts GLFW. Its binding only logs that there is no display, and then panics in the next call.
func initialise() (err error) {
	var logged bytes.Buffer
	defer log.SetOutput(log.Writer())
	log.SetOutput(&logged)
	defer func() {
		if recover() == nil {
			return
		}
		_, cause, _ := strings.Cut(strings.TrimSpace(logged.String()), "PlatformError: ")
		if cause, _, _ = strings.Cut(cause, "\n"); strings.Contains(cause, "DISPLAY") && os.Getenv("WAYLAND_DISPLAY") != "" {
			cause = "Wayland needs Xwayland, or a build with -tags wayland"
		}
		err = fmt.Errorf("there is no display for a window (%s): %s", cause, renderInstead)
	}()
	glfw.InitHint(glfw.CocoaChdirResources, glfw.False)
	if err := glfw.Init(); err != nil {
		return fmt.Errorf("there is no display for a window (%w): %s", err, renderInstead)
	}
	glfw.GetTime()
	return nil
}

func (w *Window) fitScreen() {
	monitor := glfw.GetPrimaryMonitor()
	if monitor == nil {
		return
	}
	_, _, mostX, mostY := monitor.GetWorkarea()
	width, height := w.glfw.GetSize()
	if shrink := min(float64(mostX)/float64(width), float64(mostY)/float64(height)); shrink > 0 && shrink < 1 {
		w.glfw.SetSize(max(1, int(float64(width)*shrink)), max(1, int(float64(height)*shrink)))
	}
}

// Close closes the window. Close its device first.
func (w *Window) Close() {
	w.glfw.Destroy()
	glfw.Terminate()
}

// Serve calls draw on another goroutine, and gathers events for it until it returns. Windows and
// macOS keep the main thread to themselves while a window is dragged or resized, so that cannot draw.
func (w *Window) Serve(draw func()) {
	var finished atomic.Bool
	var drawing sync.WaitGroup
	drawing.Go(func() {
		draw()
		finished.Store(true)
		glfw.PostEmptyEvent()
	})
	for !finished.Load() {
		if title := w.title.Swap(nil); title != nil {
			w.glfw.SetTitle(printable(*title))
		}
		glfw.WaitEvents()
	}
	drawing.Wait()
}

// SetTitle sets the text of the title bar.
func (w *Window) SetTitle(title string) {
	w.title.Store(&title)
	glfw.PostEmptyEvent()
}

// A file's name need not be UTF-8, and a title must be.
func printable(title string) string { return strings.ToValidUTF8(title, "?") }

// measure notes the size, which GLFW tells only to the main thread.
func (w *Window) measure() {
	w.fitSurface()
	width, height := w.glfw.GetFramebufferSize()
	if w.glfw.GetAttrib(glfw.Iconified) == glfw.True {
		width, height = 0, 0
	}
	scale, _ := w.glfw.GetContentScale()
	w.setSize(width, height, scale)
}
