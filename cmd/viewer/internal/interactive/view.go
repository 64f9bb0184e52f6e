package interactive

import (
	"image"
	"slices"
	"strings"
	"unicode"

	"github.com/multum/multum/vk"
	"github.com/multum/multum/window/input"
)

// change is how much must be drawn again.
type change int

const (
	nothing change = iota
	panelsChanged
	pictureChanged
)

// viewport is the part of the screen that a view fills.
type viewport struct {
	size   image.Point // in pixels
	scale  float32     // pixels in one of the desktop's units
	beside bool        // the panel, so that the selection shows
}

// view is what the window shows: a scene, or a texture.
type view interface {
	// record draws an RGBA8 sRGB picture of the viewport, which stays valid until the
	// next call. It may be smaller by a factor of coarseness.
	record(cmd *vk.Commands, port viewport, coarseness int) *vk.Image
	// moving reports whether the next picture will differ even if the user does nothing.
	moving() bool
	point(e input.Event, port viewport) change
	bindings() []binding
	// status returns lines of a name, a tab and a value.
	status() []string
	// follow takes over what the user did to a view of an earlier version of the same file.
	follow(earlier view)
	close()
}

// binding is one line of the help, and what its keys do.
type binding struct {
	label, help string
	keys        []string
	// press is given the index of the key. It returns what to tell the user, if anything.
	press func(key int, shift bool) string
}

// shortcut returns what bindings call a key, or nothing. Characters follow the keyboard's layout, in lower case.
// Where that has no Latin letters, a key counts as on a US keyboard.
func shortcut(e input.Event) string {
	switch {
	case e.Kind == input.Text && e.Rune <= unicode.MaxASCII:
		return string(unicode.ToLower(e.Rune))
	case e.Kind == input.Text, e.Kind == input.KeyDown && len(e.Key) > 1 && !e.Control && !e.Alt:
		return e.Key
	}
	return ""
}

func findBinding(bindings []binding, key string) (b binding, index int, found bool) {
	for _, b := range bindings {
		if i := slices.Index(b.keys, key); i >= 0 {
			return b, i, true
		}
	}
	return binding{}, 0, false
}

func helpText(bindings []binding) string {
	var text strings.Builder
	for _, b := range bindings {
		text.WriteString(b.label + "\t" + b.help + "\n")
	}
	return text.String()
}

// cycle returns the next of count values, or the one before.
func cycle[T ~int](value T, count int, backwards bool) T {
	if backwards {
		return (value + T(count) - 1) % T(count)
	}
	return (value + 1) % T(count)
}

// direction is -1 for the first key of a pair and 1 for the second.
func direction(key int) int { return 2*min(key, 1) - 1 }

const (
	exposureStep = 0.5
	maxExposure  = 24
)

func exposureBinding(change func(stops float32) string) binding {
	return binding{"-  +", "Exposure", []string{"-", "+", "="}, func(key int, _ bool) string { return change(exposureStep * float32(direction(key))) }}
}

func clamp[T int | float32 | float64](v, least, most T) T { return min(max(v, least), most) }
