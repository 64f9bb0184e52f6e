package vk_test

import (
	"fmt"
	"log"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Clear an image in a pass and read it back, with no barrier or layout to write.
func Example() {
	device, err := vk.Open(vk.DeviceOptions{})
	if err != nil {
		log.Fatal(err)
	}
	var picture *texture.Texture
	err = device.Run(func(cmd *vk.Commands) error {
		image, err := device.NewImage(vk.ImageDesc{Label: "orange", Shape: texture.Shape{Width: 4, Height: 4}, Format: texture.RGBA16F, Usage: vk.Target})
		if err != nil {
			return err
		}
		defer image.Close() // it lives on until the commands have run

		cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: image.All(), Clear: geom.Vec4{1, 0.25, 0, 1}}}}, func(*vk.Pass) {
			// Bind pipelines from package pipeline, and draw, here.
		})
		picture = cmd.Download(image)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(picture.At(0, 0, 2, 2), device.Close())
	// Output: [1 0.25 0 1] <nil>
}
