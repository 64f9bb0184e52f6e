// Package raw reads volumes that are nothing but 8-bit RGB texels.
package raw

import (
	"fmt"
	"math"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/internal/pixels"
)

const texelBytes = 3

// Decode returns an sRGB volume from slices of rows of texels. The size is
// width, height and depth; all zero means the cube that fits the length.
func Decode(data []byte, size [3]int) (*texture.Texture, error) {
	if size == [3]int{} {
		side := max(1, int(math.Cbrt(float64(len(data)/texelBytes)+0.5)))
		if len(data) != cubeBytes(side) {
			return nil, fmt.Errorf("%d bytes are no cube of RGB texels (%d³ takes %d, %d³ takes %d): give the volume's size",
				len(data), side, cubeBytes(side), side+1, cubeBytes(side+1))
		}
		size = [3]int{side, side, side}
	}
	if min(size[0], size[1], size[2]) < 1 {
		return nil, fmt.Errorf("size %dx%dx%d has no texels", size[0], size[1], size[2])
	}
	shape := texture.Shape{Width: size[0], Height: size[1], Depth: size[2]}
	if err := shape.Check(texture.RGBA8SRGB, 1); err != nil {
		return nil, err
	}
	layout := pixels.Samples(pixels.Byte, texelBytes)
	if want := layout.Bytes(shape); len(data) != want {
		return nil, fmt.Errorf("it has %d bytes, but %v RGB texels take %d", len(data), shape, want)
	}
	return &texture.Texture{Shape: shape, Format: texture.RGBA8SRGB, Levels: [][]byte{layout.Texels(data)}}, nil
}

func cubeBytes(side int) int { return side * side * side * texelBytes }
