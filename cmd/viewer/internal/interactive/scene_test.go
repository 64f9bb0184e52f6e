package interactive

import (
	"context"
	"flag"
	"image"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window/input"
)

const square = "mtllib square.mtl\nusemtl m\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nf 1/1 2/1 3/1 4/1\n"

var black, red, green = rgb{}, rgb{255, 0, 0}, rgb{0, 255, 0}

func (d *desk) paintSquare(color geom.Vec4) {
	d.save("paint.png", solid(1, 1, texture.RGBA8SRGB, color))
}

// writeSquare writes a red square, which covers pixels 20 to 44 across and 12 to 36 down.
func (d *desk) writeSquare() string {
	d.paintSquare(geom.Vec4{1, 0, 0, 1})
	d.write("square.mtl", "newmtl m\nKd 1 1 1\nmap_Kd paint.png\n")
	return d.write("square.obj", square)
}

func (d *desk) wantLeftEdge(what string, x int, color rgb) {
	d.t.Helper()
	d.wantPixel(what, x-1, d.size.Y/2, black)
	d.wantPixel(what, x, d.size.Y/2, color)
}

func (d *desk) scene() *sceneView { return d.view.(*sceneView) }

func TestThePointerAndKeysChangeTheScene(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	d.show(d.writeSquare())
	d.wantLeftEdge("at first", 20, red)
	d.drag(input.Right, 7, 0)
	d.wantLeftEdge("panned with the pointer", 27, red)
	d.do(keyEvent("r"), input.Event{Kind: input.Scroll, Steps: -5}) // twice as far, with no frame between
	d.wantLeftEdge("zoomed out", 26, red)

	d.keys("r")
	d.drag(input.Left, -24, 0) // a quarter turn
	if eye := d.scene().camera.Eye; eye.Sub(geom.Vec3{2, 0, 0}).Length() > 1e-5 {
		t.Errorf("after a drag to the left the eye is at %v", eye)
	}
	d.drag(input.Left, 0, 500)
	if eye := d.scene().camera.Eye; eye[1] < 1.99 || eye[0] <= 0 {
		t.Errorf("after a long drag down the eye is at %v, and not just short of the top", eye)
	}

	d.keys("r", "v")
	d.wantPixel("the normal view", 32, 24, rgb{188, 188, 255})
	d.keys("Shift+v", "Shift+f", "t", "+", "=", "-", "[", "Shift+g")
	d.wantStatus("View\tbase-color", "Filter\tewa", "Tone map\taces, +0.5 EV", "Tessellation\toff, height ×0.75", "Triangles\t2")
	d.keys("f", "[", "[", "[", "[")
	d.wantStatus("Filter\tthe file's own", "Tessellation\toff, height ×0.00")
	if lines := timingLines(d.pacer.timings); len(lines) < 2 || !strings.HasPrefix(lines[0], "GPU time\t") {
		t.Errorf("timings: %q", lines)
	}

	for _, size := range []image.Point{{1, 1}, {40, 32}} {
		frames := d.frames
		d.size = size
		if d.do(input.Event{Kind: input.Expose}, input.Event{Kind: input.Scroll}); d.frames == frames {
			t.Errorf("at %v, %d frames were drawn", size, d.frames-frames)
		}
	}
	d.wantLeftEdge("resized", 12, red)

	frames, created := d.frames, d.device.Stats().Created
	if d.do(pointAt(3, 3), keyEvent("z")); d.frames != frames {
		t.Error("a still scene was drawn again")
	}
	if d.keys("Left"); d.device.Stats().Created != created {
		t.Errorf("turning the camera made %d objects", d.device.Stats().Created-created)
	}

	d.pacer.timings[0].Duration = 4 * quickFrame
	d.do(input.Event{Kind: input.Move, Held: input.Left, By: geom.Vec2{1, 0}})
	dragged := sizeOf(d.picture)
	if d.do(input.Event{Kind: input.Release}); dragged != image.Pt(20, 16) || sizeOf(d.picture) != d.size {
		t.Errorf("a slow picture is %v during a drag and %v after it", dragged, sizeOf(d.picture))
	}
}

