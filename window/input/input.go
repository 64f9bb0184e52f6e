// Package input describes what a user does to a window. It needs no cgo, so code
// that only reacts to events can be built and tested without a window.
package input

import "github.com/multum/multum/geom"

// Kind is a kind of event.
type Kind int

// The kinds.
const (
	Expose  Kind = iota // the window changed size or was uncovered, and must be drawn again
	KeyDown             // a key was pressed, or is repeating
	KeyUp               // a key was let go, or the window lost the keyboard
	Text                // a character was typed; it follows the KeyDown of its key
	Move                // the pointer moved; during a drag it may be outside the window
	Leave               // the pointer left the window
	Press               // a mouse button went down
	Release             // a mouse button came up
	Click               // follows a Release, if the pointer has stayed where the Press was
	Scroll              // the wheel turned
	Drop                // files were dropped on the window
)

// Button is a button of the mouse.
type Button int

// The buttons.
const (
	NoButton Button = iota
	Left
	Middle
	Right
)

// Event is one thing that happened. Positions are in pixels from the window's top left corner.
type Event struct {
	Kind Kind

	// Key names the key of a KeyDown, KeyUp or Text by its place on a US keyboard, whatever the layout: "w", "1", "[",
	// or one of Space, Enter, Escape, Tab, Backspace, Insert, Delete, Left, Right, Up, Down, PageUp, PageDown, Home,
	// End, Shift, Control, Alt, Super, and F1 to F12. The keypad has the names of the keys that it repeats.
	Key    string
	Repeat bool // the KeyDown comes of holding the key
	Rune   rune // what a Text typed, in the user's layout

	Button Button    // of a Press, Release or Click
	By     geom.Vec2 // how far a Move went
	Steps  float32   // of a Scroll, away from the user; a touchpad gives fractions
	Paths  []string  // of a Drop

	// Every event has these, as they are after it.
	At                  geom.Vec2 // where the pointer is
	Held                Button    // the first of Left, Middle and Right that is down
	Shift, Control, Alt bool      // on a Mac, Command counts as Control
}
