package ui

import (
	"image"
	"slices"
)

const (
	treeRowHeight = 24
	treeIndent    = 14
)

// Branch is one item of a [Tree].
type Branch[T any] struct {
	Item   T
	Parent int // -1 for a root
	End    int // the branches after this one and before End lie under it
	depth  int
	closed bool
}

// Tree is a list whose rows fold. Showing it costs only the rows in view, however wide or deep it is.
type Tree[T any] struct {
	Branches []Branch[T] // each parent before its children

	rows   []int // the branches that are not folded away; nil when that must be worked out
	wanted int   // one more than a branch to scroll to
}

// NewTree returns a tree with every branch open.
func NewTree[T any](roots []T, children func(T) []T) *Tree[T] {
	type level struct {
		parent int
		left   []T
	}
	t := &Tree[T]{wanted: 1} // from the top, wherever the last tree was scrolled to
	for stack := []level{{-1, roots}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if len(top.left) == 0 {
			if top.parent >= 0 {
				t.Branches[top.parent].End = len(t.Branches)
			}
			stack = stack[:len(stack)-1]
			continue
		}
		item := top.left[0]
		top.left = top.left[1:]
		t.Branches = append(t.Branches, Branch[T]{Item: item, Parent: top.parent, depth: len(stack) - 1})
		stack = append(stack, level{len(t.Branches) - 1, children(item)})
	}
	return t
}

// Reveal opens the way to a branch, and scrolls to it when the tree is next shown.
func (t *Tree[T]) Reveal(branch int) {
	for i := t.Branches[branch].Parent; i >= 0; i = t.Branches[i].Parent {
		t.Branches[i].closed = false
	}
	t.rows, t.wanted = nil, branch+1
}

func (t *Tree[T]) listRows() {
	for i := 0; i < len(t.Branches); i = If(t.Branches[i].closed, t.Branches[i].End, i+1) {
		t.rows = append(t.rows, i)
	}
}

// Show lays out the rows in an area, and marks that of one branch. Row fills what lies right of a branch's arrow.
func (t *Tree[T]) Show(c *Context, area image.Rectangle, selected int, row func(branch int, area image.Rectangle)) {
	if t.rows == nil {
		t.listRows()
	}
	const id = "tree"
	rows, height, s := t.rows, c.Px(treeRowHeight), c.scroll(id)
	if i, found := slices.BinarySearch(rows, t.wanted-1); found {
		s.reveal(area, i, height)
	}
	t.wanted, s.content = 0, len(rows)*height
	s.keepWithin(area)
	shallowest, indent := t.indentation(c, area, rows[s.offset/height:min(len(rows), (s.offset+max(0, area.Dy()))/height+1)])
	c.List(id, area, len(rows), height, func(i int, area image.Rectangle) {
		b := &t.Branches[rows[i]]
		if rows[i] == selected || c.over(area) && c.held == nil {
			c.Box(area, If(rows[i] == selected, Selection, Rule), Corner-1)
		}
		CutLeft(&area, int(float32(b.depth-shallowest)*indent))
		if arrow := CutLeft(&area, c.Px(18)); b.End > rows[i]+1 {
			touch := c.Sense(b, arrow)
			if touch.Clicked {
				b.closed, t.rows = !b.closed, nil
			}
			c.Icon(arrow, If(b.closed, ChevronRight, ChevronDown), If(touch.Over, Bright, Dim))
		}
		row(rows[i], area)
	})
}

// indentation keeps the names of a deep tree in view: it leaves out the levels that all the rows share, then narrows the rest.
func (t *Tree[T]) indentation(c *Context, area image.Rectangle, rows []int) (shallowest int, pixels float32) {
	shallowest, deepest := len(t.Branches), 0
	for _, i := range rows {
		shallowest, deepest = min(shallowest, t.Branches[i].depth), max(deepest, t.Branches[i].depth)
	}
	room := area.Dx() * 2 / 5
	if deepest*c.Px(treeIndent) <= room {
		shallowest = 0
	}
	return shallowest, min(float32(c.Px(treeIndent)), float32(room)/float32(max(1, deepest-shallowest)))
}