func TestAMovingSceneDrawsUntilPaused(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	options := d.First.Options
	d.First.Time, d.First.Options = new(1.5), func(s *scene.Scene) (renderer.Options, error) {
		s.Nodes[0].Spin = geom.Vec3{0, 0, 1}
		return options(s)
	}
	if d.show(d.writeSquare()); d.scene().clock.Time != 1.5 {
		t.Errorf("it starts at %v s", d.scene().clock.Time)
	}
	d.events = []input.Event{keyEvent(" ")}
	d.until("a later moment", func() bool { return d.scene().clock.Time > 1.5 })
	d.keys(" ") // this returns only once nothing moves
}

func TestWatchingKeepsTheCameraAndTheLastGoodScene(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	var err error
	if d.watcher, err = newWatcher(d.Wake); err != nil {
		t.Fatal(err)
	}
	d.Watch = true
	reloads := func(edit func()) {
		t.Helper()
		last := d.loader.began // a load that fails can be over within one step, and never be seen busy
		edit()
		d.until("a reload", func() bool { return d.loader.began.After(last) })
		d.do()
	}
	if d.show(filepath.Join(d.folder, "square.obj")); d.loadError == nil {
		t.Fatal("a missing file loaded")
	}
	reloads(func() { d.writeSquare() })
	d.drag(input.Middle, 7, 0)
	reloads(func() { d.paintSquare(geom.Vec4{0, 1, 0, 1}) })
	d.wantLeftEdge("with a new texture", 27, green)

	good := d.view
	reloads(func() { d.write("square.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n") })
	if d.view != good || d.loadError == nil || !strings.HasPrefix(d.title, "Error") || !strings.Contains(d.reports[len(d.reports)-1], "square.obj") {
		t.Errorf("after a broken edit: title %q, reports %q", d.title, d.reports)
	}
	reloads(func() { d.paintSquare(geom.Vec4{1, 0, 0, 1}) }) // the broken version does not read it
	last, calm := d.loader.began, time.Now().Add(3*quietPeriod)
	d.write("unrelated.txt", "")
	if d.until("calm", func() bool { return time.Now().After(calm) }); d.loader.began.After(last) {
		t.Errorf("it reloaded for no reason: %q", d.reports)
	}
	reloads(func() { d.write("square.obj", square) })
	d.wantLeftEdge("mended", 27, red)
}

var reloadCount = flag.Int("reloads", 3, "how often TestReloadingDoesNotGrowMemory loads its scene")

