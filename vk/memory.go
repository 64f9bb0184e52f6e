package vk

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/internal/driver/vkapi"
)

// blockSize is how much memory is asked of the driver at a time. Drivers allow as few as 4096 allocations.
const blockSize = 32 << 20

// placement is the kind of memory that a resource wants.
type placement struct{ required, preferred, avoided uint32 }

// Vulkan promises every buffer a host-visible type that is coherent, so nothing is ever flushed.
const hostCoherent = vkapi.MemoryPropertyHostVisibleBit | vkapi.MemoryPropertyHostCoherentBit

var (
	onDevice  = placement{preferred: vkapi.MemoryPropertyDeviceLocalBit, avoided: vkapi.MemoryPropertyHostVisibleBit}
	forUpload = placement{required: hostCoherent, avoided: vkapi.MemoryPropertyDeviceLocalBit | vkapi.MemoryPropertyHostCachedBit}
	onHost    = placement{required: hostCoherent, preferred: vkapi.MemoryPropertyHostCachedBit, avoided: vkapi.MemoryPropertyDeviceLocalBit}
)

// candidates lists the allowed memory types that suit p, best first.
func (p placement) candidates(properties *vkapi.PhysicalDeviceMemoryProperties, allowed uint32) (types []uint32) {
	const ordinary = hostCoherent | vkapi.MemoryPropertyDeviceLocalBit | vkapi.MemoryPropertyHostCachedBit
	for i, t := range properties.MemoryTypes[:properties.MemoryTypeCount] {
		if allowed>>i&1 == 1 && t.PropertyFlags&p.required == p.required && t.PropertyFlags&^ordinary == 0 {
			types = append(types, uint32(i))
		}
	}
	cost := func(i uint32) int {
		flags := properties.MemoryTypes[i].PropertyFlags
		return 4*bits.OnesCount32(p.preferred&^flags) + bits.OnesCount32(p.avoided&flags)
	}
	slices.SortStableFunc(types, func(a, b uint32) int { return cost(a) - cost(b) })
	return types
}

// poolKey keeps images and buffers in separate blocks, which meets any bufferImageGranularity.
type poolKey struct {
	memoryType    uint32
	image, mapped bool
}

type block struct {
	key    poolKey
	memory vkapi.DeviceMemory
	data   unsafe.Pointer
	size   uint64
	free   freeList
	used   uint64
	shared bool // rather than made for one resource
}

type allocation struct {
	block        *block
	offset, size uint64
}

type allocator struct {
	device      *Device
	properties  *vkapi.PhysicalDeviceMemoryProperties
	pools       map[poolKey][]*block
	used, limit int64
}

func newAllocator(d *Device, limit int64) allocator {
	a := allocator{device: d, properties: new(vkapi.PhysicalDeviceMemoryProperties), pools: map[poolKey][]*block{}, limit: limit}
	d.api.GetPhysicalDeviceMemoryProperties(d.physical.handle, a.properties)
	return a
}

// allocate finds memory for an image, or for a buffer if that is 0.
func (a *allocator) allocate(needs *vkapi.MemoryRequirements, where placement, image vkapi.Image) (allocation, error) {
	if a.limit > 0 && a.used+int64(needs.Size) > a.limit {
		return allocation{}, fmt.Errorf("%w: %d more bytes would pass the limit of %d", ErrOutOfMemory, needs.Size, a.limit)
	}
	if err := a.checkSize(needs.Size); err != nil {
		return allocation{}, err
	}
	err := errors.New("the device has no suitable memory")
	for _, memoryType := range where.candidates(a.properties, needs.MemoryTypeBits) {
		var got allocation
		if got, err = a.allocateFrom(poolKey{memoryType, image != 0, where.required != 0}, needs, image); err == nil {
			got.block.used += got.size
			a.used += int64(got.size)
			return got, nil
		}
	}
	return allocation{}, err
}

