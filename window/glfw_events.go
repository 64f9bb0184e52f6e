//go:build cgo

package window

import (
	"fmt"
	"runtime"
	"unicode"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/window/input"
)

// clickReach is how far the pointer may stray during a click, in the desktop's units.
const clickReach = 4

var (
	keyNames = map[glfw.Key]string{
		glfw.KeySpace: "Space", glfw.KeyEnter: "Enter", glfw.KeyEscape: "Escape", glfw.KeyTab: "Tab",
		glfw.KeyBackspace: "Backspace", glfw.KeyInsert: "Insert", glfw.KeyDelete: "Delete",
		glfw.KeyLeft: "Left", glfw.KeyRight: "Right", glfw.KeyUp: "Up", glfw.KeyDown: "Down",
		glfw.KeyPageUp: "PageUp", glfw.KeyPageDown: "PageDown", glfw.KeyHome: "Home", glfw.KeyEnd: "End",
		glfw.KeyLeftShift: "Shift", glfw.KeyRightShift: "Shift", glfw.KeyLeftControl: "Control", glfw.KeyRightControl: "Control",
		glfw.KeyLeftAlt: "Alt", glfw.KeyRightAlt: "Alt", glfw.KeyLeftSuper: "Super", glfw.KeyRightSuper: "Super",
		glfw.KeyKPEnter: "Enter", glfw.KeyKPDecimal: ".", glfw.KeyKPDivide: "/", glfw.KeyKPMultiply: "*",
		glfw.KeyKPSubtract: "-", glfw.KeyKPAdd: "+", glfw.KeyKPEqual: "=",
	}
	buttons = map[glfw.MouseButton]input.Button{glfw.MouseButtonLeft: input.Left, glfw.MouseButtonMiddle: input.Middle, glfw.MouseButtonRight: input.Right}
)

// keyName is empty for a key that [input.Event] does not list.
func keyName(key glfw.Key) string {
	switch {
	case key > glfw.KeySpace && key <= glfw.KeyGraveAccent:
		return string(unicode.ToLower(rune(key)))
	case key >= glfw.KeyKP0 && key <= glfw.KeyKP9:
		return fmt.Sprint(int(key - glfw.KeyKP0))
	case key >= glfw.KeyF1 && key <= glfw.KeyF12:
		return fmt.Sprint("F", int(key-glfw.KeyF1)+1)
	}
	return keyNames[key]
}

func (w *native) add(e input.Event) {
	e.At = w.pointer
	e.Shift, e.Control, e.Alt = w.modifiers&glfw.ModShift != 0, w.modifiers&glfw.ModControl != 0, w.modifiers&glfw.ModAlt != 0
	e.Control = e.Control || runtime.GOOS == "darwin" && w.modifiers&glfw.ModSuper != 0
	for button := input.Right; button > input.NoButton; button-- {
		if w.down[button] {
			e.Held = button
		}
	}
	w.post(e)
}

func (w *native) listen() {
	expose := func(*glfw.Window) {
		w.measure()
		w.add(input.Event{Kind: input.Expose})
	}
	w.glfw.SetRefreshCallback(expose)
	w.glfw.SetFramebufferSizeCallback(func(g *glfw.Window, _, _ int) { expose(g) })
	w.glfw.SetIconifyCallback(func(g *glfw.Window, _ bool) { expose(g) })
	w.glfw.SetContentScaleCallback(func(g *glfw.Window, _, _ float32) { expose(g) })
	w.glfw.SetCloseCallback(func(*glfw.Window) { w.quit() })
	w.glfw.SetDropCallback(func(_ *glfw.Window, paths []string) { w.add(input.Event{Kind: input.Drop, Paths: paths}) })
	w.glfw.SetKeyCallback(w.onKey)
	w.glfw.SetCharCallback(func(_ *glfw.Window, typed rune) { w.add(input.Event{Kind: input.Text, Rune: typed, Key: w.lastKey}) })
	w.glfw.SetCursorPosCallback(w.onMove)
	w.glfw.SetCursorEnterCallback(func(_ *glfw.Window, entered bool) {
		if !entered {
			w.add(input.Event{Kind: input.Leave})
		}
	})
	w.glfw.SetMouseButtonCallback(w.onButton)
	w.glfw.SetScrollCallback(func(_ *glfw.Window, _, steps float64) { w.add(input.Event{Kind: input.Scroll, Steps: float32(steps)}) })
	w.pointer = w.inPixels(w.glfw.GetCursorPos())
}

// inPixels converts from the desktop's units, which are larger than pixels on macOS and Wayland.
func (w *native) inPixels(x, y float64) geom.Vec2 {
	units, _ := w.glfw.GetSize()
	pixels, _ := w.glfw.GetFramebufferSize()
	return geom.Vec2{float32(x), float32(y)}.Scale(float32(pixels) / float32(max(1, units)))
}

func (w *native) onMove(_ *glfw.Window, x, y float64) {
	from := w.pointer
	w.pointer = w.inPixels(x, y)
	if stray := w.pointer.Sub(w.pressedAt); max(stray[0], -stray[0], stray[1], -stray[1]) > clickReach*w.state().scale {
		w.clicking = input.NoButton
	}
	w.add(input.Event{Kind: input.Move, By: w.pointer.Sub(from)})
}

func (w *native) onButton(_ *glfw.Window, which glfw.MouseButton, action glfw.Action, modifiers glfw.ModifierKey) {
	button, known := buttons[which]
	if !known {
		return
	}
	if w.modifiers, w.down[button] = modifiers, action == glfw.Press; action == glfw.Press {
		w.clicking, w.pressedAt = button, w.pointer
		w.add(input.Event{Kind: input.Press, Button: button})
		return
	}
	if w.add(input.Event{Kind: input.Release, Button: button}); w.clicking == button {
		w.add(input.Event{Kind: input.Click, Button: button})
	}
	w.clicking = input.NoButton
}

var modifierOf = map[string]glfw.ModifierKey{"Shift": glfw.ModShift, "Control": glfw.ModControl, "Alt": glfw.ModAlt, "Super": glfw.ModSuper}

func (w *native) onKey(_ *glfw.Window, key glfw.Key, _ int, action glfw.Action, modifiers glfw.ModifierKey) {
	e := input.Event{Kind: input.KeyDown, Key: keyName(key), Repeat: action == glfw.Repeat}
	// X11 gives the modifiers from before the key.
	if w.modifiers, w.lastKey = modifiers|modifierOf[e.Key], e.Key; action == glfw.Release {
		e.Kind, w.modifiers, w.lastKey = input.KeyUp, modifiers&^modifierOf[e.Key], ""
	}
	if e.Key != "" {
		w.add(e)
	}
}
