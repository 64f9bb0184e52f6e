package ui

import (
	"cmp"
	"fmt"
	"image"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/overlay"
)

const knobSide = 12

// Range is what a slider offers. A value from outside it stays until the slider is moved.
type Range struct {
	Min, Max float32
	Step     float32 // 0 means a hundredth of the range
	Rest     float32 // what a double click returns to
	Format   string  // for fmt; empty means two decimals

	// Tint, if not nil, colours the track at each share of its length.
	Tint func(share float32) geom.Vec4
}

func (r Range) share(value float32) float32 {
	if share := (value - r.Min) / (r.Max - r.Min); share > 0 {
		return min(share, 1)
	}
	return 0
}

// Along returns how far across an area the pointer is, from 0 to 1.
func (t Touch) Along(area image.Rectangle) float32 {
	return min(max(float32(t.At.X-area.Min.X)/float32(max(1, area.Dx())), 0), 1)
}

// Slider is a row that sets a number.
func (c *Context) Slider(label string, value *float32, r Range) (changed bool) {
	area := c.Field(label)
	figure := CutRight(&area, c.Px(46))
	travel := c.Pad(area, knobSide/2, 0)
	t, before := c.Sense(label, area), *value
	switch step := cmp.Or(r.Step, (r.Max-r.Min)/100); {
	case t.Double:
		*value, c.held = r.Rest, nil // or the least movement would undo it
	case t.Dragged:
		*value = min(r.Min+step*float32(math.Round(float64(t.Along(travel)*(r.Max-r.Min)/step))), r.Max)
	}
	at := func(value float32) image.Point {
		return overlay.Left.Of(travel).Add(image.Pt(int(r.share(value)*float32(travel.Dx())+0.5), 0))
	}
	if r.Tint != nil {
		c.gradient(Centered(overlay.Center.Of(area), area.Dx(), c.Px(8)), r.Tint)
	} else {
		track := Centered(overlay.Center.Of(area), area.Dx(), c.Px(4))
		c.Box(track, Hovered, 2)
		track.Max.X = at(*value).X
		if r.Min < 0 { // it fills from zero, either way
			track.Min.X = at(0).X
		}
		c.Box(track.Canon(), Accent, 2)
	}
	knob := Centered(at(*value), c.Px(knobSide), c.Px(knobSide))
	c.Box(knob.Inset(-c.Px(1)), Surface, knobSide)
	c.Box(knob, If(t.Over || t.Held, White, Plain), knobSide)
	c.Text(figure, fmt.Sprintf(cmp.Or(r.Format, "%.2f"), *value), Value.At(Right))
	return t.Dragged && *value != before
}

// gradient draws a rounded bar in narrow slices.
func (c *Context) gradient(bar image.Rectangle, tint func(share float32) geom.Vec4) {
	for rest := bar; !rest.Empty(); {
		slice := CutLeft(&rest, c.Px(2))
		c.Draw(overlay.Shape{Area: bar, Clip: slice, Radius: float32(bar.Dy()) / 2, Color: tint(float32(slice.Min.X-bar.Min.X) / float32(bar.Dx()))})
	}
}