func (a *allocator) checkSize(size uint64) error {
	if most := a.device.physical.maxAllocation; size > most {
		return fmt.Errorf("%d MiB is over this device's limit of %d MiB for one allocation", (size+1<<20-1)>>20, most>>20)
	}
	return nil
}

func (a *allocator) allocateFrom(key poolKey, needs *vkapi.MemoryRequirements, image vkapi.Image) (allocation, error) {
	for _, b := range a.pools[key] {
		if offset, ok := b.free.take(needs.Size, needs.Alignment); ok {
			return allocation{b, offset, needs.Size}, nil
		}
	}
	// A large resource gets a block of its own, and so does any when the heap has no room for a whole one.
	b := &block{key: key, size: blockSize, shared: true}
	if needs.Size > blockSize/4 || a.fill(b, 0) != nil {
		b = &block{key: key, size: needs.Size}
		if err := a.fill(b, image); err != nil {
			return allocation{}, err
		}
	}
	b.free.give(needs.Size, b.size-needs.Size)
	a.pools[key] = append(a.pools[key], b)
	return allocation{b, 0, needs.Size}, nil
}

// fill gets a block's memory from the driver, which may lay it out better if told that it is for one image.
func (a *allocator) fill(b *block, only vkapi.Image) error {
	d := a.device
	if heap := a.properties.MemoryHeaps[a.properties.MemoryTypes[b.key.memoryType].HeapIndex]; b.size > heap.Size {
		return fmt.Errorf("%w: %d MiB do not fit in the device's %d MiB", ErrOutOfMemory, b.size>>20, heap.Size>>20)
	}
	info := vkapi.MemoryAllocateInfo{AllocationSize: b.size, MemoryTypeIndex: b.key.memoryType}.Tagged()
	if only != 0 {
		info.Next = unsafe.Pointer(vkapi.MemoryDedicatedAllocateInfo{Image: only}.Tagged())
	} else if d.rayQueries && !b.key.image {
		info.Next = unsafe.Pointer(vkapi.MemoryAllocateFlagsInfo{Flags: vkapi.MemoryAllocateDeviceAddressBit}.Tagged())
	}
	if err := d.api.AllocateMemory(d.handle, info, &b.memory); err != nil {
		return err
	}
	d.objects.created++
	if b.key.mapped {
		if err := d.api.MapMemory(d.handle, b.memory, 0, b.size, 0, &b.data); err != nil {
			d.api.FreeMemory(d.handle, b.memory)
			return err
		}
	}
	if d.Info().Kind == CPU {
		a.hintHugePages(b)
	}
	return nil
}

// hintHugePages spares a CPU device, whose memory is the process's own, a fault for each small page.
func (a *allocator) hintHugePages(b *block) {
	d, data := a.device, b.data
	visible := a.properties.MemoryTypes[b.key.memoryType].PropertyFlags&vkapi.MemoryPropertyHostVisibleBit != 0
	if data != nil || visible && d.api.MapMemory(d.handle, b.memory, 0, b.size, 0, &data) == nil {
		memory.WillFill(unsafe.Slice((*byte)(data), b.size))
	}
}

func (a *allocator) release(got allocation) {
	b := got.block
	b.free.give(got.offset, got.size)
	b.used -= got.size
	a.used -= int64(got.size)
	if b.used > 0 {
		return
	}
	// One empty block is kept, so that a short-lived resource does not go to the driver each time.
	pool := a.pools[b.key]
	if !b.shared || slices.ContainsFunc(pool, func(other *block) bool { return other != b && other.used == 0 }) {
		a.pools[b.key] = slices.DeleteFunc(pool, func(other *block) bool { return other == b })
		a.device.api.FreeMemory(a.device.handle, b.memory)
	}
}

func (a *allocator) destroy() {
	for _, pool := range a.pools {
		for _, b := range pool {
			a.device.api.FreeMemory(a.device.handle, b.memory)
		}
	}
}
