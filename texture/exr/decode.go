package exr

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/internal/parallel"
	"github.com/multum/multum/texture/internal/pixels"
)

var errBlock = errors.New("a block of texels is damaged")

// Decode returns the data window of the first part, with the mip levels of a
// tiled file, as half floats or, if any channel needs them, floats.
// A cube-face environment becomes a cube.
func Decode(data []byte) (*texture.Texture, error) {
	h, err := readHeader(data)
	if err != nil {
		return nil, err
	}
	chosen := selectChannels(h.channels)
	shape, format := h.shape(), chosen.sample.Format(len(chosen.sources))
	cube := h.cube && shape.Height == 6*shape.Width
	whole := shape
	if cube {
		whole.Height, whole.Cube = shape.Width, true
	}
	if err := whole.Check(format, 1); err != nil {
		return nil, err
	}
	if size := shape.Width * shape.Height * h.texelBytes(); size > texture.MaxBytes {
		return nil, fmt.Errorf("its %d channels take %d MiB, over the limit of %d MiB", len(h.channels), size>>20, texture.MaxBytes>>20)
	}
	levels := h.usableLevels(whole)
	blocks, err := h.findBlocks(data, levels)
	if err != nil {
		return nil, err
	}
	t, err := texture.New(whole, format, levels)
	if err != nil {
		return nil, err
	}
	t.Gray = chosen.gray
	if err := h.readBlocks(t, blocks, chosen); err != nil {
		return nil, err
	}
	pixels.Unpremultiply(t)
	if cube {
		arrangeCube(t)
	}
	return t, nil
}

// usableLevels counts the file's levels that have the sizes of a texture's.
// Those of a file that rounds sizes up, or of a stack of faces, stray from them.
func (h *header) usableLevels(whole texture.Shape) int {
	if !h.tiled || h.tiles.Mode&15 != mipLevels {
		return 1
	}
	stored, roundsUp := h.shape(), h.tiles.Mode>>4 != 0
	for level := 1; level < whole.FullChain(); level++ {
		above := stored.Level(level - 1)
		odd := above.Width > 1 && above.Width%2 == 1 || above.Height > 1 && above.Height%2 == 1
		if roundsUp && odd || stored.Level(level).Height != whole.Level(level).Height*whole.Planes() {
			return level
		}
	}
	return whole.FullChain()
}

// block is a tile or a band of rows.
type block struct {
	level, x, y, width, height int
	data                       []byte
}

// findBlocks follows the offset table, and proves that the file can fill the texture.
func (h *header) findBlocks(data []byte, levels int) ([]block, error) {
	shape, codec, texelBytes := h.shape(), codecs[h.compression], h.texelBytes()
	width, height := shape.Width, codec.rows
	if h.tiled {
		width, height = int(h.tiles.Width), int(h.tiles.Height)
	}
	var blocks []block
	table, unclaimed := h.offsets, len(data)
	for level := range levels {
		size := shape.Level(level)
		for y := 0; y < size.Height; y += height {
			for x := 0; x < size.Width; x += width {
				b := block{level: level, x: x, y: y, width: min(width, size.Width-x), height: min(height, size.Height-y)}
				place := []int{int(h.window.Top) + y}
				if h.tiled {
					place = []int{x / width, y / height, level, level}
				}
				var err error
				if b.data, err = h.blockData(data, table, place); err != nil {
					return nil, err
				}
				if unclaimed -= len(b.data); unclaimed < 0 || len(b.data)*codec.ratio < b.width*b.height*texelBytes {
					return nil, pixels.TooShort(shape)
				}
				blocks, table = append(blocks, b), table[8:]
			}
		}
	}
	return blocks, nil
}

// blockData returns the block that the table's first entry points to, which must be labelled with place.
func (h *header) blockData(data, table []byte, place []int) ([]byte, error) {
	if len(table) < 8 {
		return nil, pixels.ErrCutOff
	}
	if h.multiPart {
		place = append([]int{0}, place...)
	}
	offset := binary.LittleEndian.Uint64(table)
	label, err := pixels.Slice(data, offset, uint64(4*len(place)))
	if err != nil || offset == 0 { // the table is filled in last
		return nil, pixels.ErrCutOff
	}
	for i, want := range place {
		if int(int32(binary.LittleEndian.Uint32(label[4*i:]))) != want {
			return nil, errors.New("the table of blocks is damaged")
		}
	}
	return sized(data[int(offset)+len(label):])
}

func (h *header) readBlocks(t *texture.Texture, blocks []block, chosen selection) error {
	texelBytes, size := h.texelBytes(), t.Format.PlaneBytes(1, 1)
	return parallel.Each(len(blocks), func(u *unpacker, i int) error {
		b := blocks[i]
		rows, pitch := b.data, b.width*texelBytes
		if len(rows) > pitch*b.height {
			return errBlock
		}
		if len(rows) < pitch*b.height { // a block that would not shrink is stored as it is
			u.channels, u.width, u.height = h.channels, b.width, b.height
			u.rows = pixels.Resize(u.rows, pitch*b.height)
			if err := codecs[h.compression].unpack(u, b.data); err != nil {
				return err
			}
			rows = u.rows
		}
		for y := range b.height {
			start := ((b.y+y)*t.Level(b.level).Width + b.x) * size
			chosen.interleave(t.Levels[b.level][start:][:b.width*size], rows[y*pitch:], h.channels)
		}
		return nil
	})
}
