package texture

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"

	"github.com/multum/multum/texture/internal/parallel"
)

// FromImage copies an image into a texture of sRGB colour with straight alpha. For
// data, such as a normal map, call WithSRGB(false) on the result.
//
// The standard library's 8-bit images give 8-bit textures, and any other gives 16 bits. Grey images give [Texture.Gray].
func FromImage(m image.Image) (*Texture, error) {
	if m == nil {
		return nil, errors.New("the image is nil")
	}
	bounds, format := m.Bounds(), formatOf(m)
	t, err := New(Shape{Width: bounds.Dx(), Height: bounds.Dy()}, format, 1)
	if err != nil {
		return nil, err
	}
	t.Gray, t.SRGB = format.Channels() == 1, !format.IsSRGB()
	pitch, fill := format.PlaneBytes(t.Width, 1), rowReader(m, format)
	for y := range t.Height { // on one goroutine, since an image need not be safe for more
		fill(t.Levels[0][y*pitch:][:pitch], bounds.Min.X, bounds.Min.Y+y)
	}
	return t, nil
}

func formatOf(m image.Image) Format {
	switch m.(type) {
	case *image.Gray:
		return R8SRGB
	case *image.Gray16:
		return R16
	case *image.NRGBA, *image.RGBA, *image.Alpha, *image.Paletted, *image.YCbCr, *image.NYCbCrA, *image.CMYK:
		return RGBA8SRGB
	}
	return RGBA16
}

// rowReader returns a function that fills a row with the pixels from x, y on.
func rowReader(source image.Image, format Format) func(row []byte, x, y int) {
	at := func(x, y int) color.NRGBA64 { return straight(source.At(x, y)) }
	switch m := source.(type) {
	case *image.Gray:
		return func(row []byte, x, y int) { copy(row, m.Pix[m.PixOffset(x, y):]) }
	case *image.NRGBA:
		return func(row []byte, x, y int) { copy(row, m.Pix[m.PixOffset(x, y):]) }
	case *image.Gray16:
		return func(row []byte, x, y int) { swapShorts(row, m.Pix[m.PixOffset(x, y):]) }
	case *image.NRGBA64:
		return func(row []byte, x, y int) { swapShorts(row, m.Pix[m.PixOffset(x, y):]) }
	case *image.Paletted:
		var palette [256]color.NRGBA64 // an index beyond the image's is transparent
		for i, c := range m.Palette[:min(len(m.Palette), len(palette))] {
			palette[i] = straight(c)
		}
		at = func(x, y int) color.NRGBA64 { return palette[m.ColorIndexAt(x, y)] }
	case *image.NYCbCrA:
		at = func(x, y int) color.NRGBA64 {
			c := m.YCbCr.RGBA64At(x, y)
			return color.NRGBA64{R: c.R, G: c.G, B: c.B, A: 257 * uint16(m.A[m.AOffset(x, y)])}
		}
	case *image.Alpha, *image.Alpha16: // white throughout, so that a filter finds no black to bleed in
		at = func(x, y int) color.NRGBA64 {
			return color.NRGBA64{R: 0xffff, G: 0xffff, B: 0xffff, A: m.(image.RGBA64Image).RGBA64At(x, y).A}
		}
	case *image.RGBA, *image.RGBA64, *image.YCbCr, *image.CMYK: // these spare an allocation a pixel
		direct := m.(image.RGBA64Image)
		at = func(x, y int) color.NRGBA64 { return divideByAlpha(direct.RGBA64At(x, y)) }
	}
	size := format.PlaneBytes(1, 1)
	return func(row []byte, x, y int) {
		for ; len(row) > 0; row, x = row[size:], x+1 {
			c := at(x, y)
			for i, v := range [...]uint16{c.R, c.G, c.B, c.A} {
				if format == RGBA16 {
					binary.LittleEndian.PutUint16(row[2*i:], v)
				} else {
					row[i] = uint8((uint32(v) + 128) / 257)
				}
			}
		}
	}
}

