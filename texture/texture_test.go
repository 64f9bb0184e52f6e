package texture_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/internal/filetest"
)

func TestCheck(t *testing.T) {
	for words, shape := range map[string]texture.Shape{
		"no texels":         {Width: 4},
		"16384 texels":      {Width: 16385, Height: 1},
		"2048 texels":       {Width: 2049, Height: 1, Depth: 1},
		"not flat squares":  {Width: 4, Height: 2, Cube: true},
		"layers and faces":  {Width: 4, Height: 4, Cube: true, Layers: 400},
		"limit of 4096 MiB": {Width: 16384, Height: 16384, Layers: 5},
		"2 levels":          {Width: 1, Height: 1},
	} {
		if err := shape.Check(texture.RGBA8, 2); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%v: got %v, want %q", shape, err, words)
		}
	}
}

func TestLevelsAndPlanes(t *testing.T) {
	volume := filetest.Noise(t, texture.Shape{Width: 7, Height: 2, Depth: 5}, texture.RG8, 3)
	if got := []int{volume.FullChain(), len(volume.Levels[0]), len(volume.Levels[1]), len(volume.Levels[2])}; !slices.Equal(got, []int{3, 140, 12, 2}) {
		t.Errorf("got levels and sizes %v", got)
	}
	if volume.Plane(1, 1).At(0, 0, 2, 0) != volume.At(1, 1, 2, 0) {
		t.Error("Plane and At disagree")
	}
	if volume.Levels[1] = nil; volume.Validate() == nil {
		t.Error("a missing level passes")
	}
	if got := texture.Format(167).PlaneBytes(9, 11); got != 2*3*16 {
		t.Errorf("9x11 in ASTC 8x5 takes %d bytes", got)
	}
}

// Convert has tables and short cuts, while At and Set have the plain formulas.
func TestConvertAgreesWithAtAndSet(t *testing.T) {
	var plain []texture.Format
	for format := range texture.Depth32F {
		if format.Known() {
			plain = append(plain, format)
		}
	}
	for _, from := range plain {
		for _, to := range plain {
			for _, grayAndSRGB := range []bool{false, true} {
				source := filetest.Noise(t, texture.Shape{Width: 530, Height: 1}, from, 1)
				source.Gray, source.SRGB = grayAndSRGB, grayAndSRGB
				got, err := source.Convert(to)
				if err != nil {
					t.Fatal(err)
				}
				want := *got
				want.Levels = [][]byte{make([]byte, len(got.Levels[0]))}
				for x := range source.Width {
					want.Set(0, 0, x, 0, source.At(0, 0, x, 0))
				}
				filetest.Near(t, got.WithSRGB(false), want.WithSRGB(false), 1e-7)
			}
		}
	}
}

func TestFloatToHalf(t *testing.T) {
	infinity := float32(math.Inf(1))
	values := []float32{0, -2, 0x1p-24, 0x1p-14, 1 + 0x1p-11, 1 + 0x3p-11, 65504, 1e9, -1e9, infinity}
	want := []uint16{0, 0xc000, 1, 0x0400, 0x3c00, 0x3c02, 0x7bff, 0x7bff, 0xfbff, 0x7c00}
	source := texture.Texture{Shape: texture.Shape{Width: len(values), Height: 1}, Format: texture.R32F, Levels: [][]byte{filetest.Join(values)}}
	if got, err := source.Convert(texture.R16F); err != nil || !bytes.Equal(got.Levels[0], filetest.Join(want)) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestConvertRefusesBlocks(t *testing.T) {
	if _, err := filetest.Noise(t, texture.Shape{Width: 4, Height: 4}, 145, 1).Convert(texture.RGBA8); err == nil || !strings.Contains(err.Error(), "BC7") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkConvert(b *testing.B) {
	for _, pair := range [][2]texture.Format{
		{texture.R8, texture.RGBA8}, {texture.RGBA32F, texture.RGBA16F}, {texture.RGBA16F, texture.RGBA32F}, {texture.RGBA32F, texture.RGBA8SRGB},
	} {
		b.Run(fmt.Sprint(pair[0], "/", pair[1]), func(b *testing.B) {
			source := filetest.Noise(b, texture.Shape{Width: 1024, Height: 1024}, pair[0], 1)
			source.Gray = true
			for b.Loop() {
				if _, err := source.Convert(pair[1]); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
