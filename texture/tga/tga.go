// Package tga reads Truevision TGA files.
package tga

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/internal/exif"
	"github.com/multum/multum/texture/internal/pixels"
)

type header struct {
	LabelSize, HasMap, Type uint8
	MapFirst, MapCount      uint16
	MapBits                 uint8
	_                       [2]uint16
	Width, Height           uint16
	Bits, Descriptor        uint8
}

const headerSize = 18

// Image types.
const (
	mapped    = 1
	truecolor = 2
	gray      = 3
	runLength = 8 // added to one of the others
)

// orientations is indexed by bits 4 and 5 of the descriptor.
var orientations = [4]exif.Orientation{exif.FlipY, exif.FlipXY, exif.Upright, exif.FlipX}

// Matches reports whether data starts with a sensible TGA header. The format has no signature.
func Matches(data []byte) bool {
	_, ok := readHeader(data)
	return ok
}

func readHeader(data []byte) (h header, ok bool) {
	if _, err := binary.Decode(data, binary.LittleEndian, &h); err != nil {
		return h, false
	}
	colorBits := []uint8{15, 16, 24, 32}
	switch h.Type &^ runLength {
	case mapped:
		ok = h.HasMap == 1 && h.MapCount > 0 && (h.Bits == 8 || h.Bits == 16)
	case truecolor:
		ok = slices.Contains(colorBits, h.Bits)
	case gray:
		ok = h.Bits == 8 || h.Bits == 16
	}
	mapFits := h.HasMap == 0 || h.HasMap == 1 && slices.Contains(colorBits, h.MapBits)
	return h, ok && mapFits && h.Width > 0 && h.Height > 0 && h.Descriptor>>6 == 0 && h.alphaBits() <= 8
}

func (h header) alphaBits() uint8 { return h.Descriptor & 15 }

// Decode returns the picture as 8-bit sRGB gray or RGBA.
func Decode(data []byte) (*texture.Texture, error) {
	h, ok := readHeader(data)
	if !ok {
		return nil, errors.New("the header is damaged")
	}
	picture := pixels.Picture{Width: int(h.Width), Height: int(h.Height), Channels: 4}
	if h.Type&^runLength == gray {
		picture.Channels = int(h.Bits / 8)
	}
	if err := picture.Check(); err != nil {
		return nil, err
	}
	start := headerSize + int(h.LabelSize)
	colorMap, err := pixels.Slice(data, uint64(start), uint64(int(h.HasMap)*int(h.MapCount)*wholeBytes(h.MapBits)))
	if err != nil {
		return nil, err
	}
	stored, size := data[start+len(colorMap):], wholeBytes(h.Bits)
	total := picture.Width * picture.Height * size
	if h.Type&runLength != 0 {
		if stored, err = expandRuns(stored, size, total); err != nil {
			return nil, err
		}
	}
	t, err := picture.New(len(stored), total)
	if err != nil {
		return nil, err
	}
	if err := h.convert(t.Levels[0], stored[:total], colorMap); err != nil {
		return nil, err
	}
	h.settleAlpha(t, data)
	return orientations[h.Descriptor>>4&3].Apply(t), nil
}

func wholeBytes(bits uint8) int { return (int(bits) + 7) / 8 }

// expandRuns allocates only once it has seen that the packets hold total bytes.
func expandRuns(packets []byte, size, total int) ([]byte, error) {
	if err := walkRuns(packets, size, total, func(int, int, []byte) {}); err != nil {
		return nil, err
	}
	out := make([]byte, total)
	return out, walkRuns(packets, size, total, func(from, to int, pattern []byte) {
		run := out[from:to]
		for filled := copy(run, pattern); filled < len(run); {
			filled += copy(run[filled:], run[:filled])
		}
	})
}

func walkRuns(packets []byte, size, total int, visit func(from, to int, pattern []byte)) error {
	for at := 0; at < total; {
		if len(packets) == 0 {
			return pixels.ErrCutOff
		}
		length := min((int(packets[0]&127)+1)*size, total-at)
		stored := length
		if packets[0] >= 128 {
			stored = size
		}
		if stored >= len(packets) {
			return pixels.ErrCutOff
		}
		visit(at, at+length, packets[1:1+stored])
		at, packets = at+length, packets[1+stored:]
	}
	return nil
}

func (h header) colorLayout(bits uint8) (pixels.Layout, error) {
	masks := pixels.BGRA
	if bits <= 16 {
		masks = pixels.Masks{0x7c00, 0x03e0, 0x001f, 0x8000}
	}
	if bits != 32 && (bits != 16 || h.alphaBits() != 1) {
		masks = masks.Opaque()
	}
	return masks.Layout(wholeBytes(bits), 4)
}

func (h header) convert(texels, stored, colorMap []byte) error {
	switch h.Type &^ runLength {
	case gray:
		copy(texels, stored)
		return nil
	case truecolor:
		layout, err := h.colorLayout(h.Bits)
		if err == nil {
			layout.Convert(texels, stored)
		}
		return err
	}
	layout, err := h.colorLayout(h.MapBits)
	if err != nil {
		return err
	}
	palette := layout.Texels(colorMap)
	for i := range len(texels) / 4 {
		index := int(stored[i])
		if h.Bits == 16 {
			index = int(binary.LittleEndian.Uint16(stored[2*i:]))
		}
		if index -= int(h.MapFirst); index < 0 || index >= int(h.MapCount) {
			return errors.New("a texel's index lies outside the colour map")
		}
		*(*[4]byte)(texels[4*i:]) = [4]byte(palette[4*index:])
	}
	return nil
}

// settleAlpha trusts alpha that has content, since many writers fail to declare it.
func (h header) settleAlpha(t *texture.Texture, data []byte) {
	const (
		footerSize, signature = 26, "TRUEVISION-XFILE.\x00"
		extensionSize         = 495 // its last byte says what alpha means
		straight, associated  = 3, 4
	)
	meaning := byte(straight)
	if len(data) >= footerSize && bytes.HasSuffix(data, []byte(signature)) {
		offset := binary.LittleEndian.Uint32(data[len(data)-footerSize:])
		if extension, err := pixels.Slice(data, uint64(offset), extensionSize); err == nil && offset > 0 {
			meaning = extension[extensionSize-1]
		}
	}
	if meaning == associated {
		pixels.Unpremultiply(t.WithSRGB(false))
	} else if !t.Gray && (meaning < straight || h.alphaBits() < 8) {
		pixels.FillBlankAlpha(t.Levels[0])
	}
}
