package renderer

import (
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// A large model is shaded flat without normals. It must look like a small one, which is given them.
func TestManyFacetsShadeLikeFew(t *testing.T) {
	const side = 16
	device := gputest.Device(t)
	pyramid := func(padding int) *scene.Scene {
		node := nodeOf(&scene.Primitive{
			Positions: []geom.Vec3{{-1, 1, 0}, {-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {0.2, 0.1, 1}},
			// The last face is seen from behind.
			Indices:  append([]uint32{0, 1, 4, 1, 2, 4, 2, 3, 4, 0, 3, 4}, slices.Repeat([]uint32{0, 0, 0}, padding)...),
			Material: materialWith(func(m *scene.Material) { m.DoubleSided = true }),
		})
		node.Scale = geom.Vec3{-1.1, 1.3, 0.5}
		return sceneOf(t, 1, node)
	}
	for _, method := range []Method{Raster, Trace} {
		options := exact(side)
		options.Method, options.View = method, ViewNormal
		want := mustRender(t, newRenderer(t, device, pyramid(0), options), faceOn())
		many := newRenderer(t, device, pyramid(meshops.ManyFacets), options)
		if vertices := len(many.model.Parts[0].Rest.Positions); vertices != 5 {
			t.Errorf("the large model has %d vertices, want 5", vertices)
		}
		got := mustRender(t, many, faceOn())
		for i := range side * side {
			wantPixel(t, got, i%side, i/side, want.At(0, 0, i%side, i/side), 2e-3)
		}
	}
}

// A large model keeps only the attributes that it has.
func TestManyFacetsKeepTheirColoursAndUVs(t *testing.T) {
	const side = 8
	device, options := gputest.Device(t), exact(side)
	options.View = ViewBaseColor
	ramp := paint(t, texture.RGBA8, 4, 4, func(x, y int) geom.Vec4 { return geom.Vec4{float32(x) / 3, float32(y) / 3, 1, 1} })
	for _, has := range []struct{ colors, uvs bool }{{true, false}, {false, true}, {true, true}} {
		picture := func(padding int) *texture.Texture {
			node := wall(materialWith(func(m *scene.Material) { m.BaseColorMap.Image = ramp }))
			p := node.Mesh.Primitives[0]
			if p.Indices = append(p.Indices, make([]uint32, 3*padding)...); has.colors {
				p.Colors = []geom.Vec4{gray(0.1), gray(0.4), gray(0.7), gray(1)}
			}
			if !has.uvs {
				p.UVs[0] = nil
			}
			return mustRender(t, newRenderer(t, device, sceneOf(t, 1, node), options), faceOn())
		}
		got, want := picture(meshops.ManyFacets), picture(0)
		for i := range side * side {
			wantPixel(t, got, i%side, i/side, want.At(0, 0, i%side, i/side), 2e-3)
		}
	}
}
