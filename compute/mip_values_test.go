package compute_test

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/reference"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

var floatMipOptions = []compute.MipOptions{{Tuning: compute.TuneForCPU}, {Tuning: compute.TuneForGPU},
	{Filter: compute.MipLanczos}, {Filter: compute.MipLanczos, Kind: compute.KindData}}

// checkRed builds a texture whose red varies along a row, and holds its smaller levels to a range.
func (b mipRig) checkRed(t *testing.T, options compute.MipOptions, least, most float64, red func(x, y int) float64) {
	t.Helper()
	built := b.build(t, float4.paint(flatShape(32, 16), func(x, y, _ int) geom.Vec4 { return geom.Vec4{float32(red(x, y)), 0, 0, 1} }), options)
	for level := 1; level < len(built.Levels); level++ {
		for i, v := range reference.NewGrid(built, level).Texels {
			if !(v[0] >= least && v[0] <= most) {
				t.Fatalf("%+v: level %d, texel %d is %v, not %v to %v", options, level, i, v[0], least, most)
			}
		}
	}
}

func TestFloatMipsStayFiniteAndKeepTheirSign(t *testing.T) {
	b := newMipRig(t)
	spot := func(value, elsewhere float64) func(x, y int) float64 {
		return func(x, y int) float64 {
			if x == 9 && y == 6 {
				return value
			}
			return elsewhere
		}
	}
	for _, options := range floatMipOptions {
		b.checkRed(t, options, 2.999, 3.001, spot(math.NaN(), 3))
		b.checkRed(t, options, 0, 65504, spot(math.Inf(1), 3))
		b.checkRed(t, options, 0, 1e6, spot(1e6, 0.01))
		b.checkRed(t, options, 0, 0, spot(math.NaN(), math.NaN()))
		if options.Filter == compute.MipBox || options.Kind == compute.KindData {
			b.checkRed(t, options, -2.001, -1.999, spot(-2, -2))
		}
	}
}

func TestFlatNormalsStayFlatAndSmooth(t *testing.T) {
	b := newMipRig(t)
	// As a PNG would be, it is marked as sRGB.
	level := linear8.paint(flatShape(56, 24), func(int, int, int) geom.Vec4 { return geom.Vec4{128.0 / 255, 127.0 / 255, 1, 1} }).WithSRGB(true)
	for _, filter := range []compute.MipFilter{compute.MipBox, compute.MipLanczos} {
		built := b.build(t, level, compute.MipOptions{Kind: compute.KindNormal, Filter: filter})
		for i, texels := range built.Levels {
			if !bytes.HasPrefix(level.Levels[0], texels) || built.IsSRGB() {
				t.Errorf("%v: level %d in %v is %v", filter, i, built.Format, texels[:4])
			}
		}
	}
	mirror := linear8.paint(level.Shape, func(int, int, int) geom.Vec4 { return geom.Vec4{} })
	normals := b.upload(t, level, compute.MipOptions{Kind: compute.KindNormal})
	for i, texels := range b.build(t, mirror, compute.MipOptions{Kind: compute.KindData, Normals: normals}).Levels {
		if !bytes.HasPrefix(mirror.Levels[0], texels) {
			t.Errorf("flat normals roughened level %d", i)
		}
	}
}

func TestLostBumpsBecomeRoughness(t *testing.T) {
	b := newMipRig(t)
	for _, layout := range []mipLayout{linear8, {format: texture.RG16}} {
		bumps := layout.paint(flatShape(64, 64), func(x, y, _ int) geom.Vec4 {
			n := reference.Unit([4]float64{math.Sin(float64(x)) * float64(y) / 64, 0.3 * math.Cos(float64(y)/3), 1})
			return geom.Vec4{float32(n[0]+1) / 2, float32(n[1]+1) / 2, float32(n[2]+1) / 2, 1}
		})
		normals := b.upload(t, bumps, compute.MipOptions{Kind: compute.KindNormal})
		means := []reference.Grid{reference.Chain{Kind: "normal"}.Values(bumps, 0)}
		for level := range 6 {
			means = append(means, means[level].Halve("box", [2]texture.Wrap{}))
		}
		for shift, tuning := range map[int]compute.MipTuning{0: compute.TuneForCPU, 2: compute.TuneForGPU, -2: compute.TuneForCPU, 1: compute.TuneForStartup} {
			side := 256 >> (2 + shift)
			packed := linear8.paint(flatShape(side, side), func(int, int, int) geom.Vec4 { return geom.Vec4{0.4, 0.2, 0.8, 1} })
			built := b.build(t, packed, compute.MipOptions{Kind: compute.KindData, Normals: normals, RoughnessChannel: 1, Tuning: tuning})
			for level := 1; level < len(built.Levels); level++ {
				for i, got := range reference.NewGrid(built, level).Texels {
					want := 0.2
					if level+shift > 0 {
						want = reference.Roughened(want, means[level+shift].Texels[i])
					}
					if math.Abs(got[1]-want) > 1.0/255 || float32(got[0]) != 0.4 || float32(got[2]) != 0.8 {
						t.Fatalf("%v, side %d: level %d, texel %d is %v, and roughness should be %v", layout, side, level, i, got, want)
					}
				}
			}
		}
	}
}

