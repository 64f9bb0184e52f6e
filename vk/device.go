package vk

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"sync"
	"unsafe"

	"github.com/multum/multum/internal/vkapi"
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
}

// Device is an open Vulkan device with one queue.
type Device struct {
	instance      *instance
	physical      *physicalDevice
	api           *vkapi.API
	handle        vkapi.Device
	customBorders bool

	// mu guards all below, and the views of every image.
	mu          sync.Mutex
	queue       vkapi.Queue
	memory      allocator
	objects     objects
	descriptors descriptorCache
	samplers    map[SamplerDesc]*Sampler
	unfinished  []*Commands // oldest first
	begun       uint64      // the serial number of the newest Commands
	idle        []*recorder
}

// Open opens a device.
func Open(options DeviceOptions) (*Device, error) {
	in, err := newInstance(options.Validate, nil)
	if err != nil {
		return nil, err
	}
	d := &Device{instance: in, api: in.api, samplers: map[SamplerDesc]*Sampler{}}
	all, err := in.physicalDevices()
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
	d.memory = newAllocator(d, options.MemoryLimit)
	return d, nil
}

func (d *Device) create() error {
	p := d.physical
	offered, err := extensionNames(func(count *uint32, list *vkapi.ExtensionProperties) error {
		return d.api.EnumerateDeviceExtensionProperties(p.handle, nil, count, list)
	})
	if err != nil {
		return err
	}
	var extensions []string
	required := vkapi.PhysicalDeviceVulkan13Features{DynamicRendering: 1, Synchronization2: 1, Maintenance4: 1}.Tagged()
	if slices.Contains(offered, vkapi.KHRPortabilitySubsetExtensionName) {
		extensions = append(extensions, vkapi.KHRPortabilitySubsetExtensionName)
	}
	if slices.Contains(offered, vkapi.EXTCustomBorderColorExtensionName) {
		borders := vkapi.PhysicalDeviceCustomBorderColorFeaturesEXT{}.Tagged()
		d.api.GetPhysicalDeviceFeatures2(p.handle, vkapi.PhysicalDeviceFeatures2{Next: unsafe.Pointer(borders)}.Tagged())
		if d.customBorders = borders.CustomBorderColorWithoutFormat != 0; d.customBorders {
			extensions = append(extensions, vkapi.EXTCustomBorderColorExtensionName)
			required.Next = unsafe.Pointer(borders)
		}
	}
	priority := float32(1)
	return d.api.CreateDevice(p.handle, vkapi.DeviceCreateInfo{
		Next:                  unsafe.Pointer(required),
		QueueCreateInfoCount:  1,
		QueueCreateInfos:      vkapi.DeviceQueueCreateInfo{QueueFamilyIndex: p.family, QueueCount: 1, QueuePriorities: &priority}.Tagged(),
		EnabledExtensionCount: uint32(len(extensions)),
		EnabledExtensionNames: vkapi.CStrings(extensions),
		EnabledFeatures:       wantedFeatures(&p.features),
	}.Tagged(), &d.handle)
}

// wantedFeatures picks, from what a device has, what Multum uses.
func wantedFeatures(has *vkapi.PhysicalDeviceFeatures) *vkapi.PhysicalDeviceFeatures {
	return &vkapi.PhysicalDeviceFeatures{
		FullDrawIndexUint32:                  has.FullDrawIndexUint32,
		ImageCubeArray:                       has.ImageCubeArray,
		IndependentBlend:                     has.IndependentBlend,
		TessellationShader:                   has.TessellationShader,
		SampleRateShading:                    has.SampleRateShading,
		DrawIndirectFirstInstance:            has.DrawIndirectFirstInstance,
		DepthClamp:                           has.DepthClamp,
		FillModeNonSolid:                     has.FillModeNonSolid,
		SamplerAnisotropy:                    has.SamplerAnisotropy,
		TextureCompressionBC:                 has.TextureCompressionBC,
		TextureCompressionETC2:               has.TextureCompressionETC2,
		TextureCompressionASTC_LDR:           has.TextureCompressionASTC_LDR,
		VertexPipelineStoresAndAtomics:       has.VertexPipelineStoresAndAtomics,
		ShaderStorageImageExtendedFormats:    has.ShaderStorageImageExtendedFormats,
		ShaderStorageImageWriteWithoutFormat: has.ShaderStorageImageWriteWithoutFormat,
	}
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

// Close waits for the GPU and destroys the device. Its error lists what was
// left open, by label, and what validation reported.
func (d *Device) Close() error {
	if d.handle == 0 {
		return nil
	}
	for _, c := range d.unfinishedCommands() {
		c.abandon()
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	idleErr := d.api.DeviceWaitIdle(d.handle)
	for _, r := range d.idle {
		r.destroy(d)
	}
	leakErr := d.destroyLeaks()
	for _, s := range d.samplers {
		d.api.DestroySampler(d.handle, s.handle)
	}
	d.descriptors.destroy(d)
	d.memory.destroy()
	d.api.DestroyDevice(d.handle)
	d.handle = 0
	return errors.Join(idleErr, leakErr, d.instance.close())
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
