package interactive

import (
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window"
	"github.com/multum/multum/window/input"
)

// desk is an app with a screen that is only an image.
type desk struct {
	*app
	t      *testing.T
	folder string

	gpu     *vk.Device
	quit    atomic.Bool
	size    image.Point
	scale   float32
	format  texture.Format
	title   string
	events  []input.Event
	woken   chan struct{}
	target  *vk.Image
	frames  int
	reports []string
}

func (d *desk) Device() *vk.Device    { return d.gpu }
func (d *desk) SetTitle(title string) { d.title = title }
func (d *desk) Quit()                 { d.quit.Store(true) }

func (d *desk) Run(frame func(*window.Frame) error) (err error) {
	for err == nil && !d.quit.Load() {
		err = frame(d.nextFrame(-1))
	}
	return err
}

func (d *desk) Wake() {
	select {
	case d.woken <- struct{}{}:
	default:
	}
}

func (d *desk) nextFrame(timeout time.Duration) *window.Frame {
	if len(d.events) == 0 && timeout != 0 {
		select {
		case <-d.woken:
		case <-time.After(20 * time.Millisecond):
		}
	}
	defer func() { d.events = nil }()
	return &window.Frame{Events: d.events, Width: d.size.X, Height: d.size.Y, Scale: d.scale}
}

func (d *desk) presentToImage(cmd *vk.Commands, draw func(*vk.Image)) (bool, error) {
	desc := vk.ImageDesc{Shape: texture.Shape{Width: d.size.X, Height: d.size.Y}, Format: d.format, Levels: 1, Samples: 1, Usage: vk.Target}
	if d.target == nil || d.target.Desc() != desc {
		d.target = gputest.Image(d.t, d.device, desc)
	}
	draw(d.target)
	d.frames++
	return true, cmd.Submit()
}

// newDesk shows base colours from the front, where the square from -1 to 1 fills half of the height.
func newDesk(t *testing.T, options vk.DeviceOptions) *desk {
	d := &desk{t: t, folder: t.TempDir(), size: image.Pt(64, 48), scale: 1, format: texture.BGRA8SRGB, woken: make(chan struct{}, 1)}
	setup := Setup{
		Inspect: true,
		Options: func(*scene.Scene) (renderer.Options, error) {
			return renderer.Options{View: renderer.ViewBaseColor, AA: renderer.NoAA, Background: &geom.Vec4{3: 1}}, nil
		},
		Camera: func(*scene.Scene, *renderer.Renderer, float64) renderer.Camera {
			return renderer.Camera{Eye: geom.Vec3{0, 0, 2}, FOV: geom.Radians(90)}
		},
	}
	setup.Load.Environment = d.save("sky.exr", solid(8, 4, texture.RGBA16F, geom.Vec4{1, 1, 1, 1}))
	options.Validate = true
	d.gpu = gputest.Open(t, options)
	d.app = newApp(d, Config{
		First: setup, Dropped: setup, Screenshots: d.folder, Present: d.presentToImage,
		Report: func(message string) { d.reports = append(d.reports, message) },
	})
	d.fit(d.size, d.scale)
	t.Cleanup(func() {
		if stopped, err := d.loader.stop(), d.close(); !stopped || err != nil {
			t.Errorf("stopped %v, error %v", stopped, err)
		}
	})
	return d
}

func (d *desk) show(input string) {
	d.t.Helper()
	d.open(request{input: input, setup: d.First})
	d.do()
}

// do delivers events, and runs until nothing is left to do. Notices are dismissed.
func (d *desk) do(events ...input.Event) {
	d.t.Helper()
	d.events = events
	d.until("rest", func() bool {
		if len(d.notices) > 0 {
			d.notices = nil
			d.touch(panelsChanged)
		}
		return d.timeout() < 0
	})
	d.pacer.restsAt = time.Time{} // or a slow machine would draw the next picture small
}

func (d *desk) until(what string, done func() bool) {
	d.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); {
		if err := d.step(d.nextFrame(d.timeout())); err != nil {
			d.t.Fatal(err)
		}
		if done() {
			return
		}
	}
	d.t.Fatalf("never came to %s; reports: %q", what, d.reports)
}

func (d *desk) keys(keys ...string) {
	d.t.Helper()
	var events []input.Event
	for _, name := range keys {
		events = append(events, keyEvent(name))
	}
	d.do(events...)
}

// keyEvent types a character, or presses a key that has a longer name.
func keyEvent(name string) input.Event {
	key, shift := strings.CutPrefix(name, "Shift+")
	if len(key) == 1 {
		return input.Event{Kind: input.Text, Rune: rune(key[0]), Shift: shift}
	}
	return input.Event{Kind: input.KeyDown, Key: key, Shift: shift}
}

func (d *desk) drag(button input.Button, x, y float32) {
	d.t.Helper()
	d.do(input.Event{Kind: input.Move, Held: button, By: geom.Vec2{x, y}}, input.Event{Kind: input.Release})
}

func (d *desk) screenful() *texture.Texture { return gputest.Download(d.t, d.device, d.target) }

type rgb [3]int

// wantPixel compares the codes that the screen gets.
func (d *desk) wantPixel(what string, x, y int, want rgb) {
	d.t.Helper()
	got := d.screenful().WithSRGB(false).At(0, 0, x, y).Vec3().Scale(255)
	for i := range want {
		if difference := got[i] - float32(want[i]); difference < -1.01 || difference > 1.01 {
			d.t.Errorf("%s: pixel %d,%d is %.0f, want %v", what, x, y, got, want)
			return
		}
	}
}

func (d *desk) wantStatus(lines ...string) {
	d.t.Helper()
	for _, line := range lines {
		if status := d.status(); !slices.Contains(status, line) {
			d.t.Errorf("%q is not among %q", line, status)
		}
	}
}

func solid(width, height int, format texture.Format, color geom.Vec4) *texture.Texture {
	t, _ := texture.New(texture.Shape{Width: width, Height: height}, format, 1)
	for i := range width * height {
		t.Set(0, 0, i%width, i/width, color)
	}
	return t
}

func (d *desk) save(name string, t *texture.Texture) string {
	d.t.Helper()
	path := filepath.Join(d.folder, name)
	if err := texfile.Save(path, t, texfile.SaveOptions{}); err != nil {
		d.t.Fatal(err)
	}
	return path
}

func (d *desk) write(name, content string) string {
	d.t.Helper()
	path := filepath.Join(d.folder, name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		d.t.Fatal(err)
	}
	return path
}
