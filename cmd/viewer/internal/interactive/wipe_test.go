package interactive

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window/input"
)

func (d *desk) inspector() *inspector { return d.view.(*inspector) }

// compare presses keys, and waits until the format that they chose is on the screen.
func (d *desk) compare(keys ...string) {
	d.t.Helper()
	d.keys(keys...)
	d.until("a trial", func() bool { return !d.inspector().trials.busy() && d.dirty == nothing })
}

func TestTheWipeShowsWhatBlocksLose(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	d.size = image.Pt(200, 200) // texels are 12 pixels wide, from 4,4
	noise := solid(16, 16, texture.RGBA8SRGB, geom.Vec4{3: 1})
	random := rand.New(rand.NewPCG(1, 2))
	for i := range noise.Levels[0] {
		noise.Levels[0][i] |= byte(random.IntN(256))
	}
	codes := func(t *texture.Texture, x, y int) rgb {
		texel := t.Levels[0][4*(16*y+x):]
		return rgb{int(texel[0]), int(texel[1]), int(texel[2])}
	}
	d.show(d.save("noise.png", noise))
	d.compare("Shift+b", "Shift+b", "Shift+b")
	n := d.inspector()
	blocks := n.compared().blocks
	decoded, err := blocks.Decompress()
	if err != nil || blocks.Format != texture.BC1.WithSRGB(true) || codes(decoded, 12, 14) == codes(noise, 12, 14) {
		t.Fatalf("the blocks are %v (error %v)", blocks.Format, err)
	}
	d.wantPixel("left of the wipe", 46, 178, codes(noise, 3, 14))
	d.wantPixel("right of it", 154, 178, codes(decoded, 12, 14))
	squares := 0.0
	for i, code := range noise.Levels[0] {
		squares += math.Pow(float64(code)-float64(decoded.Levels[0][i]), 2)
	}
	psnr := 10 * math.Log10(255*255*3*16*16/squares)
	d.wantStatus(fmt.Sprintf("BC1\t184 B, PSNR %.2f dB", math.Floor(100*psnr)/100)) // 16, 4, 1, 1 and 1 blocks

	drag := func(from, to float32) {
		d.do(input.Event{Kind: input.Move, Held: input.Left, At: geom.Vec2{to, 50}, By: geom.Vec2{to - from}}, input.Event{Kind: input.Release})
	}
	drag(105, 180)
	d.wantPixel("after dragging the wipe", 154, 178, codes(noise, 12, 14))
	drag(180, 20)
	drag(100, 112)
	d.wantPixel("after dragging it back, and then the picture", 166, 178, codes(decoded, 12, 14))

	d.compare("b", "b", "b")
	d.wantPixel("no wipe", 166, 178, codes(noise, 12, 14))
	if d.compare("Shift+b", "Shift+b", "Shift+b"); n.compared().blocks.Texture != blocks.Texture {
		t.Error("a format was encoded twice")
	}
	d.keys("Shift+b") // closing must end this trial, and leak nothing
}

func TestBothSidesOfTheWipeAreReadAlike(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	d.size = image.Pt(160, 160)
	for name, c := range map[string]struct {
		texture *texture.Texture
		want    rgb
		formats string
	}{
		"a_normal.png":    {solid(4, 4, texture.RGBA8, geom.Vec4{0.74, 0.68, 0.898, 1}), rgb{189, 173, 229}, "[bc5 bc7 bc1 astc uastc]"},
		"a_roughness.png": {solid(4, 4, texture.RGBA8, geom.Vec4{0.4, 0.4, 0.4, 1}), rgb{102, 102, 102}, "[bc4 bc7 bc1 astc uastc]"},
		"a_height.exr":    {solid(4, 4, texture.RGBA16F, geom.Vec4{0.4, 0.4, 0.4, 1}), rgb{170, 170, 170}, "[bc4 bc7 bc1 astc uastc]"},
		"lamp.exr":        {solid(4, 4, texture.RGBA16F, geom.Vec4{0.5, 8, 0, 1}), rgb{188, 255, 0}, "[bc6h]"},
	} {
		d.show(d.save(name, c.texture))
		d.compare("b")
		d.wantPixel(name+", left", 40, 140, c.want)
		d.wantPixel(name+", right", 120, 140, c.want)
		if n := d.inspector(); n.compared() == nil || fmt.Sprint(n.formats()) != c.formats {
			t.Errorf("%s is offered %v (error %v)", name, n.formats(), n.trials.ready.err)
		}
	}

	// Each level has a trial of its own.
	levels := &texture.Texture{Shape: texture.Shape{Width: 2, Height: 2}, Format: texture.R8, Gray: true, Levels: [][]byte{slices.Repeat([]byte{30}, 4), {200}}}
	d.show(d.save("levels_height.ktx2", levels))
	d.compare("b")
	d.compare("Down")
	d.wantPixel("level 1", 120, 140, rgb{200, 200, 200})
}
