package vk

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/multum/multum/internal/driver/vkapi"
)

// BufferDesc describes a buffer. Any buffer can hold vertices, indices, indirect
// arguments or a shader's blocks.
type BufferDesc struct {
	Label string
	Size  int  // bytes
	Host  bool // in memory that [Buffer.Bytes] reaches; a discrete GPU reads that slowly
}

// Buffer is linear memory on the device.
type Buffer struct {
	object object
	handle vkapi.Buffer
	size   int
	data   []byte
	state  resourceState
	views  map[Range]vkapi.BufferView // of its texels
}

// NewBuffer makes a buffer whose content is undefined.
func (d *Device) NewBuffer(desc BufferDesc) (*Buffer, error) {
	if desc.Host {
		return d.newBuffer(desc, onHost)
	}
	return d.newBuffer(desc, onDevice)
}

func (d *Device) newBuffer(desc BufferDesc, where placement) (*Buffer, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.unusable != nil {
		return nil, d.unusable
	}
	b := &Buffer{size: desc.Size}
	memory, err := b.create(d, where)
	if err != nil {
		return nil, fmt.Errorf("buffer %q: %w", desc.Label, err)
	}
	if memory.block.data != nil {
		b.data = unsafe.Slice((*byte)(unsafe.Add(memory.block.data, memory.offset)), desc.Size)
	}
	d.setLabel(vkapi.ObjectTypeBuffer, uint64(b.handle), desc.Label)
	d.adopt(&b.object, desc.Label, func() {
		b.data = nil
		for _, view := range b.views {
			d.api.DestroyBufferView(d.handle, view)
		}
		d.api.DestroyBuffer(d.handle, b.handle)
		d.memory.release(memory)
	})
	return b, nil
}

func (b *Buffer) create(d *Device, where placement) (allocation, error) {
	if b.size <= 0 {
		return allocation{}, fmt.Errorf("size %d is not above zero", b.size)
	}
	if err := d.memory.checkSize(uint64(b.size)); err != nil {
		return allocation{}, err
	}
	const anyUse = vkapi.BufferUsageUniformTexelBufferBit | vkapi.BufferUsageTransferSrcBit | vkapi.BufferUsageTransferDstBit | vkapi.BufferUsageUniformBufferBit |
		vkapi.BufferUsageStorageBufferBit | vkapi.BufferUsageIndexBufferBit | vkapi.BufferUsageVertexBufferBit | vkapi.BufferUsageIndirectBufferBit
	info := vkapi.BufferCreateInfo{Size: uint64(b.size), Usage: anyUse}.Tagged()
	if d.rayQueries {
		info.Usage |= rayQueryUses
	}
	if err := d.api.CreateBuffer(d.handle, info, &b.handle); err != nil {
		return allocation{}, err
	}
	var needs vkapi.MemoryRequirements
	d.api.GetBufferMemoryRequirements(d.handle, b.handle, &needs)
	if d.rayQueries {
		needs.Alignment = max(needs.Alignment, addressAlignment)
	}
	memory, err := d.memory.allocate(&needs, where, 0)
	if err == nil {
		if err = d.api.BindBufferMemory(d.handle, b.handle, memory.block.memory, memory.offset); err != nil {
			d.memory.release(memory)
		}
	}
	if err != nil {
		d.api.DestroyBuffer(d.handle, b.handle)
	}
	return memory, err
}

// Size returns the buffer's length in bytes. A nil buffer has none.
func (b *Buffer) Size() int {
	if b == nil {
		return 0
	}
	return b.size
}

// Bytes returns the memory of a Host buffer, valid until it is closed. Touch it
// only while no submitted commands use the buffer.
func (b *Buffer) Bytes() []byte {
	if b == nil || b.object.closed {
		return nil
	}
	return b.data
}

// Close destroys the buffer once the GPU has finished with it. It does nothing to a nil buffer.
func (b *Buffer) Close() {
	if b != nil {
		b.object.close()
	}
}

// Range is a part of a buffer. Given to a shader, its offset should be a
// multiple of 256, which suits every device.
type Range struct {
	Buffer       *Buffer
	Offset, Size int // bytes
}

// All returns the whole buffer.
func (b *Buffer) All() Range { return Range{b, 0, b.Size()} }

// From returns the buffer from offset to its end.
func (b *Buffer) From(offset int) Range { return Range{b, offset, b.Size() - offset} }

// Range returns size bytes from offset.
func (b *Buffer) Range(offset, size int) Range { return Range{b, offset, size} }

// check reports whether the range is sound and holds at least size bytes.
func (r Range) check(size int) error {
	switch b := r.Buffer; {
	case b == nil:
		return errors.New("the buffer is nil")
	case b.object.closed:
		return fmt.Errorf("buffer %q is closed", b.object.label)
	case r.Offset < 0 || r.Size <= 0 || r.Size > b.size-r.Offset:
		return fmt.Errorf("bytes %d to %d are not within the %d of buffer %q", r.Offset, r.Offset+r.Size, b.size, b.object.label)
	case r.Size < size:
		return fmt.Errorf("%d bytes of buffer %q were given and %d are needed", r.Size, b.object.label, size)
	}
	return nil
}

// checkAligned is check for a command that needs an offset to be a multiple of something.
func (r Range) checkAligned(size, alignment int) error {
	if err := r.check(size); err != nil || r.Offset%alignment == 0 {
		return err
	}
	return fmt.Errorf("offset %d of buffer %q is not a multiple of %d", r.Offset, r.Buffer.object.label, alignment)
}

// Bytes returns the memory of a slice, without copying, for the commands that
// take bytes. T must hold no pointers.
func Bytes[T any](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(*new(T))))
}
