package raw

import (
	"testing"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/internal/filetest"
)

func sized(size [3]int) filetest.Decoder {
	return func(data []byte) (*texture.Texture, error) { return Decode(data, size) }
}

func TestInfersEveryCube(t *testing.T) {
	for side := 1; side <= 50; side++ {
		if got := sized([3]int{}).Must(t, make([]byte, 3*side*side*side)); got.Shape != (texture.Shape{Width: side, Height: side, Depth: side}) {
			t.Errorf("got %v for side %d", got.Shape, side)
		}
	}
}

func TestGivenSize(t *testing.T) {
	got := sized([3]int{1, 1, 2}).Must(t, []byte("abcdef"))
	if got.Depth != 2 || !got.IsSRGB() || string(got.Levels[0]) != "abc\xffdef\xff" {
		t.Errorf("got %v in %v: %q", got.Shape, got.Format, got.Levels[0])
	}
}

func TestRefusals(t *testing.T) {
	sized([3]int{}).Refuses(t, make([]byte, 100), "100 bytes are no cube of RGB texels (3³ takes 81, 4³ takes 192)")
	sized([3]int{}).Refuses(t, nil, "0 bytes")
	sized([3]int{2, 2, 2}).Refuses(t, make([]byte, 25), "take 24")
	sized([3]int{2, 2, 0}).Refuses(t, make([]byte, 12), "no texels")
	sized([3]int{1 << 30, 1 << 30, 1 << 30}).Refuses(t, nil, "over the limit")
}

func FuzzDecode(f *testing.F) { sized([3]int{}).Fuzz(f, make([]byte, 24)) }
