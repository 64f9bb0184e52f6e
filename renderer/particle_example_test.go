package renderer_test

import (
	"fmt"
	"log"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// sketchEffects draws a scene at a time, from 10 units away, and prints the pixels that it covers.
func sketchEffects(s *scene.Scene, time float64) {
	device, err := vk.Open(vk.DeviceOptions{})
	if err != nil {
		log.Panic(err)
	}
	defer device.Close()
	s.Environment.Image = &scene.Image{Procedural: &texture.Procedural{Pattern: texture.PatternSky, Size: 16}}
	r, err := renderer.New(device, s, renderer.Options{Width: 12, Height: 6, Background: &geom.Vec4{}})
	if err != nil {
		log.Panic(err)
	}
	defer r.Close()
	picture, err := r.Render(renderer.Frame{Time: time, Camera: &renderer.Camera{Eye: geom.Vec3{0, 0, 10}, OrthoHeight: 6}})
	if err != nil {
		log.Panic(err)
	}
	for y := range picture.Height {
		for x := range picture.Width {
			fmt.Print(map[bool]string{false: ".", true: "#"}[picture.At(0, 0, x, y)[3] > 0.6])
		}
		fmt.Println()
	}
}

func Example_particles() {
	jet := &scene.Emitter{
		Look:     scene.Look{Alpha: scene.AlphaBlend, Softness: 0.2},
		Position: geom.Vec3{-4.5, -1.5, 0}, Direction: geom.Vec3{3, 4, 0}, Speed: [2]float32{5, 5}, Gravity: geom.Vec3{0, -2, 0},
		Rate: 1, Lifetime: [2]float32{4, 4}, Sizes: []float32{1},
	}
	sketchEffects(&scene.Scene{Emitters: []*scene.Emitter{jet}}, 3600)
	// Output:
	// .......#....
	// ....#.....#.
	// ............
	// ............
	// .#..........
	// ............
}

func Example_billboards() {
	posts := &scene.BillboardBatch{Look: scene.Look{Orientation: scene.OrientAxial}}
	for _, i := range []float32{0, 1, 2} {
		posts.Items = append(posts.Items, scene.Billboard{Position: geom.Vec3{4*i - 4, -3, 0}, Size: geom.Vec2{2, 2*i + 1}, Pivot: geom.Vec2{0, -0.5}})
	}
	sketchEffects(&scene.Scene{Billboards: []*scene.BillboardBatch{posts}}, 0)
	// Output:
	// ............
	// .........##.
	// .........##.
	// .....##..##.
	// .....##..##.
	// .##..##..##.
}

func Example_sprites() {
	// Two frames of 2×1 texels: the left one lit, then the right.
	blinker := &texture.Texture{Shape: texture.Shape{Width: 4, Height: 1}, Format: texture.RGBA8SRGB, Levels: [][]byte{{
		255, 0, 0, 255, 0, 0, 0, 0, 0, 0, 0, 0, 255, 0, 0, 255,
	}}}
	layer := &scene.SpriteLayer{
		Sheet: scene.Sheet{Image: &scene.Image{Texture: blinker}, Columns: 2, FPS: 1},
		Items: []scene.Sprite{{Offset: geom.Vec2{1, 1}, Frame: 1}, {Anchor: geom.Vec2{1, 1}, Scale: 3}},
	}
	sketchEffects(&scene.Scene{Sprites: []*scene.SpriteLayer{layer}}, 1)
	// Output:
	// ............
	// .#..........
	// ............
	// .........###
	// .........###
	// .........###
}

func Example_impostors() {
	cube, err := shape.New(shape.Cube, shape.Options{Segments: 1})
	if err != nil {
		log.Panic(err)
	}
	crates := &scene.Impostors{
		Model:    &scene.Node{Mesh: &scene.Mesh{Primitives: []*scene.Primitive{cube}}},
		Copies:   []scene.ImpostorCopy{{Position: geom.Vec3{-3, 0, 0}, Scale: 2}, {Position: geom.Vec3{3, 0, -40}}},
		Distance: 20, Views: 3, ViewSize: 16, // the second copy is a billboard
	}
	sketchEffects(&scene.Scene{Impostors: []*scene.Impostors{crates}}, 0)
	// Output:
	// ............
	// .####.......
	// .####...##..
	// .####...##..
	// .####.......
	// ............
}
