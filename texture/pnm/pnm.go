// Package pnm reads the Netpbm formats PBM, PGM and PPM, as text or binary, and PFM.
package pnm

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/internal/exif"
	"github.com/multum/multum/texture/internal/pixels"
)

// kinds is indexed by the letter after the P.
var kinds = map[byte]struct {
	channels int
	read     func(*scanner, pixels.Picture) (*texture.Texture, error)
}{
	'1': {1, (*scanner).textBits},
	'2': {1, (*scanner).textSamples},
	'3': {3, (*scanner).textSamples},
	'4': {1, (*scanner).binaryBits},
	'5': {1, (*scanner).binarySamples},
	'6': {3, (*scanner).binarySamples},
	'f': {1, (*scanner).floats},
	'F': {3, (*scanner).floats},
}

// Decode returns the first picture. Integers are scaled to the full range of 8 or 16 bits and labelled sRGB.
func Decode(data []byte) (*texture.Texture, error) {
	if len(data) < 2 || data[0] != 'P' || kinds[data[1]].channels == 0 {
		return nil, errors.New("the header is damaged")
	}
	kind, s := kinds[data[1]], &scanner{data: data[2:]}
	picture := pixels.Picture{Width: s.integer(math.MaxInt32), Height: s.integer(math.MaxInt32), Channels: kind.channels}
	if s.err != nil {
		return nil, s.err
	}
	return kind.read(s, picture)
}

// scanner reads words, and keeps its first error.
type scanner struct {
	data []byte
	err  error
}

func isSpace(b byte) bool { return b == ' ' || b >= '\t' && b <= '\r' }

func (s *scanner) skipComment() {
	if end := bytes.IndexAny(s.data, "\r\n"); end >= 0 {
		s.data = s.data[end:]
	} else {
		s.data = nil
	}
}

// word returns the next word, or as much of it as limit allows.
func (s *scanner) word(limit int) []byte {
	for len(s.data) > 0 && (isSpace(s.data[0]) || s.data[0] == '#') {
		if s.data[0] == '#' {
			s.skipComment()
		} else {
			s.data = s.data[1:]
		}
	}
	end := 0
	for end < min(limit, len(s.data)) && !isSpace(s.data[end]) && s.data[end] != '#' {
		end++
	}
	word := s.data[:end]
	if s.data = s.data[end:]; end == 0 && s.err == nil {
		s.err = pixels.ErrCutOff
	}
	return word
}

const longestWord = 40

func (s *scanner) integer(largest int) int { return s.parse(s.word(longestWord), largest) }

func (s *scanner) parse(word []byte, largest int) int {
	n, err := strconv.Atoi(string(word))
	if (err != nil || n < 0 || n > largest) && s.err == nil {
		s.err = fmt.Errorf("%q is not a number from 0 to %d", word, largest)
	}
	return n
}

// body returns the binary data, of which size bytes are expected. One space comes
// before it, or the CRLF of a header written on Windows if the length bears that out.
func (s *scanner) body(size int) []byte {
	if bytes.HasPrefix(s.data, []byte("#")) {
		s.skipComment()
	}
	if bytes.HasPrefix(s.data, []byte("\r\n")) && len(s.data) >= size+2 {
		return s.data[2:]
	}
	return s.data[min(1, len(s.data)):]
}

func (s *scanner) textBits(picture pixels.Picture) (*texture.Texture, error) {
	t, err := picture.New(len(s.data), picture.Samples())
	if err != nil {
		return nil, err
	}
	for i := range t.Levels[0] {
		if t.Levels[0][i] = byte(s.parse(s.word(1), 1) - 1); s.err != nil { // one is black
			return nil, s.err
		}
	}
	return t, nil
}

func (s *scanner) binaryBits(picture pixels.Picture) (*texture.Texture, error) {
	pitch := (picture.Width + 7) / 8
	body := s.body(pitch * picture.Height)
	t, err := picture.New(len(body), pitch*picture.Height)
	if err != nil {
		return nil, err
	}
	palette := &pixels.Palette{Size: 1, Entries: [256][4]byte{{0xff}}}
	for y := range t.Height {
		palette.Expand(t.Levels[0][y*t.Width:][:t.Width], body[y*pitch:], 1)
	}
	return t, nil
}

// white reads the largest value, which decides the size of a sample.
func (s *scanner) white(picture *pixels.Picture) int {
	white := s.integer(math.MaxUint16)
	if white > math.MaxUint8 {
		picture.Sample = pixels.Short
	}
	if white == 0 && s.err == nil {
		s.err = errors.New("the largest value is 0")
	}
	if s.err == nil {
		s.err = picture.Check()
	}
	return white
}

func (s *scanner) textSamples(picture pixels.Picture) (*texture.Texture, error) {
	white := s.white(&picture)
	var body []byte
	for i := 0; i < picture.Samples() && s.err == nil; i++ {
		value := s.integer(white)
		if picture.Sample == pixels.Short {
			body = append(body, byte(value>>8))
		}
		body = append(body, byte(value))
	}
	if s.err != nil {
		return nil, s.err
	}
	return fromIntegers(body, picture, white)
}

func (s *scanner) binarySamples(picture pixels.Picture) (*texture.Texture, error) {
	white := s.white(&picture)
	if s.err != nil {
		return nil, s.err
	}
	return fromIntegers(s.body(picture.Samples()*picture.Sample.Size()), picture, white)
}

func fromSamples(body []byte, picture pixels.Picture, bigEndian bool) (*texture.Texture, error) {
	size := picture.Samples() * picture.Sample.Size()
	t, err := picture.New(len(body), size)
	if err != nil {
		return nil, err
	}
	layout := pixels.Samples(picture.Sample, picture.Channels)
	if body = body[:size]; bigEndian && picture.Sample != pixels.Byte {
		body = bytes.Clone(body)
		pixels.SwapBytes(body, picture.Sample.Size())
	}
	layout.Convert(t.Levels[0], body)
	return t, nil
}

func fromIntegers(body []byte, picture pixels.Picture, white int) (*texture.Texture, error) {
	t, err := fromSamples(body, picture, true)
	if err != nil || white == math.MaxUint8 || white == math.MaxUint16 {
		return t, err
	}
	texels := t.Levels[0]
	for i := 0; i < len(texels); i += picture.Sample.Size() {
		if picture.Sample == pixels.Byte {
			texels[i] = byte((min(int(texels[i]), white)*math.MaxUint8 + white/2) / white)
		} else {
			value := min(int(binary.LittleEndian.Uint16(texels[i:])), white)
			binary.LittleEndian.PutUint16(texels[i:], uint16((value*math.MaxUint16+white/2)/white))
		}
	}
	return t, nil
}

// floats reads PFM, whose rows run upwards. Of its scale, only the sign counts: it gives the byte order.
func (s *scanner) floats(picture pixels.Picture) (*texture.Texture, error) {
	word := s.word(longestWord)
	scale, err := strconv.ParseFloat(string(word), 64)
	if err != nil || scale == 0 {
		return nil, fmt.Errorf("%q is not a scale like -1.0", word)
	}
	picture.Sample = pixels.Float
	t, err := fromSamples(s.body(4*picture.Samples()), picture, scale > 0)
	if err != nil {
		return nil, err
	}
	return exif.FlipY.Apply(t), nil
}
