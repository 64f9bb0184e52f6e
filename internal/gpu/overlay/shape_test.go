package overlay

import (
	"image"
	"math"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

func TestShapesAreClippedRoundedAndFiltered(t *testing.T) {
	f := newFixture(t, texture.RGBA16F)
	// Its levels differ, so that the one which is read shows.
	mips := &texture.Texture{Shape: texture.Shape{Width: 2, Height: 2}, Format: texture.RGBA8, Levels: [][]byte{make([]byte, 16), {0, 188, 0, 0}}}
	white, disc := geom.Vec4{1, 1, 1, 1}, image.Rect(10, 10, 50, 50)
	square := &Icon{Strokes: [][]geom.Vec2{{{4, 4}, {12, 4}, {12, 12}, {4, 12}, {4, 4}}}, Filled: true}
	gputest.Run(t, f.device, func(cmd *vk.Commands) {
		uploaded, err := cmd.Upload("mips", mips, 0)
		cmd.Fail(err)
		t.Cleanup(uploaded.Close)
		cmd.Clear(f.target.All(), geom.Vec4{3: 1})
		f.DrawShapes(cmd, f.target, []Shape{
			{Area: disc, Clip: image.Rect(0, 0, 30, 120), Color: white, Radius: 20},
			{Area: image.Rect(60, 10, 92, 42), Clip: screen, Color: white, Icon: square},
			{Area: image.Rect(100, 10, 101, 11), Clip: screen, Color: white, Picture: Picture{Image: uploaded, Channel: 2}},
		})
	})
	got := f.result()
	inkIn := func(area image.Rectangle) (sum float64) {
		for i := range area.Dx() * area.Dy() {
			sum += float64(got.At(0, 0, area.Min.X+i%area.Dx(), area.Min.Y+i/area.Dx())[0])
		}
		return sum
	}
	for name, c := range map[string]struct {
		area image.Rectangle
		want float64
	}{
		"half a disc":             {image.Rect(0, 0, 55, 55), math.Pi * 20 * 20 / 2},
		"a square, with its pen":  {image.Rect(55, 0, 95, 55), 16*16 + 4*16*iconPen + math.Pi*iconPen*iconPen},
		"green of the last level": {image.Rect(95, 0, 105, 55), 0.503},
	} {
		if ink := inkIn(c.area); math.Abs(ink/c.want-1) > 0.01 {
			t.Errorf("%s has an area of %.3f, want %.3f", name, ink, c.want)
		}
	}
}

func TestOddNamesAreSpeltOut(t *testing.T) {
	var setter Typesetter
	for name, want := range map[string]string{
		"": "", "Größe Ω Ж": "Größe Ω Ж", "a\nb\x00": `a\nb\x00`, "\xff\xc3": `\xff\xc3`, "\u202eabc": `\u202eabc`, "\U0010fffd": `\U0010fffd`,
	} {
		if got := setter.Fit(Font{Size: 12}, name, 200); got != want {
			t.Errorf("%q is drawn as %q, want %q", name, got, want)
		}
	}
	if got := setter.Fit(Font{Size: 12}, "模型", 200); got != "模型" && got != `\u6a21\u578b` {
		t.Errorf("Chinese is drawn as %q: want it in a font of the system, or else spelt out", got)
	}
	long := setter.Fit(Font{Size: 12}, "Start"+strings.Repeat("_", 1<<20)+"End", 100)
	if !strings.HasPrefix(long, "Start") || !strings.HasSuffix(long, "End") || !strings.Contains(long, "…") {
		t.Errorf("a long name is drawn as %q", long)
	}
}

func TestAnyStringFits(t *testing.T) {
	var setter Typesetter
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.String().Draw(t, "text") + string(rapid.SliceOf(rapid.Byte()).Draw(t, "bytes"))
		font, width := Font{Size: 12, Bold: rapid.Bool().Draw(t, "bold")}, rapid.IntRange(-5, 300).Draw(t, "width")
		got := setter.Fit(font, text, width)
		if setter.Width(font, got) > max(width, 0) || !utf8.ValidString(got) || strings.ContainsFunc(got, unicode.IsControl) {
			t.Fatalf("drawn as %q, %d pixels wide", got, setter.Width(font, got))
		}
	})
}
