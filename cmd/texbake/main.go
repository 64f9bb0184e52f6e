// Command texbake bakes mip chains, lighting cubes and normal maps on a Vulkan device.
package main

import (
	"errors"

	"github.com/multum/multum/internal/cli"
	"github.com/multum/multum/vk"
)

// grammar lists the commands. Each has a file of its own.
type grammar struct {
	cli.Common
	Env   envCmd   `cmd:"" help:"Prefilter a sky into cube maps for image-based lighting."`
	Bench benchCmd `cmd:"" help:"Time the kernels on this device."`
}

var program = cli.Program{
	Name:        "texbake",
	Description: "Bakes mip chains, lighting cubes and normal maps on a Vulkan device.",
	Examples: []string{
		"texbake env sunrise.hdr -o sunrise",
		"texbake env skybox/px.png -o sky --size 512 --levels 6",
		"texbake bench --json",
	},
}

func main() { program.Main(&grammar{}) }

// withDevice runs work on the device that the flags choose. What validation reports is an error.
func withDevice(common *cli.Common, work func(*vk.Device) error) error {
	device, err := vk.Open(vk.DeviceOptions{Name: common.Device, Validate: common.Validate})
	if err != nil {
		return err
	}
	return errors.Join(work(device), device.Close())
}
