package compute

import (
	"slices"

	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/internal/driver/sizes"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

const (
	mipWideStripKernel      = "mip_wide_strip.texels.comp"
	mipWideStripCarryKernel = "mip_wide_strip.carry.comp"
	// These are WIDTH, SUMS and HELPERS in mip_wide_strip.comp.
	mipWideStripWidth, mipWideStripSums, mipWideStripHelpers = 2, 6, 3
	// mipWideStripRun is how many rows a thread completes. It reads those of five more.
	mipWideStripRun = 128
	// mipWideStripLanes is the least subgroup in which most threads do more than help.
	mipWideStripLanes = 8
)

// suitsWideStrips reports whether mip_wide_strip.comp can halve a level. It has one set of weights for every texel.
func (c *mipChain) suitsWideStrips(from int) bool {
	for axis, wrap := range c.options.Wrap {
		// A side of one texel stays as it is if every tap lands on that texel.
		if side := c.size(from)[axis]; side%2 == 1 && (side > 1 || wrap == texture.WrapBorder) {
			return false
		}
	}
	return seam.IsLavapipe(c.device.Info().Driver) && c.tuning() == TuneForCPU && c.packs() && c.desc.Shape.Depth == 0 && !c.desc.Shape.Cube &&
		c.shuffledLanes() >= mipWideStripLanes && c.shuffledLanes() <= sizes.Workgroup(mipWideStripKernel)[0]
}

// filterInStrips makes the level after one, both axes at once.
func (c *mipChain) filterInStrips(from int) {
	source, fromCarry := c.source(from)
	target, shader := c.target(from+1), mipWideStripKernel
	if fromCarry {
		shader = mipWideStripCarryKernel
	}
	source.Packed, target.Packed = !fromCarry, true
	weights := newMipWeights(c.options.Filter, 2)
	margin := make([]float32, mipWideStripSums-weights.sums) // of a narrower filter
	weights.table = slices.Concat(margin, weights.table, margin)
	kernel := c.texel.kernel(shader, wrapConstants(c.options.Wrap, false),
		pipeline.Constants{"fromCarry": fromCarry, "uniformAlpha": c.uniformAlpha, "run": mipWideStripRun})

	threads, lanes := c.size(from+1).threads(), c.shuffledLanes()
	columns := (lanes - mipWideStripHelpers) * mipWideStripWidth // of one subgroup
	threads[0], threads[1] = (threads[0]+columns-1)/columns*lanes, (threads[1]+mipWideStripRun-1)/mipWideStripRun
	c.library.Dispatch(c.cmd, kernel, threads, vk.Args{"source": source, "above": source, "target": target, "carry": c.nextCarry(from + 1),
		"table": c.writeWeights(0, weights), "fills": c.fills(), "params": c.registerParams(from)})
}
