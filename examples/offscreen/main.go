// Command offscreen shows the library at work: it makes a texture in compute,
// lays it on a torus and renders that to the PNG file named by its argument.
package main

import (
	"errors"
	"log"
	"os"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
	"github.com/multum/multum/vk"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: offscreen OUT.png")
	}
	device, err := vk.Open(vk.DeviceOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(render(device, os.Args[1]), device.Close()); err != nil {
		log.Fatal(err)
	}
}

func render(device *vk.Device, path string) error {
	generator := compute.NewGenerator(device)
	defer generator.Close()
	checker, err := generator.Build(texture.Procedural{Pattern: texture.PatternChecker, Size: 256})
	if err != nil {
		return err
	}

	torus, err := shape.New(shape.Torus, shape.Options{})
	if err != nil {
		return err
	}
	torus.Material = scene.NewMaterial()
	torus.Material.Roughness = 0.3
	torus.Material.BaseColorMap.Image = &scene.Image{Name: "checker", Texture: checker}
	world := &scene.Scene{Nodes: []*scene.Node{{Mesh: &scene.Mesh{Primitives: []*scene.Primitive{torus}}}}}

	r, err := renderer.New(device, world, renderer.Options{Width: 320, Height: 180})
	if err != nil {
		return err
	}
	defer r.Close()
	picture, err := r.Render(renderer.Frame{})
	if err != nil {
		return err
	}
	return texfile.Save(path, picture, texfile.SaveOptions{})
}
