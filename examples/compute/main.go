// Command compute blurs a picture with a shader of its own. Package image reads and writes the files.
package main

import (
	"embed"
	"errors"
	"image"
	_ "image/jpeg"
	"image/png"
	"log"
	"os"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

//go:generate glslc --target-env=vulkan1.2 blur.comp -o blur.comp.spv

//go:embed blur.comp.spv
var shaders embed.FS

// params matches the block of that name in blur.comp.
type params struct{ Radius int32 }

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: compute PICTURE OUT.png")
	}
	device, err := vk.Open(vk.DeviceOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(blurFile(device, os.Args[1], os.Args[2]), device.Close()); err != nil {
		log.Fatal(err)
	}
}

func blurFile(device *vk.Device, from, to string) error {
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	picture, _, err := image.Decode(in)
	if err = errors.Join(err, in.Close()); err != nil {
		return err
	}
	sharp, err := texture.FromImage(picture)
	if err != nil {
		return err
	}
	// Half floats hold linear light, whatever the picture's type was.
	if sharp, err = sharp.Convert(texture.RGBA16F); err != nil {
		return err
	}
	blurred, err := blur(device, sharp)
	if err != nil {
		return err
	}
	if picture, err = blurred.ToImage(); err != nil {
		return err
	}
	out, err := os.Create(to)
	if err != nil {
		return err
	}
	return errors.Join(png.Encode(out, picture), out.Close())
}

func blur(device *vk.Device, sharp *texture.Texture) (blurred *texture.Texture, err error) {
	library := pipeline.NewLibrary(device, shaders)
	defer library.Close()
	target, err := device.NewImage(vk.ImageDesc{Label: "blurred", Shape: sharp.Shape, Format: texture.RGBA16F, Usage: vk.Storage})
	if err != nil {
		return nil, err
	}
	defer target.Close()
	err = device.Run(func(cmd *vk.Commands) error {
		source, err := cmd.Upload("sharp", sharp, 0)
		if err != nil {
			return err
		}
		defer source.Close()
		library.Dispatch(cmd, pipeline.Compute{Shader: "blur.comp"}, vk.Threads{sharp.Width, sharp.Height},
			vk.Args{"source": source, "target": target, "params": params{Radius: 4}})
		blurred = cmd.Download(target)
		return nil
	})
	return blurred, err
}
