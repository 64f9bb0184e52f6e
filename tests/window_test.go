//go:build cgo && linux

package tests

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
)

func TestWindowShowsAScene(t *testing.T) {
	const background, orange, blue = 0x204060, 0xffbc00, 0x0000ff
	const square = "mtllib square.mtl\nusemtl m\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4\n"
	d := newDesktop(t)
	d.write("square.mtl", "newmtl m\nKd 1 0.5 0\n")
	d.write("square.obj", square)
	// The square covers pixels 60 to 140 across.
	d.start("square.obj", "--watch", "--view", "base-color", "--background", "#204060", "--eye", "0,0,2", "--target", "0,0,0", "--fov", "90")
	d.awaitTitle("^square.obj - Multum")
	d.xdotool("mousemove 100 80")
	d.awaitPixel("no figures", 13, 30, background)
	d.xdotool("key h")
	d.await("the list of keys", func() bool { return d.pixel(100, 20) != background })
	d.xdotool("key h")
	d.awaitPixel("the square", 62, 80, orange)
	d.awaitIdle()

	d.xdotool("mousedown 3 mousemove 130 80 mouseup 3")
	d.awaitPixel("panning", 88, 80, background)
	d.awaitPixel("panning", 168, 80, orange)
	d.write("square.mtl", "newmtl m\nKd 0 0 1\n")
	d.awaitPixel("a reload that keeps the camera", 168, 80, blue)
	d.write("square.obj", square+"f 1 2 9\n")
	d.awaitTitle("^Error")
	d.awaitPixel("the last good scene", 168, 45, blue)
	d.write("square.obj", square)
	d.awaitTitle("^square.obj")

	d.xdotool("key r click --repeat 5 --delay 1 5")
	d.awaitPixel("zooming out", 122, 80, background)
	d.xdotool("mousedown 1 mousemove 50 80 mouseup 1")
	d.awaitPixel("a quarter turn", 110, 80, background)

	d.xdotool("key r windowsize WINDOW 1 1 windowunmap WINDOW windowsize WINDOW 33 290 windowmap WINDOW windowsize WINDOW 360 240")
	d.awaitPixel("a larger window", 238, 120, blue)
	d.awaitPixel("a larger window", 359, 239, background)
	d.xdotool("key v")
	d.awaitPixel("the normal view", 238, 120, 0xbcbcff)
	d.xdotool("key shift+v s")
	d.awaitPixel("the view before", 238, 120, blue)
	d.xdotool("key Escape")
	d.wantExit(0, "square.obj", "saved square-001.png")
	if picture, err := texfile.Load(filepath.Join(d.folder, "square-001.png")); err != nil || picture.Width != 360 || picture.At(0, 0, 238, 120)[2] != 1 {
		t.Errorf("the screenshot is wrong (error %v)", err)
	}
}

func TestWindowInspectsATexture(t *testing.T) {
	d := newDesktop(t)
	levels := &texture.Texture{Shape: texture.Shape{Width: 2, Height: 1}, Format: texture.RGBA8SRGB,
		Levels: [][]byte{{0x10, 0x80, 0xf0, 255, 0xc0, 0x40, 0x20, 255}, {0x33, 0x66, 0x99, 255}}}
	if err := texfile.Save(filepath.Join(d.folder, "levels.ktx2"), levels, texfile.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
	d.start("levels.ktx2")
	d.awaitTitle("^levels.ktx2")
	d.xdotool("mousemove 100 80")
	d.awaitPixel("the first texel", 50, 60, 0x1080f0)
	d.awaitPixel("the second texel", 150, 60, 0xc04020)
	d.xdotool("key Down")
	d.awaitPixel("level 1", 150, 60, 0x336699)
	d.xdotool("key c c c")
	d.awaitPixel("green alone", 150, 60, 0x666666)
	d.awaitIdle()
	if err := d.viewer.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	d.wantExit(130)
}

func TestWindowComparesBlocksAndStepsOn(t *testing.T) {
	d := newDesktop(t)
	// BC4 has eight shades for a block, so it cannot hold these sixteen.
	for name, first := range map[string]byte{"a_height.png": 0, "b_height.png": 255} {
		ramp := &texture.Texture{Shape: texture.Shape{Width: 4, Height: 4}, Format: texture.R8, Gray: true, Levels: [][]byte{make([]byte, 16)}}
		for i := range ramp.Levels[0] {
			ramp.Levels[0][15-i] = first ^ byte(17*i)
		}
		if err := texfile.Save(filepath.Join(d.folder, name), ramp, texfile.SaveOptions{}); err != nil {
			t.Fatal(err)
		}
	}
	d.start("a_height.png")
	d.awaitTitle("^a_height.png")
	d.awaitPixel("the original", 125, 140, 0x111111)
	d.xdotool("mousemove 100 80 key b")
	d.await("the blocks", func() bool { return d.pixel(125, 140) != 0x111111 })
	d.xdotool("mousedown 1 mousemove 150 80 mouseup 1")
	d.awaitPixel("the original, behind the wipe", 125, 140, 0x111111)
	d.awaitIdle()
	d.xdotool("key period")
	d.awaitTitle("^b_height.png")
	d.awaitPixel("the next texture", 125, 140, 0xeeeeee)
	d.xdotool("key Escape")
	d.wantExit(0)
}

func TestWindowFailsInOneLine(t *testing.T) {
	d := newDesktop(t)
	d.start("missing.glb")
	d.wantExit(1, "missing.glb")

	for _, name := range []string{"VK_ICD_FILENAMES", "VK_DRIVER_FILES"} {
		t.Setenv(name, filepath.Join(d.folder, "missing.json"))
	}
	d.start()
	d.wantExit(1, "no Vulkan driver", "missing.json")

	d.display = ""
	d.start()
	d.wantExit(1, "no display", "viewer render")
}
