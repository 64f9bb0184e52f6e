package renderer

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

func TestAGrayMapKeepsItsBorderColor(t *testing.T) {
	device := gputest.Device(t)
	one := texture.Shape{Width: 1, Height: 1}
	for _, c := range []struct {
		texels       texture.Texture
		border, want geom.Vec4
	}{
		{texture.Texture{Shape: one, Format: texture.R8SRGB, Gray: true, Levels: [][]byte{{188}}}, geom.Vec4{1, 0, 0, 1}, gray(0.503)},
		{texture.Texture{Shape: one, Format: texture.R8SRGB, Gray: true, Levels: [][]byte{{188}}}, geom.Vec4{}, gray(0.503)},
		{texture.Texture{Shape: one, Format: texture.R16F, Gray: true, Levels: [][]byte{{0, 0x38}}}, geom.Vec4{0, 1, 0, 1}, gray(0.5)},
		{texture.Texture{Shape: one, Format: texture.BC4, Gray: true, Levels: [][]byte{{255, 255, 0, 0, 0, 0, 0, 0}}}, geom.Vec4{}, gray(1)},
		{texture.Texture{Shape: one, Format: texture.BC1, Levels: [][]byte{{0x1f, 0, 0, 0, 0, 0, 0, 0}}}, geom.Vec4{}, geom.Vec4{0, 0, 1, 1}},
	} {
		t.Run(fmt.Sprint(c.texels.Format, c.border), func(t *testing.T) {
			// The map covers the middle third of a wall, before a white sky.
			r := newRenderer(t, device, sceneOf(t, 1, wall(materialWith(func(m *scene.Material) {
				m.Unlit, m.Alpha = true, scene.AlphaBlend
				m.BaseColorMap = scene.Map{
					Image: &scene.Image{Texture: &c.texels}, Transform: scene.UVTransform{Scale: geom.Vec2{3, 3}, Offset: geom.Vec2{-1, -1}},
					Sampler: scene.Sampler{Filter: scene.FilterNearest, Wrap: [2]texture.Wrap{texture.WrapBorder, texture.WrapBorder}, Border: c.border},
				}
			}))), exact(9))
			picture := mustRender(t, r, faceOn())
			wantPixel(t, picture, 4, 4, c.want, 0.003)
			if c.border[3] == 0 {
				c.border = gray(1)
			}
			wantPixel(t, picture, 1, 1, c.border, 0.003)
		})
	}
}

// variedScene has sRGB, gray and normal maps, a cut-out, a blended surface and a light that casts shadows.
func variedScene(t *testing.T) *scene.Scene {
	stripes := func(format texture.Format) scene.Map {
		image := paint(t, format, 16, 16, func(x, y int) geom.Vec4 {
			return geom.Vec4{0.4 + float32(x)/64, 0.4 + float32(y)/64, 1, float32(x / 4 % 2)}
		})
		image.Texture.Gray = format.Channels() == 1
		return scene.Map{Image: image, Sampler: scene.Sampler{Filter: scene.FilterTrilinear}}
	}
	ball := shapeNode(t, shape.Sphere, 8, materialWith(func(m *scene.Material) {
		m.BaseColorMap, m.Alpha, m.AlphaCutoff = stripes(texture.RGBA8SRGB), scene.AlphaMask, 0.5
	}))
	back := wall(materialWith(func(m *scene.Material) {
		m.BaseColorMap, m.NormalMap, m.RoughnessMap = stripes(texture.R8SRGB), stripes(texture.RGBA8), stripes(texture.R16)
	}))
	veil := wall(materialWith(func(m *scene.Material) { m.Alpha, m.BaseColor = scene.AlphaBlend, geom.Vec4{1, 0, 0, 0.3} }))
	for i := range 4 {
		veil.Mesh.Primitives[0].Positions[i][2] = 2
	}
	sun := &scene.Node{Light: &scene.Light{Color: geom.Vec3{1, 1, 1}, Intensity: 1}}
	return sceneOf(t, 0.5, ball, back, veil, sun)
}

func TestOtherDevicesDrawTheSamePicture(t *testing.T) {
	gputest.Slow(t)
	s, options := variedScene(t), Options{Width: 24, Height: 24, Linear: true}
	traced := options
	traced.Method, traced.Samples = Trace, 1
	plain := gputest.Device(t)
	for _, options := range []Options{options, traced} {
		if options.Method == Trace {
			s = sceneOf(t, 0.5, s.Nodes[1], s.Nodes[3]) // each material takes the ray tracer seconds to compile
		}
		want := mustRender(t, newRenderer(t, plain, s, options), faceOn())
		gputest.EachPose(t, func(t *testing.T, device *vk.Device) {
			r, err := New(device, s, options)
			var got *texture.Texture
			if err == nil {
				defer r.Close()
				got, err = r.Render(faceOn())
			}
			if options.Method == Trace && strings.Contains(t.Name(), "minimum") {
				if err == nil || !strings.Contains(err.Error(), "storage blocks in a stage are over this device's limit of 4") {
					t.Errorf("the ray tracer needs more than the minimum, and said %v", err)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			var worst float64
			for i := range 24 * 24 {
				for channel, value := range got.At(0, 0, i%24, i/24) {
					worst = max(worst, math.Abs(float64(value-want.At(0, 0, i%24, i/24)[channel])))
				}
			}
			if !(worst <= 0.01) {
				t.Errorf("%v: a pixel is off by %v", options.Method, worst)
			}
		})
	}
}
