package compute

import (
	"math"
	"math/bits"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/vk"
)

// The most levels that one dispatch of mip_box_block.comp and of mip_box_shared.comp makes.
const (
	mipBlockLevels  = 4
	mipSharedLevels = 5
)

// reduceByBox makes every level, as many at a time as the sizes allow.
func (c *mipChain) reduceByBox() {
	tuning := c.options.Tuning
	if tuning == TuneForDevice && c.device.Info().Kind == vk.CPU {
		tuning = TuneForCPU
	}
	if c.texel.weighted {
		c.resetFills()
	}
	for level := c.base; level+1 < c.end; {
		shape := c.desc.Shape.Level(level)
		halvings := min(bits.TrailingZeros(uint(shape.Width|shape.Height)), c.end-1-level)
		switch {
		case shape.Depth > 0 || tuning == TuneForStartup:
			level = c.boxOneLevel(level)
		case tuning != TuneForCPU && halvings > 1:
			level = c.boxInSharedMemory(level, min(halvings, mipSharedLevels))
		// Later levels are too small to repay compiling this kernel again.
		case halvings >= mipBlockLevels-1 && c.carry == nil:
			level = c.boxInRegisters(level, min(halvings, mipBlockLevels))
		default:
			level = c.boxOneLevel(level)
		}
	}
}

// dispatchBox runs a box kernel that reads one level and makes those up to another.
func (c *mipChain) dispatchBox(shader string, from, to int, constants pipeline.Constants, threads vk.Threads, args vk.Args) {
	source, fromCarry := c.source(from)
	// Floats that are averaged as they are stored are their own carry.
	toCarry := !c.texel.floating || c.texel.weighted || c.texel.normal
	carry := c.target(to)
	if toCarry {
		carry = c.carried(to)
	}
	kernel := c.texel.kernel(shader, constants, pipeline.Constants{"fromCarry": fromCarry, "toCarry": toCarry})
	c.library.Dispatch(c.cmd, kernel, threads, vk.Args{"source": source, "carry": carry, "fills": c.fills()}, args)
}

func (c *mipChain) boxOneLevel(from int) (made int) {
	params := struct {
		Size, Above mipSize
		Even, Odd   [4]float32
	}{Size: c.size(from + 1), Above: c.size(from)}
	mostTaps := 2
	for axis, above := range params.Above[:3] {
		if above%2 == 1 && above != params.Size[axis] {
			params.Odd[axis], mostTaps = 1/float32(above), 3
		} else {
			params.Even[axis] = 0.5 // a side of one texel reads it twice
		}
	}
	c.dispatchBox(c.variant("mip_box"), from, from+1, pipeline.Constants{"mostTaps": mostTaps},
		params.Size.threads(), vk.Args{"target": c.target(from + 1), "params": params})
	return from + 1
}

func (c *mipChain) boxInRegisters(from, levels int) (made int) {
	made = from + levels
	shader, packed := "mip_box_block.plain.comp", c.texel.channels == 4 && c.texel.bits == 8 && c.desc.Usage&vk.Storage != 0
	if packed {
		shader = "mip_box_block.packed.comp"
	}
	source, targets := c.level(from), make([]vk.View, mipBlockLevels)
	source.Packed = packed
	for i := range targets {
		targets[i] = c.target(min(from+1+i, made))
		targets[i].Packed = packed
	}
	first := c.size(from + 1)
	params := struct {
		Size    mipSize
		Quad    [2]float32
		AllBits uint32
	}{c.size(made), [2]float32{1 / float32(first[0]), 1 / float32(first[1])}, math.MaxUint32}
	c.dispatchBox(shader, from, made, pipeline.Constants{"levels": levels}, params.Size.threads(), vk.Args{"source": source, "targets": targets, "params": params})
	return made
}

func (c *mipChain) boxInSharedMemory(from, levels int) (made int) {
	made = from + levels
	targets := make([]vk.View, mipSharedLevels)
	for i := range targets {
		targets[i] = c.target(min(from+1+i, made))
	}
	params := struct {
		Size   mipSize
		Levels int32
	}{c.size(from + 1), int32(levels)}
	c.dispatchBox("mip_box_shared.comp", from, made, nil, params.Size.threads(), vk.Args{"targets": targets, "params": params})
	return made
}
