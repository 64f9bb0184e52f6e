package renderer

import (
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

func TestANodeIsBoundedAndOutlinedBehindOthers(t *testing.T) {
	small, lamp := wall(nil), &scene.Node{Translation: geom.Vec3{1, 2, 3}}
	small.Scale = geom.Vec3{0.5, 0.5, 0.5}
	parent := &scene.Node{Translation: geom.Vec3{0, 0, -1}, Children: []*scene.Node{small}}
	options := exact(32)
	options.View = ViewBaseColor
	r := newRenderer(t, gputest.Device(t), sceneOf(t, 1, wall(nil), parent, lamp), options)
	if got, want := r.Bounds(parent, 0), (geom.Box{Min: geom.Vec3{-0.5, -0.5, -1}, Max: geom.Vec3{0.5, 0.5, -1}}); got != want {
		t.Errorf("bounds %v, want %v", got, want)
	}
	if got := r.Bounds(lamp, 0); got != geom.BoxAround(lamp.Translation) || !r.Bounds(new(scene.Node), 0).Empty() || !r.Bounds(nil, 0).Empty() {
		t.Errorf("a node with no mesh has bounds %v, or a stranger has some", got)
	}
	frame := faceOn()
	frame.Outlined = parent
	for _, options.Method = range []Method{Raster, Trace} {
		mustConfigure(t, r, options)
		picture := mustRender(t, r, frame) // the small wall covers pixels 8 to 23
		for x, want := range map[int]geom.Vec4{4: gray(1), 7: {1, 0.36, 0.02, 1}, 8: gray(1), 16: gray(1), 24: {1, 0.36, 0.02, 1}} {
			wantPixel(t, picture, x, 16, want, 0.01)
		}
	}
}

func TestTheSplitMovesAndEachSideIsTimed(t *testing.T) {
	device := gputest.Device(t)
	// Black and white meet along the middle row, which is grey only if it is interpolated.
	image := paint(t, texture.RGBA8, 1, 2, func(_, y int) geom.Vec4 { return gray(float32(y)) })
	material := materialWith(func(m *scene.Material) { m.BaseColorMap.Image, m.OcclusionMap.Image = image, image })
	options := exact(128)
	options.View, options.Compare, options.Split = ViewBaseColor, []scene.Filter{scene.FilterNearest, scene.FilterBilinear}, 0.75
	r := newRenderer(t, device, sceneOf(t, 1, wall(material)), options)

	cmd := device.Begin()
	r.Record(cmd, faceOn())
	if err := cmd.Submit(); err != nil || cmd.Wait() != nil {
		t.Fatal(err, cmd.Err())
	}
	for _, side := range []string{"left side", "right side"} {
		if !slices.ContainsFunc(cmd.Timings(), func(t vk.Timing) bool { return t.Name == side && t.Duration > 0 }) {
			t.Errorf("no %s in %v", side, cmd.Timings())
		}
	}
	for _, options.Method = range []Method{Raster, Trace} {
		mustConfigure(t, r, options)
		picture := mustRender(t, r, faceOn())
		wantPixel(t, picture, 93, 63, gray(0), 0.02)
		wantPixel(t, picture, 99, 63, gray(0.49), 0.02)
	}
	// One copy as colour and one as data, each of two texels and one.
	if got := r.Textures(); len(got) != 1 || got[image].Memory != 24 || !got[image].Image.Desc().Format.IsSRGB() {
		t.Errorf("textures %v", got)
	}
	if options.Split = 1; r.Configure(options) == nil {
		t.Error("a split at the edge was accepted")
	}
}
