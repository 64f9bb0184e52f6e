// Package jpeg reads baseline and progressive JPEG files.
package jpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/jpeg"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/internal/exif"
	"github.com/multum/multum/texture/internal/pixels"
)

// Every scan of a progressive file visits every block, however short it is. Encoders write about ten.
const maxScans = 100

// Markers, from table B.1 of ITU-T T.81.
const (
	baselineFrame    = 0xc0
	progressiveFrame = 0xc2
	huffmanTables    = 0xc4
	lastFrame        = 0xcf
	firstRestart     = 0xd0
	startOfImage     = 0xd8
	endOfImage       = 0xd9
	startOfScan      = 0xda
	application1     = 0xe1
)

// Decode returns the picture, put upright by its EXIF orientation, as 8-bit sRGB gray or RGBA.
func Decode(data []byte) (*texture.Texture, error) {
	file, err := survey(data)
	if err != nil {
		return nil, err
	}
	picture, err := jpeg.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, pixels.Explain(err)
	}
	var t *texture.Texture
	if planes, ok := picture.(*image.YCbCr); ok {
		t, err = pixels.FromYCbCr(planes, pixels.FullRange)
	} else {
		t, err = pixels.FromImage(picture)
	}
	if err != nil {
		return nil, err
	}
	return file.orientation.Apply(t), nil
}

// outline is what the markers say about a file.
type outline struct {
	shape            texture.Shape
	leastBits        int
	scans, scanBytes int
	orientation      exif.Orientation
}

// survey walks the markers, because the decoder allocates whatever the header claims.
func survey(data []byte) (outline, error) {
	var file outline
	for {
		skipped := bytes.IndexByte(data, 0xff)
		if skipped < 0 || skipped+2 > len(data) {
			return file, pixels.ErrCutOff
		}
		marker := data[skipped+1]
		if file.scans > 0 {
			file.scanBytes += skipped + 1
		}
		data = data[skipped+1:]
		switch {
		case marker == endOfImage && file.scans > maxScans:
			return file, fmt.Errorf("%d scans are over the limit of %d", file.scans, maxScans)
		case marker == endOfImage && 8*file.scanBytes < file.leastBits:
			return file, pixels.TooShort(file.shape)
		case marker == endOfImage:
			return file, nil
		case marker == 0 || marker == 0xff || marker >= firstRestart && marker <= startOfImage:
			continue
		case len(data) < 3:
			return file, pixels.ErrCutOff
		}
		segment, err := pixels.Slice(data, 3, uint64(binary.BigEndian.Uint16(data[1:]))-2)
		if err == nil {
			err = file.note(marker, segment)
		}
		if err != nil {
			return file, err
		}
		data = data[3+len(segment):]
	}
}

func (file *outline) note(marker byte, segment []byte) error {
	switch {
	case marker == startOfScan:
		file.scans++
	case marker == application1 && file.orientation == 0 && bytes.HasPrefix(segment, []byte(exif.Header)):
		file.orientation = exif.Read(segment)
	case marker < baselineFrame || marker > lastFrame || marker == huffmanTables:
	case marker > progressiveFrame:
		return errors.New("lossless and arithmetic-coded JPEG are not supported: save it as an ordinary JPEG or as PNG")
	case len(segment) < 6 || file.shape.Width > 0:
		return errors.New("the frame header is damaged")
	case segment[0] != 8:
		return fmt.Errorf("%d-bit JPEG is not supported: save it as 16-bit PNG", segment[0])
	default:
		file.shape = texture.Shape{Height: int(binary.BigEndian.Uint16(segment[1:])), Width: int(binary.BigEndian.Uint16(segment[3:]))}
		// A block takes a code for its mean and, in a sequential file, one for its end.
		file.leastBits = file.shape.Width * file.shape.Height / 64
		if marker != progressiveFrame {
			file.leastBits *= 2
		}
		return file.shape.Check(texture.RGBA8, 1)
	}
	return nil
}
