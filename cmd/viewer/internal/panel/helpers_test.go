package panel

import (
	"image"
	"slices"
	"testing"
	"time"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/window/input"
)

// user works the panel of a window that is 1280×900, by the words on it.
type user struct {
	Panel
	*Stage
	t testing.TB
}

func newUser(t testing.TB, s *scene.Scene) *user {
	u := &user{Stage: NewStage(s, new(renderer.Options), &Clock{Speed: 1}, SkyEdit{}), t: t}
	u.Fit(image.Pt(1280, 900), 1)
	return u
}

func (u *user) content() Content {
	return Content{Title: "model.glb", Stage: u.Stage, Figures: slices.Repeat([]string{"Figure\tvalue"}, 15)}
}

func (u *user) send(kind input.Kind, at image.Point, held input.Button) (taken, changed bool) {
	return u.Handle(input.Event{Kind: kind, At: geom.Vec2{float32(at.X), float32(at.Y)}, Button: input.Left, Held: held}, u.content())
}

func (u *user) drag(from, to image.Point) {
	u.pressedAt = time.Time{}
	u.send(input.Press, from, input.Left)
	u.send(input.Move, to, input.Left)
	u.send(input.Release, to, input.NoButton)
}

func (u *user) doubleClick(at image.Point) {
	u.drag(at, at)
	u.pressedAt = time.Now().Add(time.Hour) // however slow the machine
	u.send(input.Press, at, input.Left)
	u.send(input.Release, at, input.NoButton)
}

// find returns the middle of the last shape with a text or an icon.
func (u *user) find(what any) image.Point {
	u.t.Helper()
	for _, s := range slices.Backward(u.Paint(u.content())) {
		if what == s.Text || what == s.Icon {
			return overlay.Center.Of(s.Area)
		}
	}
	u.t.Fatalf("%v is not on the panel", what)
	return image.Point{}
}

func (u *user) click(each ...any) {
	u.t.Helper()
	for _, what := range each {
		at := u.find(what)
		u.drag(at, at)
	}
}

// control returns a point of what lies beside a label.
func (u *user) control(label string) image.Point {
	u.t.Helper()
	return image.Pt(1150, u.find(label).Y)
}

func (u *user) choose(label, item string) {
	u.t.Helper()
	u.drag(u.control(label), u.control(label))
	u.click(item)
}

// slide drags a slider to its left or its right end.
func (u *user) slide(label string, end int) {
	u.t.Helper()
	u.drag(u.control(label), u.control(label).Add(image.Pt(1000*end, 0)))
}

func meshNode(name string, m *scene.Material, children ...*scene.Node) *scene.Node {
	return &scene.Node{Name: name, Mesh: &scene.Mesh{Primitives: []*scene.Primitive{{Material: m}}}, Children: children}
}

func namedMaterial(name string) *scene.Material {
	m := scene.NewMaterial()
	m.Name = name
	return m
}
