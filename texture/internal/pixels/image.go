package pixels

import (
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"io"

	"github.com/multum/multum/texture"
)

// FromImage returns the texture of an image from another library's decoder, and may take over its memory.
func FromImage(source image.Image) (*texture.Texture, error) {
	bounds := source.Bounds()
	picture := Picture{Width: bounds.Dx(), Height: bounds.Dy(), Channels: 4}
	var rows []byte
	var stride int
	switch m := source.(type) {
	case *image.Gray:
		rows, stride, picture.Channels = m.Pix, m.Stride, 1
	case *image.NRGBA:
		rows, stride = m.Pix, m.Stride
	case *image.RGBA:
		if m.Opaque() {
			rows, stride = m.Pix, m.Stride
		}
	}
	t, err := picture.New(0, 0)
	if err != nil {
		return nil, err
	}
	pitch := t.Format.PlaneBytes(t.Width, 1)
	if stride == pitch {
		t.Levels[0] = rows[:pitch*t.Height]
		return t, nil
	}
	for y := range t.Height {
		row := t.Levels[0][y*pitch:][:pitch]
		if rows != nil {
			copy(row, rows[y*stride:])
			continue
		}
		for x := range t.Width {
			c := color.NRGBAModel.Convert(source.At(bounds.Min.X+x, bounds.Min.Y+y)).(color.NRGBA)
			binary.LittleEndian.PutUint32(row[4*x:], uint32(c.R)|uint32(c.G)<<8|uint32(c.B)<<16|uint32(c.A)<<24)
		}
	}
	return t, nil
}

// Explain replaces another library's end-of-file errors with [ErrCutOff].
func Explain(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return ErrCutOff
	}
	return err
}
