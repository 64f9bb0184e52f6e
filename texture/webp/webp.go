// Package webp reads still WebP files, lossy or lossless.
package webp

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"image"

	"golang.org/x/image/webp"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/internal/exif"
	"github.com/multum/multum/texture/internal/pixels"
)

// Decode returns the picture, put upright by its EXIF orientation, as 8-bit sRGB RGBA.
func Decode(data []byte) (*texture.Texture, error) {
	orientation, err := survey(data)
	if err != nil {
		return nil, err
	}
	config, err := webp.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, pixels.Explain(err)
	}
	shape := texture.Shape{Width: config.Width, Height: config.Height}
	if err := cmp.Or(shape.Check(texture.RGBA8, 1), pixels.CheckExpansion(len(data), shape.Bytes(texture.RGBA8))); err != nil {
		return nil, err
	}
	picture, err := webp.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, pixels.Explain(err)
	}
	t, err := convert(picture)
	if err != nil {
		return nil, err
	}
	return orientation.Apply(t), nil
}

// survey walks the chunks, to prove the file whole and find its orientation.
func survey(data []byte) (orientation exif.Orientation, err error) {
	const riffHeader = 12
	if len(data) < riffHeader || int(binary.LittleEndian.Uint32(data[4:]))+8 > len(data) {
		return 0, pixels.ErrCutOff
	}
	for chunks := data[riffHeader:max(riffHeader, int(binary.LittleEndian.Uint32(data[4:]))+8)]; len(chunks) >= 8; {
		body, err := pixels.Slice(chunks, 8, uint64(binary.LittleEndian.Uint32(chunks[4:])))
		if err != nil {
			return 0, err
		}
		switch string(chunks[:4]) {
		case "ANMF":
			return 0, errors.New("animation is not supported: save one frame as a still picture")
		case "EXIF":
			orientation = exif.Read(body)
		}
		chunks = chunks[min(len(chunks), 8+len(body)+len(body)%2):]
	}
	return orientation, nil
}

// convert does not use the images' own colour model, which is JPEG's and would make lossy WebP look washed out.
func convert(picture image.Image) (*texture.Texture, error) {
	switch m := picture.(type) {
	case *image.YCbCr:
		return pixels.FromYCbCr(m, pixels.StudioRange)
	case *image.NYCbCrA:
		t, err := pixels.FromYCbCr(&m.YCbCr, pixels.StudioRange)
		if err != nil {
			return nil, err
		}
		for y := range t.Height {
			pixels.CopySamples(t.Levels[0][4*y*t.Width+3:], 4, m.A[y*m.AStride:], 1, 1, t.Width)
		}
		return t, nil
	}
	return pixels.FromImage(picture)
}
