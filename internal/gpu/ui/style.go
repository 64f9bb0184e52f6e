package ui

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
)

// Sizes in units of layout.
const (
	RowHeight = 28
	Margin    = 14
	Corner    = 5
	iconSide  = 16
)

// The colours, which are linear.
var (
	Surface   = hex(0x1f2126)
	Well      = hex(0x17181c) // lies below the surface
	Rule      = hex(0x2e3138)
	Control   = hex(0x32353d)
	Hovered   = hex(0x40444e)
	Accent    = hex(0x5c9dff)
	Selection = hex(0x2b4a78)
	Bright    = hex(0xe6e8ec)
	Plain     = hex(0xb4b9c2)
	Dim       = hex(0x868c98)
	Faint     = hex(0x565b66)
	White     = hex(0xffffff)
)

func hex(rgb uint32) geom.Vec4 {
	channel := func(shift int) float32 { return texture.DecodeSRGB(float32(rgb>>shift&255) / 255) }
	return geom.Vec4{channel(16), channel(8), channel(0), 1}
}

// Align is where text lies in its area.
type Align int

// The alignments.
const (
	Left Align = iota
	Middle
	Right
)

// Style is how text looks.
type Style struct {
	Size  float32
	Bold  bool
	Color geom.Vec4
	Align Align
}

// The styles.
var (
	Title = Style{Size: 14, Bold: true, Color: Bright}
	Value = Style{Size: 12, Color: Bright}
	Label = Style{Size: 12, Color: Plain}
	Small = Style{Size: 11, Color: Dim}
)

// In returns the style in another colour.
func (s Style) In(color geom.Vec4) Style {
	s.Color = color
	return s
}

// At returns the style with another alignment.
func (s Style) At(align Align) Style {
	s.Align = align
	return s
}

// If returns one of two values.
func If[T any](condition bool, then, otherwise T) T {
	if condition {
		return then
	}
	return otherwise
}
