package vk

import (
	"fmt"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/texture"
)

// Usage says what an image is for, beyond being sampled and copied.
type Usage uint32

// The usages.
const (
	// Storage lets compute shaders write it. An sRGB image is written as UNORM,
	// so the shader applies the curve.
	Storage Usage = 1 << iota
	// Target lets a pass draw to it.
	Target
	// Filtered asks for a format that samplers can interpolate.
	Filtered
	// Unpacked gives up [View.Packed] for a Storage image, so that a GPU can keep it compressed.
	Unpacked
)

// ImageDesc describes an image.
type ImageDesc struct {
	Label   string
	Shape   texture.Shape
	Format  texture.Format
	Levels  int // 0 means 1
	Samples int // 0 means 1
	Usage   Usage
	Gray    bool // sampled as [texture.Texture.Gray] describes
}

func (desc ImageDesc) packable() bool {
	_, _, bytes := desc.Format.Block()
	return desc.Usage&(Storage|Unpacked) == Storage && bytes == 4
}

// storedFormat is the format that the driver is told. No device writes sRGB from a shader, and
// MoltenVK refuses such an image even with VK_IMAGE_CREATE_EXTENDED_USAGE_BIT, so only views are sRGB.
func (desc ImageDesc) storedFormat() texture.Format {
	if desc.Usage&Storage != 0 {
		return desc.Format.WithSRGB(false)
	}
	return desc.Format
}

// viewFormats lists all that a Storage image may be seen as.
func (desc ImageDesc) viewFormats() []uint32 {
	formats := slices.Compact([]uint32{uint32(desc.Format), uint32(desc.Format.WithSRGB(false))})
	if desc.packable() {
		formats = append(formats, uint32(packedFormat))
	}
	return formats
}

// Image is a texture on the device.
type Image struct {
	object object
	desc   ImageDesc
	handle vkapi.Image
	views  map[viewKey]vkapi.ImageView
	levels []resourceState

	presented bool         // it belongs to the swapchain
	engine    *EngineImage // nil unless an engine made it
}

// Supports reports whether images of a format can be sampled and put to the given uses.
func (d *Device) Supports(format texture.Format, usage Usage) bool {
	features := d.physical.formats
	if usage&Storage != 0 && features[format.WithSRGB(false)]&vkapi.FormatFeatureStorageImageBit == 0 {
		return false
	}
	has := features[format]
	return has&vkapi.FormatFeatureSampledImageBit != 0 &&
		(usage&Filtered == 0 || has&vkapi.FormatFeatureSampledImageFilterLinearBit != 0) &&
		(usage&Target == 0 || has&(vkapi.FormatFeatureColorAttachmentBit|vkapi.FormatFeatureDepthStencilAttachmentBit) != 0)
}

