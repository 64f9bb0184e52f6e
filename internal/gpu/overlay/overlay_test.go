package overlay

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/math/fixed"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

var screen = image.Rect(0, 0, 240, 120)

type fixture struct {
	*Overlay
	t      *testing.T
	target *vk.Image
}

func newFixture(t *testing.T, format texture.Format) fixture {
	device := gputest.Device(t)
	f := fixture{New(device), t, gputest.Image(t, device, vk.ImageDesc{Shape: texture.Shape{Width: screen.Dx(), Height: screen.Dy()}, Format: format, Usage: vk.Target})}
	t.Cleanup(f.Close)
	return f
}

func (f fixture) draw(panels ...Panel) {
	gputest.Run(f.t, f.device, func(cmd *vk.Commands) {
		cmd.Clear(f.target.All(), geom.Vec4{0.5, 0.5, 0.5, 1})
		f.Draw(cmd, f.target, panels...)
	})
}

func (f fixture) result() *texture.Texture { return gputest.Download(f.t, f.device, f.target) }

func dot(red byte) *texture.Texture {
	return &texture.Texture{Shape: texture.Shape{Width: 1, Height: 1}, Format: texture.RGBA8, Levels: [][]byte{{red, 0, 0, 255}}}
}

func TestPanelsBlendInLinearLight(t *testing.T) {
	for _, format := range []texture.Format{texture.RGBA8SRGB, texture.RGBA16F} {
		f := newFixture(t, format)
		panel := Panel{At: screen.Max, Anchor: BottomRight, Scale: 2, Tint: geom.Vec4{0, 0, 0, 0.5}, Picture: dot(255), PictureSize: image.Pt(10, 10)}
		box := f.Bounds(screen, panel)
		if want := image.Rect(184, 64, 240, 120); box != want {
			t.Fatalf("bounds %v, want %v", box, want)
		}
		f.draw(panel)
		got := f.result()
		for at, want := range map[image.Point]float32{Center.Of(box): 1, Left.Of(box): 0.25, box.Min: 0.5, Left.Of(box).Sub(image.Pt(1, 0)): 0.5} {
			if red := got.At(0, 0, at.X, at.Y)[0]; math.Abs(float64(red-want)) > 0.005 {
				t.Errorf("%v: red at %v is %v, want %v", format, at, red, want)
			}
		}
	}
}

func TestGlyphsMatchTheFontRasteriser(t *testing.T) {
	f := newFixture(t, texture.RGBA16F)
	f.draw(Panel{Text: "g", Scale: 2, Tint: geom.Vec4{3: 1}})
	got, want := f.result(), image.NewAlpha(screen)
	(&font.Drawer{Dst: want, Src: image.Opaque, Face: f.glyphs.face(regular(), 2*fontSize), Dot: fixed.P(2*paddingX, 2*(paddingY+baseline))}).DrawString("g")
	if !slices.Contains(want.Pix, 255) {
		t.Fatal("the reference has no ink")
	}
	for y := 10; y < 46; y++ {
		for x := 10; x < 40; x++ {
			if red, want := got.At(0, 0, x, y)[0], ink[0]*float32(want.AlphaAt(x, y).A)/255; math.Abs(float64(red-want)) > 0.005 {
				t.Fatalf("pixel %d,%d is %v, want %v", x, y, red, want)
			}
		}
	}
}

func TestSteadyFramesMakeNoObjects(t *testing.T) {
	f := newFixture(t, texture.RGBA8SRGB)
	f.draw(Panel{Text: "start", Picture: dot(9)})
	before := f.device.Stats().Created
	for i := range 5 {
		f.draw(Panel{Text: fmt.Sprint("frame\t", i), Picture: dot(9)})
	}
	if made := f.device.Stats().Created - before; made != 0 {
		t.Errorf("steady frames made %d objects", made)
	}
}

func TestCachesAreBounded(t *testing.T) {
	f := newFixture(t, texture.RGBA8SRGB)
	last := Panel{Text: "Multum", Scale: 2}
	f.draw(last)
	want, open := f.result(), f.device.Stats().Open
	for i := range 2 * keptPictures {
		f.draw(Panel{Text: "WM@\tQ&%\tmwB", Scale: 8 - float32(i)/13, Picture: dot(byte(i))})
	}
	if _, kept := f.glyphs.glyphs[glyphKey{Font: Font{Size: 26}, letter: 'M'}]; kept {
		t.Error("the atlas never filled")
	}
	if more := f.device.Stats().Open - open; more > keptPictures+1 { // and one pipeline
		t.Errorf("%d more objects are open", more)
	}
	if f.draw(last); !slices.Equal(f.result().Levels[0], want.Levels[0]) {
		t.Error("text changed after the atlas started again")
	}
}

func TestLongLinesWrapInsideTheTarget(t *testing.T) {
	text := "a few short words and then " + strings.Repeat("x", 50)
	l := layOut(Panel{Text: text, At: image.Pt(500, -20)}, screen, new(atlas))
	if !l.box.In(screen) || len(l.rows) < 3 || l.rows[0][0] != "a few short words and then" {
		t.Errorf("box %v, rows %q", l.box, l.rows)
	}
}
