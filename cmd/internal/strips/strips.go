// Package strips reads a texture's first level as floats, in pieces small enough to stay in the cache.
package strips

import (
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Texels is the length of a strip.
const Texels = texture.MaxSide

// Of returns a run of the first level's texels as a texture of one row, or nil after the last.
func Of(t *texture.Texture, index int) *texture.Texture {
	size := t.Format.PlaneBytes(1, 1)
	count := min(Texels, len(t.Levels[0])/size-index*Texels)
	if count <= 0 {
		return nil
	}
	strip := *t
	strip.Shape, strip.Levels = texture.Shape{Width: count, Height: 1}, [][]byte{t.Levels[0][index*Texels*size:][:count*size]}
	return &strip
}

// Each visits the strips until visit returns false.
func Each(t *texture.Texture, visit func(index int, strip *texture.Texture) bool) {
	for index := 0; ; index++ {
		if strip := Of(t, index); strip == nil || !visit(index, strip) {
			return
		}
	}
}

// Stored returns the texels of a strip as they are stored, with no curve taken off.
func Stored(strip *texture.Texture) [][4]float32 { return Linear(strip.WithSRGB(false)) }

// Linear returns the texels of a strip as a shader gets them.
func Linear(strip *texture.Texture) [][4]float32 {
	floats, _ := strip.Convert(texture.RGBA32F) // both are plain formats
	values := make([][4]float32, strip.Width)
	copy(vk.Bytes(values), floats.Levels[0])
	return values
}
