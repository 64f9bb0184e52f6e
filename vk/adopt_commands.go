package vk

import (
	"errors"
	"fmt"
	"math"

	"github.com/multum/multum/internal/driver/vkapi"
)

// Layout is a VkImageLayout. Any other value of that type may be converted to it.
type Layout uint32

// The usual layouts.
const (
	LayoutUndefined       Layout = vkapi.ImageLayoutUndefined // the content may be thrown away
	LayoutGeneral         Layout = vkapi.ImageLayoutGeneral
	LayoutColorAttachment Layout = vkapi.ImageLayoutColorAttachmentOptimal
	LayoutShaderRead      Layout = vkapi.ImageLayoutShaderReadOnlyOptimal
	LayoutTransferSrc     Layout = vkapi.ImageLayoutTransferSrcOptimal
	LayoutTransferDst     Layout = vkapi.ImageLayoutTransferDstOptimal
)

// notBorrowed stands for the layout of an engine's image while the engine has it.
const notBorrowed = math.MaxUint32

// byEngine is whatever an engine may do with an image.
func byEngine(layout Layout) access {
	return access{vkapi.PipelineStage2AllCommandsBit, vkapi.Access2MemoryReadBit | vkapi.Access2MemoryWriteBit, uint32(layout)}
}

// Borrow lets the commands use some levels of an adopted image, which are in the layout now. Their use is ordered after
// all earlier work on the queue. As the commands end, the levels go to the layout after, ready for any later work.
func (c *Commands) Borrow(v View, now, after Layout) {
	v, err := v.resolve()
	if err == nil && v.Image.engine == nil {
		err = fmt.Errorf("image %q is Multum's own, so it needs no borrowing", v.Image.desc.Label)
	}
	if !c.handOver("borrowing an image", v, after, err) {
		return
	}
	for level := v.Level; level < v.Level+v.Levels; level++ {
		state := &v.Image.levels[level]
		c.remember(state)
		*state = resourceState{layout: uint32(now), write: byEngine(now)}
	}
}

// Lend returns the VkImage of an image that Multum has made. As the commands end, the image goes to the layout, ready for
// any later work. The engine must leave it in that layout, and must have finished with it before it is closed.
// It may be sampled and copied. An sRGB image with the [Storage] usage is UNORM, and takes sRGB views.
func (c *Commands) Lend(m *Image, layout Layout) uint64 {
	v, err := m.All().resolve()
	if err == nil && m.engine != nil {
		err = fmt.Errorf("image %q is the engine's own", m.desc.Label)
	}
	if !c.handOver("lending an image", v, layout, err) {
		return 0
	}
	return uint64(m.handle)
}

// handOver notes the layout that a view must end in. An earlier failure does not stop it, since the engine counts on that layout.
func (c *Commands) handOver(what string, v View, layout Layout, err error) bool {
	switch {
	case err != nil:
	case v.Image.object.device != c.device:
		err = errForeign
	case v.Layers != arrayLayers(v.Image.desc.Shape):
		err = fmt.Errorf("a level of %q has one layout for all its layers: give them all", v.Image.desc.Label)
	case layout == LayoutUndefined:
		err = fmt.Errorf("image %q cannot be left in the undefined layout", v.Image.desc.Label)
	}
	if c.ready(what, err); err != nil || c.submitted || c.inPass || c.recorder == nil {
		return false
	}
	for level := v.Level; level < v.Level+v.Levels; level++ {
		c.handedOver = append(c.handedOver, use{&v.Image.levels[level], v.Image, level, byEngine(layout)})
	}
	return true
}

// returnImages puts what was borrowed or lent in its last layout, even after a failure.
func (c *Commands) returnImages() {
	c.barrier() // drops what a failed command has gathered
	failure := c.err
	c.err = nil
	for _, u := range c.handedOver {
		if i, again := c.uses.index[u.state]; again {
			c.uses.list[i] = u
		} else {
			c.add(u)
		}
	}
	c.barrier()
	for _, u := range c.handedOver {
		if u.image.engine != nil {
			u.state.layout = notBorrowed
		}
	}
	c.err = failure
}

var errEngineSubmits = errors.New("these commands are in an engine's command buffer, which the engine submits")

// Pending is work that lies in an engine's command buffer. It holds the staging memory, descriptor sets
// and closed resources that the work needs, until [Pending.Done] or [Pending.Discard] is called.
type Pending struct{ commands *Commands }

// RecordInto adds commands to an engine's VkCommandBuffer, which is recording and outside any render pass, and which
// the engine will submit once. They change its bound pipelines, descriptor sets, push constants and dynamic state.
//
// After a failure the buffer is still valid, and every borrowed or lent image ends in its layout, though with
// undefined content. So the result is never nil, and always needs Done or Discard.
func (d *Device) RecordInto(commandBuffer uintptr, record func(*Commands) error) (*Pending, error) {
	if commandBuffer == 0 {
		return &Pending{}, errors.New("the command buffer is null")
	}
	c := d.begin(vkapi.CommandBuffer(commandBuffer))
	if c.recorder != nil {
		c.Fail(record(c))
		c.end()
		c.submitted = true
	}
	return &Pending{c}, c.err
}

// Done says that the GPU has run the command buffer, as the engine's fence or semaphore has shown. It does not wait.
// It delivers what the commands read back, and their timings, and returns their first failure.
func (p *Pending) Done() error {
	if p == nil || p.commands == nil {
		return nil
	}
	if p.commands.recorder != nil {
		p.commands.deliver()
	}
	return p.commands.err
}

// Discard says that the command buffer will never run. Work that was recorded after it must be discarded first.
func (p *Pending) Discard() {
	if p != nil && p.commands != nil && p.commands.recorder != nil {
		p.commands.undo()
	}
}