// NewImage makes an image whose content is undefined.
func (d *Device) NewImage(desc ImageDesc) (*Image, error) {
	desc.Levels, desc.Samples = max(1, desc.Levels), max(1, desc.Samples)
	if err := d.checkImage(desc); err != nil {
		return nil, fmt.Errorf("image %q: %w", desc.Label, err)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.unusable != nil {
		return nil, d.unusable
	}
	m := &Image{desc: desc}
	memory, err := m.create(d)
	if err != nil {
		return nil, fmt.Errorf("image %q, %v in %v: %w", desc.Label, desc.Shape, desc.Format, err)
	}
	m.adopt(d, func() {
		d.api.DestroyImage(d.handle, m.handle)
		d.memory.release(memory)
	})
	return m, nil
}

// adopt finishes an image that has its description and handle.
func (m *Image) adopt(d *Device, destroy func()) {
	m.views, m.levels = map[viewKey]vkapi.ImageView{}, make([]resourceState, m.desc.Levels)
	if m.engine == nil {
		d.setLabel(vkapi.ObjectTypeImage, uint64(m.handle), m.desc.Label)
	}
	d.adopt(&m.object, m.desc.Label, func() {
		for _, view := range m.views {
			d.api.DestroyImageView(d.handle, view)
		}
		destroy()
	})
}

func (d *Device) checkImage(desc ImageDesc) error {
	limits, shape := &d.physical.properties.Limits, desc.Shape
	side := limits.MaxImageDimension2D
	if shape.Depth > 0 {
		side = limits.MaxImageDimension3D
	} else if shape.Cube {
		side = limits.MaxImageDimensionCube
	}
	if err := shape.Check(desc.Format, desc.Levels); err != nil {
		return err
	}
	switch {
	case max(shape.Width, shape.Height, shape.Depth) > int(side):
		return fmt.Errorf("size %v is over this device's limit of %d texels a side", shape, side)
	case arrayLayers(shape) > int(limits.MaxImageArrayLayers):
		return fmt.Errorf("%d layers and faces are over this device's limit of %d", arrayLayers(shape), limits.MaxImageArrayLayers)
	case shape.Depth > 0 && shape.Layers > 1:
		return fmt.Errorf("a %v cannot be made: Vulkan has no arrays of volumes", shape)
	case !d.Supports(desc.Format, 0):
		return fmt.Errorf("this device lacks the format %v", desc.Format)
	case !d.Supports(desc.Format, desc.Usage):
		return fmt.Errorf("this device cannot put the format %v to this use", desc.Format)
	case desc.Samples > 1 && (bits.OnesCount(uint(desc.Samples)) > 1 || desc.Levels > 1 || shape.Depth > 0 || shape.Cube):
		return fmt.Errorf("%d samples need a flat image of one level, and must be a power of two", desc.Samples)
	case desc.Samples > d.Info().MaxSamples:
		return fmt.Errorf("%d samples are over this device's limit of %d", desc.Samples, d.Info().MaxSamples)
	}
	// Some drivers overflow when asked how much a huge image needs.
	total := 0
	for level := range desc.Levels {
		total += shape.Level(level).Bytes(desc.Format) * desc.Samples
	}
	return d.memory.checkSize(uint64(total))
}

func arrayLayers(shape texture.Shape) int { return shape.Planes() / max(1, shape.Depth) }

func extent(shape texture.Shape) vkapi.Extent3D {
	return vkapi.Extent3D{Width: uint32(shape.Width), Height: uint32(shape.Height), Depth: uint32(max(1, shape.Depth))}
}

func (m *Image) create(d *Device) (allocation, error) {
	desc := m.desc
	info := vkapi.ImageCreateInfo{
		ImageType: vkapi.ImageType2D, Format: uint32(desc.storedFormat()), Extent: extent(desc.Shape),
		MipLevels: uint32(desc.Levels), ArrayLayers: uint32(arrayLayers(desc.Shape)), Samples: uint32(desc.Samples),
		Usage: vkapi.ImageUsageSampledBit | vkapi.ImageUsageTransferSrcBit | vkapi.ImageUsageTransferDstBit,
	}.Tagged()
	if desc.Shape.Depth > 0 {
		info.ImageType = vkapi.ImageType3D
	}
	if desc.Shape.Cube {
		info.Flags |= vkapi.ImageCreateCubeCompatibleBit
	}
	if desc.Usage&Storage != 0 {
		info.Usage |= vkapi.ImageUsageStorageBit
		if formats := desc.viewFormats(); len(formats) > 1 {
			info.Flags |= vkapi.ImageCreateMutableFormatBit
			// Told of no formats, desktop drivers turn off compression for a mutable image.
			info.Next = unsafe.Pointer(vkapi.ImageFormatListCreateInfo{ViewFormatCount: uint32(len(formats)), ViewFormats: &formats[0]}.Tagged())
		}
	}
	if desc.Usage&Target != 0 {
		info.Usage |= m.targetUsage()
	}
	var most vkapi.ImageFormatProperties
	if d.api.GetPhysicalDeviceImageFormatProperties(d.physical.handle, info.Format, info.ImageType, info.Tiling, info.Usage, info.Flags, &most) != nil ||
		most.SampleCounts&info.Samples == 0 || info.MipLevels > most.MaxMipLevels || info.ArrayLayers > most.MaxArrayLayers {
		return allocation{}, fmt.Errorf("this device cannot make it with %d levels and %d samples for this use", desc.Levels, desc.Samples)
	}
	if err := d.api.CreateImage(d.handle, info, &m.handle); err != nil {
		return allocation{}, err
	}
	var needs vkapi.MemoryRequirements
	d.api.GetImageMemoryRequirements(d.handle, m.handle, &needs)
	memory, err := d.memory.allocate(&needs, onDevice, m.handle)
	if err == nil {
		if err = d.api.BindImageMemory(d.handle, m.handle, memory.block.memory, memory.offset); err != nil {
			d.memory.release(memory)
		}
	}
	if err != nil {
		d.api.DestroyImage(d.handle, m.handle)
	}
	return memory, err
}

func (m *Image) hasFeature(feature uint32) bool {
	return m.object.device.physical.formats[m.desc.Format]&feature != 0
}

func (m *Image) srgbInViewsOnly() bool {
	if m.engine != nil {
		return m.engine.Format != m.desc.Format
	}
	return m.desc.storedFormat() != m.desc.Format
}

func (m *Image) isDepth() bool { return m.desc.Format == texture.Depth32F }

func (m *Image) aspect() uint32 {
	if m.isDepth() {
		return vkapi.ImageAspectDepthBit
	}
	return vkapi.ImageAspectColorBit
}

func (m *Image) targetUsage() uint32 {
	if m.isDepth() {
		return vkapi.ImageUsageDepthStencilAttachmentBit
	}
	return vkapi.ImageUsageColorAttachmentBit
}

func (m *Image) sampledLayout() uint32 {
	if m.isDepth() {
		return vkapi.ImageLayoutDepthStencilReadOnlyOptimal
	}
	return vkapi.ImageLayoutShaderReadOnlyOptimal
}

// Desc returns the image's description, with the defaults filled in.
func (m *Image) Desc() ImageDesc { return m.desc }

// Close destroys the image once the GPU has finished with it. It does nothing to a nil image.
func (m *Image) Close() {
	if m != nil {
		m.object.close()
	}
}
