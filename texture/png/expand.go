package png

import (
	"bytes"
	"errors"

	"github.com/multum/multum/texture/internal/pixels"
)

// expander fills a row of texels from an unfiltered row, which it leaves as it is.
type expander func(texels, row []byte)

func (f *file) expander() (pixels.Picture, expander, error) {
	picture := pixels.Picture{Width: f.width, Height: f.height, Channels: f.channels}
	if f.depth == 16 {
		picture.Sample = pixels.Short
	}
	sample := picture.Sample
	// Without an alpha channel, one colour can be named as transparent.
	keyed := f.channels%2 == 1 && len(f.transparency) == 2*f.channels
	switch {
	case f.colorType == indexed && len(f.palette) < 3:
		return picture, nil, errors.New("the palette is missing")
	case f.colorType == indexed || f.depth < 8:
		palette := f.table(keyed)
		picture.Channels = palette.Size
		return picture, func(texels, row []byte) { palette.Expand(texels, row, f.depth) }, nil
	case keyed:
		picture.Channels++
		return picture, f.keyExpander(sample), nil
	}
	return picture, func(texels, row []byte) {
		pixels.Store(texels, row, sample, f.channels)
		pixels.SwapBytes(texels, sample.Size())
	}, nil
}

func (f *file) table(keyed bool) *pixels.Palette {
	if f.colorType == gray {
		palette := pixels.GrayRamp(f.depth)
		if keyed {
			palette.Size, palette.Entries[f.transparency[1]][1] = 2, 0
		}
		return palette
	}
	palette := &pixels.Palette{Size: 4}
	for i := range palette.Entries {
		entry := &palette.Entries[i]
		copy(entry[:3], f.palette[min(3*i, len(f.palette)):])
		entry[3] = 0xff
		if i < len(f.transparency) {
			entry[3] = f.transparency[i]
		}
	}
	return palette
}

func (f *file) keyExpander(sample pixels.Sample) expander {
	size := sample.Size()
	var key []byte
	for c := range f.channels {
		key = append(key, f.transparency[2*c+2-size:][:size]...)
	}
	return func(texels, row []byte) {
		for out := texels; len(out) > 0; out, row = out[len(key)+size:], row[len(key):] {
			alpha := byte(0xff)
			if bytes.HasPrefix(row, key) {
				alpha = 0
			}
			copy(out, row[:len(key)])
			out[len(key)], out[len(key)+size-1] = alpha, alpha
		}
		pixels.SwapBytes(texels, sample.Size())
	}
}
