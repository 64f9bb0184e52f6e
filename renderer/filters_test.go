package renderer

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/reference"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

var filterBorder = geom.Vec4{0.25, 0.5, 0.75, 1}

// filterRig is an unlit wall with one map, and the reference for that map.
type filterRig struct {
	*Renderer
	truth     reference.Sampler
	transform scene.UVTransform
	side      int
}

func newFilterRig(t *testing.T, texels *texture.Texture, transform scene.UVTransform, bias float32, side int) *filterRig {
	material := flatColor(gray(1), scene.AlphaOpaque)
	material.BaseColorMap = scene.Map{Image: &scene.Image{Texture: texels}, Transform: transform, Sampler: scene.Sampler{Border: filterBorder, LODBias: bias}}
	r := newRenderer(t, gputest.Device(t), sceneOf(t, 0, wall(material)), exact(side))
	return &filterRig{r, reference.Sampler{Texture: texels, Border: [4]float64{0.25, 0.5, 0.75, 1}}, transform, side}
}

// compare draws with a filter under wrap modes that put each mode on each axis.
func (rig *filterRig) compare(t *testing.T, filter scene.Filter, tolerance float64, want func(uv [2]float64) [4]float64) {
	for u := range texture.Wrap(4) {
		rig.truth.Wrap = [2]texture.Wrap{u, (u + 1) % 4}
		t.Run(fmt.Sprint(filter, rig.truth.Wrap), func(t *testing.T) {
			options := exact(rig.side)
			options.Filter, options.Wrap = filter, &rig.truth.Wrap
			mustConfigure(t, rig.Renderer, options)
			picture := mustRender(t, rig.Renderer, faceOn())
			dx, dy := rig.steps()
			for i := 0; i < rig.side*rig.side && !t.Failed(); i++ {
				x, y := float64(i%rig.side)+0.5, float64(i/rig.side)+0.5
				v := want([2]float64{x*dx[0] + y*dy[0] + float64(rig.transform.Offset[0]), x*dx[1] + y*dy[1] + float64(rig.transform.Offset[1])})
				wantPixel(t, picture, i%rig.side, i/rig.side, geom.Vec4{float32(max(v[0], 0)), float32(max(v[1], 0)), float32(max(v[2], 0)), 1}, tolerance)
			}
		})
	}
}

// steps returns how the coordinates change from pixel to pixel.
func (rig *filterRig) steps() (dx, dy [2]float64) {
	sin, cos := math.Sincos(float64(rig.transform.Rotation))
	su, sv := float64(rig.transform.Scale[0])/float64(rig.side), float64(rig.transform.Scale[1])/float64(rig.side)
	return [2]float64{cos * su, -sin * su}, [2]float64{sin * sv, cos * sv}
}

// randomLevels fills each level by itself, so that reading the wrong one shows.
func randomLevels(t *testing.T, width, height int) *texture.Texture {
	shape := texture.Shape{Width: width, Height: height}
	texels, err := texture.New(shape, texture.RGBA16F, shape.FullChain())
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(6, 6))
	for level := range texels.Levels {
		size := shape.Level(level)
		for i := range size.Width * size.Height {
			texels.Set(level, 0, i%size.Width, i/size.Width, geom.Vec4{random.Float32(), random.Float32(), random.Float32(), 1})
		}
	}
	return texels
}

// Samplers need only resolve 1/256 of a texel, or of a level, along each axis.
const samplerTolerance = 3.0 / 256

func TestMagnificationMatchesTheReference(t *testing.T) {
	gputest.Slow(t)
	rig := newFilterRig(t, randomLevels(t, 5, 3), scene.UVTransform{Scale: geom.Vec2{2.3, 2.9}, Offset: geom.Vec2{-0.613, -0.93}}, 0, 24)
	kernels := map[scene.Filter]reference.Reconstruction{
		scene.FilterNearest: reference.NearestTexel, scene.FilterNearestMip: reference.NearestTexel, scene.FilterNearestMipLinear: reference.NearestTexel,
		scene.FilterBSpline: reference.Cubic(1, 0), scene.FilterMitchell: reference.Cubic(1.0/3, 1.0/3), scene.FilterLanczos: reference.Lanczos3,
	}
	for filter := scene.FilterDefault; filter <= scene.FilterEWA; filter++ {
		if filter >= scene.FilterAniso2 && filter <= scene.FilterAniso16 && !material.SamplesAnisotropyWell(rig.ctx.Device.Info()) {
			continue // these modes are the driver's own sampler, whatever it does
		}
		kernel, special := kernels[filter]
		if !special {
			kernel = reference.Tent
		}
		rig.compare(t, filter, samplerTolerance, func(uv [2]float64) [4]float64 { return rig.truth.Reconstruct(0, uv, kernel) })
	}
}

