package load_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/load"
	"github.com/multum/multum/scene/shape"
)

func ExampleInput() {
	s, err := load.Input("demo:showcase", load.Options{Displacement: new(float32(0.1))})
	if err != nil {
		panic(err)
	}
	fmt.Println("has a camera:", s.Camera != nil)
	// Output: has a camera: true
}

const triangle = "v 0 0 0\nv 4 0 0\nv 0 1 0\nf 1 2 3\n"

func write(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func picture(t *testing.T, width, height int) string {
	t.Helper()
	var file bytes.Buffer
	if err := png.Encode(&file, image.NewGray(image.Rect(0, 0, width, height))); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// firstMesh loads a valid scene and returns the first node that draws, with its material.
func firstMesh(t *testing.T, input string, opts load.Options) (*scene.Node, *scene.Material) {
	t.Helper()
	s, err := load.Input(input, opts)
	if err != nil {
		t.Fatal(err)
	}
	if err := s.Validate(); err != nil {
		t.Fatal(err)
	}
	node := s.Nodes[0]
	for node.Mesh == nil {
		node = node.Children[0]
	}
	return node, node.Mesh.Primitives[0].Material
}

func TestContentOutweighsTheExtension(t *testing.T) {
	const gltf = `{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
		"meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}], "accessors": [{"componentType": 5126, "count": 3, "type": "VEC3"}]}`
	const ply = "ply\nformat ascii 1.0\nelement vertex 1\nproperty int x\nproperty int y\nproperty int z\nend_header\n1 2 3\n"
	const stl = "solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid\n"
	binarySTL := strings.Repeat(" ", 80) + "\x01\x00\x00\x00" + strings.Repeat("abcdefghij", 5)
	for _, content := range []string{picture(t, 2, 2), triangle, gltf, ply, stl, binarySTL, "\uFEFFversion = 1\r\n[[objects]]\r\nshape = 'cone'"} {
		for _, name := range []string{"a", "a.txt", "a.GLB", "a.obj", "a.toml", "a.jpg"} {
			firstMesh(t, write(t, name, content), load.Options{})
		}
	}
}

func TestTexelsStayAboutSquare(t *testing.T) {
	for _, c := range []struct {
		kind          shape.Kind
		width, height int
		want          geom.Vec2
	}{
		{shape.Sphere, 8, 8, geom.Vec2{2, 1}}, {shape.Sphere, 16, 8, geom.Vec2{1, 1}},
		{shape.Cylinder, 8, 8, geom.Vec2{3, 1}}, {shape.Cube, 16, 4, geom.Vec2{1, 4}},
	} {
		_, m := firstMesh(t, filepath.Dir(write(t, "albedo.png", picture(t, c.width, c.height))), load.Options{Shape: &c.kind})
		if got := m.BaseColorMap.Transform.Scale; got != c.want {
			t.Errorf("%dx%d on a %v repeats %v, want %v", c.width, c.height, c.kind, got, c.want)
		}
	}
}

func TestAPictureStandsUprightInItsProportions(t *testing.T) {
	node, _ := firstMesh(t, write(t, "a.png", picture(t, 8, 2)), load.Options{Shape: new(shape.Plane)})
	topLeft := geom.Compose(node.Translation, node.Rotation, node.Scale).Point(node.Mesh.Primitives[0].Positions[0])
	if uv := node.Mesh.Primitives[0].UVs[0][0]; uv != (geom.Vec2{}) || topLeft.Sub(geom.Vec3{-1, 0.25, 0}).Length() > 1e-6 {
		t.Errorf("UV %v is at %v", uv, topLeft)
	}
}

func TestOverrides(t *testing.T) {
	flat, model := write(t, "a.png", picture(t, 2, 2)), write(t, "a.obj", triangle)
	_, m := firstMesh(t, model, load.Options{Height: flat, SphereMap: flat, Volume: write(t, "a.bin", strings.Repeat("rgb", 27))})
	if m.HeightMap.Image == nil || m.Displacement != 0.1 || m.SphereMap.Image == nil || m.VolumeMap.Image.Texture.Depth != 3 {
		t.Errorf("got %+v", m)
	}
	_, m = firstMesh(t, flat, load.Options{Height: flat, Displacement: new(float32(0))})
	if m.Displacement != 0 || m.HeightMap.Transform != m.BaseColorMap.Transform {
		t.Errorf("displacement %v with transform %v", m.Displacement, m.HeightMap.Transform)
	}
	_, m = firstMesh(t, write(t, "a.toml", "version = 1\nobjects = [{shape = 'cube', scale = 20}]"), load.Options{Height: flat})
	if m.Displacement != 1 {
		t.Errorf("a cube of side 40 has a displacement of %v, want 1", m.Displacement)
	}
	s, err := load.Input("demo:showcase", load.Options{Environment: flat})
	if err != nil || s.Environment != (scene.Environment{Path: flat}) {
		t.Errorf("the environment was not replaced: %v", err)
	}
}

func TestErrorsAreOneLineThatNamesTheFile(t *testing.T) {
	missing, junk, flat := filepath.Join(t.TempDir(), "none.glb"), write(t, "a.txt", "hello"), write(t, "a.png", picture(t, 2, 2))
	for _, c := range []struct {
		input string
		opts  load.Options
		want  string
	}{
		{missing, load.Options{}, missing}, {junk, load.Options{}, junk},
		{"demo:nope", load.Options{}, "showcase"}, {"showcase", load.Options{}, "demo:showcase"},
		{flat, load.Options{Height: missing}, missing}, {flat, load.Options{Environment: missing}, missing},
		{flat, load.Options{Volume: flat}, "not a volume"}, {flat, load.Options{Volume: junk}, junk},
	} {
		if _, err := load.Input(c.input, c.opts); err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%s: got %v, want %s", c.input, err, c.want)
		}
	}
}

func TestNanoVDBIsRefusedWithACure(t *testing.T) {
	path := write(t, "cloud.vdb", "NanoVDB0\x02\x10\x00\x04")
	if _, err := load.Input(path, load.Options{}); err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), "nanovdb_convert") {
		t.Error(err)
	}
}
