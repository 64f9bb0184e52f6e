package ui

import (
	"image"
	"strings"

	"github.com/multum/multum/internal/gpu/overlay"
)

// Heading starts a group of rows, and returns the room to its right.
func (c *Context) Heading(text string) image.Rectangle {
	c.Row(8)
	row := c.Row(RowHeight)
	style := Style{Size: 12, Bold: true, Color: Bright}
	c.Text(CutLeft(&row, c.Width(text, style)), text, style)
	return row
}

// Note writes a few sentences of the program's own, over as many rows as they need.
func (c *Context) Note(text string) {
	c.Row(4)
	line := ""
	for word := range strings.FieldsSeq(text) {
		if line != "" && c.Width(line+word, Small) > c.Room().X {
			c.Text(c.Row(16), strings.TrimSpace(line), Small)
			line = ""
		}
		line += word + " "
	}
	c.Text(c.Row(16), strings.TrimSpace(line), Small)
	c.Row(4)
}

// Field takes a row, writes a label at its left, and returns the room for a control.
func (c *Context) Field(label string) image.Rectangle {
	row := c.Row(RowHeight)
	c.Text(CutLeft(&row, max(row.Dx()*34/100, c.Px(84))), label, Label)
	return c.Pad(row, 0, 2)
}

// Figure is a low row with a name and a value. The name gives way to a long value.
func (c *Context) Figure(name, value string) {
	row := c.Row(19)
	label := CutLeft(&row, min(c.Width(name, Label)+c.Px(8), row.Dx()*2/3))
	c.Text(label, name, Label.In(Dim))
	c.Text(row, value, Value.At(Right))
}

// Button reports a click. One that is lit shows a state that is on.
func (c *Context) Button(area image.Rectangle, label string, lit bool) bool {
	t := c.Sense(label, area)
	c.Box(area, If(lit, Selection, If(t.Over, Hovered, Control)), Corner)
	c.Text(c.Pad(area, 2, 0), label, Value.At(Middle))
	return t.Clicked
}

// IconButton is a button that has no box until the pointer is over it. Its hint is its id.
func (c *Context) IconButton(area image.Rectangle, icon *overlay.Icon, hint string) bool {
	t := c.Sense(hint, area)
	if t.Over {
		c.Box(area, Hovered, Corner)
		c.Hint = hint
	}
	c.Icon(area, icon, If(t.Over, Bright, Plain))
	return t.Clicked
}

// Switch is a row that turns something on or off. It reports a change, as the other rows do.
func (c *Context) Switch(label string, on *bool) bool {
	row := c.Row(RowHeight)
	t := c.Sense(label, row)
	*on = *on != t.Clicked
	track := Centered(overlay.Center.Of(CutRight(&row, c.Px(30))), c.Px(30), c.Px(16))
	c.Text(row, label, Label)
	c.Box(track, If(*on, Accent, If(t.Over, Faint, Hovered)), 8)
	c.Box(If(*on, CutRight, CutLeft)(&track, track.Dy()).Inset(c.Px(2)), If(*on, White, Plain), 8)
	return t.Clicked
}

// Segments is a row that shows all of a few choices.
func Segments[T ~int](c *Context, label string, chosen *T, names ...string) (changed bool) {
	area := c.Field(label)
	c.Box(area, Well, Corner)
	for i, name := range names {
		part := Column(area, i, len(names), 0)
		t := c.Sense([2]string{label, name}, part)
		if t.Clicked && *chosen != T(i) {
			*chosen, changed = T(i), true
		}
		if *chosen == T(i) {
			c.Box(part.Inset(c.Px(1)), Hovered, Corner-1)
		}
		c.Text(part, name, Value.In(If(*chosen == T(i) || t.Over, Bright, Dim)).At(Middle))
	}
	return changed
}

// Thumbnail draws a picture in its own proportions, on a tile.
func (c *Context) Thumbnail(tile image.Rectangle, picture overlay.Picture, outlined bool) {
	if outlined {
		c.Box(tile, Accent, Corner+1)
	}
	tile = tile.Inset(c.Px(2))
	c.Box(tile, Well, Corner-1)
	var size image.Point
	switch {
	case picture.Image != nil:
		size = image.Pt(picture.Image.Desc().Shape.Width, picture.Image.Desc().Shape.Height)
	case picture.Texture != nil:
		size = image.Pt(picture.Texture.Width, picture.Texture.Height)
	default:
		return
	}
	area := Centered(overlay.Center.Of(tile), max(1, min(tile.Dx(), tile.Dy()*size.X/size.Y)), max(1, min(tile.Dy(), tile.Dx()*size.Y/size.X)))
	c.Draw(overlay.Shape{Area: area, Picture: picture, Color: White, Radius: c.radius(area, Corner-1)})
}