func TestAnisotropicShaderFiltersMatchTheReference(t *testing.T) {
	const side, texels = 12, 32
	// The footprint is 10.6 by 2.5 texels, and slants.
	footprint := reference.Footprint{Major: 10.6, Minor: 2.5, Angle: -0.4}
	transform := scene.UVTransform{Scale: geom.Vec2{10.6 * side / texels, 2.5 * side / texels}, Rotation: 0.4, Offset: geom.Vec2{-1.4, 0.6}}
	rig := newFilterRig(t, randomLevels(t, texels, texels), transform, 0, side)
	dx, dy := rig.steps()
	rig.compare(t, scene.FilterRipmap, samplerTolerance, func(uv [2]float64) [4]float64 { return rig.truth.Ripmap(uv, dx, dy) })
	rig.compare(t, scene.FilterFeline, samplerTolerance, func(uv [2]float64) [4]float64 { return rig.truth.Feline(uv, footprint) })
	rig.compare(t, scene.FilterEWA, samplerTolerance, func(uv [2]float64) [4]float64 { return rig.truth.EWA(uv, footprint) })
}

func TestMinificationMatchesTheReference(t *testing.T) {
	// Two texels a pixel and a bias of a quarter make level 1.25.
	rig := newFilterRig(t, randomLevels(t, 8, 8), scene.UVTransform{Scale: geom.Vec2{3, 3}, Offset: geom.Vec2{-0.93, -1.07}}, 0.25, 12)
	for filter, c := range map[scene.Filter]struct {
		level  float64
		kernel reference.Reconstruction
	}{
		scene.FilterNearest: {0, reference.NearestTexel}, scene.FilterBilinear: {0, reference.Tent},
		scene.FilterNearestMip: {1, reference.NearestTexel}, scene.FilterBilinearMip: {1, reference.Tent},
		scene.FilterNearestMipLinear: {1.25, reference.NearestTexel}, scene.FilterTrilinear: {1.25, reference.Tent},
		scene.FilterBSpline: {1.25, reference.Tent}, scene.FilterMitchell: {1.25, reference.Tent}, scene.FilterLanczos: {1.25, reference.Tent},
	} {
		rig.compare(t, filter, samplerTolerance, func(uv [2]float64) [4]float64 { return rig.truth.BetweenLevels(c.level, uv, c.kernel) })
	}
}

func TestEachFilterPicksItsLevel(t *testing.T) {
	texels := randomLevels(t, 64, 64)
	for level := range texels.Levels {
		side := 64 >> level
		for i := range side * side {
			texels.Set(level, 0, i%side, i/side, view.MipPalette[level])
		}
	}
	// The footprint is 8 by 2 texels, and the bias doubles it.
	rig := newFilterRig(t, texels, scene.UVTransform{Scale: geom.Vec2{1, 0.25}}, 1, 8)
	for filter, level := range map[scene.Filter]int{scene.FilterBilinear: 0, scene.FilterTrilinear: 4, scene.FilterLanczos: 4, scene.FilterFeline: 2, scene.FilterEWA: 2} {
		for _, shown := range []View{ViewBaseColor, ViewMip} {
			options := exact(8)
			options.Filter, options.View = filter, shown
			mustConfigure(t, rig.Renderer, options)
			t.Run(fmt.Sprint(filter, " ", shown), func(t *testing.T) {
				wantPixel(t, mustRender(t, rig.Renderer, faceOn()), 3, 3, view.MipPalette[level], samplerTolerance)
			})
		}
	}
}

func TestCompareGivesEachFilterItsPart(t *testing.T) {
	const side = 128
	rig := newFilterRig(t, randomLevels(t, 5, 3), scene.UVTransform{Scale: geom.Vec2{1, 1}}, 0, side)
	options := exact(side)
	options.Compare = []scene.Filter{scene.FilterNearest, scene.FilterBSpline}
	mustConfigure(t, rig.Renderer, options)
	split := mustRender(t, rig.Renderer, faceOn())
	for i, filter := range options.Compare {
		alone := exact(side)
		alone.Filter = filter
		mustConfigure(t, rig.Renderer, alone)
		picture, x := mustRender(t, rig.Renderer, faceOn()), 30+64*i
		wantPixel(t, split, x, 30, picture.At(0, 0, x, 30), 0)
		if split.At(0, 0, x, side-16) == picture.At(0, 0, x, side-16) {
			t.Errorf("the part for %v has no label", filter)
		}
	}
}
