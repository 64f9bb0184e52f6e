// Package panel is the viewer's side panel. It edits a scene's structs and a renderer's options,
// and says what it changed. It needs neither a window nor a device.
package panel

import (
	"image"
	"time"

	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/internal/gpu/ui"
	"github.com/multum/multum/window/input"
)

// Sizes in the desktop's units.
const (
	widest, narrowest       = 330, 250
	roomy                   = 296      // a narrower panel leaves out some words
	leastWidth, leastHeight = 480, 280 // of a window that has room for the panel
	doubleClickReach        = 4
	doubleClickPeriod       = 400 * time.Millisecond
)

// Content is what the panel is about.
type Content struct {
	Title string
	Place string       // among the models of its folder, such as "3 of 12"
	Step  func(by int) // to another of those; nil if there is none
	Help  func()       // shows or hides the list of keys

	Summary string   // one line of figures
	Figures []string // lines of a name, a tab and a value

	// While the first input loads, neither of these is set.
	Stage     *Stage
	Inspector *Inspector
}

// Panel is the state that outlasts a model. Its zero value is ready for use.
type Panel struct {
	Hidden      bool
	ShowFigures bool

	ui.Context
	window  image.Rectangle
	section int
	colors  ui.ColorEditor

	dragging, ownsDrag bool // a button is down; it went down on the panel
	pressed            image.Point
	pressedAt          time.Time
	doubled            bool
}

// Fit tells the panel of the window, and returns the size that is left for the picture, at the window's left.
func (p *Panel) Fit(window image.Point, scale float32) image.Point {
	p.window, p.Scale = image.Rectangle{Max: window}, scale
	return image.Pt(window.X-p.area().Dx(), window.Y)
}

// Shown is false if the panel is hidden, or the window is too small for it.
func (p *Panel) Shown() bool {
	return !p.Hidden && p.window.Dx() >= p.Px(leastWidth) && p.window.Dy() >= p.Px(leastHeight)
}

func (p *Panel) area() image.Rectangle {
	if !p.Shown() {
		return image.Rectangle{}
	}
	return ui.CutRight(new(p.window), min(max(p.window.Dx()*2/5, p.Px(narrowest)), p.Px(widest)))
}

// Handle takes an event of the pointer. It reports whether the event was for the panel and not
// for the picture, and whether the panel now looks different. A drag stays with the one where it began.
func (p *Panel) Handle(e input.Event, content Content) (taken, changed bool) {
	at := image.Pt(int(e.At[0]), int(e.At[1]))
	event := ui.Event{Action: ui.Move, At: at, Steps: e.Steps}
	switch {
	case p.dragging && !p.ownsDrag:
		event.Action = ui.Rest
	case e.Kind == input.Leave && !p.dragging:
		event.At = image.Pt(-1, -1)
	case e.Kind == input.Scroll:
		event.Action = ui.Scroll
	case e.Kind == input.Press && e.Button == input.Left:
		p.doubled = p.isSecondPress(at)
		event.Action, event.Double = ui.Press, p.doubled
	case e.Kind == input.Release && e.Button == input.Left:
		event.Action = ui.Release
	case e.Kind != input.Move:
		event.Action = ui.Rest
	}
	taken = p.Busy() || at.In(p.area())
	if event.Action != ui.Rest {
		changed = p.Run(p.window, event, func() { p.layOut(content) })
	}
	if taken = taken || p.Busy(); p.dragging || e.Kind == input.Click {
		taken = p.ownsDrag
	} else if e.Kind == input.Press {
		p.ownsDrag = taken
	}
	p.dragging = e.Held != input.NoButton && (p.dragging || e.Kind == input.Press)
	return taken, changed
}

// Dragged reports whether a button went down on the panel, and is still down.
func (p *Panel) Dragged() bool { return p.dragging && p.ownsDrag }

// Doubled reports whether the last press, on the panel or the picture, was the second of a double click.
func (p *Panel) Doubled() bool { return p.doubled }

func (p *Panel) isSecondPress(at image.Point) bool {
	reach := 2 * p.Px(doubleClickReach)
	second := time.Since(p.pressedAt) < doubleClickPeriod && at.In(ui.Centered(p.pressed, reach, reach))
	p.pressed, p.pressedAt = at, ui.If(second, time.Time{}, time.Now())
	return second
}

// Stalled says that the window took no events for a while. That time does not count against a double click.
func (p *Panel) Stalled(took time.Duration) { p.pressedAt = p.pressedAt.Add(took) }

// Paint returns the panel as it is now. The shapes are valid until the next call of any method.
func (p *Panel) Paint(content Content) []overlay.Shape {
	p.Run(p.window, ui.Event{}, func() { p.layOut(content) })
	return p.Shapes()
}
