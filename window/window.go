package window

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/multum/multum/vk"
)

// ErrUnavailable is in the error of [Open] if there is no display, or the program was built without cgo.
var ErrUnavailable = errors.New("no window can be opened")

// Options describes a window.
type Options struct {
	Title string
	// Width and Height are in the desktop's units, so a HiDPI screen gives more pixels.
	// 0 means 1280×720. A window that the screen cannot hold is made smaller.
	Width, Height int
	Device        vk.DeviceOptions // its Window is replaced
}

// desktop is the window system's side of a window.
type desktop interface {
	vk.Window
	// serve shows the window and calls draw on another goroutine. Until that returns, it fills the inbox.
	serve(draw func())
	// nudge makes serve look for events and for a new title. Any goroutine may call it, at any time.
	nudge()
	close()
}

// Window is an open window.
type Window struct {
	inbox     *inbox
	desktop   desktop
	device    *vk.Device
	frames    *vk.Frames
	presenter *presenter
}

// Open makes a window, and opens a device that can draw in it. The window appears when it is run.
func Open(options Options) (*Window, error) {
	if options.Width < 0 || options.Height < 0 {
		return nil, fmt.Errorf("a window cannot be %d×%d", options.Width, options.Height)
	}
	box := newInbox(printable(options.Title))
	screen, err := openDesktop(box, cmp.Or(options.Width, 1280), cmp.Or(options.Height, 720))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	options.Device.Window = screen
	device, err := vk.Open(options.Device)
	if err != nil {
		screen.close()
		return nil, err
	}
	return newWindow(box, screen, device), nil
}

func newWindow(box *inbox, screen desktop, device *vk.Device) *Window {
	return &Window{inbox: box, desktop: screen, device: device, frames: device.NewFrames(), presenter: newPresenter(device)}
}

// Device returns the device that draws in the window, which closes it.
func (w *Window) Device() *vk.Device { return w.device }

// Close closes the device and the window. Its error lists whatever was left open on the device.
func (w *Window) Close() error {
	if w.presenter == nil {
		return nil
	}
	w.Quit()
	w.presenter.close()
	w.presenter = nil
	defer w.desktop.close()
	return w.device.Close()
}

// SetTitle sets the text of the title bar. Any goroutine may call it.
func (w *Window) SetTitle(title string) {
	if w.inbox.setTitle(printable(title)) {
		w.desktop.nudge()
	}
}

// A file's name need not be UTF-8, and a title must be.
func printable(title string) string { return strings.ToValidUTF8(title, "?") }

// Wake ends a [Frame.Rest], so that a frame follows. Any goroutine may call it, even after Close.
func (w *Window) Wake() { w.inbox.wake() }

// Quit makes [Window.Run] return after the frame in hand, as the close button does. Any goroutine may call it.
func (w *Window) Quit() { w.inbox.quit() }
