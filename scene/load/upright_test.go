package load_test

import (
	"fmt"
	"math"
	"testing"
	"testing/fstest"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/internal/test/scenetest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/load"
	"github.com/multum/multum/scene/shape"
)

// inMemory loads an input from files, and returns what was noted and warned of.
func inMemory(t *testing.T, files map[string]string, input string, opts load.Options) (s *scene.Scene, said string) {
	t.Helper()
	tree := fstest.MapFS{}
	for name, content := range files {
		tree[name] = &fstest.MapFile{Data: []byte(content)}
	}
	opts.FS, opts.Warn = tree, func(message string) { said += message + "\n" }
	opts.Note = opts.Warn
	s, err := load.Input(input, opts)
	if err == nil {
		err = s.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return s, said
}

// Each file has one triangle, whose second corner is 1, 2, 3 from its first.
func TestAnyAxisCanPointUp(t *testing.T) {
	first, second := [3]float64{512345.25, -5412346.5, 310}, [3]float64{512346.25, -5412344.5, 313}
	files := map[string]string{
		"far.obj": "v 512345.25 -5412346.5 310\nv 512346.25 -5412344.5 313\nv 512346 -5412346 310\nf 1 2 3",
		"far.stl": "solid\nfacet normal 0 0 1\nouter loop\nvertex 512345.25 -5412346.5 310\nvertex 512346.25 -5412344.5 313\nvertex 512346 -5412346 310\nendloop\nendfacet\nendsolid",
	}
	corners := func(s *scene.Scene) (a, b geom.Vec3) {
		placed := pose.At(s.Nodes, nil, 0).Meshes[0]
		positions := placed.Node.Mesh.Primitives[0].Positions
		return placed.World.Point(positions[0]), placed.World.Point(positions[1])
	}
	for _, model := range []string{"far.obj", "far.stl"} {
		edges := map[string]geom.Vec3{"+x": {-2, 1, 3}, "-x": {2, -1, 3}, "y": {1, 2, 3}, "-y": {1, -2, -3}, "Z": {1, 3, -2}, "-z": {1, -3, 2}}
		edges["auto"] = edges[map[string]string{"far.obj": "y", "far.stl": "Z"}[model]]
		for name, want := range edges {
			var up scene.Axis
			if err := up.UnmarshalText([]byte(name)); err != nil {
				t.Fatal(err)
			}
			s, _ := inMemory(t, files, model, load.Options{Up: up})
			a, b := corners(s)
			scenetest.Near(t, model+" with "+name+" up", [3]geom.Vec3{b.Sub(a), a, b}, [3]geom.Vec3{want, s.FromFile(first), s.FromFile(second)})
			scenetest.Near(t, "the way back", s.ToFile(b), second)

			files["s.toml"] = fmt.Sprintf("version = 1\nobjects = [{ model = %q, up = %q }]", model, name)
			staged, _ := inMemory(t, files, "s.toml", load.Options{})
			a2, b2 := corners(staged)
			scenetest.Near(t, "the edge in a scene file", b2.Sub(a2), want)
			for axis := range a {
				scenetest.Near(t, "its place", float64(a2[axis])+staged.Origin[axis], float64(a[axis])+s.Origin[axis])
			}
		}
	}
	if _, said := inMemory(t, files, "s.toml", load.Options{Up: scene.AxisPosZ}); said == "" {
		t.Error("a scene file's up axis was passed over in silence")
	}
}

func TestUVScaleRepeatsMapsAndKeepsTheirSlopes(t *testing.T) {
	files := map[string]string{"rock/color.png": red, "rock/height.png": red, "a.obj": triangle}
	material := func(input string, opts load.Options) *scene.Material {
		s, _ := inMemory(t, files, input, opts)
		return s.Nodes[0].Mesh.Primitives[0].Material
	}
	plain, scaled := material("rock", load.Options{}), material("rock", load.Options{UVScale: 4})
	scenetest.Near(t, "repeats", []geom.Vec2{scaled.BaseColorMap.Transform.Scale, scaled.HeightMap.Transform.Scale}, []geom.Vec2{{8, 4}, {8, 4}})
	scenetest.Near(t, "relief", []float32{scaled.Displacement, material("rock", load.Options{UVScale: 4, Displacement: new(float32(0.3))}).Displacement}, []float32{plain.Displacement / 4, 0.3})
	if picture := material("rock/color.png", load.Options{UVScale: 3, Shape: new(shape.Plane)}).BaseColorMap; picture.Sampler != (scene.Sampler{}) {
		t.Errorf("a picture that repeats has the sampler %+v", picture.Sampler)
	}
	if _, said := inMemory(t, files, "a.obj", load.Options{UVScale: 2}); said == "" {
		t.Error("a model's UV scale was passed over in silence")
	}
	_, err := load.Input("demo:torus", load.Options{UVScale: float32(math.NaN())})
	scenetest.Refused(t, err, "UV scale")
}
