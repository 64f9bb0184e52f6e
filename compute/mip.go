package compute

import (
	"fmt"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Mipper makes mip chains.
type Mipper struct {
	device  *vk.Device
	library *pipeline.Library
}

// NewMipper returns a Mipper. Close it before the device.
func NewMipper(device *vk.Device) *Mipper {
	return &Mipper{device: device, library: pipeline.NewLibrary(device, spirv.Files)}
}

// Close releases what the Mipper holds.
func (m *Mipper) Close() { m.library.Close() }

// Record fills the other levels of a [vk.Storage] image from level 0.
func (m *Mipper) Record(cmd *vk.Commands, image *vk.Image, options MipOptions) error {
	return m.record(cmd, image, 0, image.Desc().Format.IsSRGB(), options)
}

func (m *Mipper) record(cmd *vk.Commands, image *vk.Image, base int, srgb bool, options MipOptions) error {
	desc := image.Desc()
	if err := options.check(); err != nil || base+1 == desc.Levels {
		return err
	}
	channels := desc.Format.Channels()
	_, _, size := desc.Format.Block()
	normalChannels := 0
	if options.Kind == KindNormal && channels > 1 && !desc.Gray {
		normalChannels = min(channels, 3)
	}
	carry, carried := image, !desc.Format.IsFloat() || options.Kind != KindData
	if carried {
		var err error
		shape := desc.Shape.Level(base + 1)
		if carry, err = m.device.NewImage(vk.ImageDesc{Label: "mip carry", Shape: shape, Format: texture.RGBA32F, Levels: shape.FullChain(), Usage: vk.Storage}); err != nil {
			return err
		}
		defer carry.Close()
	}
	shader := "mip_box.flat.comp"
	if desc.Shape.Depth > 0 {
		shader = "mip_box.volume.comp"
	}
	source := vk.View{Image: image, Level: base, Levels: 1, Raw: true}
	for level := base + 1; level < desc.Levels; level++ {
		next, shape := image.Level(level), desc.Shape.Level(level)
		if carried {
			next = carry.Level(level - base - 1)
		}
		m.library.Dispatch(cmd, pipeline.Compute{Shader: shader, Constants: pipeline.Constants{
			"srgb": srgb && options.Kind != KindNormal, "grayAlpha": desc.Gray && channels == 2, "normalChannels": normalChannels,
			"weighted": options.Kind == KindColor && (channels == 4 || desc.Gray && channels == 2),
			"bits":     8 * size / channels, "floating": desc.Format.IsFloat(), "fromCarry": level > base+1, "toCarry": carried,
		}}, vk.Threads{shape.Width, shape.Height, shape.Planes()}, vk.Args{"source": source, "target": image.Level(level), "carry": next})
		source, source.Raw = next, true
	}
	return cmd.Err()
}

// Upload returns an image of t with a full chain, whose samples are linear values. The caller closes it.
func (m *Mipper) Upload(cmd *vk.Commands, label string, t *texture.Texture, options MipOptions) (_ *vk.Image, err error) {
	if options.Kind == KindNormal {
		t = t.WithSRGB(false)
	}
	switch {
	case t.Format.IsCompressed():
		return cmd.Upload(label, t, 0)
	case t.SRGB:
		t, err = t.Convert(texture.RGBA16F)
	case t.Format == texture.RG8SRGB || !m.device.Supports(t.Format, vk.Storage):
		t, err = t.Convert(texture.RGBA8.WithSRGB(t.IsSRGB()))
	}
	if err != nil {
		return nil, err
	}
	return m.upload(cmd, label, t, t.Format, options)
}

func (m *Mipper) upload(cmd *vk.Commands, label string, t *texture.Texture, format texture.Format, options MipOptions) (*vk.Image, error) {
	image, err := m.device.NewImage(vk.ImageDesc{Label: label, Shape: t.Shape, Format: format, Levels: t.FullChain(), Usage: vk.Storage, Gray: t.Gray})
	if err != nil {
		return nil, err
	}
	supplied := t.Levels
	if options.Rebuild {
		supplied = supplied[:1]
	}
	for level, texels := range supplied {
		cmd.WriteImage(image.Level(level), texels)
	}
	if err := m.record(cmd, image, len(supplied)-1, t.IsSRGB(), options); err != nil {
		image.Close()
		return nil, fmt.Errorf("%s: %w", label, err)
	}
	return image, nil
}

// Build returns t with a full chain, in t's own format.
func (m *Mipper) Build(t *texture.Texture, options MipOptions) (built *texture.Texture, err error) {
	if t.Format.IsCompressed() {
		return t, nil
	}
	err = m.device.Run(func(cmd *vk.Commands) error {
		image, err := m.upload(cmd, "mips", t, t.Format.WithSRGB(false), options)
		if err == nil {
			built = cmd.Download(image)
			image.Close()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return built.WithSRGB(t.IsSRGB()), nil
}
