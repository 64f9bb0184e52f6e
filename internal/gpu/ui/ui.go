// Package ui is a few immediate-mode widgets. It turns the pointer's events into changed
// values and a list of shapes for package overlay, and needs neither a window nor a device.
package ui

import (
	"image"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/overlay"
)

// Action is something that the pointer does.
type Action int

// The actions. Only the main button presses.
const (
	Rest Action = iota
	Move
	Press
	Release
	Scroll
)

// Event is an action at a pixel.
type Event struct {
	Action Action
	At     image.Point
	Double bool    // a press that closely follows another
	Steps  float32 // of the wheel, away from the user
}

// Context is what widgets remember between events. Its zero value is ready for use.
//
// A widget is known by its label or its id, which must differ from the others on the screen.
type Context struct {
	Scale float32 // pixels in one unit of layout; 0 means 1
	// Hint describes what lies under the pointer, once that widget has been laid out.
	Hint string

	event   Event
	pointer image.Point
	pointed bool // pointer is known
	held    any  // the id of the widget that the button went down on
	grip    int  // where a scroll bar is held
	menu    menu
	scrolls map[any]*scroll

	window, clip image.Rectangle
	free         image.Rectangle // where the next row goes
	setter       overlay.Typesetter
	shapes, last []overlay.Shape
}

// Run lays out the widgets that build calls, gives them an event, and reports whether they now look different.
func (c *Context) Run(window image.Rectangle, e Event, build func()) (changed bool) {
	c.last, c.shapes = c.shapes, c.last
	if e.Action != Rest {
		c.pointer, c.pointed = e.At, true
		c.pass(window, e, build)
	}
	if e.Action == Release {
		c.held = nil
	}
	c.pass(window, Event{}, build) // what was laid out before the widget that took the event is out of date
	return !slices.Equal(c.shapes, c.last)
}

func (c *Context) pass(window image.Rectangle, e Event, build func()) {
	c.window, c.clip, c.free, c.event, c.shapes, c.Hint = window, window, window, e, c.shapes[:0], ""
	c.menu.offered = false
	build()
	c.showMenu()
}

// Shapes returns what the last [Context.Run] drew. It is valid until the next.
func (c *Context) Shapes() []overlay.Shape { return c.shapes }

// Busy reports whether a widget has the pointer, wherever that is.
func (c *Context) Busy() bool { return c.held != nil || c.menu.id != nil }

// Holds reports whether the button went down on a widget, and is still down.
func (c *Context) Holds(id any) bool { return c.held == id }

// Px returns the pixels in some units of layout.
func (c *Context) Px(units float32) int {
	if !(c.Scale > 0) {
		return int(units + 0.5)
	}
	return int(units*min(max(c.Scale, 0.5), 8) + 0.5)
}

// Touch is what the pointer does to a widget.
type Touch struct {
	Over    bool
	Held    bool
	Dragged bool // pressed, or moved while held
	Clicked bool // released over it
	Double  bool // pressed a second time
	At      image.Point
}

// Sense makes an area a widget. Where two overlap, the first takes a press.
func (c *Context) Sense(id any, area image.Rectangle) Touch {
	t := Touch{At: c.pointer, Over: c.over(area) && (c.held == nil || c.held == id)}
	if t.Over && c.event.Action == Press {
		c.held, t.Double = id, c.event.Double
	}
	t.Held = c.held == id
	t.Dragged = t.Held && (c.event.Action == Press || c.event.Action == Move)
	t.Clicked = t.Held && t.Over && c.event.Action == Release
	return t
}

func (c *Context) over(area image.Rectangle) bool {
	return c.pointed && c.pointer.In(area.Intersect(c.clip)) && (c.menu.id == nil || c.menu.showing)
}

// Draw adds a shape, clipped to the area that is being laid out.
func (c *Context) Draw(s overlay.Shape) {
	if s.Clip.Empty() {
		s.Clip = c.clip
	}
	if s.Clip = s.Clip.Intersect(c.clip); s.Area.Overlaps(s.Clip) {
		c.shapes = append(c.shapes, s)
	}
}

// Box draws a rectangle whose corners have a radius in units.
func (c *Context) Box(area image.Rectangle, color geom.Vec4, radius float32) {
	c.Draw(overlay.Shape{Area: area, Color: color, Radius: c.radius(area, radius)})
}

func (c *Context) radius(area image.Rectangle, units float32) float32 {
	return min(float32(c.Px(units)), float32(min(area.Dx(), area.Dy()))/2)
}

// Icon draws an icon in the middle of an area.
func (c *Context) Icon(area image.Rectangle, icon *overlay.Icon, color geom.Vec4) {
	c.Draw(overlay.Shape{Area: Centered(overlay.Center.Of(area), c.Px(iconSide), c.Px(iconSide)), Icon: icon, Color: color})
}

// Text draws any string as one line, shortened to fit an area. While the pointer is over a shortened one, it is the hint.
func (c *Context) Text(area image.Rectangle, text string, style Style) {
	if !area.Overlaps(c.clip) {
		return
	}
	font := c.font(style)
	fitted := c.setter.Fit(font, text, area.Dx())
	if fitted != text && c.Hint == "" && c.over(area) {
		c.Hint = text
	}
	if text = fitted; text == "" {
		return
	}
	width := c.setter.Width(font, text)
	area.Min.X += (area.Dx() - width) * int(style.Align) / 2
	area.Max.X = area.Min.X + width
	c.Draw(overlay.Shape{Area: area, Text: text, Font: font, Color: style.Color})
}

// Width returns the pixels that a short text takes.
func (c *Context) Width(text string, style Style) int { return c.setter.Width(c.font(style), text) }

func (c *Context) font(style Style) overlay.Font {
	return overlay.Font{Size: c.Px(style.Size), Bold: style.Bold}
}
