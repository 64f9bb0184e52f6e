package compute

import (
	"errors"
	"math"
	"math/bits"

	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/internal/driver/sizes"
	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/vk"
)

// Each of these kernels makes as many levels in a dispatch as it has targets.
const (
	mipBlockKernel  = "mip_box_block.plain.comp"
	mipSharedKernel = "mip_box_shared.comp"
)

// These make one level and two. Whether of colours, data or normals is a parameter, and not a constant: see mip_told.glsl.
const (
	mipToldKernel = "mip_box.told.comp"
	mipPairKernel = "mip_box_pair.comp"
)

func mostLevels(kernel string) int { return sizes.Images(kernel, "targets") }

// reduceByBox makes every level, as many at a time as the sizes allow.
func (c *mipChain) reduceByBox() {
	tuning := c.tuning()
	for level := c.base; level+1 < c.end; {
		shape := c.desc.Shape.Level(level)
		halvings := min(bits.TrailingZeros(uint(shape.Width|shape.Height)), c.end-1-level)
		made := level
		switch {
		case c.suitsTelling() && c.carry == nil && halvings >= 2:
			made = c.boxTwoLevels(level)
		case shape.Depth > 0 || tuning == TuneForStartup:
		case tuning != TuneForCPU && halvings > 1:
			made = c.boxInSharedMemory(level, min(halvings, mostLevels(mipSharedKernel)))
		// Later levels are too small to repay compiling this kernel again.
		case c.carry == nil && halvings >= mostLevels(mipBlockKernel)-1:
			made = c.boxInRegisters(level, min(halvings, mostLevels(mipBlockKernel)))
		case c.carry == nil && c.suitsStrips(level):
			made = c.boxInStrips(level)
		}
		if made == level {
			made = c.boxOneLevel(level)
		}
		level = made
	}
}

// dispatchBox runs a box kernel that reads one level and makes those up to another. It returns the
// last level that it made, which is from if the kernel is too large for the device. Every device runs mip_box.comp.
func (c *mipChain) dispatchBox(shader string, from, to int, constants pipeline.Constants, threads vk.Threads, args vk.Args) (made int) {
	source, fromCarry := c.source(from)
	// Floats that are averaged as they are stored are their own carry.
	toCarry := !c.texel.floating || c.texel.weighted || c.texel.normal
	texel := c.texel
	if shader == mipToldKernel || shader == mipPairKernel {
		texel = texel.layout()
	}
	kernel, err := c.library.Compute(texel.kernel(shader, constants, pipeline.Constants{"fromCarry": fromCarry, "toCarry": toCarry}))
	if errors.Is(err, seam.ErrOverLimit) && to > from+1 {
		return from
	}
	c.cmd.Fail(err)
	carry := c.target(to)
	if toCarry {
		carry = c.nextCarry(to)
	}
	c.cmd.Dispatch(kernel, threads, vk.Args{"source": source, "carry": carry, "fills": c.fills()}, args)
	return to
}

// boxParams is Params in mip_box.comp.
type boxParams struct {
	Size, Above mipSize
	Even, Odd   [4]float32
}

func (c *mipChain) boxOneLevel(from int) (made int) {
	params := boxParams{Size: c.size(from + 1), Above: c.size(from)}
	mostTaps := 2
	for axis, above := range params.Above[:3] {
		if above%2 == 1 && above != params.Size[axis] {
			params.Odd[axis], mostTaps = 1/float32(above), 3
		} else {
			params.Even[axis] = 0.5 // a side of one texel reads it twice
		}
	}
	shader, args := c.variant("mip_box"), vk.Args{"target": c.target(from + 1), "params": params}
	if c.suitsTelling() {
		shader, args["params"] = mipToldKernel, struct {
			boxParams
			Meaning [3]uint32
		}{params, c.meaning()}
	}
	return c.dispatchBox(shader, from, from+1, pipeline.Constants{"mostTaps": mostTaps}, params.Size.threads(), args)
}

func (c *mipChain) suitsTelling() bool {
	t := c.texel
	return c.options.Tuning == TuneForStartup && c.desc.Shape.Depth == 0 && t.channels == 4 && t.bits == 8 && !t.snorm && !t.weighted
}

// meaning is that of mip_told.glsl.
func (c *mipChain) meaning() [3]uint32 {
	return [3]uint32{vkapi.Bool(c.texel.srgb), vkapi.Bool(c.texel.normal), vkapi.Bool(c.texel.toSpread)}
}

