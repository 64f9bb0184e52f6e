package vk_test

import (
	"log"
	"sync"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// What an engine has made with a binding of its own.
var host struct {
	instance, physicalDevice, device, queue, getInstanceProcAddr, commandBuffer uintptr

	family, usage, flags uint32
	queueLock            sync.Mutex
	features             []string
	mirror               uint64
	submitAndWait        func()
}

// An engine has drawn level 0 of a mirror, and has Multum make its mips in the same frame.
func ExampleAdopt() {
	device, err := vk.Adopt(vk.EngineDevice{
		Instance: host.instance, PhysicalDevice: host.physicalDevice, Device: host.device,
		Queue: host.queue, QueueFamily: host.family, QueueLock: &host.queueLock,
		GetInstanceProcAddr: host.getInstanceProcAddr, Enabled: host.features,
	})
	if err != nil {
		log.Print(err)
		return
	}
	defer device.Close()
	mipper := compute.NewMipper(device)
	defer mipper.Close()
	mirror, err := device.AdoptImage(vk.EngineImage{
		Handle: host.mirror, Label: "mirror", Shape: texture.Shape{Width: 512, Height: 512},
		Format: texture.RGBA16F, Levels: 10, Usage: host.usage, Flags: host.flags,
	})
	if err != nil {
		log.Print(err)
		return
	}
	defer mirror.Close()

	// In each frame:
	work, err := device.RecordInto(host.commandBuffer, func(cmd *vk.Commands) error {
		cmd.Borrow(mirror.Level(0), vk.LayoutColorAttachment, vk.LayoutShaderRead)
		cmd.Borrow(vk.View{Image: mirror, Level: 1}, vk.LayoutUndefined, vk.LayoutShaderRead)
		return mipper.Record(cmd, mirror, compute.MipOptions{})
	})
	if err != nil {
		log.Print(err) // the frame is still sound
	}
	host.submitAndWait()
	if err := work.Done(); err != nil {
		log.Print(err)
	}
}
