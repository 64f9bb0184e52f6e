package tests

import (
	"encoding/json"
	"errors"
	"fmt"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/scenetest"
)

// boxModel is an OBJ file of a box, each of whose corners has gone through place.
func boxModel(place func(x, y, z float64) [3]float64) (text string) {
	for corner := range 8 {
		p := place([]float64{-1, 2}[corner&1], []float64{-3, 4}[corner>>1&1], []float64{0, 5}[corner>>2])
		text += fmt.Sprintf("v %f %f %f\n", p[0], p[1], p[2])
	}
	return text + "s off\nf 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n"
}

// farBox has +Z up, and stands round the point 500000, 6000000 on the map.
var farBox = boxModel(func(x, y, z float64) [3]float64 { return [3]float64{x + 500000, y + 6000000, z} })

// movingTriangle is triangleModel, whose corners are also the keys of a move: from 0, by 1 in X, to 1 in Y, over two seconds.
var movingTriangle = strings.NewReplacer(
	`"nodes": [{"mesh": 0}],`, `"nodes": [{"mesh": 0}], "animations": [{"name": "slide", "samplers": [{"input": 1, "output": 0}],
		"channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}],`,
	`"VEC3"}]`, `"VEC3"}, {"bufferView": 1, "componentType": 5126, "count": 3, "type": "SCALAR"}]`,
	`"byteLength": 36}],`, `"byteLength": 36}, {"buffer": 1, "byteLength": 12}],`,
	`AAAA"}]`, `AAAA"}, {"byteLength": 12, "uri": "data:application/octet-stream;base64,AAAAAAAAgD8AAABA"}]`,
).Replace(triangleModel)

func (s *shell) render(args string) outcome {
	s.t.Helper()
	return s.must("viewer", strings.Fields("render --validate --sky-shadows=off --aa=none "+args)...)
}

func (s *shell) wantFiles(pattern string, want ...string) {
	s.t.Helper()
	got, _ := filepath.Glob(filepath.Join(s.folder, pattern))
	for i := range got {
		got[i] = filepath.Base(got[i])
	}
	if !slices.Equal(got, want) {
		s.t.Fatalf("the files are %v, want %v", got, want)
	}
}

// covered returns the box round the pixels that are not clear.
func (s *shell) covered(name string) geom.Box {
	picture, box := loadPicture(s.t, s.folder, name), geom.EmptyBox()
	for i := range picture.Width * picture.Height {
		if x, y := i%picture.Width, i/picture.Width; picture.At(0, 0, x, y)[3] > 0 {
			box = box.Union(geom.BoxAround(geom.Vec3{float32(x), float32(y)}))
		}
	}
	return box
}

func TestATurntableGoesRoundTheUpAxisFromTheEye(t *testing.T) {
	s := newShell(t)
	s.write("site/far.obj", farBox)
	s.write("upright.obj", boxModel(func(x, y, z float64) [3]float64 { return [3]float64{x + 500000, z, -y - 6000000} }))
	const common = " --size=33x33 --fov=70 --ground=grid --env-blur=0.5 --env-rotation=40 --aov=depth"
	s.render("site --up z --eye=500010,6000000,2 --target=500000,6000000,2 --turntable --frames 4 -o turn.exr" + common)
	for i, want := range []float32{8, 6, 9, 7} { // from +X, +Y, -X and -Y
		if got := loadPicture(t, s.folder, fmt.Sprintf("turn-%04d.depth.exr", i+1)).At(0, 0, 16, 16)[0]; math.Abs(float64(got-want)) > 0.01 {
			t.Errorf("in frame %d the box is %v away, want %v", i+1, got, want)
		}
	}
	s.render("upright.obj --eye=499990,2,-6000000 --target=500000,2,-6000000 -o behind.exr" + common)
	third, behind := loadPicture(t, s.folder, "turn-0003.exr"), loadPicture(t, s.folder, "behind.exr")
	for i := range 33 * 33 {
		if a, b := third.At(0, 0, i%33, i/33), behind.At(0, 0, i%33, i/33); a.Vec3().Sub(b.Vec3()).Length() > 0.02 {
			t.Fatalf("pixel %d is %v in the third frame, and %v in one picture of a box that was upright already", i, a, b)
		}
	}
}

func TestATurntableKeepsTheWholeModelInView(t *testing.T) {
	s := newShell(t)
	s.write("long.obj", boxModel(func(x, y, z float64) [3]float64 { return [3]float64{x, y, 6 * z} }))
	s.render("long.obj --up -y --turntable --size=40x40 --background=transparent --view=normal -o turn.png")
	all := geom.EmptyBox()
	for i := range 36 {
		all = all.Union(s.covered(fmt.Sprintf("turn-%04d.png", i+1)))
	}
	if all.Min[0] < 1 || all.Max[0] > 38 || all.Size()[0] < 30 {
		t.Errorf("the model sweeps over %v of 40 pixels", all)
	}
}

