package compute

import (
	"maps"
	"strings"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// mipTexel holds the constants of mip_texel.glsl.
type mipTexel struct {
	channels, bits        int
	floating, srgb, snorm bool
	grayAlpha, weighted   bool
	normal, toSpread      bool
}

func newMipTexel(desc vk.ImageDesc, srgb bool, kind Kind) mipTexel {
	format := desc.Format
	t := mipTexel{channels: format.Channels(), floating: format.IsFloat(), snorm: strings.Contains(format.String(), "SNORM")}
	if !format.IsCompressed() {
		t.bits = 8 * format.PlaneBytes(1, 1) / t.channels
	}
	t.grayAlpha = desc.Gray && t.channels == 2
	t.srgb = srgb && kind != KindNormal
	t.weighted = kind == KindColor && t.hasAlpha()
	t.normal = kind == KindNormal && t.channels > 1 && !t.grayAlpha
	return t
}

func (t mipTexel) hasAlpha() bool { return t.channels == 4 || t.grayAlpha }

func (t mipTexel) carryFormat() texture.Format {
	switch {
	case t.normal || t.hasAlpha():
		return texture.RGBA32F
	case t.channels == 2:
		return texture.RG32F
	}
	return texture.R32F
}

// kernel describes a shader that includes mip_texel.glsl and has more constants of its own.
func (t mipTexel) kernel(shader string, more ...pipeline.Constants) pipeline.Compute {
	constants := pipeline.Constants{
		"channels": t.channels, "bits": t.bits, "floating": t.floating, "srgb": t.srgb, "snorm": t.snorm,
		"grayAlpha": t.grayAlpha, "weighted": t.weighted, "normal": t.normal, "toSpread": t.toSpread,
	}
	for _, own := range more {
		maps.Copy(constants, own)
	}
	return pipeline.Compute{Shader: shader, Constants: constants}
}

// layout returns t without what only averaging needs, so that other kernels share their pipelines.
func (t mipTexel) layout() mipTexel {
	return mipTexel{channels: t.channels, floating: t.floating, grayAlpha: t.grayAlpha}
}

// wrapConstants returns the constants of mip_wrap.glsl.
func wrapConstants(wrap [2]texture.Wrap, cube bool) pipeline.Constants {
	return pipeline.Constants{"wrapU": wrap[0], "wrapV": wrap[1], "cube": cube}
}
