package compute_test

import (
	"log"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/texture/texfile"
	"github.com/multum/multum/vk"
)

// The levels of a cut-out keep as much of it as level 0 has.
func ExampleMipper_Build_file() {
	bake := func(device *vk.Device) error {
		mipper := compute.NewMipper(device)
		defer mipper.Close()
		source, err := texfile.Load("leaves.png")
		if err != nil {
			return err
		}
		chain, err := mipper.Build(source, compute.MipOptions{Filter: compute.MipKaiser, AlphaCutoff: 0.5})
		if err != nil {
			return err
		}
		return texfile.Save("leaves.ktx2", chain, texfile.SaveOptions{})
	}
	device, err := vk.Open(vk.DeviceOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer device.Close()
	log.Print(bake(device))
}

// What a program has made for its frames.
var (
	device     *vk.Device
	mirror     *vk.Image
	drawMirror func(*vk.Pass)
)

// A render target gets its mips in the middle of each frame.
func ExampleMipper_Record_frames() {
	mipper := compute.NewMipper(device)
	defer mipper.Close()
	frames := device.NewFrames()
	for range 100 {
		cmd := frames.Begin()
		cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: mirror.Level(0)}}}, drawMirror)
		cmd.Time("mips", func() { cmd.Fail(mipper.Record(cmd, mirror, compute.MipOptions{})) })
		if cmd.Submit() != nil {
			break
		}
	}
	log.Print(frames.Wait(), frames.Timings())
}
