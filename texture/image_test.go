package texture

import (
	"fmt"
	"image"
	"image/color"
	"image/color/palette"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/multum/multum/geom"
)

// onlyAnImage hides an image's type, as a program's own would.
type onlyAnImage struct{ image.Image }

// randomImages returns a part of an image of each type, away from the origin.
func randomImages() map[image.Image]Format {
	random, all := rand.New(rand.NewPCG(1, 2)), image.Rect(-3, -2, 12, 9)
	paint := func(m interface{ Set(x, y int, c color.Color) }) any {
		for i := range all.Dx() * all.Dy() {
			v := random.Uint64()
			m.Set(all.Min.X+i%all.Dx(), all.Min.Y+i/all.Dx(), color.NRGBA64{uint16(v), uint16(v >> 16), uint16(v >> 32), uint16(v >> 48)})
		}
		return m
	}
	photo := image.NewNYCbCrA(all, image.YCbCrSubsampleRatio420)
	for _, plane := range [][]byte{photo.Y, photo.Cb, photo.Cr, photo.A} {
		for i := range plane {
			plane[i] = byte(random.Uint32())
		}
	}
	images := map[image.Image]Format{}
	for whole, format := range map[any]Format{
		paint(image.NewGray(all)): R8SRGB, paint(image.NewGray16(all)): R16, paint(image.NewAlpha(all)): RGBA8SRGB, paint(image.NewAlpha16(all)): RGBA16,
		paint(image.NewRGBA(all)): RGBA8SRGB, paint(image.NewRGBA64(all)): RGBA16, paint(image.NewNRGBA(all)): RGBA8SRGB, paint(image.NewNRGBA64(all)): RGBA16,
		paint(image.NewCMYK(all)): RGBA8SRGB, paint(image.NewPaletted(all, append(palette.WebSafe, color.NRGBA{200, 100, 50, 128}))): RGBA8SRGB,
		photo: RGBA8SRGB, &photo.YCbCr: RGBA8SRGB,
	} {
		part := whole.(interface {
			SubImage(image.Rectangle) image.Image
		}).SubImage(image.Rect(-1, 1, 10, 8))
		images[part], images[onlyAnImage{part}] = format, RGBA16
	}
	return images
}

func TestEveryKindOfImageKeepsItsColours(t *testing.T) {
	for m, format := range randomImages() {
		name, bounds := fmt.Sprintf("%T of %T", m, m.At(0, 2)), m.Bounds()
		converted, err := FromImage(m)
		if err != nil || converted.Format != format || !converted.IsSRGB() || converted.Shape != (Shape{Width: 11, Height: 7}) {
			t.Fatalf("%s gave %+v, %v; want 11x7 of sRGB in %v", name, converted, err, format)
		}
		back, err := converted.ToImage()
		if err != nil {
			t.Fatal(err)
		}
		step := map[bool]float64{true: 257, false: 1}[format.IsSRGB()]
		for i := range 11 * 7 {
			x, y := i%11, i/11
			r, g, b, a := m.At(bounds.Min.X+x, bounds.Min.Y+y).RGBA()
			backR, backG, backB, backA := back.At(x, y).RGBA()
			stored := converted.WithSRGB(false).At(0, 0, x, y)
			premultiplied := stored.Vec3().Scale(stored[3])
			for c, pair := range [][3]float64{
				{float64(r), float64(backR), float64(premultiplied[0])}, {float64(g), float64(backG), float64(premultiplied[1])},
				{float64(b), float64(backB), float64(premultiplied[2])}, {float64(a), float64(backA), float64(stored[3])},
			} {
				// Package image truncates as it premultiplies, which adds one.
				if math.Abs(pair[0]-pair[1]) > step/2+1 || math.Abs(pair[0]-0xffff*pair[2]) > step/2+1 {
					t.Fatalf("%s: channel %d at %d,%d is %v, but %v in the texture and %v after it", name, c, x, y, pair[0], 0xffff*pair[2], pair[1])
				}
			}
		}
	}
}

func TestColourUnderLowAlphaIsKept(t *testing.T) {
	one := image.Rect(0, 0, 1, 1)
	hidden := &image.NRGBA{Pix: []byte{200, 100, 50, 0}, Stride: 4, Rect: one}
	for m, want := range map[image.Image][]byte{
		hidden: {200, 100, 50, 0}, onlyAnImage{hidden}: {200, 200, 100, 100, 50, 50, 0, 0},
		image.NewPaletted(one, color.Palette{hidden.At(0, 0)}):     {200, 100, 50, 0},
		image.NewPaletted(one, nil):                                {0, 0, 0, 0},
		&image.RGBA{Pix: []byte{9, 5, 0, 5}, Stride: 4, Rect: one}: {255, 255, 0, 5},
	} {
		if got, err := FromImage(m); err != nil || !reflect.DeepEqual(got.Levels[0], want) {
			t.Errorf("%T gave %v, %v; want %v", m, got, err, want)
		}
	}
}

func TestEveryKindOfTextureBecomesAnImage(t *testing.T) {
	const half = 48192 // 0.5 on the sRGB curve
	for _, c := range []struct {
		format Format
		gray   bool
		want   color.Color
	}{
		{R8, false, color.Gray{128}}, {R16, true, color.Gray16{32768}}, {R16F, false, color.Gray16{half}},
		{RG8, false, color.NRGBA{128, 255, 0, 255}}, {RG8SRGB, true, color.NRGBA{188, 188, 188, 64}}, {BGRA8SRGB, false, color.NRGBA{188, 255, 0, 64}},
		{RG16, false, color.NRGBA64{32768, 65535, 0, 65535}}, {RGBA32F, false, color.NRGBA64{half, 65535, 0, 16384}},
	} {
		source, _ := New(Shape{Width: 2, Height: 2}, c.format, 2)
		source.Gray = c.gray
		source.Set(0, 0, 1, 1, geom.Vec4{0.5, 2, -1, 0.25})
		m, err := source.ToImage()
		if clear(source.Levels[0]); err != nil || m.At(1, 1) != c.want {
			t.Errorf("%v gave %v, %v; want %v", c.format, m, err, c.want)
		}
	}
	red := &Texture{Shape: Shape{Width: 3, Height: 3}, Format: BC1, Levels: [][]byte{{0, 0xf8, 0, 0, 0, 0, 0, 0}}}
	if m, err := red.ToImage(); err != nil || m.At(2, 2) != (color.NRGBA{255, 0, 0, 255}) {
		t.Errorf("a red block gave %v, %v", m, err)
	}
}

func TestWhatIsNoPictureIsRefused(t *testing.T) {
	for _, m := range []image.Image{nil, image.White, image.NewRGBA(image.Rectangle{})} {
		if _, err := FromImage(m); err == nil {
			t.Errorf("%T was taken", m)
		}
	}
	cube, _ := New(Shape{Width: 1, Height: 1, Cube: true}, R8, 1)
	for _, source := range []*Texture{cube, {}} {
		if _, err := source.ToImage(); err == nil {
			t.Errorf("a %v was taken", source.Shape)
		}
	}
}
