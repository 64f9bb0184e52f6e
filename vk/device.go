package vk

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"sync"

	"github.com/multum/multum/internal/driver/vkapi"
)

// DeviceOptions says which device to open, and how.
type DeviceOptions struct {
	// Name is an index or a part of a name. Empty means $MULTUM_DEVICE, and
	// without that a discrete GPU, then an integrated one, then the CPU.
	Name string
	// Validate turns on Khronos validation with synchronisation checks.
	// [Device.Close] returns its messages.
	Validate bool
	// MemoryLimit is the most bytes that buffers and images may take. Zero leaves it to the driver.
	MemoryLimit int64
	// Window is where [Commands.Present] shows frames; only a device that can
	// do so is chosen. Close the device before the window. Nil means none.
	Window Window
}

// Device is an open Vulkan device with one queue.
type Device struct {
	instance  *instance
	physical  *physicalDevice
	api       *vkapi.API
	handle    vkapi.Device
	swapchain *swapchain // nil without a window

	rayQueries bool // they are enabled, so every buffer has an address

	// Presenting can block for a frame, so the queues have a lock of their own.
	queueMu sync.Locker
	queue   vkapi.Queue

	// mu guards all below, and the views of every image.
	mu          sync.Mutex
	unusable    error // set once it is lost or closed
	memory      allocator
	objects     objects
	descriptors descriptorCache
	samplers    map[SamplerDesc]*Sampler
	unfinished  []*Commands // oldest first
	begun       uint64      // the serial number of the newest Commands
	idle        []*recorder
	atClose     map[*func()]struct{}

	customBordersLeft int // samplers that may yet have one
}

// Open opens a device.
func Open(options DeviceOptions) (*Device, error) {
	var extensions []string
	if options.Window != nil {
		extensions = options.Window.InstanceExtensions()
	}
	in, err := newInstance(options.Validate, extensions)
	if err != nil {
		return nil, err
	}
	d := newDevice(in)
	all, err := in.physicalDevices()
	if err == nil && options.Window != nil {
		err = in.openSurface(options.Window, all)
	}
	if err == nil {
		d.physical, err = choose(all, cmp.Or(options.Name, os.Getenv("MULTUM_DEVICE")))
	}
	if err == nil {
		err = d.create()
	}
	if err != nil {
		return nil, errors.Join(err, in.close())
	}
	d.api.GetDeviceQueue(d.handle, d.physical.family, 0, &d.queue)
	d.physical.readFormats(d.api)
	d.memory = newAllocator(d, options.MemoryLimit)
	if options.Window != nil {
		d.swapchain = &swapchain{device: d, window: options.Window}
		d.api.GetDeviceQueue(d.handle, d.physical.presentFamily, 0, &d.swapchain.queue)
	}
	return d, nil
}

func newDevice(in *instance) *Device {
	return &Device{instance: in, api: in.api, queueMu: new(sync.Mutex), samplers: map[SamplerDesc]*Sampler{}, atClose: map[*func()]struct{}{}}
}

func (d *Device) submit(info vkapi.SubmitInfo2, fence vkapi.Fence) error {
	d.queueMu.Lock()
	defer d.queueMu.Unlock()
	return d.api.QueueSubmit2(d.queue, 1, info.Tagged(), fence)
}

func (d *Device) waitIdle() error {
	d.queueMu.Lock()
	defer d.queueMu.Unlock()
	if d.instance.engine != nil { // its other queues are not Multum's to touch
		return d.api.QueueWaitIdle(d.queue)
	}
	return d.api.DeviceWaitIdle(d.handle)
}

// Info says what the device is and what it can do.
func (d *Device) Info() DeviceInfo { return d.physical.info }

// Stats counts what a device holds.
type Stats struct {
	Created int   // Vulkan objects made so far, descriptor sets included
	Open    int   // buffers, images and pipelines that have not been closed
	Memory  int64 // bytes that buffers and images take
}

// Stats counts what the device holds.
func (d *Device) Stats() Stats {
	d.mu.Lock()
	defer d.mu.Unlock()
	return Stats{Created: d.objects.created, Open: len(d.objects.open), Memory: d.memory.used}
}

// Close waits for the GPU and destroys the device, unless it was adopted. Its error lists
// what was left open, by label, and what validation reported.
func (d *Device) Close() error {
	if d == nil || d.handle == 0 {
		return nil
	}
	for _, c := range d.unfinishedCommands() {
		c.abandon()
	}
	idleErr := d.waitIdle()
	d.mu.Lock()
	defer d.mu.Unlock()
	if errors.Is(d.unusable, ErrDeviceLost) {
		idleErr = nil // it has been reported
	}
	if d.swapchain != nil {
		d.swapchain.destroy()
	}
	for _, r := range d.idle {
		r.destroy(d)
	}
	leakErr := d.destroyLeaks()
	for destroy := range d.atClose {
		(*destroy)()
	}
	for _, s := range d.samplers {
		d.api.DestroySampler(d.handle, s.handle)
	}
	d.descriptors.destroy(d)
	d.memory.destroy()
	var reported error
	if d.instance.engine == nil {
		d.api.DestroyDevice(d.handle)
		reported = d.instance.close()
	}
	d.handle, d.unusable, d.idle, d.atClose = 0, errClosed, nil, nil
	return errors.Join(idleErr, leakErr, reported)
}

func (d *Device) unfinishedCommands() []*Commands {
	d.mu.Lock()
	defer d.mu.Unlock()
	return slices.Clone(d.unfinished)
}

// setLabel names an object for validation messages and for tools such as RenderDoc.
func (d *Device) setLabel(objectType uint32, handle uint64, label string) {
	if d.instance.labels && label != "" {
		_ = d.api.SetDebugUtilsObjectNameEXT(d.handle, vkapi.DebugUtilsObjectNameInfoEXT{ // a label is only a courtesy
			ObjectType: objectType, ObjectHandle: handle, ObjectName: vkapi.CString(label),
		}.Tagged())
	}
}
