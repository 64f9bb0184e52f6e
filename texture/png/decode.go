// Package png reads and writes PNG files.
package png

import (
	"bytes"
	"image/png"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/internal/pixels"
)

const signature = "\x89PNG\r\n\x1a\n"

// Decode returns the picture, labelled sRGB.
func Decode(data []byte) (*texture.Texture, error) {
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, pixels.Explain(err)
	}
	return pixels.FromImage(picture)
}
