package tiff

import (
	"encoding/binary"
	"errors"

	"github.com/multum/multum/texture/internal/pixels"
)

// Tags, from TIFF 6.0.
const (
	tagWidth           = 256
	tagHeight          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagFillOrder       = 266
	tagStripOffsets    = 273
	tagOrientation     = 274
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripSizes      = 279
	tagPlanar          = 284
	tagGroup3Options   = 292
	tagPredictor       = 317
	tagColorMap        = 320
	tagTileWidth       = 322
	tagTileHeight      = 323
	tagTileOffsets     = 324
	tagTileSizes       = 325
	tagExtraSamples    = 338
	tagSampleFormat    = 339
)

// integerSizes gives the size of each type of field that holds integers.
var integerSizes = map[int]int{1: 1, 3: 2, 4: 4, 6: 1, 8: 2, 9: 4, 16: 8}

// field is a list of integers.
type field struct {
	data      []byte
	size      int
	bigEndian bool
}

func (f field) count() int { return len(f.data) / max(1, f.size) }

// at returns an integer, held below a size that no product or sum with a checked side can overflow.
func (f field) at(i int) int {
	var word [8]byte
	const largest = 1 << 40
	if f.bigEndian {
		copy(word[8-f.size:], f.data[i*f.size:])
		return int(min(largest, binary.BigEndian.Uint64(word[:])))
	}
	copy(word[:f.size], f.data[i*f.size:])
	return int(min(largest, binary.LittleEndian.Uint64(word[:])))
}

// directory holds the integer fields of the first picture.
type directory struct {
	fields    map[int]field
	bigEndian bool
}

func (d directory) value(tag, fallback int) int {
	if f := d.fields[tag]; f.count() > 0 {
		return f.at(0)
	}
	return fallback
}

func readDirectory(data []byte) (directory, error) {
	if len(data) < 16 {
		return directory{}, pixels.ErrCutOff
	}
	d := directory{fields: map[int]field{}, bigEndian: data[0] == 'M'}
	integer := func(data []byte, size int) int { return field{data, size, d.bigEndian}.at(0) }
	const classic, big = 42, 43
	wordSize, countSize := 4, 2
	if version := integer(data[2:], 2); version == big {
		wordSize, countSize = 8, 8
	} else if version != classic {
		return d, errors.New("the header is damaged")
	}
	start, entrySize := integer(data[wordSize:], wordSize), 4+2*wordSize
	count, err := pixels.Slice(data, uint64(start), uint64(countSize))
	if err != nil {
		return d, err
	}
	entries, err := pixels.Slice(data, uint64(start+countSize), uint64(integer(count, countSize)*entrySize))
	for ; err == nil && len(entries) > 0; entries = entries[entrySize:] {
		tag, f := integer(entries, 2), field{size: integerSizes[integer(entries[2:], 2)], bigEndian: d.bigEndian}
		if tag < tagWidth || tag > tagSampleFormat {
			continue
		}
		size, value := f.size*integer(entries[4:], wordSize), entries[4+wordSize:]
		if size <= wordSize {
			f.data = value[:size]
		} else {
			f.data, err = pixels.Slice(data, uint64(integer(value, wordSize)), uint64(size))
		}
		d.fields[tag] = f
	}
	return d, err
}