// straight keeps the colour that a straight type holds under a low alpha, which color.NRGBA64Model would round away.
func straight(c color.Color) color.NRGBA64 {
	switch c := c.(type) {
	case color.NRGBA64:
		return c
	case color.NRGBA:
		return color.NRGBA64{R: 257 * uint16(c.R), G: 257 * uint16(c.G), B: 257 * uint16(c.B), A: 257 * uint16(c.A)}
	case nil:
		return color.NRGBA64{}
	}
	return divideByAlpha(color.RGBA64Model.Convert(c).(color.RGBA64))
}

// divideByAlpha works on the stored values, as package image premultiplies those.
func divideByAlpha(c color.RGBA64) color.NRGBA64 {
	if c.A == 0 || c.A == 0xffff {
		return color.NRGBA64(c)
	}
	divide := func(v uint16) uint16 { return uint16((uint32(min(v, c.A))*0xffff + uint32(c.A)/2) / uint32(c.A)) }
	return color.NRGBA64{R: divide(c.R), G: divide(c.G), B: divide(c.B), A: c.A}
}

// swapShorts fills target with 16-bit values in the other byte order. It may be source.
func swapShorts(target, source []byte) {
	for i := 0; i < len(target); i += 2 {
		target[i], target[i+1] = source[i+1], source[i]
	}
}

// ToImage copies the first level of a flat texture into an *image.Gray or *image.Gray16 if it has one channel, and
// otherwise an *image.NRGBA or *image.NRGBA64. [Texture.Plane] picks another level, or a face.
//
// Integers stay as they are stored. Floats are clipped to 0..1 and put on the sRGB curve, in 16 bits. Blocks are decompressed.
func (t *Texture) ToImage() (image.Image, error) {
	if err := t.Validate(); err != nil {
		return nil, err
	}
	if t.Planes() > 1 {
		return nil, fmt.Errorf("a %v is not one picture: choose a plane of it", t.Shape)
	}
	flat, err := t.Plane(0, 0).Decompress()
	if err != nil {
		return nil, err
	}
	gray, bounds := flat.Format.Channels() == 1, image.Rect(0, 0, t.Width, t.Height)
	if formats[flat.Format].number == unorm8 {
		pix, err := flat.storedAs(map[bool]Format{true: R8, false: RGBA8}[gray])
		if err != nil {
			return nil, err
		} else if gray {
			return &image.Gray{Pix: pix, Stride: t.Width, Rect: bounds}, nil
		}
		return &image.NRGBA{Pix: pix, Stride: 4 * t.Width, Rect: bounds}, nil
	}
	pix, err := flat.storedAs(map[bool]Format{true: R16, false: RGBA16}[gray])
	if err != nil {
		return nil, err
	}
	if swapShorts(pix, pix); gray {
		return &image.Gray16{Pix: pix, Stride: 2 * t.Width, Rect: bounds}, nil
	}
	return &image.NRGBA64{Pix: pix, Stride: 8 * t.Width, Rect: bounds}, nil
}

// storedAs returns new texels of a flat picture in an integer format, with floats put on the sRGB curve.
func (t *Texture) storedAs(format Format) ([]byte, error) {
	if t = t.WithSRGB(false); t.Format == format {
		return append([]byte(nil), t.Levels[0]...), nil
	}
	if !t.Format.IsFloat() {
		converted, err := t.Convert(format)
		if err != nil {
			return nil, err
		}
		return converted.Levels[0], nil
	}
	curved, err := New(t.Shape, format, 1)
	if err != nil {
		return nil, err
	}
	from, to := t.codec(), curved.WithSRGB(true).codec()
	parallel.Spans(t.Width*t.Height, 1, func(first, end int) {
		for i := first; i < end; i++ {
			to.write(curved.Levels[0][i*to.bytes:], to.applyCurve(from.read(t.Levels[0][i*from.bytes:]), EncodeSRGB))
		}
	})
	return curved.Levels[0], nil
}
