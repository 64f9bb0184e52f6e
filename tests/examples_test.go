package tests

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"testing"
)

func TestComputeExampleBlursInLinearLight(t *testing.T) {
	s, edge := newShell(t), image.NewGray(image.Rect(0, 0, 20, 3))
	for i := range edge.Pix {
		edge.Pix[i] = byte(255 * (i % 20 / 10))
	}
	var file bytes.Buffer
	if err := png.Encode(&file, edge); err != nil {
		t.Fatal(err)
	}
	s.write("edge.png", file.String())
	s.must("examples/compute", "edge.png", "out.png")
	blurred := loadPicture(t, s.folder, "out.png")
	for x := range 20 {
		white := min(max(x-5, 0), 9) // of the nine texels around it
		if got := blurred.At(0, 0, x, 1); math.Abs(float64(got[1])-float64(white)/9) > 0.002 || got[3] != 1 {
			t.Errorf("pixel %d is %v, want %d ninths", x, got, white)
		}
	}
}

func TestEmbedExampleNeedsNoFiles(t *testing.T) {
	s := newShell(t)
	if got := s.must("examples/embed", "out.png"); got.stderr != "" {
		t.Error(got.stderr)
	}
	picture := loadPicture(t, s.folder, "out.png")
	if sky, wood := picture.At(0, 0, 5, 2), picture.At(0, 0, 150, 110); sky[2] < 1.1*sky[0] || wood[0] < 2*wood[2] {
		t.Errorf("the sky is %v and the crate %v, want blue and brown", sky, wood)
	}
}
