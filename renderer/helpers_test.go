package renderer

import (
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// paint returns an image whose texels a function gives, in linear RGBA.
func paint(t testing.TB, format texture.Format, width, height int, texel func(x, y int) geom.Vec4) *scene.Image {
	t.Helper()
	texels, err := texture.New(texture.Shape{Width: width, Height: height}, format, 1)
	if err != nil {
		t.Fatal(err)
	}
	for y := range height {
		for x := range width {
			texels.Set(0, 0, x, y, texel(x, y))
		}
	}
	return &scene.Image{Name: "painted", Texture: texels}
}

// uniformSky is the same radiance from everywhere, which is quick to prefilter.
func uniformSky(t testing.TB, radiance float32) scene.Environment {
	return scene.Environment{Image: paint(t, texture.RGBA32F, 2, 1, func(int, int) geom.Vec4 { return geom.Vec4{radiance, radiance, radiance, 1} })}
}

// sceneOf puts nodes under a uniform sky.
func sceneOf(t testing.TB, skyRadiance float32, nodes ...*scene.Node) *scene.Scene {
	return &scene.Scene{Nodes: nodes, Environment: uniformSky(t, skyRadiance)}
}

func nodeOf(primitive *scene.Primitive) *scene.Node {
	return &scene.Node{Mesh: &scene.Mesh{Primitives: []*scene.Primitive{primitive}}}
}

func shapeNode(t testing.TB, kind shape.Kind, segments int, material *scene.Material) *scene.Node {
	t.Helper()
	primitive, err := shape.New(kind, shape.Options{Segments: segments})
	if err != nil {
		t.Fatal(err)
	}
	primitive.Material = material
	return nodeOf(primitive)
}

// wall is the square from -1 to 1 in X and Y, facing +Z, with a texture upright on it.
func wall(material *scene.Material) *scene.Node {
	return nodeOf(&scene.Primitive{
		Positions: []geom.Vec3{{-1, 1, 0}, {-1, -1, 0}, {1, -1, 0}, {1, 1, 0}},
		UVs:       [2][]geom.Vec2{{{0, 0}, {0, 1}, {1, 1}, {1, 0}}},
		Indices:   []uint32{0, 1, 2, 0, 2, 3},
		Material:  material,
	})
}

// faceOn is a frame in which a wall exactly fills a square picture.
func faceOn() Frame { return Frame{Camera: &Camera{Eye: geom.Vec3{0, 0, 4}, OrthoHeight: 2}} }

// materialWith returns the default material after a change.
func materialWith(change func(*scene.Material)) *scene.Material {
	m := scene.NewMaterial()
	change(m)
	return m
}

// exact are options for a square picture of linear values with one sample a pixel.
func exact(side int) Options { return Options{Width: side, Height: side, Linear: true, AA: NoAA} }

func newRenderer(t testing.TB, device *vk.Device, s *scene.Scene, options Options) *Renderer {
	t.Helper()
	r, err := New(device, s, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	return r
}

// sharingPipelines is newRenderer for a test of many scenes, most of whose time would go to compiling.
func sharingPipelines(t testing.TB, ctx *gpu.Context, s *scene.Scene, options Options) *Renderer {
	t.Helper()
	options, err := options.withDefaults()
	r := &Renderer{ctx: ctx, scene: s, options: options}
	t.Cleanup(r.unload)
	if err = gpu.FirstError(err, s.Validate()); err == nil {
		err = r.reload()
	}
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func mustConfigure(t testing.TB, r *Renderer, options Options) {
	t.Helper()
	if err := r.Configure(options); err != nil {
		t.Fatal(err)
	}
}

func mustRender(t testing.TB, r *Renderer, frame Frame) *texture.Texture {
	t.Helper()
	picture, err := r.Render(frame)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// wantPixel checks a pixel's linear RGBA.
func wantPixel(t testing.TB, picture *texture.Texture, x, y int, want geom.Vec4, tolerance float64) {
	t.Helper()
	got := picture.At(0, 0, x, y)
	for i := range got {
		if !(math.Abs(float64(got[i]-want[i])) <= tolerance) {
			t.Errorf("pixel %d,%d is %v, want %v within %g", x, y, got, want, tolerance)
			return
		}
	}
}

func gray(v float32) geom.Vec4 { return geom.Vec4{v, v, v, 1} }
