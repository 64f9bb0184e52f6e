package pnm

import (
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture/internal/filetest"
)

var decoder = filetest.Decoder(Decode)

func TestSamples(t *testing.T) { decoder.CheckSamples(t, 0.5) }

var variants = []string{
	"P3 # a comment\n1#another\n 1\n#\n5\n1 0 # here too\n5",
	"P6\r\n# from Windows\r\n1 1\r\n255\r\n\x33\x00\xff",
	"P6 1 1 1000 \x00\xc8\x00\x00\x03\xe8",
	"PF\n# a comment\n1 1\n-1.0\n" + string(filetest.Join([]float32{0.2, 0, 1})),
}

func TestVariants(t *testing.T) {
	for _, text := range variants {
		filetest.Texels(t, decoder.Must(t, []byte(text)), geom.Vec4{0.2, 0, 1, 1})
	}
}

func TestTexelsThatLookLikeSpace(t *testing.T) {
	if got := decoder.Must(t, []byte("P5 3 1 255\n\n #")); string(got.Levels[0]) != "\n #" {
		t.Errorf("got %q", got.Levels[0])
	}
}

func TestRefusals(t *testing.T) {
	for text, words := range map[string]string{
		"P6 16384 16384 255 abc": "cut off", "P3 16384 16384 255 1 2": "cut off", "P1 16384 16384 0": "cut off",
		"P4 16384 16384 a": "cut off", "PF 16384 16384 -1 abc": "cut off", "P5 99999 1 255 a": "over the limit",
		"P5 1 1 0 a": "largest value", "P2 1 1 9 10": "from 0 to 9", "P5 -1 1 255 a": "not a number",
	} {
		decoder.Refuses(t, []byte(text), words)
	}
}

func FuzzDecode(f *testing.F) {
	for _, text := range variants {
		f.Add([]byte(text))
	}
	decoder.Fuzz(f)
}
