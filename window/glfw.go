//go:build cgo

package window

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/window/input"
)

// GLFW must be called from the thread that the program started on.
func init() { runtime.LockOSThread() }

// current is the open window, if there is one. GLFW panics at any call while there is none.
var current struct {
	sync.Mutex
	window *native
}

// native is a window of GLFW's. All but its inbox and nudge belong to the main thread.
type native struct {
	*inbox
	glfw *glfw.Window

	pointer   geom.Vec2
	lastKey   string
	modifiers glfw.ModifierKey
	down      [input.Right + 1]bool
	clicking  input.Button // whose release would make a click
	pressedAt geom.Vec2
}

func openDesktop(box *inbox, width, height int) (desktop, error) {
	current.Lock()
	defer current.Unlock()
	if current.window != nil {
		return nil, errors.New("the program has one already")
	}
	opened, err := create(box.state().title, width, height)
	if err != nil {
		glfw.Terminate()
		return nil, err
	}
	w := &native{inbox: box, glfw: opened}
	w.fitScreen()
	w.listen()
	w.measure()
	current.window = w
	return w, nil
}

func create(title string, width, height int) (_ *glfw.Window, err error) {
	defer func() {
		if cause := recover(); cause != nil { // that is how the binding reports some failures
			err = fmt.Errorf("GLFW failed: %v", cause)
		}
	}()
	glfw.InitHint(glfw.CocoaChdirResources, glfw.False)
	if err := startGLFW(); err != nil {
		return nil, fmt.Errorf("there is no display (%w)", err)
	}
	glfw.WindowHint(glfw.ClientAPI, glfw.NoAPI)
	glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	glfw.WindowHint(glfw.Visible, glfw.False)
	// A task bar groups windows by these.
	glfw.WindowHintString(glfw.X11ClassName, filepath.Base(os.Args[0]))
	glfw.WindowHintString(glfw.X11InstanceName, filepath.Base(os.Args[0]))
	return glfw.CreateWindow(width, height, title, nil, nil)
}

func (w *native) fitScreen() {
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

func (w *native) close() {
	current.Lock()
	defer current.Unlock()
	current.window = nil
	w.glfw.Destroy()
	glfw.Terminate()
}

func (w *native) nudge() {
	current.Lock()
	defer current.Unlock()
	if current.window == w {
		glfw.PostEmptyEvent()
	}
}

func (w *native) serve(draw func()) {
	title := w.state().title
	w.glfw.SetTitle(title)
	w.glfw.Show()
	w.measure()
	finished := make(chan struct{})
	go func() {
		defer w.nudge()
		defer close(finished)
		draw()
	}()
	for {
		select {
		case <-finished:
			return
		default:
		}
		if wanted := w.state().title; wanted != title {
			title = wanted
			w.glfw.SetTitle(title)
		}
		glfw.WaitEvents()
	}
}

// measure notes the size, which GLFW tells only to the main thread.
func (w *native) measure() {
	w.fitSurface()
	width, height := w.glfw.GetFramebufferSize()
	if w.glfw.GetAttrib(glfw.Iconified) == glfw.True {
		width, height = 0, 0
	}
	scale, _ := w.glfw.GetContentScale()
	w.setSize(width, height, scale)
}
