package compute

import (
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

const (
	// mipBandTexels bounds what lies between the passes, so that memory does not grow with the height.
	mipBandTexels = 1 << 19
	// mipRun is how many sums a thread of mip_wide.comp completes. It reads ten texels or so before the first.
	mipRun = 64
)

type mipWideParams struct {
	Size, Above, Origin      mipSize
	Run, FirstStep, FirstRow int32
}

// mipWidePass filters one axis of one level.
type mipWidePass struct {
	mipWeights
	kernel pipeline.Compute
	args   vk.Args
}

// reduceByWideFilter makes every level.
func (c *mipChain) reduceByWideFilter() {
	made := c.base
	for made+1 < c.end && c.suitsWideStrips(made) {
		c.filterInStrips(made)
		made++
	}
	if made+1 < c.end {
		c.filterInPasses(made)
	}
}

// filterInPasses makes the levels after one, a band of rows at a time and one axis after another.
func (c *mipChain) filterInPasses(from int) {
	first := c.desc.Shape.Level(from + 1)
	band := min(max(mipBandTexels/(2*first.Width*c.desc.Shape.Level(from).Planes()), 16), first.Height, 512)
	if band > mipRun {
		band -= band % mipRun
	}
	between := c.desc.Shape.Level(from)
	// The rows are padded, or those that threads fill side by side would compete for one set of a cache.
	between.Width, between.Height = first.Width+4, 2*(band+mipMostSums)
	stages := []*vk.Image{c.scratch.image(c.cmd, "mip rows", between, c.texel.carryFormat(), 1)}
	if between.Depth > 0 {
		between.Height = band
		stages = append(stages, c.scratch.image(c.cmd, "mip columns", between, c.texel.carryFormat(), 1))
	}
	for level := from + 1; level < c.end && c.cmd.Err() == nil; level++ {
		passes := c.widePasses(level, stages)
		height := int(c.size(level)[1])
		for row := 0; row < height; row += band {
			c.filterBand(level, passes, row, min(band, height-row))
		}
	}
}

// widePasses prepares the pass along each axis. Stages hold what passes between them.
func (c *mipChain) widePasses(level int, stages []*vk.Image) []mipWidePass {
	source, fromCarry := c.source(level - 1)
	passes := make([]mipWidePass, len(stages)+1)
	for axis := range passes {
		weights := newMipWeights(c.options.Filter, int(c.size(level - 1)[axis]))
		table := c.writeWeights(axis, weights)

		var result vk.View
		last := axis == len(stages)
		if last {
			result = c.nextCarry(level)
		} else {
			result = stages[axis].All()
		}
		passes[axis] = mipWidePass{weights, c.texel.kernel(c.variant("mip_wide"), c.passConstants(axis, last), pipeline.Constants{
			"sums": weights.sums, "uneven": weights.uneven, "fromCarry": fromCarry,
		}), vk.Args{"source": source, "carry": result, "target": c.target(level), "table": table, "fills": c.fills()}}
		source, fromCarry = result, true
	}
	return passes
}

func (c *mipChain) writeWeights(axis int, weights mipWeights) vk.Range {
	table := c.scratch.buffer(c.cmd, "mip weights "+"XYZ"[axis:axis+1], 4*len(weights.table))
	c.cmd.Write(table, vk.Bytes(weights.table))
	return table
}

// passConstants returns the constants of mip_pass.glsl.
func (c *mipChain) passConstants(axis int, last bool) pipeline.Constants {
	constants := wrapConstants(c.options.Wrap, c.desc.Shape.Cube)
	if axis > 0 {
		constants = wrapConstants([2]texture.Wrap{texture.WrapClamp, c.options.Wrap[1]}, false)
	}
	constants["axis"], constants["last"], constants["keepSign"] = axis, last, c.texel.floating && c.options.Kind == KindData
	return constants
}

// filterBand makes some rows of a level.
func (c *mipChain) filterBand(level int, passes []mipWidePass, row, rows int) {
	size, above := c.size(level), c.size(level-1)
	for axis, pass := range passes {
		params := mipWideParams{Size: mipSize{size[0], int32(rows), above[2]}, Above: above, Run: mipRun, FirstRow: int32(row)}
		switch axis {
		case 0:
			params.Size[1] = int32(2 * (rows + passes[1].sums - 1))
			params.Origin = mipSize{int32(pass.first), int32(2*row + passes[1].first)}
		case 1:
			params.FirstStep = int32(row)
		case 2:
			params.Size[2], params.Origin[2] = size[2], int32(pass.first)
		}
		threads := params.Size.threads()
		threads[axis] = (threads[axis] + mipRun - 1) / mipRun
		if axis == 0 {
			threads[0], threads[1] = threads[1], threads[0]
		}
		c.library.Dispatch(c.cmd, pass.kernel, threads, pass.args, vk.Args{"params": params})
	}
}
