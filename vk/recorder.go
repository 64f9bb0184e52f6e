package vk

import (
	"errors"

	"github.com/multum/multum/internal/driver/vkapi"
)

// recorder is the Vulkan objects behind a Commands. They are reused, so a steady frame makes none.
type recorder struct {
	pool     vkapi.CommandPool
	own      vkapi.CommandBuffer
	buffer   vkapi.CommandBuffer // that is being recorded: its own, or an engine's
	fence    vkapi.Fence
	queries  vkapi.QueryPool
	acquired vkapi.Semaphore // made when it first presents

	chunks        []*Buffer // staging memory
	chunk, offset int       // where the next staged bytes go
}

const (
	chunkSize  = 1 << 20
	keptChunks = 16
)

func (d *Device) takeRecorder() (*recorder, error) {
	if last := len(d.idle) - 1; last >= 0 {
		r := d.idle[last]
		d.idle = d.idle[:last]
		return r, nil
	}
	r := new(recorder)
	err := d.api.CreateCommandPool(d.handle, vkapi.CommandPoolCreateInfo{
		Flags: vkapi.CommandPoolCreateTransientBit, QueueFamilyIndex: d.physical.family,
	}.Tagged(), &r.pool)
	if err == nil {
		err = d.api.AllocateCommandBuffers(d.handle, vkapi.CommandBufferAllocateInfo{CommandPool: r.pool, CommandBufferCount: 1}.Tagged(), &r.own)
	}
	if err == nil {
		err = d.api.CreateFence(d.handle, vkapi.FenceCreateInfo{}.Tagged(), &r.fence)
	}
	if err == nil && d.Info().Timestamps {
		err = d.api.CreateQueryPool(d.handle, vkapi.QueryPoolCreateInfo{QueryType: vkapi.QueryTypeTimestamp, QueryCount: 2 * maxZones}.Tagged(), &r.queries)
	}
	if err != nil {
		r.destroy(d)
		return nil, err
	}
	d.objects.created += 4
	return r, nil
}

func (d *Device) recycle(r *recorder) {
	fence := r.fence
	if errors.Join(d.api.ResetCommandPool(d.handle, r.pool, 0), d.api.ResetFences(d.handle, 1, &fence)) != nil {
		r.destroy(d)
		return
	}
	r.dropChunks(keptChunks)
	d.idle = append(d.idle, r)
}

func (r *recorder) dropChunks(keep int) {
	keep = min(keep, len(r.chunks))
	for _, chunk := range r.chunks[keep:] {
		chunk.object.retire()
	}
	r.chunks, r.chunk, r.offset = r.chunks[:keep], 0, 0
}

func (r *recorder) destroy(d *Device) {
	r.dropChunks(0)
	d.api.DestroySemaphore(d.handle, r.acquired)
	d.api.DestroyQueryPool(d.handle, r.queries)
	d.api.DestroyFence(d.handle, r.fence)
	d.api.DestroyCommandPool(d.handle, r.pool)
}

// stagingAlignment suits uniform blocks on every device, and copies of every format.
const stagingAlignment = 256

// stage copies data to memory that the GPU can read until the commands have run.
func (c *Commands) stage(data []byte) (Range, error) {
	r, size := c.recorder, len(data)
	if size > chunkSize {
		buffer, err := c.device.newBuffer(BufferDesc{Label: "upload", Size: size}, forUpload)
		if err != nil {
			return Range{}, err
		}
		defer buffer.Close()
		copy(buffer.data, data)
		return buffer.All(), nil
	}
	if r.offset+size > chunkSize {
		r.chunk, r.offset = r.chunk+1, 0
	}
	if r.chunk == len(r.chunks) {
		chunk, err := c.device.newBuffer(BufferDesc{Label: "staging", Size: chunkSize}, forUpload)
		if err != nil {
			return Range{}, err
		}
		c.device.mu.Lock()
		delete(c.device.objects.open, &chunk.object) // it is the device's own, not the caller's to close
		c.device.mu.Unlock()
		r.chunks = append(r.chunks, chunk)
	}
	staged := r.chunks[r.chunk].Range(r.offset, size)
	copy(staged.Buffer.data[r.offset:], data)
	r.offset = alignUp(r.offset+size, stagingAlignment)
	return staged, nil
}
