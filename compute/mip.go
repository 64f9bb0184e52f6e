package compute

import (
	"errors"
	"fmt"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Mipper makes mip chains of flat textures, arrays, cubes and volumes, at any size.
//
// Each level is filtered from the unrounded level above, so rounding does not add up.
// A texel that holds a NaN is left out, and infinity counts as the largest half float.
type Mipper struct {
	device  *vk.Device
	library *pipeline.Library
	scratch mipScratch
}

// NewMipper returns a Mipper. Close it before the device.
func NewMipper(device *vk.Device) *Mipper {
	return &Mipper{device: device, library: pipeline.NewLibrary(device, spirv.Files), scratch: newMipScratch(device)}
}

// Close releases what the Mipper holds.
func (m *Mipper) Close() {
	m.scratch.trim(0)
	m.library.Close()
}

// Record fills the other levels of a [vk.Storage] image from level 0. A failure also fails cmd.
//
// Repeated on a float image with [MipBox] and [KindData], it makes no Vulkan object.
func (m *Mipper) Record(cmd *vk.Commands, image *vk.Image, options MipOptions) error {
	switch {
	case image == nil:
		cmd.Fail(errors.New("making mips: the image is nil"))
	case image.Desc().Usage&vk.Storage == 0:
		cmd.Fail(fmt.Errorf("making mips: image %q was made without the Storage usage (VK_IMAGE_USAGE_STORAGE_BIT)", image.Desc().Label))
	default:
		m.newChain(cmd, image, image.Desc().Format.IsSRGB(), options).record()
	}
	return cmd.Err()
}

// storageUsage is that of an image that kernels fill. Only the mip kernel for CPUs sees one packed.
func storageUsage(device *vk.Device) vk.Usage {
	if device.Info().Kind == vk.CPU {
		return vk.Storage
	}
	return vk.Storage | vk.Unpacked
}

// mipChain is the making of one image's levels.
type mipChain struct {
	*Mipper
	cmd     *vk.Commands
	image   *vk.Image
	desc    vk.ImageDesc
	texel   mipTexel
	options MipOptions

	uniformAlpha bool // every texel that a filter can reach is known to have the same alpha

	base int // the last level that is given
	end  int // one past the last level to make
	// spread, unless it is nil, takes the levels in place of the image, from level 1 on.
	spread *vk.Image

	// original, unless it is nil, is an image of another size that level 0 is made from.
	original *vk.Image

	// These take turns to hold a level's unrounded values, in their top left corner. They are not the
	// levels of one image, since lavapipe would compile a kernel again to read any but the first.
	carry, formerCarry *vk.Image
}

func (m *Mipper) newChain(cmd *vk.Commands, image *vk.Image, srgb bool, options MipOptions) *mipChain {
	desc := image.Desc()
	return &mipChain{Mipper: m, cmd: cmd, image: image, desc: desc, options: options,
		texel: newMipTexel(desc, srgb, options.Kind), end: desc.Levels}
}

func (c *mipChain) record() {
	if c.cmd.Fail(c.options.check()); c.cmd.Err() != nil || c.firstMade() == c.end {
		return
	}
	defer c.scratch.trim(mipScratchKept)
	if c.original != nil {
		c.resample()
	}
	if c.texel.weighted {
		c.resetFills()
	}
	if c.options.Filter == MipBox {
		c.reduceByBox()
	} else {
		c.reduceByWideFilter()
	}
	c.keepCoverage()
	c.roughen()
	c.fillTransparent()
}

// tuning returns that of the options, which on a CPU device is [TuneForCPU] by default.
func (c *mipChain) tuning() MipTuning {
	if c.options.Tuning == TuneForDevice && c.device.Info().Kind == vk.CPU {
		return TuneForCPU
	}
	return c.options.Tuning
}

// firstMade returns the first level that is not given.
func (c *mipChain) firstMade() int {
	if c.original != nil {
		return 0
	}
	return c.base + 1
}

// level returns a level of the image as it is stored, with no curve or swizzle applied.
func (c *mipChain) level(level int) vk.View {
	return vk.View{Image: c.image, Level: level, Levels: 1, Raw: true}
}

// source returns what the next level is filtered from, given the last that was made.
func (c *mipChain) source(level int) (view vk.View, carried bool) {
	if c.carry == nil {
		return c.level(level), false
	}
	return c.carry.All(), true
}

func (c *mipChain) target(level int) vk.View {
	if c.spread != nil {
		return c.spread.Level(level - 1)
	}
	return c.level(level)
}

// nextCarry returns where to keep a level unrounded. That is the source from then on.
func (c *mipChain) nextCarry(level int) vk.View {
	if c.carry, c.formerCarry = c.formerCarry, c.carry; c.carry == nil {
		label := "mip carry"
		if c.formerCarry != nil {
			label = "second mip carry"
		}
		c.carry = c.scratch.image(c.cmd, label, c.desc.Shape.Level(level), c.texel.carryFormat(), 1)
	}
	return c.carry.All()
}

// inPlace returns the arguments of a shader that edits a level.
func inPlace(image *vk.Image, level int) vk.Args {
	view := vk.View{Image: image, Level: level, Levels: 1, Raw: true, InPlace: true}
	return vk.Args{"source": view, "target": view}
}

// size returns a level's width, height and planes, as shaders take them.
func (c *mipChain) size(level int) mipSize { return sizeOf(c.desc.Shape.Level(level)) }

func sizeOf(shape texture.Shape) mipSize {
	return mipSize{int32(shape.Width), int32(shape.Height), int32(shape.Planes())}
}

type mipSize [4]int32

func (s mipSize) threads() vk.Threads { return vk.Threads{int(s[0]), int(s[1]), int(s[2])} }

// variant names the form of a shader that suits the image's shape.
func (c *mipChain) variant(shader string) string {
	if c.desc.Shape.Depth > 0 {
		return shader + ".volume.comp"
	}
	return shader + ".flat.comp"
}
