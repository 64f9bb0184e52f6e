package compute_test

import (
	"fmt"
	"log"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Black and white average to half the light, which is 188 on the sRGB curve and not 128.
func ExampleMipper_Build() {
	device, err := vk.Open(vk.DeviceOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer device.Close()
	mipper := compute.NewMipper(device)
	defer mipper.Close()

	stripes := &texture.Texture{
		Shape:  texture.Shape{Width: 2, Height: 1},
		Format: texture.RGBA8SRGB,
		Levels: [][]byte{{0, 0, 0, 255, 255, 255, 255, 255}},
	}
	chain, err := mipper.Build(stripes, compute.MipOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d\n", chain.Levels[1])
	// Output: [188 188 188 255]
}
