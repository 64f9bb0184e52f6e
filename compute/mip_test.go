package compute_test

import (
	"fmt"
	"testing"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/reference"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

type mipRig struct {
	*compute.Mipper
	device *vk.Device
}

func newMipRig(t *testing.T) mipRig {
	device := gputest.Device(t)
	mipper := compute.NewMipper(device)
	t.Cleanup(mipper.Close)
	return mipRig{mipper, device}
}

func (b mipRig) build(t *testing.T, source *texture.Texture, options compute.MipOptions) *texture.Texture {
	t.Helper()
	built, err := b.Build(source, options)
	if err != nil {
		t.Fatal(err)
	}
	if err := built.Validate(); err != nil || len(built.Levels) != source.FullChain() {
		t.Fatalf("%d levels of %v: %v", len(built.Levels), built.Shape, err)
	}
	return built
}

func (b mipRig) upload(t *testing.T, source *texture.Texture, options compute.MipOptions) (image *vk.Image) {
	t.Helper()
	gputest.Run(t, b.device, func(cmd *vk.Commands) {
		var err error
		image, err = b.Upload(cmd, t.Name(), source, options)
		cmd.Fail(err)
	})
	t.Cleanup(image.Close)
	return image
}

// mipLayout says how a test texture is stored.
type mipLayout struct {
	format     texture.Format
	gray, srgb bool
}

var (
	srgb8   = mipLayout{format: texture.RGBA8SRGB}
	linear8 = mipLayout{format: texture.RGBA8}
	half4   = mipLayout{format: texture.RGBA16F}
	float4  = mipLayout{format: texture.RGBA32F}

	everyLayout = []mipLayout{srgb8, linear8, half4, float4, {format: texture.BGRA8SRGB},
		{texture.R8SRGB, true, false}, {texture.RG8SRGB, true, false}, {format: texture.RG8},
		{texture.R16, true, false}, {texture.RG16, true, true}, {texture.RGBA16, false, true},
		{format: texture.R16F}, {format: texture.RG32F}}
)

func (l mipLayout) String() string { return fmt.Sprint(l.format, " gray ", l.gray, " curve ", l.srgb) }

func flatShape(width, height int) texture.Shape { return texture.Shape{Width: width, Height: height} }

func (l mipLayout) paint(shape texture.Shape, texel func(x, y, plane int) geom.Vec4) *texture.Texture {
	return reference.Paint(l.like(shape), texel)
}

func (l mipLayout) noise(shape texture.Shape) *texture.Texture { return reference.Noise(l.like(shape)) }

func (l mipLayout) like(shape texture.Shape) texture.Texture {
	return texture.Texture{Shape: shape, Format: l.format, Gray: l.gray, SRGB: l.srgb}
}

// checkAgainstReference holds every level to within one 8-bit code of the unrounded float64 chain,
// or for deeper formats to within a fifth of one.
func checkAgainstReference(t *testing.T, source, built *texture.Texture, options compute.MipOptions) {
	t.Helper()
	tolerance := 1.0
	if built.Format.PlaneBytes(1, 1) > built.Format.Channels() {
		tolerance = 0.2
	}
	chain := reference.Chain{Kind: options.Kind.String(), Filter: options.Filter.String(), Wrap: options.Wrap}
	if codes, where := chain.Error(source, built); !(codes <= tolerance) {
		t.Fatalf("%s: %.2f codes off", where, codes)
	}
}

func (b mipRig) checkNoise(t *testing.T, layout mipLayout, shape texture.Shape, options compute.MipOptions) {
	t.Run(fmt.Sprint(layout, " ", shape, " ", options.Kind, " ", options.Filter, " ", options.Wrap, " ", options.Tuning), func(t *testing.T) {
		source := layout.noise(shape)
		checkAgainstReference(t, source, b.build(t, source, options), options)
	})
}

var (
	allTunings  = []compute.MipTuning{compute.TuneForCPU, compute.TuneForGPU, compute.TuneForStartup}
	wideFilters = []compute.MipFilter{compute.MipKaiser, compute.MipLanczos, compute.MipMitchell}
)

func TestBoxMipsAtEverySize(t *testing.T) {
	b := newMipRig(t)
	for _, shape := range []texture.Shape{flatShape(1, 1), flatShape(1, 37), flatShape(64, 1), flatShape(3, 3), flatShape(128, 32),
		flatShape(255, 255), flatShape(240, 136), flatShape(100, 60), flatShape(16384, 8), flatShape(2, 4095),
		{Width: 40, Height: 24, Layers: 3}, {Width: 16, Height: 16, Cube: true}, {Width: 7, Height: 7, Layers: 2, Cube: true},
		{Width: 16, Height: 8, Depth: 32}, {Width: 9, Height: 14, Depth: 5}, {Width: 8, Height: 8, Depth: 1}} {
		for _, tuning := range allTunings {
			b.checkNoise(t, srgb8, shape, compute.MipOptions{Tuning: tuning})
		}
	}
}

// Unless alpha weights them, 8-bit textures of every kind then share two kernels.
func TestBoxMipsTunedForStartup(t *testing.T) {
	b := newMipRig(t)
	for _, shape := range []texture.Shape{flatShape(256, 32), flatShape(100, 60), flatShape(35, 6), {Width: 8, Height: 4, Layers: 3}} {
		b.checkNoise(t, srgb8, shape, compute.MipOptions{Kind: compute.KindData, Tuning: compute.TuneForStartup})
		for _, kind := range []compute.Kind{compute.KindData, compute.KindNormal} {
			b.checkNoise(t, linear8, shape, compute.MipOptions{Kind: kind, Tuning: compute.TuneForStartup})
		}
	}
}

// A CPU device takes three levels at once, in strips that overlap where a side is odd.
func TestBoxMipsInStrips(t *testing.T) {
	b := newMipRig(t)
	for _, shape := range []texture.Shape{flatShape(9, 8), flatShape(15, 15), flatShape(56, 527), flatShape(57, 258), flatShape(231, 516),
		flatShape(16383, 9), {Width: 30, Height: 21, Layers: 3}} {
		b.checkNoise(t, srgb8, shape, compute.MipOptions{Tuning: compute.TuneForCPU})
	}
	b.checkNoise(t, linear8, flatShape(63, 37), compute.MipOptions{Kind: compute.KindNormal, Tuning: compute.TuneForCPU})
}

func TestMipsOfATextureUploadedInParts(t *testing.T) {
	newMipRig(t).checkNoise(t, float4, texture.Shape{Width: 4096, Height: 19, Layers: 2}, compute.MipOptions{Kind: compute.KindData})
}

func TestBoxMipsInEveryFormat(t *testing.T) {
	gputest.Slow(t)
	b := newMipRig(t)
	for _, layout := range everyLayout {
		b.checkNoise(t, layout, flatShape(56, 24), compute.MipOptions{Tuning: compute.TuneForCPU})
	}
	for _, tuning := range allTunings {
		for _, layout := range []mipLayout{srgb8, half4} {
			b.checkNoise(t, layout, flatShape(64, 192), compute.MipOptions{Kind: compute.KindData, Tuning: tuning})
		}
		for _, layout := range []mipLayout{linear8, {format: texture.RG16}} {
			b.checkNoise(t, layout, flatShape(56, 24), compute.MipOptions{Kind: compute.KindNormal, Tuning: tuning})
		}
	}
}

func TestWideFilters(t *testing.T) {
	b := newMipRig(t)
	repeatMirror := [2]texture.Wrap{texture.WrapRepeat, texture.WrapMirror}
	for _, filter := range wideFilters {
		b.checkNoise(t, srgb8, flatShape(150, 27), compute.MipOptions{Filter: filter, Wrap: repeatMirror})
	}
	for _, c := range []struct {
		layout mipLayout
		shape  texture.Shape
		kind   compute.Kind
		wrap   [2]texture.Wrap
	}{
		{srgb8, flatShape(3, 1301), compute.KindColor, repeatMirror}, // several bands
		{srgb8, flatShape(1, 8), compute.KindColor, [2]texture.Wrap{texture.WrapBorder, texture.WrapClamp}},
		{srgb8, texture.Shape{Width: 32, Height: 16, Layers: 2}, compute.KindData, [2]texture.Wrap{texture.WrapClamp, texture.WrapBorder}},
		{linear8, flatShape(32, 16), compute.KindNormal, [2]texture.Wrap{texture.WrapMirror, texture.WrapRepeat}},
		{mipLayout{texture.R16, true, false}, texture.Shape{Width: 8, Height: 4, Depth: 6}, compute.KindData, repeatMirror},
		{half4, texture.Shape{Width: 16, Height: 16, Layers: 2, Cube: true}, compute.KindColor, repeatMirror},
	} {
		b.checkNoise(t, c.layout, c.shape, compute.MipOptions{Kind: c.kind, Filter: compute.MipLanczos, Wrap: c.wrap})
	}
}

// Lavapipe filters both axes at once, in strips that overlap, for as long as the sides are even.
func TestWideFiltersInStrips(t *testing.T) {
	b := newMipRig(t)
	b.checkNoise(t, srgb8, flatShape(152, 524), compute.MipOptions{Filter: compute.MipLanczos, Wrap: [2]texture.Wrap{texture.WrapRepeat, texture.WrapMirror}})
	b.checkNoise(t, srgb8, texture.Shape{Width: 256, Height: 4, Layers: 2}, compute.MipOptions{Filter: compute.MipMitchell})

	// Alpha that is the same everywhere is not filtered.
	noise, options := srgb8.noise(flatShape(64, 32)), compute.MipOptions{Filter: compute.MipKaiser}
	veil := srgb8.paint(noise.Shape, func(x, y, _ int) geom.Vec4 {
		texel := noise.At(0, 0, x, y)
		texel[3] = 0.6
		return texel
	})
	checkAgainstReference(t, veil, b.build(t, veil, options), options)
}

// Every 8-bit code must survive the fitted curves unchanged.
func TestConstantTexturesStayConstant(t *testing.T) {
	b := newMipRig(t)
	source := srgb8.paint(texture.Shape{Width: 16, Height: 16, Layers: 256}, func(_, _, code int) geom.Vec4 {
		v := texture.DecodeSRGB(float32(code) / 255)
		return geom.Vec4{v, 1 - v, v, float32(max(code, 1)) / 255}
	})
	for _, options := range []compute.MipOptions{{Tuning: compute.TuneForCPU}, {Tuning: compute.TuneForGPU}, {Filter: compute.MipLanczos}} {
		built := b.build(t, source, options)
		for level := range built.Levels {
			for layer := range source.Layers {
				if got, want := built.At(level, layer, 0, 0), source.At(0, layer, 0, 0); got != want {
					t.Fatalf("%+v: level %d of code %d is %v, not %v", options, level, layer, got, want)
				}
			}
		}
	}
}

func TestShiftingATileShiftsItsLevels(t *testing.T) {
	b := newMipRig(t)
	tile := srgb8.noise(flatShape(64, 32))
	shifted := srgb8.paint(tile.Shape, func(x, y, _ int) geom.Vec4 { return tile.At(0, 0, (x+16)%64, y) })
	options := compute.MipOptions{Filter: compute.MipKaiser, Wrap: [2]texture.Wrap{texture.WrapRepeat, texture.WrapMirror}}
	want, got := b.build(t, tile, options), b.build(t, shifted, options)
	for level := range 5 {
		shape := tile.Level(level)
		for i := range shape.Width * shape.Height {
			x, y := i%shape.Width, i/shape.Width
			if a, b := got.At(level, 0, x, y), want.At(level, 0, (x+16>>level)%shape.Width, y); a != b {
				t.Fatalf("level %d at %d,%d is %v, and %v before the shift", level, x, y, a, b)
			}
		}
	}
}
