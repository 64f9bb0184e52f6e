package texture

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/x448/float16"

	"github.com/multum/multum/geom"
)

// DecodeSRGB takes a value on the sRGB curve to linear light (IEC 61966-2-1).
func DecodeSRGB(v float32) float32 {
	if v <= 0.04045 {
		return v / 12.92
	}
	return float32(math.Pow((float64(v)+0.055)/1.055, 2.4))
}

// EncodeSRGB is the inverse of [DecodeSRGB].
func EncodeSRGB(v float32) float32 {
	if v <= 0.0031308 {
		return v * 12.92
	}
	return float32(1.055*math.Pow(float64(v), 1/2.4) - 0.055)
}

// IsSRGB reports whether the texture's colour is stored on the sRGB curve.
func (t *Texture) IsSRGB() bool { return t.SRGB || t.Format.IsSRGB() }

// WithSRGB returns a texture that shares t's texels and declares them to be, or
// not to be, on the sRGB curve. Float textures are always linear.
func (t *Texture) WithSRGB(srgb bool) *Texture {
	relabelled := *t
	relabelled.Format = t.Format.WithSRGB(srgb)
	relabelled.SRGB = srgb && formats[t.Format].number == unorm16
	return &relabelled
}

// At returns a texel as linear RGBA. Gray fills red, green and blue; a missing
// colour channel is 0 and a missing alpha is 1. The format must not be compressed.
func (t *Texture) At(level, plane, x, y int) geom.Vec4 {
	c := t.codec()
	return c.applyCurve(c.read(t.texel(level, plane, x, y)), DecodeSRGB)
}

// Set stores a linear RGBA value so that [Texture.At] returns it, as nearly as the format allows.
func (t *Texture) Set(level, plane, x, y int, value geom.Vec4) {
	c := t.codec()
	c.write(t.texel(level, plane, x, y), c.applyCurve(value, EncodeSRGB))
}

// Convert returns the same picture in another uncompressed format, or t if it
// has that format. A 16-bit result keeps t's transfer function.
func (t *Texture) Convert(format Format) (*Texture, error) {
	if format == t.Format {
		return t, nil
	}
	if t.Format.IsCompressed() || format.IsCompressed() {
		return nil, fmt.Errorf("%v cannot be converted to %v: only the GPU decodes compressed blocks", t.Format, format)
	}
	out, err := New(t.Shape, format, len(t.Levels))
	if err != nil {
		return nil, err
	}
	out.Gray = t.Gray && format.Channels() <= 2
	out.SRGB = t.IsSRGB() && formats[format].number == unorm16
	from, to := t.codec(), out.codec()
	for level, source := range t.Levels {
		target := out.Levels[level]
		for i := range len(source) / from.bytes {
			value := from.read(source[i*from.bytes:])
			if from.srgb != to.srgb {
				value = to.applyCurve(from.applyCurve(value, DecodeSRGB), EncodeSRGB)
			}
			to.write(target[i*to.bytes:], value)
		}
	}
	return out, nil
}

func (t *Texture) texel(level, plane, x, y int) []byte {
	shape := t.Level(level)
	return t.Levels[level][((plane*shape.Height+y)*shape.Width+x)*formats[t.Format].bytes:]
}

// codec moves stored values, still on their curve, between bytes and RGBA.
type codec struct {
	formatInfo
	gray  bool
	order [4]int // the RGBA component that each stored channel holds
}

func (t *Texture) codec() *codec {
	c := codec{formatInfo: formats[t.Format], order: [4]int{0, 1, 2, 3}}
	c.srgb, c.gray = t.IsSRGB(), t.Gray && c.channels <= 2
	if c.gray {
		c.order[1] = 3
	}
	if t.Format.WithSRGB(false) == BGRA8 {
		c.order = [4]int{2, 1, 0, 3}
	}
	return &c
}

func (c *codec) applyCurve(v geom.Vec4, curve func(float32) float32) geom.Vec4 {
	if c.srgb {
		v[0], v[1], v[2] = curve(v[0]), curve(v[1]), curve(v[2])
	}
	return v
}

func (c *codec) read(data []byte) geom.Vec4 {
	v := geom.Vec4{3: 1}
	for i, component := range c.order[:c.channels] {
		switch c.number {
		case unorm8:
			v[component] = float32(data[i]) / 255
		case unorm16:
			v[component] = float32(binary.LittleEndian.Uint16(data[2*i:])) / 65535
		case float16Bits:
			v[component] = float16.Frombits(binary.LittleEndian.Uint16(data[2*i:])).Float32()
		case float32Bits:
			v[component] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
		case block:
			panic("texture: " + c.name + " has no single texels")
		}
	}
	if c.gray {
		v[1], v[2] = v[0], v[0]
	}
	return v
}

func (c *codec) write(data []byte, v geom.Vec4) {
	for i, component := range c.order[:c.channels] {
		switch value := v[component]; c.number {
		case unorm8:
			data[i] = uint8(saturate(value)*255 + 0.5)
		case unorm16:
			binary.LittleEndian.PutUint16(data[2*i:], uint16(saturate(value)*65535+0.5))
		case float16Bits:
			binary.LittleEndian.PutUint16(data[2*i:], float16.Fromfloat32(value).Bits())
		case float32Bits:
			binary.LittleEndian.PutUint32(data[4*i:], math.Float32bits(value))
		case block:
			panic("texture: " + c.name + " has no single texels")
		}
	}
}

// saturate clamps to 0..1 and takes NaN to 0.
func saturate(v float32) float32 {
	if v > 0 {
		return min(v, 1)
	}
	return 0
}
