package interactive

import (
	"image"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window/input"
)

// find returns the middle of the last text on the panel that begins so.
func (d *desk) find(text string) image.Point {
	d.t.Helper()
	for _, s := range slices.Backward(d.sideShapes()) {
		if strings.HasPrefix(s.Text, text) {
			return overlay.Center.Of(s.Area)
		}
	}
	d.t.Fatalf("%q is not on the panel", text)
	return image.Point{}
}

func (d *desk) clickAt(at image.Point) {
	d.t.Helper()
	d.do(input.Event{Kind: input.Press, At: vec2(at), Button: input.Left, Held: input.Left},
		input.Event{Kind: input.Release, At: vec2(at), Button: input.Left}, input.Event{Kind: input.Click, At: vec2(at), Button: input.Left})
}

func (d *desk) click(texts ...string) {
	d.t.Helper()
	for _, text := range texts {
		d.clickAt(d.find(text))
	}
}

// The picture is 270×320. The parent is red and covers 55 to 135 across; its child is textured and covers 135 to 215.
func newPanelDesk(t *testing.T) *desk {
	d := newDesk(t, vk.DeviceOptions{})
	d.size, d.First.Time = image.Pt(520, 320), new(0.0)
	d.fit(d.size, 1)
	model, err := os.ReadFile("testdata/pair.gltf")
	if err != nil {
		t.Fatal(err)
	}
	d.save("green.png", solid(2, 2, texture.RGBA8SRGB, geom.Vec4{0, 1, 0, 1}))
	d.show(d.write("pair.gltf", string(model)))
	return d
}

func TestThePanelEditsTheScene(t *testing.T) {
	d := newPanelDesk(t)
	red, green, blue, black := rgb{255, 0, 0}, rgb{0, 255, 0}, rgb{0, 0, 255}, rgb{}
	d.wantPixel("the child", 213, 160, green)
	d.clickAt(image.Pt(180, 160))
	d.wantPixel("the outline", 215, 160, rgb{255, 162, 39})
	d.keys("s")
	if shot, err := texfile.Load(d.folder + "/pair-001.png"); err != nil || shot.Width != 270 || shot.At(0, 0, 215, 160)[0] != 0 {
		t.Errorf("the screenshot has the panel or the outline (error %v)", err)
	}
	d.click("Isolate")
	d.wantPixel("the parent of an isolated node", 100, 160, black)
	d.wantPixel("an isolated node", 180, 160, green)

	d.click("Default", "Navy") // which loads the model again
	d.wantPixel("the parent, after a reload", 100, 160, black)
	d.click("Isolate")
	d.wantPixel("the variant", 100, 160, blue)
	d.click("Navy", "Default", "Whole scene", "Close")
	d.wantPixel("through the file's camera", 265, 20, red)
	d.click("Frame")
	d.wantPixel("the framed child", 135+71, 160, green) // the circle round it spans the width, which leaves it 73 pixels each way
	d.wantPixel("beside the framed child", 135-78, 160, red)
	if len(d.reports) != 1 {
		t.Errorf("reports: %q", d.reports)
	}
}

func TestThePanelChangesTheSky(t *testing.T) {
	d := newPanelDesk(t)
	v := d.scene()
	v.options.View, v.options.Tonemap, v.options.Background, v.ready = renderer.ViewShaded, renderer.TonemapNone, nil, false
	d.clickAt(image.Pt(412, 57))
	d.do(input.Event{Kind: input.Scroll, At: geom.Vec2{400, 200}, Steps: -4})
	d.clickAt(image.Pt(371, d.find("Brightness").Y))
	d.wantPixel("a white sky, five stops darker", 10, 10, rgb{49, 49, 49})
	d.keys("F5")
	if env := d.scene().scene.Environment; env.Exposure != -5 {
		t.Errorf("after a reload the sky is %+v", env)
	}
}

func TestASkyIsPrefilteredInTheBackground(t *testing.T) {
	d := newPanelDesk(t)
	v := d.scene()
	d.clickAt(image.Pt(412, 57))
	for _, kind := range []input.Kind{input.Press, input.Release} {
		d.handle(input.Event{Kind: kind, At: vec2(d.find("Day")), Button: input.Left})
	}
	if d.followSide(); !d.loader.busy() || v.scene.Environment.Image != nil {
		t.Fatal("the click did not leave the sky to the loader")
	}
	if d.do(); d.view != v || v.scene.Environment.Image == nil || d.title != "pair.gltf - Multum" {
		t.Errorf("the sky is %+v in %q", v.scene.Environment, d.title)
	}
	if err := os.Remove(d.First.Load.Environment); err != nil {
		t.Fatal(err)
	}
	d.do(input.Event{Kind: input.Scroll, At: geom.Vec2{400, 200}, Steps: -1})
	if d.click("sky.exr"); v.scene.Environment.Image == nil || len(d.reports) != 1 || !strings.Contains(d.reports[0], "sky.exr") {
		t.Errorf("a sky that has gone gave %+v, and the reports %q", v.scene.Environment, d.reports)
	}
}

func TestHoveringDoesNotDrawTheScene(t *testing.T) {
	d := newPanelDesk(t)
	over, frames := d.find("Show all"), d.frames
	d.pacer.timings = nil // which every full picture renews
	d.do(input.Event{Kind: input.Move, At: vec2(over)})
	d.do(input.Event{Kind: input.Move, At: vec2(over.Add(image.Pt(3, 0)))})
	if d.frames != frames+1 || d.pacer.timings != nil {
		t.Errorf("%d frames, want 1 to light the button; the scene took %v", d.frames-frames, d.pacer.timings)
	}
	if d.keys("p"); d.port.size != d.size || d.pacer.timings == nil {
		t.Errorf("without the panel the picture is %v", d.port.size)
	}
}

func TestAnAnimatedModelPlaysWhenItOpens(t *testing.T) {
	d := newPanelDesk(t)
	if v := d.scene(); v.options.Animation == nil || !v.clock.Paused {
		t.Error("with a time given, it is not paused in its animation")
	}
	d.First.Time, d.showing.input = nil, ""
	d.open(request{input: d.folder + "/pair.gltf", setup: d.First})
	d.until("a later moment", func() bool { return d.scene().clock.Time > 0 && d.scene().options.Animation != nil })
}
