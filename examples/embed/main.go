// Command embed carries a scene inside itself, with its model, textures and sky, and renders it to a PNG file.
package main

import (
	"embed"
	"errors"
	"log"
	"os"

	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/load"
	"github.com/multum/multum/texture/texfile"
	"github.com/multum/multum/vk"
)

//go:generate go run paint.go

//go:embed assets
var assets embed.FS

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: embed OUT.png")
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
	world, err := load.Input("assets/crates.toml", load.Options{LoadOptions: scene.LoadOptions{
		FS:   assets,
		Warn: func(message string) { log.Print(message) },
	}})
	if err != nil {
		return err
	}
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
