package vk_test

import (
	"math"
	"math/bits"
	"sync"
	"sync/atomic"
	"testing"
	"unsafe"

	"github.com/ebitengine/purego"

	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// engine is another program's renderer, written on the raw binding. It turns on only the features that the kernels need.
// It destroys all that it makes, so validation reports anything that Multum destroys too, or leaves behind.
type engine struct {
	t        *testing.T
	api      *vkapi.API
	instance vkapi.Instance
	physical vkapi.PhysicalDevice
	device   vkapi.Device
	queue    vkapi.Queue
	pool     vkapi.CommandPool
	lock     countingLock
}

type countingLock struct {
	sync.Mutex
	taken int
}

func (l *countingLock) Lock() {
	l.Mutex.Lock()
	l.taken++
}

var lookUps atomic.Int64

var engineGetInstanceProcAddr = purego.NewCallback(func(instance uintptr, name *byte) uintptr {
	lookUps.Add(1)
	return vkapi.Address(vkapi.Instance(instance), vkapi.GoString(name))
})

func newEngine(t *testing.T) *engine {
	api, instance, closeInstance, err := vk.NewValidatedInstance()
	e := &engine{t: t, api: api, instance: instance}
	e.must(err)
	t.Cleanup(func() { e.must(closeInstance()) })
	all, err := vkapi.List(func(count *uint32, list *vkapi.PhysicalDevice) error {
		return api.EnumeratePhysicalDevices(instance, count, list)
	})
	e.must(err)
	e.physical = all[0]
	var has vkapi.PhysicalDeviceFeatures
	api.GetPhysicalDeviceFeatures(e.physical, &has)
	e.must(api.CreateDevice(e.physical, vkapi.DeviceCreateInfo{
		Next:                 unsafe.Pointer(vkapi.PhysicalDeviceVulkan13Features{DynamicRendering: 1, Synchronization2: 1, Maintenance4: 1}.Tagged()),
		QueueCreateInfoCount: 1, QueueCreateInfos: vkapi.DeviceQueueCreateInfo{QueueCount: 1, QueuePriorities: new(float32(1))}.Tagged(),
		EnabledFeatures: &vkapi.PhysicalDeviceFeatures{ShaderStorageImageWriteWithoutFormat: 1, ShaderStorageImageArrayDynamicIndexing: has.ShaderStorageImageArrayDynamicIndexing},
	}.Tagged(), &e.device))
	t.Cleanup(func() { api.DestroyDevice(e.device) })
	api.GetDeviceQueue(e.device, 0, 0, &e.queue)
	e.must(api.CreateCommandPool(e.device, vkapi.CommandPoolCreateInfo{}.Tagged(), &e.pool))
	t.Cleanup(func() { api.DestroyCommandPool(e.device, e.pool) })
	return e
}

func (e *engine) must(err error) {
	if e.t.Helper(); err != nil {
		e.t.Fatal(err)
	}
}

func (e *engine) describe() vk.EngineDevice {
	required, _ := vk.EngineFeatures()
	return vk.EngineDevice{
		Instance: uintptr(e.instance), PhysicalDevice: uintptr(e.physical), Device: uintptr(e.device), Queue: uintptr(e.queue),
		GetInstanceProcAddr: engineGetInstanceProcAddr, QueueLock: &e.lock, Enabled: append(required, "shaderStorageImageArrayDynamicIndexing", "VK_EXT_debug_utils"),
	}
}

// adopt returns a device that is closed before the engine's is.
func (e *engine) adopt() *vk.Device {
	device, err := vk.Adopt(e.describe())
	e.must(err)
	e.t.Cleanup(func() { e.must(device.Close()) })
	return device
}

// allocate takes memory that the host can reach if it must.
func (e *engine) allocate(needs vkapi.MemoryRequirements, flags uint32) (memory vkapi.DeviceMemory) {
	var properties vkapi.PhysicalDeviceMemoryProperties
	e.api.GetPhysicalDeviceMemoryProperties(e.physical, &properties)
	for i, kind := range properties.MemoryTypes {
		if kind.PropertyFlags&flags != flags {
			needs.MemoryTypeBits &^= 1 << i
		}
	}
	e.must(e.api.AllocateMemory(e.device, vkapi.MemoryAllocateInfo{AllocationSize: needs.Size, MemoryTypeIndex: uint32(bits.TrailingZeros32(needs.MemoryTypeBits))}.Tagged(), &memory))
	e.t.Cleanup(func() { e.api.FreeMemory(e.device, memory) })
	return memory
}

// image makes the image that is described, and returns the description with its handle.
func (e *engine) image(desc vk.EngineImage) vk.EngineImage {
	var handle vkapi.Image
	e.must(e.api.CreateImage(e.device, vkapi.ImageCreateInfo{
		ImageType: vkapi.ImageType2D, Format: uint32(desc.Format), Extent: extentOf(desc.Shape), MipLevels: uint32(max(1, desc.Levels)),
		ArrayLayers: uint32(desc.Shape.Planes()), Samples: 1, Usage: desc.Usage, Flags: desc.Flags,
	}.Tagged(), &handle))
	var needs vkapi.MemoryRequirements
	e.api.GetImageMemoryRequirements(e.device, handle, &needs)
	e.must(e.api.BindImageMemory(e.device, handle, e.allocate(needs, 0), 0))
	e.t.Cleanup(func() { e.api.DestroyImage(e.device, handle) })
	desc.Handle = uint64(handle)
	return desc
}

func extentOf(shape texture.Shape) vkapi.Extent3D {
	return vkapi.Extent3D{Width: uint32(shape.Width), Height: uint32(shape.Height), Depth: 1}
}

func (e *engine) hostBuffer(size int) (buffer vkapi.Buffer, data []byte) {
	e.must(e.api.CreateBuffer(e.device, vkapi.BufferCreateInfo{Size: uint64(size), Usage: vkapi.BufferUsageTransferSrcBit | vkapi.BufferUsageTransferDstBit}.Tagged(), &buffer))
	var needs vkapi.MemoryRequirements
	e.api.GetBufferMemoryRequirements(e.device, buffer, &needs)
	memory := e.allocate(needs, vkapi.MemoryPropertyHostVisibleBit|vkapi.MemoryPropertyHostCoherentBit)
	e.must(e.api.BindBufferMemory(e.device, buffer, memory, 0))
	e.t.Cleanup(func() { e.api.DestroyBuffer(e.device, buffer) })
	var mapped unsafe.Pointer
	e.must(e.api.MapMemory(e.device, memory, 0, uint64(size), 0, &mapped))
	return buffer, unsafe.Slice((*byte)(mapped), size)
}

// engineFrame is one of the engine's command buffers.
type engineFrame struct {
	*engine
	buffer vkapi.CommandBuffer
}

func (e *engine) beginFrame() engineFrame {
	f := engineFrame{engine: e}
	e.must(e.api.AllocateCommandBuffers(e.device, vkapi.CommandBufferAllocateInfo{CommandPool: e.pool, CommandBufferCount: 1}.Tagged(), &f.buffer))
	e.must(e.api.BeginCommandBuffer(f.buffer, vkapi.CommandBufferBeginInfo{}.Tagged()))
	return f
}

func region(shape texture.Shape, level int) *vkapi.BufferImageCopy {
	return &vkapi.BufferImageCopy{ImageExtent: extentOf(shape.Level(level)),
		ImageSubresource: vkapi.ImageSubresourceLayers{AspectMask: vkapi.ImageAspectColorBit, MipLevel: uint32(level), LayerCount: uint32(shape.Planes())}}
}

// upload fills level 0, and leaves it in the layout for that, with no barrier after it.
func (f engineFrame) upload(image vk.EngineImage, texels []byte) {
	staging, data := f.hostBuffer(len(texels))
	copy(data, texels)
	f.api.CmdPipelineBarrier2(f.buffer, vkapi.DependencyInfo{ImageMemoryBarrierCount: 1, ImageMemoryBarriers: vkapi.ImageMemoryBarrier2{
		SrcStageMask: vkapi.PipelineStage2AllCommandsBit, DstStageMask: vkapi.PipelineStage2AllTransferBit, DstAccessMask: vkapi.Access2TransferWriteBit,
		NewLayout: vkapi.ImageLayoutTransferDstOptimal, Image: vkapi.Image(image.Handle),
		SubresourceRange: vkapi.ImageSubresourceRange{AspectMask: vkapi.ImageAspectColorBit, LevelCount: 1, LayerCount: uint32(image.Shape.Planes())},
	}.Tagged()}.Tagged())
	f.api.CmdCopyBufferToImage(f.buffer, staging, vkapi.Image(image.Handle), vkapi.ImageLayoutTransferDstOptimal, 1, region(image.Shape, 0))
}

// download reads a level that is in the layout for that, with no barrier before it. The texels arrive once the frame has run.
func (f engineFrame) download(image vk.EngineImage, level int) *texture.Texture {
	shape := image.Shape.Level(level)
	buffer, data := f.hostBuffer(shape.Bytes(image.Format))
	f.api.CmdCopyImageToBuffer(f.buffer, vkapi.Image(image.Handle), vkapi.ImageLayoutTransferSrcOptimal, buffer, 1, region(image.Shape, level))
	f.api.CmdPipelineBarrier2(f.buffer, vkapi.DependencyInfo{MemoryBarrierCount: 1, MemoryBarriers: vkapi.MemoryBarrier2{
		SrcStageMask: vkapi.PipelineStage2AllTransferBit, SrcAccessMask: vkapi.Access2TransferWriteBit,
		DstStageMask: vkapi.PipelineStage2HostBit, DstAccessMask: vkapi.Access2HostReadBit,
	}.Tagged()}.Tagged())
	return &texture.Texture{Shape: shape, Format: image.Format, Levels: [][]byte{data}}
}

// run submits frames in order, and waits for them all.
func (e *engine) run(frames ...engineFrame) {
	var fences []vkapi.Fence
	for _, f := range frames {
		var fence vkapi.Fence
		e.must(e.api.EndCommandBuffer(f.buffer))
		e.must(e.api.CreateFence(e.device, vkapi.FenceCreateInfo{}.Tagged(), &fence))
		e.must(e.api.QueueSubmit2(e.queue, 1, vkapi.SubmitInfo2{
			CommandBufferInfoCount: 1, CommandBufferInfos: vkapi.CommandBufferSubmitInfo{CommandBuffer: f.buffer}.Tagged(),
		}.Tagged(), fence))
		fences = append(fences, fence)
	}
	e.must(e.api.WaitForFences(e.device, uint32(len(fences)), &fences[0], 1, math.MaxUint64))
	for _, fence := range fences {
		e.api.DestroyFence(e.device, fence)
	}
}
