package lightbake

import (
	"context"
	"errors"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/scenefile"
)

func TestNamesAreSafeAndDistinct(t *testing.T) {
	names := namer{}
	for _, c := range [][2]string{{"Wall", "Wall"}, {"wall", "wall-2"}, {"wall-2", "wall-2-2"}, {`..\a/b: c?`, "a_b_c"}, {"", "mesh"}, {"..", "mesh-2"}, {"NUL", "_NUL"}, {"床.001", "床.001"}} {
		if got := names.take(c[0]); got != c[1] {
			t.Errorf("%q became %q, want %q", c[0], got, c[1])
		}
	}
}

// A black box stands on a floor that only a light from straight above reaches, so the floor
// reads 1 wherever it shows. Neither what is under the box nor the padding may be darker.
func TestNoDarknessSeepsFromUnderABoxOrAroundAChart(t *testing.T) {
	gputest.Slow(t)
	s, err := scenefile.Decode([]byte(`version = 1
environment = { texture = { texels = [0] } }
lights = [{ kind = "directional", intensity = 3.14159 }]
objects = [
	{ shape = "plane", scale = 3, material = { projection = "planar" } },
	{ shape = "cube", position = [0.1, 1, 0.2], rotation = [0, 30, 0], material = { base_color = 0, specular = 0 } },
]`), "box.toml", scene.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	s.Nodes[0].Mesh.Primitives[0].UVs = [2][]geom.Vec2{}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := Options{Size: 32, Samples: 16, Warn: func(message string) { t.Error(message) }, Progress: func(float64) {}}
	maps, err := Plan(ctx, s, options)
	if err != nil {
		t.Fatal(err)
	}
	device := gputest.Device(t)
	if err := Bake(ctx, device, s, maps, options); err != nil || maps[0].Unwrapped == nil {
		t.Fatal(err, maps[0].Unwrapped)
	}
	for i := range 32 * 32 {
		if got := maps[0].Texture.At(0, 0, i%32, i/32)[0]; !(got > 0.99 && got < 1.01) {
			t.Fatalf("texel %d, %d is %v", i%32, i/32, got)
		}
	}

	options.Samples, options.Progress = 1<<16, func(float64) { cancel() }
	if err := Bake(ctx, device, s, maps, options); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled bake returned %v", err)
	}
}
