package ui

import (
	"fmt"
	"image"
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/overlay"
)

var window = image.Rect(0, 0, 300, 240)

// user works some widgets.
type user struct {
	Context
	t     testing.TB
	build func()
}

func (u *user) do(action Action, at image.Point) (changed bool) {
	return u.Run(window, Event{Action: action, At: at}, u.build)
}

func (u *user) click(at image.Point) {
	u.do(Press, at)
	u.do(Release, at)
}

func (u *user) turnWheel(steps float32) {
	u.Run(window, Event{Action: Scroll, At: image.Pt(150, 120), Steps: steps}, u.build)
}

// find returns where a text was last drawn.
func (u *user) find(text string) image.Rectangle {
	u.t.Helper()
	u.do(Rest, image.Point{})
	for _, s := range slices.Backward(u.Shapes()) {
		if s.Text == text {
			return s.Area.Intersect(s.Clip)
		}
	}
	u.t.Fatalf("%q is not on the screen", text)
	return image.Rectangle{}
}

func (u *user) clickOn(text string) { u.click(overlay.Center.Of(u.find(text))) }

func TestAButtonNeedsBothEndsOfAClick(t *testing.T) {
	u, clicks, on, off := &user{t: t}, 0, image.Pt(10, 10), image.Pt(10, 200)
	u.build = func() { clicks += If(u.Button(u.Row(RowHeight), "Go", false), 1, 0) }
	for _, ends := range [][2]image.Point{{on, off}, {off, on}, {on, on}} {
		u.do(Press, ends[0])
		u.do(Release, ends[1])
	}
	if clicks != 1 {
		t.Errorf("%d clicks, want 1", clicks)
	}
	if u.do(Move, on.Add(image.Pt(5, 5))) || !u.do(Move, off) {
		t.Error("only leaving the button should change its look")
	}
}

func TestASliderFollowsADragAnywhere(t *testing.T) {
	u, value := &user{t: t}, float32(7)
	u.build = func() { u.Slider("Gain", &value, Range{Min: -1, Max: 3, Rest: 2}) }
	if u.find("7.00"); value != 7 {
		t.Errorf("showing it made the value %v", value)
	}
	u.do(Press, image.Pt(178, 14)) // its knob travels from 108 to 248
	for x, want := range map[int]float32{-500: -1, 178: 1, 213: 2, 900: 3} {
		if u.do(Move, image.Pt(x, 999)); value != want {
			t.Errorf("at %d it is %v, want %v", x, value, want)
		}
	}
	u.do(Release, image.Point{})
	u.Run(window, Event{Action: Press, At: image.Pt(110, 14), Double: true}, u.build)
	if u.do(Move, image.Pt(111, 14)); value != 2 {
		t.Errorf("after a double click it is %v, want 2", value)
	}
}

func TestAnOpenMenuTakesThePointer(t *testing.T) {
	u, chosen, on := &user{t: t}, 5000, false
	u.build = func() {
		Choice(&u.Context, "Pick", &chosen, 10000, func(i int) string { return fmt.Sprint("item ", i) })
		u.Switch("Under", &on)
	}
	under := overlay.Center.Of(u.find("Under"))
	u.clickOn("item 5000")
	if u.click(under); on || u.Busy() || chosen != 5000 {
		t.Errorf("a click outside should only close it: switch %v, busy %v, chosen %d", on, u.Busy(), chosen)
	}
	u.clickOn("item 5000")
	u.turnWheel(-4) // ten items
	if u.clickOn("item 5012"); chosen != 5012 || on || u.Busy() {
		t.Errorf("chosen %d, switch %v, busy %v", chosen, on, u.Busy())
	}
}

func TestAPageScrollsAndHidesWhatIsOutside(t *testing.T) {
	u, rows, clicked := &user{t: t}, 40, -1
	u.build = func() {
		u.Page("page", image.Rect(0, 50, 300, 240), func() {
			for i := range rows {
				clicked = If(u.Button(u.Row(20), fmt.Sprint(i), false), i, clicked)
			}
		})
	}
	u.turnWheel(-1)
	if u.click(image.Pt(100, 45)); clicked != -1 {
		t.Errorf("row %d took a click above the page", clicked)
	}
	if u.click(image.Pt(100, 55)); clicked != 3 {
		t.Errorf("row %d is at the top, want 3", clicked)
	}
	u.do(Press, image.Pt(295, 80))
	u.do(Move, image.Pt(0, 5000))
	if u.do(Release, image.Point{}); u.find("39").Max.Y != 240 {
		t.Errorf("after dragging the bar the last row is at %v", u.find("39"))
	}
	if rows = 2; u.find("0").Min.Y != 50 {
		t.Error("a page that shrank stayed scrolled")
	}
}

func TestHSVMatchesKnownColours(t *testing.T) {
	for codes, want := range map[uint32]geom.Vec3{
		0xff0000: {0, 1, 1}, 0x00ff00: {1.0 / 3, 1, 1}, 0xff00ff: {5.0 / 6, 1, 1}, 0x336699: {210.0 / 360, 2.0 / 3, 0.6}, 0x333333: {0, 0, 0.2},
	} {
		color := hex(codes).Vec3()
		if hsv := toHSV(color); hsv.Sub(want).Length() > 1e-4 || fromHSV(want).Sub(color).Length() > 1e-4 {
			t.Errorf("%06x is %v, want %v; back again it is %v", codes, hsv, want, fromHSV(want))
		}
	}
}

func TestAColourKeepsItsHueThroughBlack(t *testing.T) {
	u, editor, color := &user{t: t}, new(ColorEditor), geom.Vec3{0, 0, 1}
	u.build = func() { editor.Row(&u.Context, "Tint", &color) }
	u.clickOn("#0000FF")
	y := overlay.Center.Of(u.find("   Value")).Y
	u.click(image.Pt(103, y))
	u.find("#000000")
	u.click(image.Pt(252, y))
	u.find("#0000FF")
}

const manyNodes = 100_000

// numberTrees are trees of the numbers below manyNodes.
var numberTrees = map[string]func(int) []int{
	"wide": func(n int) (children []int) {
		for i := 1; n == 0 && i < manyNodes; i++ {
			children = append(children, i)
		}
		return children
	},
	"deep": func(n int) []int { return If(n+1 < manyNodes, []int{n + 1}, nil) },
}

func treeUser(t testing.TB, children func(int) []int) (*user, *Tree[int]) {
	u, tree := &user{t: t}, NewTree([]int{0}, children)
	u.build = func() {
		tree.Show(&u.Context, window, -1, func(branch int, row image.Rectangle) {
			u.Text(row, fmt.Sprint("node ", tree.Branches[branch].Item), Value)
		})
	}
	return u, tree
}

func TestAHugeTreeLaysOutOnlyWhatIsInView(t *testing.T) {
	for name, children := range numberTrees {
		u, tree := treeUser(t, children)
		if u.click(image.Pt(8, 12)); len(u.Shapes()) > 3 {
			t.Errorf("%s: %d shapes with its root folded", name, len(u.Shapes()))
		}
		tree.Reveal(77_777)
		if at := u.find("node 77777"); at.Min.X > 150 || len(u.Shapes()) > 30 {
			t.Errorf("%s: the node is at %v, among %d shapes", name, at, len(u.Shapes()))
		}
		u.turnWheel(-1e6)
		u.find("node 99999")
	}
}
