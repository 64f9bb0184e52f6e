//go:build cgo && linux

package tests

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/multum/multum/internal/test/testenv"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
)

// In a picture of 270×320, the left square covers 55 to 135 across, and the right one 135 to 215. It turns over in 10 s.
const twoSquares = `version = 1
[[objects]]
name = "left"
shape = "plane"
position = [-0.5, 0, 0]
rotation = [90, 0, 0]
scale = 0.5
material = { base_color_map = "halves.png" }

[[objects]]
name = "right"
shape = "plane"
position = [0.5, 0, 0]
rotation = [90, 0, 0]
scale = 0.5
spin = [18, 0, 0]
material = { base_color = "#ff0000" }
`

func TestWindowPanelHasAPathThroughEachSection(t *testing.T) {
	const background, red, green, blue, black, white = 0x204060, 0xff0000, 0x00ff00, 0x0000ff, 0, 0xffffff
	d := newDesktop(t)
	halves := &texture.Texture{Shape: texture.Shape{Width: 2, Height: 1}, Format: texture.RGBA8SRGB, Levels: [][]byte{{0, 255, 0, 255, 0, 0, 255, 255}}}
	if err := texfile.Save(filepath.Join(d.folder, "halves.png"), halves, texfile.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
	d.write("squares.toml", twoSquares)
	d.launch(d.command(testenv.Program(t, "viewer"), "squares.toml", "--validate", "--size", "520x320", "--time", "0", "--aa", "none",
		"--env", "halves.png", "--filter", "bilinear", "--view", "base-color", "--background", "#204060", "--eye", "0,0,2", "--target", "0,0,0", "--fov", "90"))
	d.awaitTitle("^squares.toml - Multum")
	click := func(xy ...int) {
		for i := 0; i < len(xy); i += 2 {
			d.xdotool(fmt.Sprintf("mousemove %d %d click 1", xy[i], xy[i+1]))
		}
	}
	open := func(section int) { click(296+39*section, 57) }
	d.awaitPixel("the picture, beside the panel", 212, 160, red)

	click(503, 149) // Scene: the second node's eye
	d.awaitPixel("a hidden node", 180, 160, background)
	click(470, 95) // Show all
	d.awaitPixel("all nodes", 180, 160, red)

	click(180, 160)
	d.awaitPixel("the selection's outline", 215, 160, 0xffa227)
	open(1)
	click(400, 159, 371, 243) // Material: the base colour, then the left end of its value
	d.awaitPixel("an edited colour", 180, 160, black)

	open(2)
	click(400, 150) // Textures: the first
	d.awaitTitle("^halves.png in squares.toml")
	d.awaitPixel("the inspector", 200, 160, blue)
	click(400, 66) // Back to the model
	d.awaitTitle("^squares.toml")

	open(4)
	click(420, 123, 420, 82) // Filter: nearest
	d.awaitPixel("the nearest texel", 93, 160, green)
	click(490, 243)
	d.xdotool("mousemove 135 60 mousedown 1 mousemove 40 60 mouseup 1 mousemove 250 10")
	d.awaitPixel("the split's handle", 40, 150, white)

	open(3)
	d.xdotool("mousemove 400 200 click --repeat 12 --delay 1 5")
	click(420, 236, 420, 106) // Light: the view of normals
	d.awaitPixel("the view of normals", 180, 160, 0xbcbcff)

	open(5)
	click(395, 133) // Animation: the middle of the timeline
	d.awaitPixel("a square seen edge on", 180, 140, background)
	d.awaitIdle()

	d.xdotool("key p")
	d.awaitPixel("no panel", 510, 10, background)
	d.xdotool("key Escape")
	d.wantExit(0)
}
