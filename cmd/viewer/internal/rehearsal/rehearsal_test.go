package rehearsal

import (
	"math/bits"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

func primitiveOf(t *testing.T, name string, shape texture.Shape, format texture.Format) *scene.Primitive {
	texels, err := texture.New(shape, format, 1)
	if err != nil {
		t.Fatal(err)
	}
	m := scene.NewMaterial()
	m.Name, m.BaseColorMap.Image = name, &scene.Image{Texture: texels}
	return &scene.Primitive{Positions: make([]geom.Vec3, 30), UVs: [2][]geom.Vec2{make([]geom.Vec2, 30)}, Material: m}
}

func TestAMiniatureKeepsWhatChoosesShaders(t *testing.T) {
	first := primitiveOf(t, "first", texture.Shape{Width: 512, Height: 100}, texture.RGBA8SRGB)
	second := primitiveOf(t, "second", texture.Shape{Width: 1, Height: 64}, texture.R8)
	displaced := primitiveOf(t, "displaced", texture.Shape{Width: 8, Height: 8}, texture.R8)
	displaced.Material.HeightMap = displaced.Material.BaseColorMap
	mesh := &scene.Mesh{Primitives: []*scene.Primitive{first, displaced, second}}
	small, texels := miniature(&scene.Scene{Nodes: []*scene.Node{{Mesh: mesh}, {Mesh: mesh}, {Light: &scene.Light{Intensity: 1}}}})
	if err := small.Validate(); err != nil || len(small.Nodes) != 2 || len(small.Nodes[0].Mesh.Primitives) != 2 {
		t.Fatalf("want a valid scene of a light and two primitives, got %+v, %v", small, err)
	}
	if want := 512*100 + 64; texels != want {
		t.Errorf("%d texels to mip, want %d", texels, want)
	}
	for i, source := range []*scene.Primitive{second, first} {
		got, want := small.Nodes[0].Mesh.Primitives[i].Material.BaseColorMap.Image.Texture, source.Material.BaseColorMap.Image.Texture
		powers := func(s texture.Shape) [2]bool {
			return [2]bool{bits.OnesCount(uint(s.Width)) == 1, bits.OnesCount(uint(s.Height)) == 1}
		}
		if got.Format != want.Format || powers(got.Shape) != powers(want.Shape) || got.Height > textureSide || want.Height <= textureSide {
			t.Errorf("%s: %v in %v stands for %v in %v", source.Material.Name, got.Shape, got.Format, want.Shape, want.Format)
		}
	}
}

func TestAMiniatureCanBeDrawn(t *testing.T) {
	mesh := &scene.Mesh{Primitives: []*scene.Primitive{{Positions: make([]geom.Vec3, 3)}}}
	small, _ := miniature(&scene.Scene{Nodes: []*scene.Node{{Mesh: mesh}}})
	if err := draw(gputest.Device(t), small, renderer.Options{Width: 8, Height: 8}); err != nil {
		t.Error(err)
	}
}
