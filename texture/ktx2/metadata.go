package ktx2

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/internal/exif"
	"github.com/multum/multum/texture/internal/pixels"
)

// swizzle applies KTXswizzle, which names the source of red, green, blue and alpha.
func swizzle(t *texture.Texture, sources string) (*texture.Texture, error) {
	if sources == "" {
		return t, nil
	}
	if len(sources) != 4 || strings.Trim(sources, "rgba01") != "" {
		return nil, fmt.Errorf("%s %.20q is not four of r, g, b, a, 0 and 1", swizzleKey, sources)
	}
	channels := t.Format.Channels()
	identity := "rgba"[:channels] + "0001"[channels:]
	sources = strings.NewReplacer("g", identity[1:2], "b", identity[2:3], "a", identity[3:]).Replace(sources)
	switch {
	case sources == identity:
		return t, nil
	case sources == graySwizzles[channels]:
		t.Gray = true
		return t, nil
	case t.Format.IsCompressed():
		return nil, fmt.Errorf("%s %q is not supported for %v", swizzleKey, sources, t.Format)
	}
	sample := pixels.SampleOf(t.Format)
	out, err := texture.New(t.Shape, sample.Format(4), len(t.Levels))
	if err != nil {
		return nil, err
	}
	size, one := sample.Size(), sample.One()
	for level, texels := range out.Levels {
		for c := range 4 {
			source := strings.IndexByte("rgba", sources[c])
			for i := range len(texels) / (4 * size) {
				if target := texels[(4*i+c)*size:][:size]; source >= 0 {
					copy(target, t.Levels[level][(channels*i+source)*size:])
				} else if sources[c] == '1' {
					copy(target, one)
				}
			}
		}
	}
	return out.WithSRGB(t.IsSRGB()), nil
}

// orient applies KTXorientation, so that x runs right, y down and z in.
func orient(t *texture.Texture, axes string) error {
	left, up, out := strings.Contains(axes, "l"), strings.Contains(axes, "u"), strings.Contains(axes, "o")
	blockWidth, blockHeight, size := t.Format.Block()
	for level, data := range t.Levels {
		shape := t.Level(level)
		if t.Format.IsCompressed() && (left || up && !flipBlocks(data, t.Format, shape.Height)) {
			return fmt.Errorf("%s %.20q is not supported for %v of size %v: save it with its origin at the top left", orientationKey, axes, t.Format, t.Shape)
		}
		columns, rows := roundUp(shape.Width, blockWidth)/blockWidth, roundUp(shape.Height, blockHeight)/blockHeight
		if left {
			exif.Reverse(data, size, columns)
		}
		if up {
			exif.Reverse(data, size*columns, rows)
		}
		if out {
			exif.Reverse(data, size*columns*rows, max(1, shape.Depth))
		}
	}
	return nil
}

// blockRowBits gives, for each eight bytes of a block of BC1 to BC5, the bits in
// one row of indices. The four rows end the eight bytes.
var blockRowBits = map[uint8][]int{
	modelBC1A: {8}, modelBC1A + 1: {16, 8}, modelBC1A + 2: {12, 8}, modelBC1A + 3: {12}, modelBC1A + 4: {12, 12},
}

// flipBlocks reverses the rows inside each block, if that can be done without loss.
func flipBlocks(data []byte, format texture.Format, height int) bool {
	model, _, _ := channelsOf(format)
	parts := blockRowBits[model]
	if parts == nil || height > 4 && height%4 != 0 {
		return false
	}
	rows := min(4, height)
	for i := range len(data) / 8 {
		bits, word := parts[i%len(parts)], binary.LittleEndian.Uint64(data[8*i:])
		for row := range rows / 2 {
			a, b := 64-(4-row)*bits, 64-(5-rows+row)*bits
			difference := (word>>a ^ word>>b) & (1<<bits - 1)
			word ^= difference<<a | difference<<b
		}
		binary.LittleEndian.PutUint64(data[8*i:], word)
	}
	return true
}
