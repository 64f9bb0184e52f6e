package compute_test

import (
	"bytes"
	"fmt"
	"math"
	"testing"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/reference"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

func TestARedSpriteOnTransparentGreenIsRedEverywhere(t *testing.T) {
	b := newMipRig(t)
	for _, c := range []struct {
		layout  mipLayout
		shape   texture.Shape
		options compute.MipOptions
	}{
		{srgb8, flatShape(64, 64), compute.MipOptions{Tuning: compute.TuneForCPU}},
		{srgb8, flatShape(64, 64), compute.MipOptions{Tuning: compute.TuneForGPU}},
		{srgb8, flatShape(64, 64), compute.MipOptions{Filter: compute.MipLanczos}},
		{srgb8, texture.Shape{Width: 45, Height: 30, Layers: 2}, compute.MipOptions{AlphaCutoff: 0.5}},
		{srgb8, texture.Shape{Width: 32, Height: 32, Depth: 4}, compute.MipOptions{}},
		{half4, flatShape(64, 64), compute.MipOptions{}},
	} {
		built := b.build(t, c.layout.paint(c.shape, func(x, y, _ int) geom.Vec4 {
			if math.Hypot(float64(x-20), float64(y-13)) < 7 {
				return geom.Vec4{1, 0, 0, 1}
			}
			return geom.Vec4{0, 1, 0, 0}
		}), c.options)
		for level := range built.Levels {
			for i, v := range reference.NewGrid(built, level).Texels {
				if math.Abs(v[0]-1) > 1e-3 || v[1] != 0 || v[2] != 0 {
					t.Fatalf("%+v: level %d, texel %d is %v", c, level, i, v)
				}
			}
		}
	}
}

func TestFillingKeepsVisibleTexelsAndCopiesANeighbour(t *testing.T) {
	b := newMipRig(t)
	for _, layout := range []mipLayout{srgb8, {texture.RG8SRGB, true, false}} {
		source := layout.noise(flatShape(56, 24))
		before, after := reference.NewGrid(source, 0), reference.NewGrid(b.build(t, source, compute.MipOptions{}), 0)
		filled := 0
		for i, was := range before.Texels {
			is, visible, copied := after.Texels[i], false, false
			for j := range 9 {
				next := before.Wrapped([3]int{i%56 + j%3 - 1, i/56 + j/3 - 1}, [2]texture.Wrap{})
				visible = visible || next[3] > 0
				copied = copied || next[3] > 0 && [3]float64(next[:]) == [3]float64(is[:])
			}
			if was[3] > 0 && is != was || is[3] != was[3] || visible && !copied {
				t.Fatalf("%v: texel %d was %v and is %v", layout, i, was, is)
			}
			if is != was {
				filled++
			}
		}
		if filled == 0 {
			t.Errorf("%v: nothing was filled", layout)
		}
	}
}

func TestColorIsKeptWhereAlphaIsNotCoverage(t *testing.T) {
	b := newMipRig(t)
	noise := srgb8.noise(flatShape(8, 8))
	if built := b.build(t, noise, compute.MipOptions{Kind: compute.KindData}); !bytes.Equal(built.Levels[0], noise.Levels[0]) {
		t.Error("KindData changed level 0")
	}
	invisible := srgb8.paint(flatShape(3, 3), func(int, int, int) geom.Vec4 { return geom.Vec4{0, 1, 0, 0} })
	if got := b.build(t, invisible, compute.MipOptions{}).At(1, 0, 0, 0); got != (geom.Vec4{0, 1, 0, 0}) {
		t.Errorf("green with no alpha at all became %v", got)
	}
}

func TestRecordFindsASingleTransparentTexel(t *testing.T) {
	b := newMipRig(t)
	source := srgb8.paint(texture.Shape{Width: 40, Height: 24, Layers: 2}, func(x, y, layer int) geom.Vec4 {
		if x == 39 && y == 23 && layer == 1 {
			return geom.Vec4{}
		}
		return geom.Vec4{1, 1, 1, 1}
	})
	for _, options := range []compute.MipOptions{{Tuning: compute.TuneForCPU}, {Tuning: compute.TuneForGPU}, {Tuning: compute.TuneForStartup},
		{Filter: compute.MipLanczos}, {Filter: compute.MipLanczos, Tuning: compute.TuneForGPU}} {
		image := gputest.Image(t, b.device, vk.ImageDesc{Shape: source.Shape, Format: source.Format, Levels: 4, Usage: vk.Storage})
		gputest.Run(t, b.device, func(cmd *vk.Commands) {
			cmd.WriteImage(image.All(), source.Levels[0])
			cmd.Fail(b.Record(cmd, image, options))
		})
		if got := gputest.Download(t, b.device, image).At(0, 1, 39, 23); got != (geom.Vec4{1, 1, 1, 0}) {
			t.Errorf("%+v: the transparent texel is %v", options, got)
		}
	}
}

func TestTexelsThatRingingMakesTransparentAreFilled(t *testing.T) {
	b := newMipRig(t)
	source := srgb8.paint(flatShape(32, 32), func(x, _, _ int) geom.Vec4 {
		return geom.Vec4{1, 0, 0, max(float32(x/16), 1.0/255)}
	})
	for _, tuning := range []compute.MipTuning{compute.TuneForCPU, compute.TuneForGPU} {
		transparent := 0
		for i, v := range reference.NewGrid(b.build(t, source, compute.MipOptions{Filter: compute.MipLanczos, Tuning: tuning}), 1).Texels {
			if v[0] != 1 {
				t.Fatalf("tuning %d: texel %d is %v", tuning, i, v)
			}
			if v[3] == 0 {
				transparent++
			}
		}
		if transparent == 0 {
			t.Errorf("tuning %d: no texel is transparent", tuning)
		}
	}
}

func TestAlphaCutoffKeepsCoverage(t *testing.T) {
	b := newMipRig(t)
	alphas := []func(x, y float64) bool{
		func(x, y float64) bool { return math.Sin(x*x/300+y/3)*math.Sin(y*y/170-x/5) > 0.45 }, // leaves
		func(x, _ float64) bool { return int(x)%4 == 0 },                                      // every level is one grey
		func(x, y float64) bool { return int(x)%8 > 0 && int(y)%8 > 0 },
		func(float64, float64) bool { return true },
		func(float64, float64) bool { return false },
	}
	paint := func(x, y, plane int) geom.Vec4 {
		if alphas[plane%len(alphas)](float64(x), float64(y)) {
			return geom.Vec4{1, 1, 1, 1}
		}
		return geom.Vec4{}
	}
	sheets := texture.Shape{Width: 128, Height: 128, Layers: len(alphas)}
	for _, c := range []struct {
		source  *texture.Texture
		channel int
		options compute.MipOptions
	}{
		{srgb8.paint(sheets, paint), 3, compute.MipOptions{AlphaCutoff: 0.5}},
		{srgb8.paint(sheets, paint), 3, compute.MipOptions{AlphaCutoff: 0.9, Filter: compute.MipKaiser}},
		{srgb8.noise(flatShape(150, 131)), 3, compute.MipOptions{AlphaCutoff: 0.2}},
		{half4.paint(sheets, paint), 3, compute.MipOptions{AlphaCutoff: 0.3}},
		{mipLayout{format: texture.R8}.paint(texture.Shape{Width: 32, Height: 32, Depth: 16}, paint), 0, compute.MipOptions{AlphaCutoff: 0.5, Kind: compute.KindData}},
	} {
		t.Run(fmt.Sprint(c.source.Shape, " ", c.source.Format, " ", c.options.AlphaCutoff), func(t *testing.T) {
			built, layers := b.build(t, c.source, c.options), max(1, c.source.Layers)
			share := func(level, layer int) (passing float64) {
				all := reference.NewGrid(built, level).Texels
				count := len(all) / layers
				for _, v := range all[layer*count:][:count] {
					if float32(v[c.channel]) >= c.options.AlphaCutoff {
						passing += 100 / float64(count)
					}
				}
				return passing
			}
			for layer := range layers {
				want := share(0, layer)
				for level := 1; built.Level(level).Bytes(texture.R8) >= 256*layers; level++ {
					if got := share(level, layer); math.Abs(got-want) > 1 {
						t.Errorf("layer %d: %.1f%% of level %d pass, and %.1f%% of level 0", layer, got, level, want)
					}
				}
			}
			if layers > 1 && built.At(3, 3, 0, 0)[3] < 0.999 {
				t.Errorf("an opaque layer became %v", built.At(3, 3, 0, 0))
			}
		})
	}
}
