package bake

import (
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/multum/multum/cmd/internal/strips"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// combined returns a texture in some format, each of whose texels is a function of those of uncompressed sources.
// All have the shape and levels of the first that is not nil, and one that is nil reads as zeros. Values are linear RGBA.
func combined(format texture.Format, gray bool, texel func(from []geom.Vec4) geom.Vec4, sources ...*texture.Texture) *texture.Texture {
	made := &texture.Texture{Format: format, Gray: gray}
	for _, t := range sources {
		if t != nil && made.Levels == nil {
			made.Shape, made.Levels = t.Shape, make([][]byte, len(t.Levels))
		}
	}
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	size := format.PlaneBytes(1, 1)
	for level := range made.Levels {
		made.Levels[level] = make([]byte, made.Level(level).Bytes(format))
		for index := 0; index*strips.Texels*size < len(made.Levels[level]); index++ {
			workers.Go(func() error {
				target := made.Levels[level][index*strips.Texels*size:]
				rows, from := make([][][4]float32, len(sources)), make([]geom.Vec4, len(sources))
				for i, t := range sources {
					if t != nil {
						one := *t
						one.Levels = t.Levels[level:]
						rows[i] = strips.Linear(strips.Of(&one, index))
					}
				}
				values := make([]geom.Vec4, min(strips.Texels, len(target)/size))
				for x := range values {
					for i, strip := range rows {
						if strip != nil {
							from[i] = strip[x]
						}
					}
					values[x] = texel(from)
				}
				row := &texture.Texture{Shape: texture.Shape{Width: len(values), Height: 1}, Format: texture.RGBA32F, Gray: gray, Levels: [][]byte{vk.Bytes(values)}}
				row, _ = row.Convert(format) // both are plain formats
				copy(target, row.Levels[0])
				return nil
			})
		}
	}
	_ = workers.Wait() // none fails
	return made
}

// edited returns an uncompressed texture with a function applied to its stored values.
func edited(t *texture.Texture, edit func(geom.Vec4) geom.Vec4) *texture.Texture {
	stored, changed := t.WithSRGB(false), *t
	changed.Levels = combined(stored.Format, t.Gray, func(from []geom.Vec4) geom.Vec4 { return edit(from[0]) }, stored).Levels
	return &changed
}

// inverted returns t with 1 minus one channel. Red, green and blue are all one channel of a gray texture.
func inverted(t *texture.Texture, channel int) *texture.Texture {
	if t.Gray && t.Format.Channels() <= 2 && channel < 3 {
		channel = 0
	}
	return edited(t, func(v geom.Vec4) geom.Vec4 {
		v[channel] = 1 - v[channel]
		return v
	})
}

// premultiplied multiplies colour by alpha in linear light.
func premultiplied(t *texture.Texture) *texture.Texture {
	srgb := t.IsSRGB()
	return edited(t, func(v geom.Vec4) geom.Vec4 {
		for i := 0; i < 3 && v[3] < 1; i++ {
			if srgb && v[3] > 0 {
				v[i] = texture.EncodeSRGB(texture.DecodeSRGB(v[i]) * v[3])
			} else {
				v[i] *= max(v[3], 0)
			}
		}
		return v
	})
}

// plainFormat returns the linear format of 1, 2 or 4 channels that loses nothing of some uncompressed textures.
func plainFormat(channels int, sources ...*texture.Texture) texture.Format {
	var has [4]bool // 8 bits, 16 bits, half floats, floats
	for _, t := range sources {
		if t == nil {
			continue
		}
		bytes := t.Format.PlaneBytes(1, 1) / t.Format.Channels()
		if t.Format.IsFloat() {
			has[1+bytes/2] = true
		} else {
			has[bytes-1] = true
		}
	}
	formats := [3]texture.Format{texture.R8, texture.RG8, texture.RGBA8}
	switch {
	case has[3] || has[2] && has[1]:
		formats = [3]texture.Format{texture.R32F, texture.RG32F, texture.RGBA32F}
	case has[2]:
		formats = [3]texture.Format{texture.R16F, texture.RG16F, texture.RGBA16F}
	case has[1]:
		formats = [3]texture.Format{texture.R16, texture.RG16, texture.RGBA16}
	}
	return formats[channels/2]
}

// channelOf returns one stored channel of an uncompressed texture, as gray.
func channelOf(t *texture.Texture, channel int) *texture.Texture {
	return combined(plainFormat(1, t), true, func(from []geom.Vec4) geom.Vec4 { return geom.Vec4{from[0][channel]} }, t.WithSRGB(false))
}