func TestUploadHoldsLinearValuesInEveryFormat(t *testing.T) {
	b := newMipRig(t)
	for _, layout := range everyLayout {
		source := layout.noise(flatShape(3, 3))
		image := b.upload(t, source, compute.MipOptions{})
		// A download is read as a sampler reads it, but for the alpha of R8G8_SRGB.
		got, want := gputest.Download(t, b.device, image).At(1, 0, 0, 0), b.build(t, source, compute.MipOptions{}).At(1, 0, 0, 0)
		for i := range got {
			if math.Abs(float64(got[i]-want[i])) > 1e-4 || image.Desc().Format == texture.RG8SRGB {
				t.Errorf("%v became %v, with %v for %v", layout, image.Desc().Format, got, want)
			}
		}
	}
}

func TestSuppliedLevelsAreKeptUnlessRebuilt(t *testing.T) {
	b := newMipRig(t)
	source := srgb8.noise(flatShape(8, 8))
	fresh := b.build(t, source, compute.MipOptions{})
	source.Levels = append(source.Levels, bytes.Repeat([]byte{10, 20, 30, 255}, 16))

	kept := b.build(t, source, compute.MipOptions{})
	if !bytes.Equal(kept.Levels[0], source.Levels[0]) || !bytes.Equal(kept.Levels[1], source.Levels[1]) || !bytes.HasPrefix(source.Levels[1], kept.Levels[3]) {
		t.Errorf("the supplied level was not kept and continued: %v", kept.Levels[1:])
	}
	if rebuilt := b.build(t, source, compute.MipOptions{Rebuild: true}); !bytes.Equal(rebuilt.Levels[1], fresh.Levels[1]) || len(source.Levels) != 2 {
		t.Errorf("level 1 was rebuilt as %v", rebuilt.Levels[1])
	}

	const bc1 = 131
	blocks := &texture.Texture{Shape: flatShape(4, 4), Format: bc1, Levels: [][]byte{make([]byte, 8)}}
	if desc := b.upload(t, blocks, compute.MipOptions{}).Desc(); desc.Format != bc1 || desc.Levels != 1 {
		t.Errorf("blocks became %+v", desc)
	}
}

func TestRecordingEveryFrameMakesNoObject(t *testing.T) {
	b := newMipRig(t)
	var images []*vk.Image
	for _, shape := range []texture.Shape{flatShape(160, 88), flatShape(33, 17)} {
		images = append(images, gputest.Image(t, b.device, vk.ImageDesc{Shape: shape, Format: texture.RGBA16F, Levels: shape.FullChain(), Usage: vk.Storage}))
	}
	frame := func() int {
		gputest.Run(t, b.device, func(cmd *vk.Commands) {
			for _, image := range images {
				cmd.Clear(image.Level(0), geom.Vec4{})
				cmd.Fail(b.Record(cmd, image, compute.MipOptions{Kind: compute.KindData}))
			}
		})
		return b.device.Stats().Created
	}
	if first, second := frame(), frame(); second != first {
		t.Errorf("the second frame made %d objects", second-first)
	}
}

func TestBadMipRequestsAreRefused(t *testing.T) {
	b := newMipRig(t)
	good := srgb8.noise(flatShape(4, 4))
	for want, c := range map[string]struct {
		source  *texture.Texture
		options compute.MipOptions
	}{
		"is nil":            {},
		"has 3 bytes":       {source: &texture.Texture{Shape: good.Shape, Format: good.Format, Levels: [][]byte{{1, 2, 3}}}},
		"cannot be rebuilt": {&texture.Texture{Shape: good.Shape, Format: 131, Levels: [][]byte{make([]byte, 8)}}, compute.MipOptions{Rebuild: true}},
		"mip filter 9":      {good, compute.MipOptions{Filter: 9}},
		"wrap mode 7":       {good, compute.MipOptions{Wrap: [2]texture.Wrap{1: 7}}},
		"alpha cutoff NaN":  {good, compute.MipOptions{AlphaCutoff: float32(math.NaN())}},
		"roughness channel": {good, compute.MipOptions{RoughnessChannel: 4}},
		"may be a volume":   {srgb8.noise(texture.Shape{Width: 2, Height: 2, Depth: 2}), compute.MipOptions{Normals: b.upload(t, good, compute.MipOptions{})}},
	} {
		if _, err := b.Build(c.source, c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Memory may run out at the image or at any of the scratch images after it.
func TestMipsReportRunningOutOfMemory(t *testing.T) {
	source, _ := texture.New(flatShape(1023, 1023), texture.RGBA8, 1)
	for _, limit := range []int64{1 << 20, 8 << 20} {
		mipper := compute.NewMipper(gputest.Open(t, vk.DeviceOptions{Validate: true, MemoryLimit: limit}))
		for _, filter := range []compute.MipFilter{compute.MipBox, compute.MipKaiser} {
			if _, err := mipper.Build(source, compute.MipOptions{Filter: filter}); err == nil || !strings.Contains(err.Error(), "out of memory") {
				t.Errorf("%v in %d bytes: %v", filter, limit, err)
			}
		}
		mipper.Close()
	}
}
