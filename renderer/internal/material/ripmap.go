package material

import (
	"math/bits"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// ripmapKey is all that a ripmap's texels depend on. Its gutters hold what the wrap modes show.
type ripmapKey struct {
	source          *vk.Image
	wrap            [2]texture.Wrap
	border          geom.Vec4
	weightedByAlpha bool
}

// ripmapParams is Params in ripmap.comp.
type ripmapParams struct {
	Border              geom.Vec4
	Size, Wrap, Threads [2]int32
	Axis, Level         int32
}

func ripmapLevels(side int) int { return bits.Len(uint(side)) }

// ripmapSide is where the last cell of ripmap_layout.glsl ends.
func ripmapSide(side int) int { return 2*side + 2*ripmapLevels(side) - 1 }

func ripmapFits(device vk.DeviceInfo, m *Map) bool {
	shape := m.Texels.Desc().Shape
	return m.Image.View == nil && m.Image.External == nil && ripmapSide(max(shape.Width, shape.Height)) <= min(device.MaxImageSide, texture.MaxSide)
}

// ripmap returns the atlas for a key, recording its making on first use.
func (set *Set) ripmap(cmd *vk.Commands, key ripmapKey) (*vk.Image, error) {
	if atlas, ok := set.ripmaps[key]; ok {
		return atlas, nil
	}
	source := key.source.Desc()
	size := [2]int{source.Shape.Width, source.Shape.Height}
	shader, format := "ripmap.rgba16f.comp", texture.RGBA16F
	if hasSRGBTwin := source.Format.WithSRGB(true).IsSRGB(); hasSRGBTwin {
		shader, format = "ripmap.rgba8.comp", texture.RGBA8.WithSRGB(source.Format.IsSRGB())
	}
	atlas, err := set.ctx.Device.NewImage(vk.ImageDesc{
		Label: source.Label + " ripmap", Shape: texture.Shape{Width: ripmapSide(size[0]), Height: ripmapSide(size[1])}, Format: format, Usage: vk.Storage | vk.Unpacked,
	})
	if err != nil {
		return nil, err
	}
	if set.ripmaps == nil {
		set.ripmaps = map[ripmapKey]*vk.Image{}
	}
	set.ripmaps[key] = atlas

	kernel := pipeline.Compute{Shader: shader, Constants: pipeline.Constants{"srgb": format.IsSRGB(), "weightedByAlpha": key.weightedByAlpha}}
	params := ripmapParams{Border: key.border, Size: [2]int32{int32(size[0]), int32(size[1])}, Wrap: [2]int32{int32(key.wrap[0]), int32(key.wrap[1])}}
	step := func(axis, level int, threads vk.Threads) {
		params.Axis, params.Level, params.Threads = int32(axis), int32(level), [2]int32{int32(threads[0]), int32(threads[1])}
		set.ctx.Library.Dispatch(cmd, kernel, threads, vk.Args{"source": key.source.All().OneLayer(0), "atlas": atlas, "params": params})
	}
	cmd.Clear(atlas.All(), geom.Vec4{}) // odd sizes leave gaps between cells
	for level := range ripmapLevels(size[0]) {
		step(0, level, vk.Threads{size[0]>>level + 2, size[1] + 2})
	}
	for level := 1; level < ripmapLevels(size[1]); level++ {
		step(1, level, vk.Threads{ripmapSide(size[0]), size[1]>>level + 2})
	}
	return atlas, nil
}