func (c *mipChain) boxTwoLevels(from int) (made int) {
	params := struct {
		Size    mipSize
		Meaning [3]uint32
	}{c.size(from + 2), c.meaning()}
	return c.dispatchBox(mipPairKernel, from, from+2, nil, params.Size.threads(), vk.Args{"targets": []vk.View{c.target(from + 1), c.target(from + 2)}, "params": params})
}

func (c *mipChain) boxInRegisters(from, levels int) (made int) {
	made = from + levels
	shader := mipBlockKernel
	if c.packs() {
		shader = c.packedVariant("mip_box_block")
	}
	return c.dispatchBox(shader, from, made, pipeline.Constants{"levels": levels}, c.size(made).threads(), c.registerArgs(shader, from, made))
}

// registerArgs returns the arguments of the kernels for CPU devices, which see texels packed if they can.
func (c *mipChain) registerArgs(shader string, from, to int) vk.Args {
	source, targets := c.level(from), make([]vk.View, mostLevels(shader))
	source.Packed = c.packs()
	for i := range targets {
		targets[i] = c.target(min(from+1+i, to))
		targets[i].Packed = source.Packed
	}
	return vk.Args{"source": source, "targets": targets, "params": c.registerParams(from)}
}

// mipRegisterParams is the block Params of mip_registers.glsl.
type mipRegisterParams struct {
	Size    [2]int32
	AllBits uint32
}

func (c *mipChain) registerParams(from int) mipRegisterParams {
	size := c.size(from)
	return mipRegisterParams{[2]int32(size[:2]), math.MaxUint32}
}

func (c *mipChain) shuffledLanes() int {
	return seam.Of(c.device).(seam.Device[vk.Pipeline, vk.PassFormat]).ShuffledLanes()
}

// packedVariant names the form of a shader on mip_packed.glsl that suits the driver.
func (c *mipChain) packedVariant(shader string) string {
	if seam.IsLavapipe(c.device.Info().Driver) {
		return shader + ".loads.comp"
	}
	return shader + ".gathers.comp"
}

// packs reports whether kernels can see each texel as one word.
func (c *mipChain) packs() bool {
	return c.texel.channels == 4 && c.texel.bits == 8 && c.desc.Usage&(vk.Storage|vk.Unpacked) == vk.Storage
}

const (
	// mipStripTexels is the least image that repays compiling mip_box_strip.comp.
	mipStripTexels = 1 << 20
	// mipStripRun is how many rows of its last level a thread makes. It reads those of one more.
	mipStripRun = 32
)

func (c *mipChain) suitsStrips(from int) bool {
	shape, levels := c.desc.Shape.Level(from), mostLevels(c.packedVariant("mip_box_strip"))
	return c.device.Info().Kind == vk.CPU && c.packs() && from+levels < c.end && min(shape.Width, shape.Height)>>levels > 0 &&
		(c.options.Tuning == TuneForCPU || c.options.Tuning == TuneForDevice && shape.Width*shape.Height*shape.Planes() >= mipStripTexels)
}

func (c *mipChain) boxInStrips(from int) (made int) {
	lanes := c.shuffledLanes()
	shader := c.packedVariant("mip_box_strip")
	if lanes < 2 || lanes > sizes.Workgroup(shader)[0] {
		return from
	}
	made = from + mostLevels(shader)
	// One strip more than the last level has columns takes what is left of the larger levels.
	threads := c.size(made).threads()
	threads[0], threads[1] = (threads[0]/(lanes-1)+1)*lanes, (threads[1]+mipStripRun-1)/mipStripRun
	return c.dispatchBox(shader, from, made, pipeline.Constants{"run": mipStripRun}, threads, c.registerArgs(shader, from, made))
}

func (c *mipChain) boxInSharedMemory(from, levels int) (made int) {
	made = from + levels
	targets := make([]vk.View, mostLevels(mipSharedKernel))
	for i := range targets {
		targets[i] = c.target(min(from+1+i, made))
	}
	params := struct {
		Size   mipSize
		Levels int32
	}{c.size(from + 1), int32(levels)}
	return c.dispatchBox(mipSharedKernel, from, made, nil, params.Size.threads(), vk.Args{"targets": targets, "params": params})
}
