package exif

import (
	"testing"

	"github.com/multum/multum/texture"
)

func TestApply(t *testing.T) {
	for orientation, want := range map[Orientation]string{
		0: "abcdef", Upright: "abcdef", FlipX: "cbafed", FlipXY: "fedcba", FlipY: "defabc",
		Transpose: "adbecf", TurnRight: "daebfc", Transverse: "fcebda", TurnLeft: "cfbead", 9: "abcdef",
	} {
		picture := &texture.Texture{Shape: texture.Shape{Width: 3, Height: 2}, Format: texture.R8, Levels: [][]byte{[]byte("abcdef")}}
		turned := orientation >= Transpose && orientation <= TurnLeft
		if got := orientation.Apply(picture); string(got.Levels[0]) != want || (got.Width == 2) != turned {
			t.Errorf("orientation %d gives %v of %s, want %s", orientation, got.Shape, got.Levels[0], want)
		}
	}
}

func TestRead(t *testing.T) {
	block := []byte(Header + "MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x08\x00\x00")
	if got := Read(block); got != TurnLeft {
		t.Errorf("got %d, want %d", got, TurnLeft)
	}
	for size := range block {
		if got := Read(block[:size]); got != Upright {
			t.Errorf("the first %d bytes give %d", size, got)
		}
	}
}
