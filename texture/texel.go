package texture

import (
	"encoding/binary"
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
func (t *Texture) IsSRGB() bool {
	return t.Format.IsSRGB() || t.SRGB && formats[t.Format].number == unorm16
}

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
	return c.applyCurve(c.read(t.texel(level, plane, x, y, c.bytes)), DecodeSRGB)
}

// Set stores a linear RGBA value so that [Texture.At] returns it, as nearly as the format allows.
func (t *Texture) Set(level, plane, x, y int, value geom.Vec4) {
	c := t.codec()
	c.write(t.texel(level, plane, x, y, c.bytes), c.applyCurve(value, EncodeSRGB))
}

func (t *Texture) texel(level, plane, x, y, size int) []byte {
	shape := t.Level(level)
	return t.Levels[level][((plane*shape.Height+y)*shape.Width+x)*size:]
}

// codec moves stored values, still on their curve, between bytes and RGBA.
type codec struct {
	formatInfo
	gray  bool
	order [4]int // the RGBA component that each stored channel holds
}

func (t *Texture) codec() codec {
	c := codec{formatInfo: formats[t.Format], order: [4]int{0, 1, 2, 3}}
	c.srgb, c.gray = c.srgb || t.SRGB && c.number == unorm16, t.Gray && c.channels <= 2
	if c.gray {
		c.order[1] = 3
	}
	if t.Format == BGRA8 || t.Format == BGRA8SRGB {
		c.order = [4]int{2, 1, 0, 3}
	}
	return c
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
			data[i] = toByte(value)
		case unorm16:
			binary.LittleEndian.PutUint16(data[2*i:], toShort(value))
		case float16Bits:
			binary.LittleEndian.PutUint16(data[2*i:], toHalf(value))
		case float32Bits:
			binary.LittleEndian.PutUint32(data[4*i:], math.Float32bits(value))
		case block:
			panic("texture: " + c.name + " has no single texels")
		}
	}
}

func toByte(v float32) uint8   { return uint8(saturate(v)*255 + 0.5) }
func toShort(v float32) uint16 { return uint16(saturate(v)*65535 + 0.5) }

// toHalf keeps a finite value finite, since one infinite texel would spoil all that is filtered from it.
func toHalf(v float32) uint16 {
	const largest = 65504
	if size := math.Abs(float64(v)); size > largest && size <= math.MaxFloat32 {
		v = float32(math.Copysign(largest, float64(v)))
	}
	return float16.Fromfloat32(v).Bits()
}

// saturate clamps to 0..1 and takes NaN to 0.
func saturate(v float32) float32 {
	switch {
	case v >= 1:
		return 1
	case v > 0:
		return v
	}
	return 0
}
