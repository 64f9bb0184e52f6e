package interactive

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window/input"
)

func TestSiblingsInEachLayout(t *testing.T) {
	// A star marks the input among the siblings.
	for name, c := range map[string]struct{ files, input, want string }{
		"loose":   {"m10.glb m2.STL M1.obj M1.mtl a.png .hidden.glb Cargo.toml", "m2.STL", "M1.obj *m2.STL m10.glb"},
		"alone":   {"a.glb a.png", "a.glb", ""},
		"formats": {"a.obj a.glb", "a.obj", "a.glb *a.obj"},
		"a folder each": {"b/scene.gltf b/textures/x.png a/scene.gltf c/c.obj c/c.glb d/source/d.ply e.stl f/notes.txt", "b/scene.gltf",
			"a/scene.gltf *b/scene.gltf c/c.glb d/source/d.ply e.stl"},
		"one of its formats": {"a/a.glb a/a.obj b/b.glb", "a/a.obj", "*a/a.obj b/b.glb"},
		"its folder":         {"a/a.glb a/a.png b/b.glb", "b", "a/a.glb *b/b.glb"},
		"a folder of them":   {"all/a/a.glb all/b/b.glb", "all", "*all/a/a.glb all/b/b.glb"},
		"two in a folder":    {"a/a.glb a/a2.glb b/b.glb", "a/a.glb", "*a/a.glb a/a2.glb"},
		"Khronos's samples": {"Box/glTF/Box.gltf Box/glTF-Binary/Box.glb Duck/glTF/Duck.gltf Duck/glTF-Draco/Duck.gltf", "Box/glTF-Binary/Box.glb",
			"*Box/glTF-Binary/Box.glb Duck/glTF/Duck.gltf"},
		"textures":        {"a.png b.ktx2 c.glb", "b.ktx2", "a.png *b.ktx2"},
		"folders of maps": {"bark/c.png rock/c.jpg empty/notes.txt", "rock", "bark *rock"},
		"scenes":          {"a.toml b.toml c.glb", "a.toml", "*a.toml b.toml"},
		"no extension":    {"download a.glb", "download", "a.glb *download"},
	} {
		root := filepath.Join(t.TempDir(), "root")
		for file := range strings.FieldsSeq(c.files) {
			path := filepath.Join(root, file)
			if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil || os.WriteFile(path, nil, 0o666) != nil {
				t.Fatal("cannot write ", path)
			}
		}
		found := siblingsOf(filepath.Join(root, c.input))
		for i, path := range found.inputs {
			if found.inputs[i] = filepath.ToSlash(path[len(root)+1:]); i == found.at {
				found.inputs[i] = "*" + found.inputs[i]
			}
		}
		if got := strings.Join(found.inputs, " "); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
	if demos := siblingsOf("demo:torus"); len(demos.inputs) < 10 || demos.inputs[demos.at] != "demo:torus" {
		t.Errorf("demos: %+v", demos)
	}
}

func TestSteppingGoesRoundAndPastABrokenModel(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	d.write("torn.obj", "v 0 0 0\nf 1 2 9\n")
	d.write("under.obj", square)
	d.show(d.writeSquare())
	d.keys("t")
	for _, step := range []struct{ key, title, place string }{
		{".", "Error - square.obj", "2 of 3"}, {".", "under.obj", "3 of 3"}, {".", "square.obj", "1 of 3"}, {",", "under.obj", "3 of 3"},
	} {
		if d.keys(step.key); d.title != step.title+titleSuffix || d.siblings.String() != step.place {
			t.Errorf("%q, %v; want %+v", d.title, d.siblings, step)
		}
	}
	d.wantStatus("Tone map\taces, +0.0 EV")
	d.wantLeftEdge("after stepping", 20, red)
	d.keys(",", ",", "t") // while the model is on its way
	d.wantStatus("Tone map\tnone, +0.0 EV")
}

func TestSteppingKeepsWhatTheUserChoseAndNotWhatASceneDid(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	plain := d.First.Options
	d.First.Options = func(s *scene.Scene) (renderer.Options, error) {
		options, err := plain(s)
		options.Denoise = len(s.Nodes[0].Mesh.Primitives[0].Positions) == 3 // as a scene file may wish
		return options, err
	}
	d.Dropped = d.First
	d.write("triangle.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
	d.show(d.writeSquare())
	step := func(what string, want bool) {
		t.Helper()
		if d.keys("."); d.scene().options.Denoise != want {
			t.Errorf("%s: denoising is %v", what, !want)
		}
	}
	step("a scene that asks for it", true)
	step("one that does not", false)
	d.scene().set(func(o *renderer.Options) string { o.Denoise = true; return "" })
	step("chosen", true)
	step("chosen two scenes ago", true)
}

func TestEscapeClosesWhatIsOnTopBeforeItQuits(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	d.write("torn.obj", "v 0 0 0\nf 1 2 9\n")
	d.show(d.writeSquare())
	d.keys(".")
	if d.keys("h", "Escape"); d.showHelp || d.loadError == nil {
		t.Error("the first did not close the list of keys alone")
	}
	if d.keys("Escape"); d.loadError != nil || d.title != "square.obj - Multum" || d.quit.Load() {
		t.Errorf("the second left the error %v in %q, or quit", d.loadError, d.title)
	}
	if d.keys("Escape"); !d.quit.Load() {
		t.Error("the third did not quit")
	}
}

func TestAScenesImageOpensInTheInspectorAndTheSceneWaits(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	model := d.writeSquare()
	d.save("other.png", solid(1, 1, texture.RGBA8, geom.Vec4{0.74, 0.68, 0, 1}))
	d.write("square.mtl", "newmtl m\nKd 1 1 1\nmap_Kd paint.png\nnorm other.png\n")
	d.show(model)
	d.drag(input.Middle, 7, 0)
	waiting := d.scene()
	material := waiting.scene.Nodes[0].Mesh.Primitives[0].Material

	d.inspectImage(material.BaseColorMap.Image)
	d.do()
	d.wantPixel("the colour map", 15, 24, red)
	d.inspectImage(material.NormalMap.Image)
	d.keys()
	d.wantPixel("a normal map, given its Z", 15, 24, rgb{189, 173, 229})
	if d.title != "other.png in square.obj - Multum" {
		t.Errorf("the title is %q", d.title)
	}
	if d.keys("Escape"); d.view != waiting || d.quit.Load() || d.title != "square.obj - Multum" {
		t.Errorf("Esc gave %q", d.title)
	}
	d.wantLeftEdge("back again", 27, red)

	d.inspectImage(&scene.Image{Procedural: &texture.Procedural{Pattern: texture.PatternChecker, Size: 16}})
	d.do()
	d.wantStatus("Size\t16x16")
	d.keys("F5")
	d.wantLeftEdge("reloaded from the inspector", 27, red)
	d.inspectImage(material.BaseColorMap.Image) // closing must release both views
	d.do()
}

func TestACamerasTextureOpensInTheInspector(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	camera := &scene.Node{Camera: &scene.Camera{}, Translation: geom.Vec3{0, 0, -1}} // it sees only the white sky
	monitor := &scene.Image{Name: "monitor", View: &scene.CameraView{Camera: camera, Width: 8, Height: 4}}
	options := d.First.Options
	d.First.Options = func(s *scene.Scene) (renderer.Options, error) {
		s.Nodes[0].Mesh.Primitives[0].Material.BaseColorMap.Image = monitor
		s.Nodes = append(s.Nodes, camera)
		return options(s)
	}
	d.show(d.writeSquare())
	d.inspectImage(monitor)
	d.do()
	d.wantStatus("Size\t8x4")
	d.wantPixel("the sky", 32, 24, rgb{255, 255, 255})
}
