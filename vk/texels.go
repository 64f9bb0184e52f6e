package vk

import (
	"fmt"

	"github.com/multum/multum/internal/driver/spirv"
	"github.com/multum/multum/internal/driver/vkapi"
)

// texelBytes is the size of the uvec4 that a shader fetches from a texel buffer.
const texelBytes = 16

// appendTexels gives a shader as much of a range as the device lets it fetch.
func (c *Commands) appendTexels(content []descriptor, r *spirv.Resource, value any) ([]descriptor, error) {
	if buffer, ok := value.(*Buffer); ok {
		value = buffer.All()
	}
	part, given := value.(Range)
	if !given {
		return nil, wrongType(value, "a buffer")
	}
	d := c.device
	limits := &d.physical.properties.Limits
	if err := part.checkAligned(texelBytes, int(limits.MinTexelBufferOffsetAlignment)); err != nil {
		return nil, err
	}
	if c.useBuffer(part.Buffer, shaderAccess(r)); c.err != nil {
		return nil, c.err
	}
	part.Size = min(part.Size/texelBytes, int(limits.MaxTexelBufferElements)) * texelBytes
	d.mu.Lock()
	defer d.mu.Unlock()
	view, made := part.Buffer.views[part]
	if !made {
		if err := d.api.CreateBufferView(d.handle, vkapi.BufferViewCreateInfo{
			Buffer: part.Buffer.handle, Format: vkapi.FormatR32G32B32A32Uint, Offset: uint64(part.Offset), Range: uint64(part.Size),
		}.Tagged(), &view); err != nil {
			return nil, fmt.Errorf("buffer %q: %w", part.Buffer.object.label, err)
		}
		if part.Buffer.views == nil {
			part.Buffer.views = map[Range]vkapi.BufferView{}
		}
		part.Buffer.views[part] = view
		d.objects.created++
	}
	return append(content, descriptor{resource: r, owner: &part.Buffer.object, texels: view}), nil
}