func TestReloadingDoesNotGrowMemory(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	d.show(d.writeSquare())
	gputest.Run(t, d.device, func(cmd *vk.Commands) { // each stage's bar is cached, and chance decides which a load shows
		for s := range stageCount {
			d.painter.overlay.Draw(cmd, d.target, progressPanel(progress{stage: s}, true))
		}
	})
	after := func(reloads int) (heap uint64, open int) {
		for range reloads {
			d.keys("F5")
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.GC() // the first only moves pooled buffers aside
		runtime.ReadMemStats(&memory)
		return memory.HeapAlloc, d.device.Stats().Open
	}
	heap, open := after(1)
	bytes := d.device.Stats().Memory
	const staging = 4 << 20 // each stream of commands that overlaps another keeps a chunk
	if laterHeap, laterOpen := after(*reloadCount); laterOpen != open || laterHeap > heap+256<<10 || d.device.Stats().Memory > bytes+staging {
		t.Errorf("the heap went from %d to %d bytes, and the device from %d objects in %d bytes to %+v", heap, laterHeap, open, bytes, d.device.Stats())
	}
}

func TestWatcherSeesFilesArriveInNewFolders(t *testing.T) {
	woken := make(chan struct{}, 100)
	w, err := newWatcher(func() { woken <- struct{}{} })
	if err != nil {
		t.Fatal(err)
	}
	defer w.close()
	path, files := filepath.Join(t.TempDir(), "maps", "new", "late.png"), versions{}
	files.add(path)
	w.watch(files)
	for _, edit := range []func() error{
		func() error { return os.MkdirAll(filepath.Dir(path), 0o777) },
		func() error { return os.WriteFile(path, nil, 0o666) },
	} {
		time.Sleep(2 * quietPeriod) // so that only a notification can tell it
		if w.takeChange() {
			t.Fatal("a change too soon")
		}
		if err := edit(); err != nil {
			t.Fatal(err)
		}
	}
	select {
	case <-woken:
	case <-time.After(time.Minute):
		t.Error("the file was never noticed")
	}
}

func TestDropping(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{MemoryLimit: 40 << 20})
	drop := func(paths ...string) { d.do(input.Event{Kind: input.Drop, Paths: paths}) }
	model, sky := d.writeSquare(), d.save("dusk.exr", solid(8, 4, texture.RGBA16F, geom.Vec4{1, 0, 0, 1}))
	d.show(filepath.Join(d.folder, "paint.png"))
	drop(sky)
	d.wantStatus("Size\t8x4")

	drop(filepath.Join(d.folder, "paint.png"), filepath.Join(d.folder, "square.mtl"), model)
	d.drag(input.Right, 7, 0)
	if drop(sky); d.scene().scene.Environment.Path != sky || d.title != "square.obj - Multum" {
		t.Errorf("a dropped sky gave %+v in %q", d.scene().scene.Environment, d.title)
	}
	d.wantLeftEdge("under another sky", 27, red)

	huge, _ := texture.New(texture.Shape{Width: 4096, Height: 2560}, texture.RGBA8SRGB, 1)
	good := d.view
	for path, want := range map[string]string{d.write("notes.txt", "hello"): "not a", d.save("huge.ktx2", huge): "out of memory"} {
		if drop(path); d.view != good || d.loadError == nil || !strings.Contains(d.loadError.Error(), path) || !strings.Contains(d.loadError.Error(), want) {
			t.Errorf("dropping %s gave %v", path, d.loadError)
		}
	}
	drop(filepath.Join(d.folder, "paint.png"))
	d.keys("Tab")
	d.wantStatus("View\tbase-color")
	d.wantPixel("on a sphere", 32, 24, red)
}

func TestAPictureThatCannotBeDrawnIsSurvived(t *testing.T) {
	// The picture's first target is far over the limit. One that nearly fitted might leave no room for the desk's own image.
	d := newDesk(t, vk.DeviceOptions{MemoryLimit: 40 << 20})
	d.show(d.writeSquare())
	d.keys("a", "a") // four times the size along each axis
	d.size = image.Pt(1024, 768)
	if d.do(); d.drawError == nil || len(d.reports) != 1 {
		t.Errorf("error %v, reports %q", d.drawError, d.reports)
	}
	d.size = image.Pt(64, 48)
	d.do()
	d.wantLeftEdge("small again", 20, red)
}

func TestRunEnds(t *testing.T) {
	d := newDesk(t, vk.DeviceOptions{})
	config := d.Config
	config.Input = filepath.Join(d.folder, "missing.glb")
	if loading, err := Run(t.Context(), d, config); loading || err == nil || !strings.Contains(err.Error(), config.Input) {
		t.Errorf("a missing input gave %v, %v", loading, err)
	}

	// A load that is held up does not hold up quitting.
	ctx, cancel := context.WithCancel(t.Context())
	release := make(chan struct{})
	defer close(release)
	config.Input = d.writeSquare()
	config.First.Options = func(*scene.Scene) (renderer.Options, error) {
		cancel()
		<-release
		return renderer.Options{}, context.Canceled
	}
	if loading, err := Run(ctx, d, config); !loading || err != nil {
		t.Errorf("quitting during a load gave %v, %v", loading, err)
	}
}
