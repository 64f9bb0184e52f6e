package ui

import "image"

// Within lays out rows from the top of an area, and clips them to it.
func (c *Context) Within(area image.Rectangle, build func()) {
	clip, free := c.clip, c.free
	c.clip, c.free = area.Intersect(clip), area
	build()
	c.clip, c.free = clip, free
}

// Row takes the next row, some units high.
func (c *Context) Row(units float32) image.Rectangle { return c.Take(c.Px(units)) }

// Take takes the next row, some pixels high.
func (c *Context) Take(height int) image.Rectangle {
	row := c.free
	row.Max.Y = row.Min.Y + height
	c.free.Min.Y = row.Max.Y
	return row
}

// Room returns the width of a row, and the height that is left before rows must be scrolled to.
func (c *Context) Room() image.Point { return c.free.Size() }

// CutLeft takes some pixels off the left of an area, and returns them.
func CutLeft(area *image.Rectangle, width int) image.Rectangle {
	cut := *area
	cut.Max.X = min(cut.Min.X+width, cut.Max.X)
	area.Min.X = cut.Max.X
	return cut
}

// CutRight is [CutLeft] for the right.
func CutRight(area *image.Rectangle, width int) image.Rectangle {
	cut := *area
	cut.Min.X = max(cut.Max.X-width, cut.Min.X)
	area.Max.X = cut.Min.X
	return cut
}

// Column returns the i-th of n equal columns of an area, with a gap of some pixels between them.
func Column(area image.Rectangle, i, n, gap int) image.Rectangle {
	width := area.Dx() + gap
	return image.Rect(area.Min.X+width*i/n, area.Min.Y, area.Min.X+width*(i+1)/n-gap, area.Max.Y)
}

// Centered returns a rectangle about a point.
func Centered(middle image.Point, width, height int) image.Rectangle {
	return image.Rect(0, 0, width, height).Add(middle.Sub(image.Pt(width/2, height/2)))
}

// Pad shrinks an area by some units at its sides, and at its top and bottom.
func (c *Context) Pad(area image.Rectangle, x, y float32) image.Rectangle {
	by := image.Pt(c.Px(x), c.Px(y))
	return image.Rectangle{Min: area.Min.Add(by), Max: area.Max.Sub(by)}
}

// Grid takes rows for count cells that are at least some units wide. A cell is as high as
// aspect times its width, and a caption's line more.
func (c *Context) Grid(count int, narrowest, aspect float32, cell func(i int, picture, caption image.Rectangle)) {
	gap := c.Px(6)
	across := max(1, (c.Room().X+gap)/(c.Px(narrowest)+gap))
	height := int(aspect * float32((c.Room().X+gap)/across-gap))
	for first := 0; first < count; first += across {
		pictures, captions := c.Take(height), c.Row(22)
		for i := first; i < min(first+across, count); i++ {
			cell(i, Column(pictures, i-first, across, gap), Column(captions, i-first, across, gap))
		}
	}
}
