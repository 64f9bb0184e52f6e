// Command viewer shows models, materials and textures in a window, or renders them to files.
package main

import (
	"errors"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/vk"
)

type grammar struct {
	cli.Common
	Window  windowCommand  `cmd:"" default:"withargs" help:"Show INPUT in a window. This is the default command."`
	Render  renderCommand  `cmd:"" help:"Draw INPUT to a PNG, JPEG or EXR file. It needs no display."`
	Info    infoCommand    `cmd:"" help:"Describe INPUT: its triangles, nodes, materials, textures, animations, bounds and memory. It needs no device."`
	Bench   benchCommand   `cmd:"" set:"size=640x360" help:"Measure the GPU time and the error of each filter mode, or of those that --compare names."`
	Demos   demosCommand   `cmd:"" help:"List the built-in scenes, or print the scene file of one."`
	Devices devicesCommand `cmd:"" help:"List the Vulkan devices."`
}

var program = cli.Program{
	Name: "viewer",
	Description: "Show models, materials and textures. INPUT is a .gltf, .glb, .obj, .ply, .stl or .vox model, a .vdb volume, a .toml scene, " +
		"a folder that holds a model or material maps, one texture file, or demo:NAME.",
	Examples: []string{
		"viewer",
		"viewer model.glb --env studio.hdr",
		"viewer render Rock058/ --shape sphere --displacement 0.3 -o rock.png",
		"viewer render model.glb --eye -1,0.5,2 --background transparent -o model.png",
		"viewer render demo:showcase --aov base-color,normal,depth -o showcase.exr",
		"viewer render scan.ply --up +z --turntable --frames 60 -o turn.jpg",
		"viewer info model.glb --json",
		"viewer bench --html filters.html",
		"viewer bench model.glb --compare aniso16,feline --json",
		"viewer bench --tessellation-paths",
		"viewer demos torus > torus.toml",
		"viewer devices --json",
	},
}

func main() { program.Main(new(grammar)) }

// withDevice opens the device that the flags choose. A leak or a validation message fails the command.
func withDevice(common *cli.Common, run func(*vk.Device) error) error {
	device, err := vk.Open(vk.DeviceOptions{Name: common.Device, Validate: common.Validate})
	if err != nil {
		return err
	}
	return errors.Join(run(device), device.Close())
}
