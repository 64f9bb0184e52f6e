package vk

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/multum/multum/internal/driver/spirv"
	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/texture"
)

// View is a part of an image, and how to sample it. Whether a shader sees it as
// flat, an array or a cube follows from how the shader declares it.
type View struct {
	Image         *Image
	Level, Levels int      // 0 levels means all from Level on
	Layer, Layers int      // a cube has six; 0 layers means all from Layer on
	Raw           bool     // sample what is stored: no gray swizzle, and no sRGB decoding of a Storage image
	Packed        bool     // see each four-byte texel of a Storage image as one uint
	InPlace       bool     // sample a level that the same dispatch writes
	Sampler       *Sampler // nil takes the nearest texel, clamped
}

// All returns the whole image.
func (m *Image) All() View { return View{Image: m} }

// Level returns one mip level.
func (m *Image) Level(level int) View { return View{Image: m, Level: level, Levels: 1} }

// With returns the whole image, sampled by s.
func (m *Image) With(s *Sampler) View { return View{Image: m, Sampler: s} }

// With returns v, sampled by s.
func (v View) With(s *Sampler) View {
	v.Sampler = s
	return v
}

// OneLayer narrows v to one layer, or face.
func (v View) OneLayer(layer int) View {
	v.Layer, v.Layers = layer, 1
	return v
}

// resolve fills in the counts and checks them.
func (v View) resolve() (View, error) {
	m := v.Image
	if m == nil || m.object.device == nil {
		return v, errors.New("the image is nil")
	}
	levels, layers := m.desc.Levels, arrayLayers(m.desc.Shape)
	if v.Levels == 0 {
		v.Levels = levels - v.Level
	}
	if v.Layers == 0 {
		v.Layers = layers - v.Layer
	}
	switch {
	case m.object.closed:
		return v, fmt.Errorf("image %q is closed", m.desc.Label)
	case v.Packed && !m.desc.packable():
		return v, fmt.Errorf("image %q cannot be seen packed: that takes four-byte texels, and the Storage usage without Unpacked", m.desc.Label)
	case v.Level < 0 || v.Levels < 1 || v.Level+v.Levels > levels:
		return v, fmt.Errorf("image %q has %d levels, not %d from level %d", m.desc.Label, levels, v.Levels, v.Level)
	case v.Layer < 0 || v.Layers < 1 || v.Layer+v.Layers > layers:
		return v, fmt.Errorf("image %q has %d layers, not %d from layer %d", m.desc.Label, layers, v.Layers, v.Layer)
	}
	return v, nil
}

// shape returns the extent of the view's first level.
func (v View) shape() texture.Shape { return v.Image.desc.Shape.Level(v.Level) }

// bytes returns the packed size of the view's first level.
func (v View) bytes() int {
	shape := v.shape()
	return v.Image.desc.Format.PlaneBytes(shape.Width, shape.Height) * max(1, shape.Depth) * v.Layers
}

func (v View) subresources() vkapi.ImageSubresourceRange {
	return vkapi.ImageSubresourceRange{AspectMask: v.Image.aspect(),
		BaseMipLevel: uint32(v.Level), LevelCount: uint32(v.Levels), BaseArrayLayer: uint32(v.Layer), LayerCount: uint32(v.Layers)}
}

func (v View) firstLevel() vkapi.ImageSubresourceLayers {
	return vkapi.ImageSubresourceLayers{AspectMask: v.Image.aspect(), MipLevel: uint32(v.Level), BaseArrayLayer: uint32(v.Layer), LayerCount: uint32(v.Layers)}
}

// packedFormat is VK_FORMAT_R32_UINT.
const packedFormat texture.Format = 98

type viewKey struct {
	part            vkapi.ImageSubresourceRange
	viewType, usage uint32
	format          texture.Format
	raw             bool
}

// viewType picks the view that a shader's declaration calls for.
func (v View) viewType(dim spirv.Dim, arrayed bool) (uint32, error) {
	shape := v.Image.desc.Shape
	switch {
	case dim == spirv.Dim3D && shape.Depth > 0:
		return vkapi.ImageViewType3D, nil
	case dim == spirv.Dim2D && shape.Depth == 0 && arrayed:
		return vkapi.ImageViewType2DArray, nil
	case dim == spirv.Dim2D && shape.Depth == 0 && v.Layers == 1:
		return vkapi.ImageViewType2D, nil
	case dim == spirv.DimCube && shape.Cube && arrayed && v.Layers%6 == 0:
		return vkapi.ImageViewTypeCubeArray, nil
	case dim == spirv.DimCube && shape.Cube && !arrayed && v.Layers == 6:
		return vkapi.ImageViewTypeCube, nil
	}
	wanted := map[spirv.Dim]string{spirv.Dim2D: "flat image", spirv.Dim3D: "volume", spirv.DimCube: "cube"}[dim]
	return 0, fmt.Errorf("a %s is needed, and %q is %v", wanted, v.Image.desc.Label, shape)
}

// format returns what a shader sees the texels as.
func (v View) format(written bool) texture.Format {
	switch desc := v.Image.desc; {
	case v.Packed:
		return packedFormat
	case desc.Usage&Storage != 0 && (v.Raw || written):
		return desc.Format.WithSRGB(false)
	default:
		return desc.Format
	}
}

// handle returns the cached Vulkan view of a resolved View. The device must be locked.
func (v View) handle(viewType, usage uint32) (vkapi.ImageView, error) {
	m, d := v.Image, v.Image.object.device
	key := viewKey{v.subresources(), viewType, usage, v.format(usage == vkapi.ImageUsageStorageBit), v.Raw}
	if view, ok := m.views[key]; ok {
		return view, nil
	}
	if err := m.engine.checkUsage(usage); err != nil {
		return 0, err
	}
	info := vkapi.ImageViewCreateInfo{
		Next:  unsafe.Pointer(vkapi.ImageViewUsageCreateInfo{Usage: usage}.Tagged()),
		Image: m.handle, ViewType: viewType, Format: uint32(key.format), SubresourceRange: key.part,
	}.Tagged()
	if channels := key.format.Channels(); m.desc.Gray && channels <= 2 && usage == vkapi.ImageUsageSampledBit && !v.Raw && !v.Packed {
		const red = vkapi.ComponentSwizzleR
		info.Components = vkapi.ComponentMapping{R: red, G: red, B: red, A: vkapi.ComponentSwizzleOne}
		if channels == 2 {
			info.Components.A = vkapi.ComponentSwizzleG
		}
	}
	var view vkapi.ImageView
	if err := d.api.CreateImageView(d.handle, info, &view); err != nil {
		return 0, err
	}
	d.objects.created++
	m.views[key] = view
	return view, nil
}
