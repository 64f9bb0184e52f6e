package panel

import (
	"fmt"
	"image"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/window/input"
)

func TestThePictureMakesRoom(t *testing.T) {
	for _, c := range []struct {
		window image.Point
		scale  float32
		hidden bool
		want   int
	}{{image.Pt(1280, 720), 1, false, 950}, {image.Pt(2560, 1440), 2, false, 1900}, {image.Pt(1280, 720), 1, true, 1280}, {image.Pt(500, 300), 1, false, 250}, {image.Pt(400, 300), 1, false, 400}} {
		p := Panel{Hidden: c.hidden}
		if got := p.Fit(c.window, c.scale); got != image.Pt(c.want, c.window.Y) {
			t.Errorf("%+v: the picture is %v", c, got)
		}
	}
}

func TestADragStaysWhereItBegan(t *testing.T) {
	u := newUser(t, &scene.Scene{})
	picture, blank := image.Pt(100, 100), image.Pt(1100, 600)
	for _, ends := range [][2]image.Point{{picture, u.find("Light")}, {blank, picture}} {
		for i, kind := range []input.Kind{input.Press, input.Move, input.Release, input.Click} {
			if taken, _ := u.send(kind, ends[min(i, 1)], []input.Button{input.Left, input.NoButton}[i/2]); taken != (ends[0] == blank) {
				t.Errorf("from %v, event %d: taken is %v", ends[0], i, taken)
			}
		}
	}
	if u.section != 0 {
		t.Error("an orbit that ended on a tab opened it")
	}
}

// oddScene has something for every section, all under one name.
func oddScene(name string) *scene.Scene {
	m := namedMaterial(name)
	m.BaseColorMap.Image = &scene.Image{Name: name}
	node := meshNode(name, m, &scene.Node{Name: name, Camera: new(scene.Camera)}, meshNode(name, nil))
	return &scene.Scene{
		Nodes: []*scene.Node{node}, Variants: []string{name, name}, Environment: scene.Environment{Path: name},
		Volumes: []*scene.Volume{{Name: name, Density: 1, Grids: &scene.VolumeGrids{}}}, Emitters: []*scene.Emitter{{Name: name}},
		Animations: []*scene.Animation{{Name: name, Channels: []scene.AnimationChannel{{Node: node, Times: []float32{0, 2}}}}, {Name: name}},
	}
}

func TestHoveringChangesNothingButThePanel(t *testing.T) {
	u := newUser(t, oddScene("name"))
	for u.section = range sections {
		for y := 0; y < 900; y += 9 {
			u.send(input.Move, image.Pt(960+y%310, y), input.NoButton)
		}
		if changes := u.TakeChanges(); !reflect.DeepEqual(changes, Changes{}) {
			t.Errorf("%s: %+v", sections[u.section].name, changes)
		}
	}
}

func TestAnyUseAtAnySizeStaysInTheWindow(t *testing.T) {
	names := []string{"", " ", "#3", "\x00\n\t\x1b[31m", "\xff\xfe", "模型", "%s%d", strings.Repeat("long", 1<<16), strings.Repeat("\u0301", 1<<16)}
	rapid.Check(t, func(r *rapid.T) {
		u := newUser(t, oddScene(rapid.SampledFrom(names).Draw(r, "name")))
		u.SetTextures(map[*scene.Image]renderer.Texture{u.materials[0].BaseColorMap.Image: {Memory: 1}})
		u.section, u.ShowFigures = rapid.IntRange(0, len(sections)-1).Draw(r, "section"), rapid.Bool().Draw(r, "figures")
		scale := rapid.SampledFrom([]float32{1, 1.25, 2}).Draw(r, "scale")
		window := image.Pt(int(scale*rapid.Float32Range(470, 1000).Draw(r, "width")), int(scale*rapid.Float32Range(270, 700).Draw(r, "height")))
		u.Fit(window, scale)
		for range 25 {
			at := image.Pt(window.X-rapid.IntRange(0, u.Px(340)).Draw(r, "x"), rapid.IntRange(0, window.Y).Draw(r, "y"))
			u.drag(at, at)
			u.Handle(input.Event{Kind: input.Scroll, At: geom.Vec2{float32(at.X), float32(at.Y)}, Steps: float32(at.X%5 - 2)}, u.content())
			for _, s := range u.Paint(u.content()) {
				if !s.Clip.In(u.window) || len(s.Text) > 2000 || s.Text != "" && s.Area.Max.X > window.X {
					r.Fatalf("shape %.200v", s)
				}
			}
		}
	})
}

// BenchmarkScrolling is one turn of the wheel and the layout of the frame that shows it.
func BenchmarkScrolling(b *testing.B) {
	for _, c := range []struct {
		name         string
		nodes, depth int
	}{{"100", 100, 1}, {"100000 wide", 100_000, 1}, {"100000 deep", 100_000, 100_000}} {
		b.Run(c.name, func(b *testing.B) {
			s, shared := new(scene.Scene), meshNode("", nil).Mesh
			var last *scene.Node
			for i := range c.nodes {
				node := &scene.Node{Name: fmt.Sprint("Part_", i), Mesh: shared}
				if i%c.depth == 0 {
					s.Nodes = append(s.Nodes, node)
				} else {
					last.Children = []*scene.Node{node}
				}
				last = node
			}
			u := newUser(b, s)
			u.Select(u.tree.Branches[c.nodes/2].Item, nil)
			var shapes []overlay.Shape
			for steps := float32(1); b.Loop(); steps = -steps {
				u.Handle(input.Event{Kind: input.Scroll, At: geom.Vec2{1100, 400}, Steps: steps}, u.content())
				shapes = u.Paint(u.content())
			}
			b.ReportMetric(float64(len(shapes)), "shapes")
		})
	}
}
