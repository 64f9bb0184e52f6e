package renderer_test

import (
	"fmt"
	"log"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/vk"
)

func Example() {
	device, err := vk.Open(vk.DeviceOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer device.Close()

	ball, err := shape.New(shape.Sphere, shape.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ball.Material = scene.NewMaterial()
	ball.Material.BaseColor = geom.Vec4{0.8, 0.05, 0.05, 1}
	world := &scene.Scene{Nodes: []*scene.Node{{Mesh: &scene.Mesh{Primitives: []*scene.Primitive{ball}}}}}

	r, err := renderer.New(device, world, renderer.Options{Width: 64, Height: 64, Background: &geom.Vec4{}})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	picture, err := r.Render(renderer.Frame{})
	if err != nil {
		log.Fatal(err)
	}

	middle, corner := picture.At(0, 0, 32, 32), picture.At(0, 0, 0, 0)
	fmt.Println(picture.Shape, picture.Format)
	fmt.Println("red in the middle:", middle[0] > 4*middle[1], "clear in the corner:", corner[3] == 0)
	// Output:
	// 64x64 R8G8B8A8_SRGB
	// red in the middle: true clear in the corner: true
}
