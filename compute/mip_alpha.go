package compute

import (
	"cmp"
	"math"
	"unsafe"

	"github.com/multum/multum/internal/driver/sizes"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// mipFills is the block Fills of mip_transparency.glsl: an indirect dispatch for each level, whose depth
// stays zero unless a kernel meets a transparent texel. An opaque image so costs nothing to fill.
type mipFills [16][4]int32

const mipFillBytes = int(unsafe.Sizeof(mipFills{}[0]))

func (c *mipChain) fills() vk.Range {
	return c.scratch.buffer(c.cmd, "mip fills", len(mipFills{})*mipFillBytes)
}

func (c *mipChain) resetFills() {
	var fills mipFills
	group := sizes.Workgroup(c.variant("mip_fill"))
	groups := func(size mipSize, axis int) int32 { return (size[axis]-1)/int32(group[axis]) + 1 }
	for level := range fills {
		size := c.size(level)
		fills[level] = [4]int32{groups(size, 0), groups(size, 1), 0, groups(size, 2)}
	}
	c.cmd.Write(c.fills(), vk.Bytes(fills[:]))
}

// fillTransparent colours the transparent texels of every level that is not the caller's, and of level 0.
func (c *mipChain) fillTransparent() {
	if !c.texel.weighted {
		return
	}
	// Nothing is visible in the border, and the nearest texel within is a neighbour anyway.
	wrap := c.options.Wrap
	for axis := range wrap {
		if wrap[axis] != texture.WrapRepeat {
			wrap[axis] = texture.WrapClamp
		}
	}
	kernel := c.texel.layout().kernel(c.variant("mip_fill"), wrapConstants(wrap, c.desc.Shape.Cube))
	for level := c.end - 2; level > c.base || level == 0; level-- {
		size := c.size(level)
		args := vk.Args{"smaller": c.level(level + 1), "params": struct{ Size, SmallerSize mipSize }{size, c.size(level + 1)}}
		c.library.DispatchIndirect(c.cmd, kernel, c.fills().Buffer.From(level*mipFillBytes), inPlace(c.image, level), args)
	}
}

// The stages and sizes of mip_coverage.comp.
const (
	mipCountPassing = iota
	mipCountAlphas
	mipChooseAlpha
	mipCountRanks
	mipChooseRank
	mipApplyCoverage

	mipCoverageRun = 16
)

// keepCoverage rescales alpha so that each level passes the cutoff as often as level 0.
func (c *mipChain) keepCoverage() {
	isMask := c.texel.channels == 1 && c.options.Kind == KindData && !c.texel.srgb
	if c.options.AlphaCutoff == 0 || !c.texel.hasAlpha() && !isMask {
		return
	}
	shape := c.desc.Shape
	planes := shape.Planes() / max(1, shape.Depth)
	tallies := c.scratch.buffer(c.cmd, "mip coverage", sizes.Block(c.variant("mip_coverage"), "tallies").Bytes(planes))
	c.cmd.Fill(tallies, 0)

	params := struct {
		Size                         mipSize
		Cutoff, Passes, Fails, Share float32
	}{Cutoff: c.options.AlphaCutoff}
	params.Passes, params.Fails = c.texel.around(params.Cutoff)
	given := cmp.Or(c.original, c.image)
	run := func(image *vk.Image, level, stage int) {
		made := image.Desc().Shape.Level(level)
		params.Size = sizeOf(made)
		params.Share = float32(float64(made.Bytes(texture.R8)) / float64(given.Desc().Shape.Bytes(texture.R8)))
		threads := params.Size.threads()
		threads[1] = (threads[1] + mipCoverageRun - 1) / mipCoverageRun
		if stage == mipChooseAlpha || stage == mipChooseRank {
			threads = vk.Threads{1, 1, planes}
		}
		kernel := c.texel.layout().kernel(c.variant("mip_coverage"), pipeline.Constants{"stage": stage})
		c.library.Dispatch(c.cmd, kernel, threads, inPlace(image, level), vk.Args{"tallies": tallies, "params": params})
	}
	run(given, 0, mipCountPassing)
	for level := c.firstMade(); level < c.end; level++ {
		for stage := mipCountAlphas; stage <= mipApplyCoverage; stage++ {
			run(c.image, level, stage)
		}
	}
}

// around returns the nearest alphas that still pass and fail a cutoff once they are stored.
func (t mipTexel) around(cutoff float32) (passes, fails float32) {
	if t.floating {
		const margin = 1.0 / 512 // two steps of a half float
		return min(cutoff*(1+margin), 1), cutoff * (1 - margin)
	}
	full := float32(int(1)<<t.bits - 1)
	code := float32(math.Floor(float64(cutoff * full)))
	if code/full < cutoff {
		code++
	}
	return code / full, (code - 1) / full
}
