//go:build wine && cgo && linux

package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/multum/multum/texture"
)

// newWineDesktop is a desktop on which Wine runs the programs that `make test-wine` has built.
func newWineDesktop(t *testing.T) *desktop {
	if os.Getenv("MULTUM_TEST_WINDOWS") == "" {
		t.Fatal("run these tests with `make test-wine`")
	}
	d := newDesktop(t)
	t.Cleanup(func() {
		_ = d.command("wineserver", "--kill").Run() // it fails if Wine has ended by itself
		_ = d.command("wineserver", "--wait").Run()
	})
	return d
}

func (d *desktop) wine(program string, args ...string) *exec.Cmd {
	return d.command("wine", append([]string{filepath.Join(os.Getenv("MULTUM_TEST_WINDOWS"), program+".exe")}, args...)...)
}

func (d *desktop) mustUnderWine(program string, args ...string) string {
	d.t.Helper()
	// Wine's services would keep a pipe open long after the program has ended.
	log, err := os.Create(filepath.Join(d.t.TempDir(), "log"))
	if err != nil {
		d.t.Fatal(err)
	}
	defer log.Close()
	cmd := d.wine(program, args...)
	cmd.Stdout, cmd.Stderr = log, log
	err = cmd.Run()
	output, _ := os.ReadFile(log.Name())
	if err != nil {
		d.t.Fatalf("%s %v: %v\n%s", program, args, err, output)
	}
	return string(output)
}

// openUnderWine starts the viewer, and waits for its title.
func (d *desktop) openUnderWine(viewer *exec.Cmd, title string) {
	viewer.Args, viewer.WaitDelay = append(viewer.Args, "--size", "200x160"), time.Second
	d.launch(viewer)
	d.awaitTitle(title)
	d.xdotool("mousemove --window WINDOW 100 80 click 1")
}

func TestWineBakesAndRenders(t *testing.T) {
	d := newWineDesktop(t)
	native := &shell{t, d.folder, os.Environ()}
	for _, name := range []string{"a.png", "b.PNG"} {
		native.writeGradient(name, texture.Shape{Width: 32, Height: 16}, ".png")
	}
	d.mustUnderWine("texbake", "mips", "*.png", "-o", `baked\maps`)
	for _, name := range []string{"a.ktx2", "b.ktx2"} {
		if baked := loadPicture(t, filepath.Join(d.folder, "baked", "maps"), name); len(baked.Levels) != 6 {
			t.Errorf("%s has %d levels", name, len(baked.Levels))
		}
	}
	if table := d.mustUnderWine("texbake", "check"); !strings.Contains(table, "windows/amd64") {
		t.Errorf("texbake check printed:\n%s", table)
	}

	d.mustUnderWine("viewer", "render", "demo:wrap", "--size=96x54", "-o", "windows.png")
	native.must("viewer", "render", "demo:wrap", "--size=96x54", "-o", "linux.png")
	if string(loadPicture(t, d.folder, "windows.png").Levels[0]) != string(loadPicture(t, d.folder, "linux.png").Levels[0]) {
		t.Error("the same driver drew another picture for Windows than for Linux")
	}
}

func TestWineWindowDrawsWhileItIsMoved(t *testing.T) {
	const square = "mtllib square.mtl\nusemtl m\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4\n"
	d := newWineDesktop(t)
	d.write("square.mtl", "newmtl m\nKd 1 0 0\n")
	d.write("square.obj", square)
	// On Wine's own desktop a window has a title bar, and dragging that holds the main thread as on Windows.
	viewer := d.wine("viewer", "square.obj", "--watch", "--view", "base-color")
	viewer.Args = slices.Insert(viewer.Args, 1, "explorer", "/desktop=test,400x300")
	d.openUnderWine(viewer, "^square.obj - Multum")
	d.awaitPixel("the square", 100, 100, 0xff0000)
	d.xdotool("mousemove 80 12 mousedown 1 sleep 1 mousemove 100 12 sleep 1 mousemove 240 12")
	d.await("the window to move", func() bool { return d.pixel(100, 100) == d.pixel(10, 290) })
	d.write("square.mtl", "newmtl m\nKd 0 0 1\n")
	d.awaitPixel("a reload while the button is down", 260, 100, 0x0000ff)
	d.xdotool("mouseup 1")
	d.xdotool("key Escape")
	d.wantExit(0)
}

func TestWineWindowQuitsDuringALoad(t *testing.T) {
	t.Setenv("MESA_SHADER_CACHE_DISABLE", "true") // so that the driver is at work when the process ends
	d := newWineDesktop(t)
	for try := range 6 {
		d.openUnderWine(d.wine("viewer", "demo:showcase"), "Multum")
		time.Sleep(time.Duration(try) * 300 * time.Millisecond)
		d.xdotool("key Escape")
		d.wantExit(0)
	}
}
