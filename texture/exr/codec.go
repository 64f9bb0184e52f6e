package exr

import (
	"encoding/binary"

	"github.com/multum/multum/texture/internal/inflate"
	"github.com/multum/multum/texture/internal/pixels"
)

const zipCompression, zipRows = 3, 16

// codecs is indexed by the compression attribute.
var codecs = [...]struct {
	rows   int // in a block of a file without tiles
	ratio  int // the most bytes that one byte can stand for; 0 if it is not supported
	unpack func(u *unpacker, data []byte) error
}{
	{1, 1, nil},
	{1, 64, (*unpacker).rle},
	{1, inflate.ZlibRatio, (*unpacker).zip},
	{zipRows, inflate.ZlibRatio, (*unpacker).zip},
	{32, 512, (*unpacker).piz},
	{16, inflate.ZlibRatio * 4 / 3, (*unpacker).pxr24},
	{32, 11, (*unpacker).b44},
	{32, 11, (*unpacker).b44},
	{}, // DWAA
	{}, // DWAB
}

// unpacker decompresses one block at a time into rows, and keeps its buffers for the next.
type unpacker struct {
	channels      []channel
	width, height int
	rows          []byte

	bytes   []byte
	words   []uint16
	values  []uint16
	huffman huffmanDecoder
}

func (u *unpacker) zip(data []byte) error {
	u.bytes = pixels.Resize(u.bytes, len(u.rows))
	if err := inflate.Zlib(u.bytes, data); err != nil {
		return err
	}
	joinDeltas(u.rows, u.bytes)
	return nil
}

func (u *unpacker) rle(data []byte) error {
	u.bytes = pixels.Resize(u.bytes, len(u.rows))
	out := u.bytes
	for len(data) >= 2 {
		count := int(int8(data[0]))
		switch {
		case count < 0 && -count < len(data) && -count <= len(out):
			copy(out, data[1:1-count])
			out, data = out[-count:], data[1-count:]
		case count >= 0 && count < len(out):
			for i := range count + 1 {
				out[i] = data[1]
			}
			out, data = out[count+1:], data[2:]
		default:
			return errBlock
		}
	}
	if len(out) > 0 {
		return errBlock
	}
	joinDeltas(u.rows, u.bytes)
	return nil
}

// splitDeltas lists the even bytes and then the odd ones, each as its step from the one before, plus 128.
func splitDeltas(deltas, rows []byte) {
	last, half := byte(128), len(rows)/2
	for parity := range 2 {
		out := deltas[parity*half:][:half]
		for i := range out {
			v := rows[2*i+parity]
			out[i], last = v-last+128, v
		}
	}
}

// joinDeltas is the inverse of splitDeltas.
func joinDeltas(rows, deltas []byte) {
	last, half := byte(128), len(rows)/2
	for parity := range 2 {
		for i, delta := range deltas[parity*half:][:half] {
			last += delta - 128
			rows[2*i+parity] = last
		}
	}
}

// pxr24 reads rows of differences whose bytes lie in planes, high first. Floats lack their low byte.
func (u *unpacker) pxr24(data []byte) error {
	planes := [...]int{typeUint: 4, typeHalf: 2, typeFloat: 3}
	size := 0
	for _, c := range u.channels {
		size += planes[c.Type] * u.width * u.height
	}
	u.bytes = pixels.Resize(u.bytes, size)
	if err := inflate.Zlib(u.bytes, data); err != nil {
		return err
	}
	in, out := u.bytes, u.rows
	for range u.height {
		for _, c := range u.channels {
			var value uint32
			count := planes[c.Type]
			for x := range u.width {
				for plane := range count {
					value += uint32(in[plane*u.width+x]) << (24 - 8*plane)
				}
				if c.Type == typeHalf {
					binary.LittleEndian.PutUint16(out[2*x:], uint16(value>>16))
				} else {
					binary.LittleEndian.PutUint32(out[4*x:], value)
				}
			}
			in, out = in[count*u.width:], out[c.size()*u.width:]
		}
	}
	return nil
}
