package interactive

import (
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window/input"
)

// numbered has texels that hold their own place: x and y, the plane, and the level in alpha.
func numbered(shape texture.Shape, levels int) *texture.Texture {
	t, _ := texture.New(shape, texture.RGBA8SRGB, levels)
	for level := range levels {
		s := shape.Level(level)
		for i := range s.Width * s.Height * s.Planes() {
			copy(t.Levels[level][4*i:], []byte{byte(20 * (i % s.Width)), byte(20 * (i / s.Width % s.Height)), byte(10 * (i / s.Width / s.Height)), byte(255 - 50*level)})
		}
	}
	return t
}

func pointAt(x, y float32) input.Event { return input.Event{Kind: input.Move, At: geom.Vec2{x, y}} }

func TestInspectorShowsAndReadsTexels(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	d.show(d.save("cubes.ktx2", numbered(texture.Shape{Width: 4, Height: 4, Cube: true, Layers: 2}, 3)))
	// Texels are 11 pixels wide, from 10,2.
	d.do(pointAt(45, 15))
	d.wantPixel("level 0", 45, 15, rgb{60, 20, 0})
	d.wantStatus("Texel\t3, 1", "Stored\t60   20   0   255", "Value\t0.045186   0.0069954   0   1", "Face\t+X")

	d.keys("Right", "Right", "PageDown", "PageDown", "Down", "c")
	d.wantPixel("face 2 of layer 1 of level 1", 45, 15, rgb{20, 0, 80})
	d.wantStatus("Texel\t1, 0", "Stored\t20   0   80   205", "Face\t+Y", "Layer\t1 of 0 to 1", "Level\t1 of 0 to 2, 2x2")
	for _, want := range []int{20, 0, 80, 205} {
		d.keys("c")
		d.wantPixel("one channel", 45, 15, rgb{want, want, want})
	}

	d.keys("Up", "Up", "Shift+c", "Shift+c", "Shift+c", "Shift+c")
	d.do(input.Event{Kind: input.Scroll, Steps: 3, At: geom.Vec2{45, 15}})
	d.wantStatus("Texel\t3, 1", "Zoom\t2148%")
	d.drag(input.Left, 22, 0)
	d.wantPixel("zoomed and panned", 45, 15, rgb{40, 20, 80})
	d.keys("1")
	d.wantStatus("Zoom\t100%")
	d.keys("r")
	d.wantPixel("fitted again", 45, 15, rgb{60, 20, 80})

	d.show(d.save("volume.ktx2", numbered(texture.Shape{Width: 4, Height: 4, Depth: 4}, 3)))
	d.keys("Right", "Right", "Right", "Right", "Down", "c")
	d.wantPixel("the last slice of level 1", 45, 15, rgb{20, 0, 10})
}

func TestInspectorShowsEveryKindOfTexel(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	one := func(format texture.Format, gray bool, texel ...byte) *texture.Texture {
		return &texture.Texture{Shape: texture.Shape{Width: 1, Height: 1}, Format: format, Gray: gray, Levels: [][]byte{texel}}
	}
	const bc1SRGB, bc4 = 132, 139
	for name, c := range map[string]struct {
		texture *texture.Texture
		pixel   rgb
		status  string
	}{
		"data.ktx2":       {one(texture.RGBA8, false, 128, 128, 255, 255), rgb{128, 128, 255}, "Value\t0.50196   0.50196   1   1"},
		"wall_color.ktx2": {one(texture.RGBA8, false, 128, 128, 128, 255), rgb{188, 188, 188}, "Value\t0.50196   0.50196   0.50196   1"},
		"xy_normal.png":   {one(texture.RGBA8, false, 189, 173, 0, 255), rgb{189, 173, 229}, "Stored\t189   173   0   255"},
		"gray16.png":      {one(texture.R16, true, 0, 0x40), rgb{64, 64, 64}, "Stored\t16384"},
		"alpha.png":       {one(texture.RG8SRGB, true, 90, 255), rgb{90, 90, 90}, "Stored\t90   255"},
		"float.ktx2":      {solid(1, 1, texture.RGBA32F, geom.Vec4{0.5, 70000, -1, 1}), rgb{188, 255, 0}, "Value\t0.5   70000   -1   1"},
		"bc1.ktx2":        {one(bc1SRGB, false, 0, 0xf8, 0, 0, 0, 0, 0, 0), rgb{255, 0, 0}, "Stored\t255   0   0"},
		"bc4.ktx2":        {one(bc4, false, 51, 0, 0, 0, 0, 0, 0, 0), rgb{51, 0, 0}, "Value\t0.2"},
	} {
		d.show(d.save(name, c.texture))
		d.do(pointAt(32, 24))
		d.wantPixel(name, 32, 24, c.pixel)
		d.wantStatus(c.status)
	}
}

func TestInspectorAveragesInLinearLightWhenZoomedOut(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	stripes := solid(256, 256, texture.RGBA8SRGB, geom.Vec4{3: 1})
	for i := 0; i < 256*256; i += 2 {
		stripes.Set(0, 0, i%256, i/256, geom.Vec4{1, 1, 1, 1})
	}
	d.show(d.save("stripes.png", stripes))
	for x := 30; x < 34; x++ {
		d.wantPixel("half white", x, 24, rgb{188, 188, 188})
	}
	d.keys("-", "-")
	d.wantPixel("a stop darker", 30, 24, rgb{137, 137, 137})
}

func TestUNORMAndSRGBScreensGetTheSameCodes(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	d.size, d.side.ShowFigures = image.Pt(200, 100), true
	d.show(d.save("numbered.png", numbered(texture.Shape{Width: 8, Height: 4}, 1)))
	want := d.screenful().Levels[0]
	d.format = texture.BGRA8
	d.do(input.Event{Kind: input.Expose})
	for i, got := range d.screenful().Levels[0] {
		if difference := int(got) - int(want[i]); difference < -1 || difference > 1 {
			t.Fatalf("byte %d is %d on a UNORM screen and %d on an sRGB one", i, got, want[i])
		}
	}
}

func TestScreenshotsOverwriteNothing(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	old := d.write("picture-001.png", "precious")
	d.show(d.save("picture.png", numbered(texture.Shape{Width: 4, Height: 4}, 1)))
	plain, _ := d.screenful().Convert(texture.RGBA8SRGB)
	d.keys("h", "s", "s")
	if content, _ := os.ReadFile(old); string(content) != "precious" {
		t.Error("a file was overwritten")
	}
	for _, name := range []string{"picture-002.png", "picture-003.png"} {
		if got, err := texfile.Load(filepath.Join(d.folder, name)); err != nil || !slices.Equal(got.Levels[0], plain.Levels[0]) {
			t.Errorf("%s is not the picture without its panels (error %v)", name, err)
		}
	}
	d.Screenshots = filepath.Join(d.folder, "missing")
	if d.keys("s"); !strings.HasPrefix(d.reports[len(d.reports)-1], "writing "+d.Screenshots) {
		t.Errorf("reports: %q", d.reports)
	}
}
