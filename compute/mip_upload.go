package compute

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Upload returns an image of t with a full chain, whose samples are linear values.
// A block-compressed texture keeps the levels that it has, and is decoded if the device lacks its format.
// The caller closes the image.
func (m *Mipper) Upload(cmd *vk.Commands, label string, t *texture.Texture, options MipOptions) (*vk.Image, error) {
	t, err := mipInput(t, options)
	compressed := err == nil && t.Format.IsCompressed()
	if err == nil {
		t, err = decodeIfLacking(m.device, t)
	}
	if err == nil && !t.Format.IsCompressed() {
		lacksZ := options.Kind == KindNormal && t.Format.Channels() == 2 && !t.Gray
		if t, err = m.sampleable(t); err == nil && lacksZ && t.Format.Channels() == 4 {
			restoreZ(t)
		}
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", label, err)
	case compressed:
		image, err := cmd.Upload(label, t, 0)
		if err == nil {
			decodeBlocks(cmd, image)
		}
		return image, err
	}
	image, err := m.newImage(label, t, t.Format)
	if err != nil {
		return nil, err
	}
	for level, texels := range t.Levels {
		cmd.WriteImage(image.Level(level), texels)
	}
	if m.chainAfter(cmd, image, t, options, hasUniformAlpha(t, options)).record(); cmd.Err() != nil {
		image.Close()
		return nil, cmd.Err()
	}
	return image, nil
}

// Build returns t with a full chain, in t's own format, though a normal map is never marked as sRGB.
// A block-compressed texture keeps the levels that it has. Levels that do not change share t's memory.
func (m *Mipper) Build(t *texture.Texture, options MipOptions) (*texture.Texture, error) {
	if t != nil && t.Format.IsCompressed() && options.Rebuild {
		return nil, fmt.Errorf("the levels of %v cannot be rebuilt: start from an uncompressed texture", t.Format)
	}
	t, err := mipInput(t, options)
	if err != nil || t.Format.IsCompressed() || len(t.Levels) == t.FullChain() {
		return t, err
	}
	return m.build(t, t.Shape, options)
}

