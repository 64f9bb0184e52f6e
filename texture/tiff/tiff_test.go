package tiff

import (
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture/internal/filetest"
)

var decoder = filetest.Decoder(Decode)

func TestSamples(t *testing.T) { decoder.CheckSamples(t, 2) }

// assemble makes a 1×1 gray file of one strip, but for the fields given.
func assemble(strip []byte, fields map[uint16]uint32) []byte {
	entries := []any{uint16(0)}
	add := func(tag uint16, value uint32) { entries = append(entries, tag, uint16(4), uint32(1), value) }
	add(tagWidth, 1)
	add(tagHeight, 1)
	add(tagBitsPerSample, 8)
	add(tagStripOffsets, 8)
	add(tagStripSizes, uint32(len(strip)))
	for tag, value := range fields {
		add(tag, value)
	}
	entries[0] = uint16(len(entries) / 4)
	return filetest.Join("II*\x00", uint32(8+len(strip)), strip, filetest.Join(entries...))
}

func TestFloatsKeepTheirRange(t *testing.T) {
	got := decoder.Must(t, assemble(filetest.Join([]float32{-412.5, 8848}), map[uint16]uint32{tagWidth: 2, tagBitsPerSample: 32, tagSampleFormat: float}))
	filetest.Texels(t, got, geom.Vec4{-412.5, -412.5, -412.5, 1}, geom.Vec4{8848, 8848, 8848, 1})
}

func TestExtraSamples(t *testing.T) {
	got := decoder.Must(t, assemble([]byte{51, 102, 7, 255, 0, 7}, map[uint16]uint32{tagWidth: 2, tagSamplesPerPixel: 3, tagPhotometric: whiteIsZero}))
	filetest.Texels(t, got, geom.Vec4{0.8, 0.8, 0.8, 0.4}, geom.Vec4{})
}

func TestRefusals(t *testing.T) {
	for words, fields := range map[string]map[uint16]uint32{
		"too little data": {tagWidth: 16384, tagHeight: 16384, tagCompression: 5},
		"claim to hold":   {tagWidth: 16384, tagHeight: 16384, tagCompression: 4, tagBitsPerSample: 1},
		"over the limit":  {tagWidth: 1 << 31},
		"do not suit":     {tagTileWidth: 16384, tagTileHeight: 16384},
		"too short":       {tagHeight: 9, tagRowsPerStrip: 1},
		"CMYK":            {tagPhotometric: 5},
		"JPEG":            {tagCompression: 7},
		"12 bits":         {tagBitsPerSample: 12},
	} {
		decoder.Refuses(t, assemble(make([]byte, 64), fields), words)
	}
}

func FuzzDecode(f *testing.F) {
	decoder.Fuzz(f, assemble(make([]byte, 64), map[uint16]uint32{tagSamplesPerPixel: 5}))
}