func TestFramesCoverAnAnimationWithASteadyCamera(t *testing.T) {
	s := newShell(t)
	s.write("slide.gltf", movingTriangle)
	const common = " --size=40x40 --background=transparent --aov=normal"
	s.render("slide.gltf --frames 4 --eye=1,1,2 --target=1,1,0 --fov=90 -o f.png" + common)
	s.wantFiles("f-*[24].*", "f-0002.normal.png", "f-0002.png", "f-0004.normal.png", "f-0004.png")
	for i, moved := range []geom.Vec2{{0, 0}, {0.5, 0}, {1, 0}, {0.5, 0.5}} { // a unit is ten pixels
		for _, kind := range []string{"", ".normal"} {
			if got := s.covered(fmt.Sprintf("f-%04d%s.png", i+1, kind)); got.Min[0] != 10+10*moved[0] || got.Max[1] != 29-10*moved[1] {
				t.Errorf("frame %d%s covers %v, want a move of %v", i+1, kind, got, moved)
			}
		}
	}
	s.render("slide.gltf --frames 2 -o g.png" + common)
	if first, second := s.covered("g-0001.png"), s.covered("g-0002.png"); first.Min[0] < 1 || second.Max[0] > 38 || second.Min[0] < first.Min[0]+15 {
		t.Errorf("the triangle goes from %v to %v, and should cross the picture", first, second)
	}
	s.write("still.gltf", triangleModel)
	if got := s.render("still.gltf --frames 2 -o h.png" + common); !strings.Contains(got.stderr, "--turntable") {
		t.Errorf("frames of a still model said %q", got.stderr)
	}
	if got := s.render("slide.gltf --voxels 4 --frames 2 -o v.png --size=8x8 --view=normal"); !strings.Contains(got.stderr, "--turntable") {
		t.Errorf("frames of a model that voxels have frozen said %q", got.stderr)
	}
}

func TestAJPEGIsWhiteWhereAPNGIsClear(t *testing.T) {
	s := newShell(t)
	s.write("red.toml", redQuad)
	got := s.render("red.toml -o a.JPG --size=64x32 --eye=-1,0,1 --target=-1,0,0 --fov=90 --tonemap=none --background=transparent")
	if file, _ := os.ReadFile(filepath.Join(s.folder, "a.JPG")); !strings.HasPrefix(string(file), "\xff\xd8\xff") || !strings.Contains(got.stderr, "white") {
		t.Errorf("the file starts with %.4q, and the viewer said %q", file, got.stderr)
	}
	picture := loadPicture(t, s.folder, "a.JPG")
	for want, got := range map[geom.Vec3]geom.Vec4{
		{1, 1, 1}: picture.At(0, 0, 8, 16), {0.5, 0, 0}: picture.At(0, 0, 40, 16),
	} {
		if got.Vec3().Sub(want).Length() > 0.01 {
			t.Errorf("a pixel is %v, want %v", got, want)
		}
	}
}

func TestInfoNeedsNoDevice(t *testing.T) {
	s := newShell(t)
	s.env = append(s.env, "VK_DRIVER_FILES=none.json", "VK_ICD_FILENAMES=none.json")
	s.write("slide.gltf", movingTriangle)
	s.write("box/box.obj", "mtllib box.mtl\nusemtl \x1b[31mpaint\nvt 0 0\n"+farBox)
	s.write("box/box.mtl", "newmtl \x1b[31mpaint\nmap_Kd color.png")
	s.write("box/color.png", scenetest.PNG(4, color.NRGBA{R: 255, A: 255}))
	s.write("twice.toml", "version = 1\nobjects = [{ model = 'box/box.obj' }, { model = 'box/box.obj' }, { model = 'box/box.obj', visible = false }]")
	s.write("part.stl", "solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 2 3\nendloop\nendfacet\nendsolid")
	type described struct {
		Triangles  int
		Textures   []struct{ Width, Bytes int }
		Animations []struct{ Seconds float64 }
		Bounds     struct{ Min, Max [3]float64 }
		Memory     struct{ Textures int }
	}
	const box = `"textures": [{"width": 4, "bytes": 84}], "memory": {"textures": 84}, "bounds": {"min": [499999, 5999997, 0], "max": [500002, 6000004, 5]}}`
	for input, wantText := range map[string]string{
		"slide.gltf": `{"triangles": 1, "animations": [{"seconds": 2}], "bounds": {"max": [1, 1, 0]}}`,
		"part.stl":   `{"triangles": 1, "bounds": {"max": [1, 2, 3]}}`,
		"box":        `{"triangles": 12, ` + box,
		"twice.toml": `{"triangles": 24, ` + box,
	} {
		var got, want described
		if err := errors.Join(json.Unmarshal([]byte(s.must("viewer", "info", input, "--json").stdout), &got), json.Unmarshal([]byte(wantText), &want)); err != nil {
			t.Fatal(err)
		}
		scenetest.Near(t, input, got, want)
	}
	text := strings.Join(strings.Fields(s.must("viewer", "info", "box").stdout), " ")
	if !strings.Contains(text, "triangles 12") || !strings.Contains(text, "499999,5999997,0 to 500002,6000004,5") || strings.Contains(text, "\x1b") {
		t.Errorf("the text is %q", text)
	}
}
