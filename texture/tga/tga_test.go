package tga

import (
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture/internal/filetest"
)

var decoder = filetest.Decoder(Decode)

func TestSamples(t *testing.T) { decoder.CheckSamples(t, 0) }

var offsetMap = filetest.Join(header{HasMap: 1, Type: mapped, MapFirst: 5, MapCount: 2, MapBits: 15, Width: 2, Height: 1, Bits: 8, Descriptor: 0x10}, []uint16{0x7c00, 0x001f}, "\x05\x06")

func TestColorMapFromTheRight(t *testing.T) {
	filetest.Texels(t, decoder.Must(t, offsetMap), geom.Vec4{0, 0, 1, 1}, geom.Vec4{1, 0, 0, 1})
}

func TestUndeclaredAlpha(t *testing.T) {
	h := header{Type: truecolor, Width: 1, Height: 1, Bits: 32}
	filetest.Texels(t, decoder.Must(t, filetest.Join(h, "\x00\x00\xff\x00")), geom.Vec4{1, 0, 0, 1})
	filetest.Texels(t, decoder.Must(t, filetest.Join(h, "\x00\x00\xff\x33")), geom.Vec4{1, 0, 0, 0.2})
}

func TestRefusals(t *testing.T) {
	for _, kind := range []uint8{truecolor, truecolor + runLength} {
		decoder.Refuses(t, filetest.Join(header{Type: kind, Width: 16384, Height: 16384, Bits: 32}, "\xffabcd"), "cut off")
	}
	decoder.Refuses(t, filetest.Patch(offsetMap, len(offsetMap)-1, "\x04"), "outside the colour map")
	if Matches([]byte("some text that is long enough")) || Matches(make([]byte, 99)) {
		t.Error("another kind of file passes for TGA")
	}
}

func FuzzDecode(f *testing.F) { decoder.Fuzz(f, offsetMap) }
