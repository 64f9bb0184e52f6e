package vk

import (
	"errors"
	"fmt"

	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/texture"
)

// EngineImage is an image that other code has made, with optimal tiling and one sample, and has bound to memory.
type EngineImage struct {
	Handle uint64 // the VkImage
	Label  string // for errors
	Shape  texture.Shape
	Format texture.Format // the VkFormat that it was made with: the numbers are the same
	Levels int            // 0 means 1
	Usage  uint32         // the VkImageUsageFlags that it was made with
	Flags  uint32         // and the VkImageCreateFlags
	// SRGB says that the texels are on the sRGB curve although Format is UNORM.
	SRGB bool
}

// AdoptImage lets commands use an engine's image, once they [Commands.Borrow] it.
// [Image.Close] destroys only Multum's views of it.
//
// A kernel needs the SAMPLED usage to read an image, and STORAGE to write it. Blocks are written by a copy,
// which needs TRANSFER_DST. An sRGB image with STORAGE is seen both as sRGB and as UNORM, which needs MUTABLE_FORMAT.
func (d *Device) AdoptImage(engine EngineImage) (*Image, error) {
	desc := ImageDesc{Label: engine.Label, Shape: engine.Shape, Format: engine.Format, Levels: max(1, engine.Levels), Samples: 1}
	if engine.SRGB {
		desc.Format = desc.Format.WithSRGB(true)
	}
	if engine.Usage&vkapi.ImageUsageStorageBit != 0 {
		desc.Usage |= Storage | Unpacked
	}
	if engine.Usage&(vkapi.ImageUsageColorAttachmentBit|vkapi.ImageUsageDepthStencilAttachmentBit) != 0 {
		desc.Usage |= Target
	}
	err := engine.check(desc)
	if err == nil {
		err = d.checkImage(desc)
	}
	if err != nil {
		return nil, fmt.Errorf("adopting image %q: %w", desc.Label, err)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.unusable != nil {
		return nil, d.unusable
	}
	m := &Image{desc: desc, handle: vkapi.Image(engine.Handle), engine: &engine}
	m.adopt(d, func() {})
	for i := range m.levels {
		m.levels[i].layout = notBorrowed
	}
	return m, nil
}

func (e *EngineImage) check(desc ImageDesc) error {
	seenTwoWays := desc.Format != e.Format || desc.Format != desc.storedFormat()
	switch {
	case e.Handle == 0:
		return errors.New("its handle is null")
	case e.SRGB && !desc.Format.IsSRGB():
		return fmt.Errorf("the format %v has no sRGB form", e.Format)
	case seenTwoWays && e.Flags&vkapi.ImageCreateMutableFormatBit == 0:
		return fmt.Errorf("it is seen both as %v and as %v: make it with VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT", desc.Format, desc.Format.WithSRGB(false))
	case e.Shape.Cube && e.Flags&vkapi.ImageCreateCubeCompatibleBit == 0:
		return errors.New("a cube must be made with VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT")
	}
	return nil
}

// checkUsage reports whether the image was made for a use.
func (e *EngineImage) checkUsage(usage uint32) error {
	if e == nil || e.Usage&usage == usage {
		return nil
	}
	name := map[uint32]string{
		vkapi.ImageUsageSampledBit: "SAMPLED", vkapi.ImageUsageStorageBit: "STORAGE",
		vkapi.ImageUsageTransferSrcBit: "TRANSFER_SRC", vkapi.ImageUsageTransferDstBit: "TRANSFER_DST",
		vkapi.ImageUsageColorAttachmentBit: "COLOR_ATTACHMENT", vkapi.ImageUsageDepthStencilAttachmentBit: "DEPTH_STENCIL_ATTACHMENT",
	}[usage]
	return fmt.Errorf("image %q was made without VK_IMAGE_USAGE_%s_BIT", e.Label, name)
}

// checkAccess reports whether commands may touch a view of the image. A usage that needs a VkImageView is checked as that is made.
func (e *EngineImage) checkAccess(v View, a access) error {
	for level := v.Level; level < v.Level+v.Levels; level++ {
		if v.Image.levels[level].layout == notBorrowed {
			return fmt.Errorf("level %d of image %q is the engine's: call Borrow first", level, e.Label)
		}
	}
	return e.checkUsage(map[access]uint32{transferRead: vkapi.ImageUsageTransferSrcBit, transferWrite: vkapi.ImageUsageTransferDstBit}[a])
}
