package vk

import (
	"errors"
	"fmt"

	"github.com/multum/multum/internal/driver/vkapi"
)

// access is how one command touches a buffer or an image level.
type access struct {
	stages, kinds uint64
	layout        uint32
}

const writeKinds = vkapi.Access2ShaderWriteBit | vkapi.Access2TransferWriteBit | vkapi.Access2MemoryWriteBit |
	vkapi.Access2AccelerationStructureWriteBitKHR | vkapi.Access2ColorAttachmentWriteBit | vkapi.Access2DepthStencilAttachmentWriteBit

var (
	transferRead  = access{vkapi.PipelineStage2AllTransferBit, vkapi.Access2TransferReadBit, vkapi.ImageLayoutTransferSrcOptimal}
	transferWrite = access{vkapi.PipelineStage2AllTransferBit, vkapi.Access2TransferWriteBit, vkapi.ImageLayoutTransferDstOptimal}
)

func (a access) union(b access) access {
	return access{a.stages | b.stages, a.kinds | b.kinds, b.layout}
}

// resourceState is what has happened to a buffer or an image level.
type resourceState struct {
	layout uint32
	write  access // the last write or layout transition
	reads  access // those since, which are already ordered after it
}

// advance records the next access, and returns the barrier that must come before it, if one must.
func (s *resourceState) advance(next access) (from, to access, needed bool) {
	from = access{s.write.stages, s.write.kinds, s.layout}
	if writes := next.kinds & writeKinds; writes != 0 || next.layout != s.layout {
		from.stages |= s.reads.stages
		needed = from.stages != 0 || next.layout != s.layout
		*s = resourceState{layout: next.layout, write: access{stages: next.stages, kinds: writes}}
		if writes == 0 {
			s.reads = next
		}
		return from, next, needed
	}
	to = s.reads.union(next)
	needed = from.stages != 0 && to != s.reads
	s.reads = to
	return from, to, needed
}

type use struct {
	state  *resourceState
	image  *Image // nil for a buffer
	level  int
	access access
}

// uses gathers all that one command or pass touches, so that one barrier can precede it.
type uses struct {
	list      []use
	index     map[*resourceState]int
	pipelines []*Pipeline // which may still be compiling
}

func (c *Commands) add(next use) {
	i, seen := c.uses.index[next.state]
	if !seen {
		c.uses.index[next.state] = len(c.uses.list)
		c.uses.list = append(c.uses.list, next)
		return
	}
	earlier := &c.uses.list[i].access
	if earlier.layout != next.access.layout {
		c.Fail(fmt.Errorf("level %d of image %q is used in two ways at once", next.level, next.image.desc.Label))
	}
	*earlier = earlier.union(next.access)
}

func (c *Commands) useBuffer(b *Buffer, a access) {
	if b.object.device != c.device {
		c.Fail(errForeign)
	}
	if a.layout = 0; b.data != nil && a.kinds&writeKinds != 0 {
		c.forHost = c.forHost.union(a)
	}
	c.add(use{state: &b.state, access: a})
}

func (c *Commands) useImage(v View, a access) {
	switch {
	case v.Image.object.device != c.device:
		c.Fail(errForeign)
	case v.Image.presented && a.layout != colorTarget.layout:
		c.Fail(errors.New("the window's image can only be drawn to"))
	case v.Image.desc.Samples > 1 && a == transferRead:
		c.Fail(fmt.Errorf("image %q has several samples: resolve it in a pass first", v.Image.desc.Label))
	case v.Image.engine != nil:
		c.Fail(v.Image.engine.checkAccess(v, a))
	}
	for level := v.Level; level < v.Level+v.Levels; level++ {
		c.add(use{&v.Image.levels[level], v.Image, level, a})
	}
}

// barrier waits for the gathered pipelines, and orders the gathered uses after all earlier ones.
// It reports whether recording goes on.
func (c *Commands) barrier() bool {
	for _, p := range c.uses.pipelines {
		c.Fail(p.wait())
	}
	c.uses.pipelines = c.uses.pipelines[:0]
	list := c.uses.list
	c.uses.list = list[:0]
	clear(c.uses.index)
	if c.err != nil {
		return false
	}
	var memory vkapi.MemoryBarrier2
	var images []vkapi.ImageMemoryBarrier2
	for _, u := range list {
		c.remember(u.state)
		switch from, to, needed := u.state.advance(u.access); {
		case !needed:
		case u.image == nil:
			memory.SrcStageMask, memory.SrcAccessMask = memory.SrcStageMask|from.stages, memory.SrcAccessMask|from.kinds
			memory.DstStageMask, memory.DstAccessMask = memory.DstStageMask|to.stages, memory.DstAccessMask|to.kinds
		default:
			images = append(images, *vkapi.ImageMemoryBarrier2{
				SrcStageMask: from.stages, SrcAccessMask: from.kinds, OldLayout: from.layout,
				DstStageMask: to.stages, DstAccessMask: to.kinds, NewLayout: to.layout,
				SrcQueueFamilyIndex: vkapi.QueueFamilyIgnored, DstQueueFamilyIndex: vkapi.QueueFamilyIgnored,
				Image:            u.image.handle,
				SubresourceRange: View{Image: u.image, Level: u.level, Levels: 1, Layers: arrayLayers(u.image.desc.Shape)}.subresources(),
			}.Tagged())
		}
	}
	c.emitBarrier(memory, images)
	return true
}

// remember keeps a state as it was before the commands changed it.
func (c *Commands) remember(state *resourceState) {
	if _, saved := c.before[state]; !saved {
		c.before[state] = *state
	}
}

func (c *Commands) emitBarrier(memory vkapi.MemoryBarrier2, images []vkapi.ImageMemoryBarrier2) {
	if memory.DstStageMask == 0 && len(images) == 0 {
		return
	}
	c.api.CmdPipelineBarrier2(c.recorder.buffer, vkapi.DependencyInfo{
		MemoryBarrierCount: vkapi.Bool(memory.DstStageMask != 0), MemoryBarriers: memory.Tagged(),
		ImageMemoryBarrierCount: uint32(len(images)), ImageMemoryBarriers: vkapi.First(images),
	}.Tagged())
}