// build returns a full chain of some shape, made from an uncompressed texture.
func (m *Mipper) build(t *texture.Texture, shape texture.Shape, options MipOptions) (_ *texture.Texture, err error) {
	format := t.Format
	if format.WithSRGB(false) == texture.BGRA8 {
		if t, err = t.Convert(texture.RGBA8.WithSRGB(format.IsSRGB())); err != nil {
			return nil, err
		}
	}
	if isFloat32 := format.PlaneBytes(1, 1) == 4*format.Channels(); !isFloat32 && !m.device.Supports(t.Format.WithSRGB(false), vk.Storage) {
		return m.buildAsFloats(t, shape, options)
	}
	// The kernels apply the curve, and not every device has every sRGB format.
	built := *t
	built.Shape, built.Levels = shape, slices.Clone(t.Levels)
	image, err := m.newImage("mips", &built, t.Format.WithSRGB(false))
	if err != nil {
		return nil, err
	}
	defer image.Close()
	var original *vk.Image
	if shape != t.Shape {
		desc := vk.ImageDesc{Label: "original", Shape: t.Shape, Format: t.Format.WithSRGB(false), Usage: vk.Storage, Gray: t.Gray}
		if original, err = m.device.NewImage(desc); err != nil {
			return nil, err
		}
		defer original.Close()
	}
	// Looking at every alpha takes a large texture a good part of the time that uploading does.
	uniformAlpha := make(chan bool, 1)
	go func() { uniformAlpha <- hasUniformAlpha(t, options) }()
	err = m.uploadInParts(cmp.Or(original, image), t)
	uniform := <-uniformAlpha
	if err != nil {
		return nil, err
	}
	err = m.device.Run(func(cmd *vk.Commands) error {
		chain := m.chainAfter(cmd, image, t, options, uniform)
		chain.original = original
		chain.record()
		if chain.texel.weighted && chain.base == 0 || original != nil {
			built.Levels = nil // level 0 may have been filled
		}
		for level := len(built.Levels); level < chain.end; level++ {
			built.Levels = append(built.Levels, chain.readLevel(level))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return built.Convert(format)
}

// mipInput checks a texture and returns the part of it that is kept.
func mipInput(t *texture.Texture, options MipOptions) (*texture.Texture, error) {
	if t == nil {
		return nil, errors.New("the texture is nil")
	}
	if err := errors.Join(t.Validate(), options.check()); err != nil {
		return nil, err
	}
	t = t.WithSRGB(t.IsSRGB() && options.Kind != KindNormal)
	if options.Rebuild && !t.Format.IsCompressed() {
		t.Levels = t.Levels[:1]
	}
	return t, nil
}

// sampleable returns t in a format that the kernels can write and that a sampler reads as linear values.
func (m *Mipper) sampleable(t *texture.Texture) (*texture.Texture, error) {
	if t.SRGB {
		t = linearize16(t)
	}
	// A sampler would take the alpha of sRGB gray through the curve.
	grayAlphaSRGB := t.Gray && t.Format == texture.RG8SRGB
	switch {
	case !grayAlphaSRGB && t.Format.WithSRGB(false) != texture.BGRA8 && m.device.Supports(t.Format, vk.Storage|vk.Filtered):
		return t, nil
	case t.Format.PlaneBytes(1, 1) == t.Format.Channels():
		return t.Convert(texture.RGBA8.WithSRGB(t.IsSRGB()))
	case m.device.Supports(texture.RGBA32F, vk.Filtered):
		return t.Convert(texture.RGBA32F)
	}
	return t.Convert(texture.RGBA16F)
}

var linearOf16 = sync.OnceValue(func() (table *[1 << 16]uint16) {
	table = new([1 << 16]uint16)
	for code := range table {
		table[code] = uint16(texture.DecodeSRGB(float32(code)/0xffff)*0xffff + 0.5)
	}
	return table
})

// linearize16 takes 16-bit colour off the sRGB curve, for which Vulkan has no format.
func linearize16(t *texture.Texture) *texture.Texture {
	linear, table := t.WithSRGB(false), linearOf16()
	channels := t.Format.Channels()
	colorBytes := 2 * min(channels, 3)
	if t.Gray && channels == 2 {
		colorBytes = 2
	}
	linear.Levels = make([][]byte, len(t.Levels))
	for level, texels := range t.Levels {
		linear.Levels[level] = bytes.Clone(texels)
		for texel := range slices.Chunk(linear.Levels[level], 2*channels) {
			for i := 0; i < colorBytes; i += 2 {
				binary.LittleEndian.PutUint16(texel[i:], table[binary.LittleEndian.Uint16(texel[i:])])
			}
		}
	}
	return linear
}

// newImage makes an image for t's full chain, in a format with t's bits.
func (m *Mipper) newImage(label string, t *texture.Texture, format texture.Format) (*vk.Image, error) {
	return m.device.NewImage(vk.ImageDesc{Label: label, Shape: t.Shape, Format: format, Levels: t.FullChain(), Usage: storageUsage(m.device), Gray: t.Gray})
}

// mipUploadBytes is how much one submission uploads. Staging a whole level would copy it into fresh memory.
const mipUploadBytes = 1 << 20

// uploadInParts fills the levels that t has, and waits. The device copies one part while the next is staged.
func (m *Mipper) uploadInParts(image *vk.Image, t *texture.Texture) error {
	cmd, previous := m.device.Begin(), (*vk.Commands)(nil)
	submit := func() (err error) {
		if err = cmd.Submit(); previous != nil {
			err = cmp.Or(err, previous.Wait())
		}
		return err
	}
	for level, texels := range t.Levels {
		shape := t.Level(level)
		if shape.Depth > 0 || len(texels) <= mipUploadBytes {
			cmd.WriteImage(image.Level(level), texels)
			continue
		}
		pitch := t.Format.PlaneBytes(shape.Width, 1)
		rows := mipUploadBytes / pitch
		for plane := range shape.Planes() {
			for row := 0; row < shape.Height; row += rows {
				cmd.WriteRows(image.Level(level).OneLayer(plane), row, t.Plane(level, plane).Levels[0][row*pitch:min(row+rows, shape.Height)*pitch])
				if err := submit(); err != nil {
					return cmp.Or(err, cmd.Wait())
				}
				cmd, previous = m.device.Begin(), cmd
			}
		}
	}
	return cmp.Or(submit(), cmd.Wait())
}

// chainAfter returns the chain that makes the levels that t lacks.
func (m *Mipper) chainAfter(cmd *vk.Commands, image *vk.Image, t *texture.Texture, options MipOptions, uniformAlpha bool) *mipChain {
	chain := m.newChain(cmd, image, t.IsSRGB(), options)
	chain.base = len(t.Levels) - 1
	// Alpha that is the same everywhere weights nothing. Where it is all zero, the colour is all there is.
	if uniformAlpha {
		chain.uniformAlpha, chain.texel.weighted = true, false
		if chain.base == 0 {
			chain.options.AlphaCutoff = 0
		}
	}
	return chain
}

// hasUniformAlpha reports whether t has alpha, and the filter will meet only one value of it in t's last level.
func hasUniformAlpha(t *texture.Texture, options MipOptions) bool {
	texels, layout := t.Levels[len(t.Levels)-1], newMipTexel(vk.ImageDesc{Format: t.Format, Gray: t.Gray}, false, options.Kind)
	if borderShows := options.Filter != MipBox && slices.Contains(options.Wrap[:], texture.WrapBorder); borderShows || !layout.hasAlpha() {
		return false
	}
	// Sixteen bytes hold a whole number of texels of any format with alpha.
	var mask, first, tail [16]byte
	size := layout.channels * layout.bits / 8
	for i := range mask {
		if first[i] = texels[i%size]; i%size >= size-layout.bits/8 {
			mask[i] = 0xff
		}
	}
	le := binary.LittleEndian
	low, high, lowMask, highMask := le.Uint64(first[:]), le.Uint64(first[8:]), le.Uint64(mask[:]), le.Uint64(mask[8:])
	same := func(block *[16]byte) bool {
		return (le.Uint64(block[:])^low)&lowMask|(le.Uint64(block[8:])^high)&highMask == 0
	}
	for ; len(texels) >= 16; texels = texels[16:] {
		if !same((*[16]byte)(texels)) {
			return false
		}
	}
	tail = first
	copy(tail[:], texels)
	return same(&tail)
}

// readLevel returns bytes that hold a level once the commands have run.
func (c *mipChain) readLevel(level int) []byte {
	texels := memory.Bytes(c.desc.Shape.Level(level).Bytes(c.desc.Format))
	c.cmd.ReadImage(texels, c.image.Level(level))
	return texels
}
