package ui

import "image"

const (
	wheelStep = 60 // units
	barWidth  = 10
)

// scroll is how far a column of rows has been moved up, in pixels.
type scroll struct{ offset, content int }

func (c *Context) scroll(id any) *scroll {
	if c.scrolls == nil {
		c.scrolls = map[any]*scroll{}
	}
	if c.scrolls[id] == nil {
		c.scrolls[id] = new(scroll)
	}
	return c.scrolls[id]
}

// Page lays out rows between the margins of an area, and scrolls them if they overflow it.
func (c *Context) Page(id any, area image.Rectangle, build func()) {
	s := c.scroll(id)
	for range 2 { // a second time only if the rows have shrunk from under the view
		first := len(c.shapes)
		c.Within(area, func() {
			c.free = c.Pad(area, Margin, 0).Sub(image.Pt(0, s.offset))
			build()
			s.content = c.free.Min.Y + s.offset - area.Min.Y
		})
		if s.offset <= max(0, s.content-area.Dy()) || c.event.Action != Rest {
			break
		}
		s.offset, c.shapes = max(0, s.content-area.Dy()), c.shapes[:first]
	}
	c.scrollBar(s, area)
}

// List scrolls through rows of one height in pixels, and lays out only those in view.
func (c *Context) List(id any, area image.Rectangle, count, height int, row func(i int, area image.Rectangle)) {
	s := c.scroll(id)
	s.content = count * height
	s.keepWithin(area)
	rows := area
	if s.content > area.Dy() {
		rows.Max.X -= c.Px(barWidth)
	}
	c.Within(rows, func() {
		for i := s.offset / height; i < count && i*height < s.offset+area.Dy(); i++ {
			top := rows.Min.Y + i*height - s.offset
			row(i, image.Rect(rows.Min.X, top, rows.Max.X, top+height))
		}
	})
	c.scrollBar(s, area)
}

// reveal brings a row of a list to the middle, unless it is in view.
func (s *scroll) reveal(area image.Rectangle, i, height int) {
	if top := i * height; top < s.offset || top+height > s.offset+area.Dy() {
		s.offset = top - (area.Dy()-height)/2
	}
}

func (s *scroll) keepWithin(area image.Rectangle) {
	s.offset = max(0, min(s.offset, s.content-area.Dy()))
}

// scrollBar follows the wheel and its own thumb. It comes after the rows, so that a list within them has the wheel first.
func (c *Context) scrollBar(s *scroll, area image.Rectangle) {
	hidden := s.content - area.Dy()
	if hidden <= 0 || area.Empty() {
		return
	}
	if c.event.Action == Scroll && c.over(area) {
		s.offset -= int(c.event.Steps * float32(c.Px(wheelStep)))
		c.event.Action = Move
	}
	track := CutRight(new(area), c.Px(barWidth))
	length := min(max(area.Dy()*area.Dy()/s.content, c.Px(28)), area.Dy()-1)
	travel := area.Dy() - length
	thumb := func() image.Rectangle {
		return image.Rect(track.Min.X, 0, track.Max.X, length).Add(image.Pt(0, track.Min.Y+s.offset*travel/hidden))
	}
	t := c.Sense(s, track)
	switch {
	case t.Dragged && c.event.Action == Press && t.At.In(thumb()):
		c.grip = t.At.Y - thumb().Min.Y
	case t.Dragged:
		c.grip = If(c.event.Action == Press, length/2, c.grip)
		s.offset = (t.At.Y - c.grip - track.Min.Y) * hidden / travel
	}
	s.keepWithin(area)
	c.Box(c.Pad(thumb(), 3, 3), If(t.Over || t.Held, Dim, Faint), 2)
}
