package ui

import (
	"image"

	"github.com/multum/multum/geom"
)

const itemHeight = 24

// menu is the open list of a choice. While there is one, no other widget feels the pointer.
type menu struct {
	id      any // nil if none is open
	under   image.Rectangle
	count   int
	name    func(i int) string
	chosen  int
	picked  bool // chosen is new, and its widget has yet to hear
	fresh   bool // it has not been shown yet
	offered bool // its widget is still on the screen
	showing bool // it is being laid out
}

// Choice is a row with a list that drops down.
func Choice[T ~int](c *Context, label string, chosen *T, count int, name func(T) string) bool {
	return ChoiceIn(c, c.Field(label), label, chosen, count, name)
}

// ChoiceIn is [Choice] with no label. What is chosen may lie outside the list, if name can tell of it.
func ChoiceIn[T ~int](c *Context, area image.Rectangle, id any, chosen *T, count int, name func(T) string) (changed bool) {
	m := &c.menu
	t := c.Sense(id, area)
	if t.Clicked {
		*m = menu{id: id, chosen: int(*chosen), fresh: true}
	}
	if m.id == id && m.picked {
		*chosen, changed = T(m.chosen), *chosen != T(m.chosen)
		*m = menu{}
	}
	if m.id == id {
		m.under, m.count, m.name, m.offered = area, count, func(i int) string { return name(T(i)) }, true
	}
	c.Box(area, If(t.Over || m.id == id, Hovered, Control), Corner)
	c.Icon(CutRight(&area, c.Px(24)), ChevronDown, Plain)
	CutLeft(&area, c.Px(8))
	c.Text(area, name(*chosen), Value)
	return changed
}

// Dismiss closes an open menu, and reports whether there was one.
func (c *Context) Dismiss() bool {
	open := c.menu.id != nil
	c.menu = menu{}
	return open
}

func (c *Context) showMenu() {
	m := &c.menu
	if !m.offered {
		c.Dismiss()
		return
	}
	box, height := c.menuBox(), c.Px(itemHeight)
	if c.event.Action == Press && !c.pointer.In(box) {
		c.Dismiss()
		c.held = m // the rest of this click is for nothing else
		return
	}
	list := box.Inset(c.Px(4))
	if m.fresh {
		m.fresh, c.scroll(m).offset = false, 0
		c.scroll(m).reveal(list, m.chosen, height)
	}
	c.Box(box.Inset(-c.Px(4)).Add(image.Pt(0, c.Px(2))), geom.Vec4{3: 0.45}, Corner+5)
	c.Box(box.Inset(-c.Px(1)), Hovered, Corner+2)
	c.Box(box, Rule, Corner+1)
	m.showing = true
	c.List(m, list, m.count, height, func(i int, row image.Rectangle) {
		type item int
		t := c.Sense(item(i), row)
		if t.Clicked {
			m.chosen, m.picked = i, true
		}
		if t.Over || i == m.chosen {
			c.Box(row, If(i == m.chosen, Selection, Hovered), Corner-1)
		}
		c.Text(c.Pad(row, 6, 0), m.name(i), Value)
	})
	m.showing = false
}

// menuBox lies under its widget, or as near to that as the window allows.
func (c *Context) menuBox() image.Rectangle {
	const mostItems = 18
	m, room := &c.menu, c.window.Inset(c.Px(6))
	height := min(min(m.count, mostItems)*c.Px(itemHeight)+2*c.Px(4), room.Dy())
	top := min(m.under.Max.Y+c.Px(4), room.Max.Y-height)
	return image.Rect(min(m.under.Min.X, m.under.Max.X-c.Px(160)), top, m.under.Max.X, top+height)
}
