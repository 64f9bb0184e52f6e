package compute

import (
	"cmp"
	"fmt"
	"math"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// roughen folds the bumps that each level has lost into its roughness.
func (c *mipChain) roughen() {
	channel := c.options.RoughnessChannel
	if c.desc.Gray && c.texel.channels <= 2 {
		channel /= 3 // red, green and blue are all the first channel
	}
	if c.options.Normals == nil || channel >= c.texel.channels {
		return
	}
	spread := c.spreadOfNormals()
	if spread == nil {
		return
	}
	normals := c.options.Normals.Desc().Shape
	kernel := pipeline.Compute{Shader: "mip_roughen.comp",
		Constants: pipeline.Constants{"channel": channel, "srgb": c.texel.srgb && c.options.RoughnessChannel < 3}}
	first := c.base + 1
	if c.original != nil && c.desc.Shape.Bytes(texture.R8)*2 <= c.original.Desc().Shape.Bytes(texture.R8) {
		first = 0 // it has shrunk by about a level or more
	}
	for level := first; level < c.end; level++ {
		// The level of the normal map whose texels are as large as these.
		size := c.size(level)
		halvings := math.Log2(max(float64(normals.Width)/float64(size[0]), float64(normals.Height)/float64(size[1])))
		match := min(int(math.Round(halvings)), normals.FullChain()-1)
		if match < 1 {
			continue
		}
		matched := normals.Level(match)
		params := struct {
			Size      mipSize
			ToSpread  [2]float32
			LastLayer int32
			Gain      float32
		}{size, [2]float32{float32(matched.Width) / float32(size[0]), float32(matched.Height) / float32(size[1])}, int32(normals.Planes() - 1), cmp.Or(c.options.BumpGain, 1)}
		c.library.Dispatch(c.cmd, kernel, size.threads(), inPlace(c.image, level), vk.Args{"spread": spread.Level(match - 1), "params": params})
	}
}

// spreadOfNormals returns how far the normals diverge under each texel of the normal map's
// levels from 1 on, or nil if they cannot. Its stored levels are unit length, and no longer tell.
func (c *mipChain) spreadOfNormals() *vk.Image {
	normals := c.newChain(c.cmd, c.options.Normals, false, MipOptions{Kind: KindNormal, Tuning: c.options.Tuning})
	desc := normals.desc
	normals.end, normals.texel.toSpread = desc.Shape.FullChain(), true
	switch {
	case desc.Shape.Depth > 0 || c.desc.Shape.Depth > 0:
		c.cmd.Fail(fmt.Errorf("the normals of %q cannot roughen %q: neither may be a volume", desc.Label, c.desc.Label))
	case desc.Format.IsSRGB() && desc.Usage&vk.Storage == 0:
		c.cmd.Fail(fmt.Errorf("normal map %q is in %v: upload it with KindNormal", desc.Label, desc.Format))
	case normals.texel.normal && normals.end > 1:
		normals.spread = c.scratch.image(c.cmd, "mip normal spread", desc.Shape.Level(1), texture.RGBA8, normals.end-1)
		decodeBlocks(c.cmd, normals.image)
		normals.reduceByBox()
	}
	return normals.spread
}
