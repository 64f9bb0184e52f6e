package volume

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"
	"github.com/pierrec/lz4/v4"
)

// The flags of a grid's compression.
const (
	vdbZip = 1 << iota
	vdbActiveMask
	vdbBlosc
)

var errVDBChunk = errors.New("some compressed voxels are damaged")

// vdbInflater unpacks one chunk of values after another, in the same memory.
type vdbInflater struct {
	zip           io.Reader
	out, shuffled []byte
}

// chunk reads size bytes that may be compressed. They are good until the next call.
func (z *vdbInflater) chunk(in *vdbBytes, flags uint32, size int) []byte {
	if flags&(vdbZip|vdbBlosc) == 0 {
		return in.take(int64(size))
	}
	stored := int64(in.unsigned(8))
	if stored == -int64(size) { // compression did not pay
		return in.take(int64(size))
	}
	packed := in.take(stored)
	if in.err != nil {
		return nil
	}
	if len(z.out) < size {
		z.out, z.shuffled = make([]byte, size), make([]byte, size)
	}
	if flags&vdbBlosc != 0 {
		in.err = z.unblosc(z.out[:size], packed)
	} else {
		in.err = z.unzip(z.out[:size], packed)
	}
	return z.out[:size]
}

func (z *vdbInflater) unzip(out, packed []byte) (err error) {
	if resetter, ok := z.zip.(zlib.Resetter); ok {
		err = resetter.Reset(bytes.NewReader(packed), nil)
	} else {
		z.zip, err = zlib.NewReader(bytes.NewReader(packed))
	}
	if err == nil {
		_, err = io.ReadFull(z.zip, out)
	}
	if err != nil {
		return errVDBChunk
	}
	if n, err := z.zip.Read(make([]byte, 1)); n > 0 || !errors.Is(err, io.EOF) { // the checksum is at the end
		return errVDBChunk
	}
	return nil
}

// unblosc reads a Blosc 1 chunk: a header, the offset of each block, and the blocks.
func (z *vdbInflater) unblosc(out, packed []byte) error {
	const (
		headerBytes                            = 16
		shuffled, copied, bitShuffled, unsplit = 1, 2, 4, 16
		codecLZ4                               = 1
	)
	if len(packed) < headerBytes || int(binary.LittleEndian.Uint32(packed[4:])) != len(out) {
		return errVDBChunk
	}
	flags, width, blockBytes := packed[2], int(packed[3]), int(binary.LittleEndian.Uint32(packed[8:]))
	switch {
	case len(out) == 0, flags&copied != 0 && copy(out, packed[headerBytes:]) == len(out):
		return nil
	case flags&copied != 0 || width == 0 || blockBytes <= 0:
		return errVDBChunk
	case flags>>5 != codecLZ4 || flags&bitShuffled != 0:
		return fmt.Errorf("its Blosc data has the flags %#x, and only LZ4, which OpenVDB writes, is read", flags)
	}
	for offsets := (vdbBytes{data: packed, at: headerBytes}); len(out) > 0; {
		block, streams := out[:min(blockBytes, len(out))], 1
		if out = out[len(block):]; flags&unsplit == 0 && width <= 16 && len(block) == blockBytes && blockBytes/width >= 128 {
			streams = width
		}
		in := vdbBytes{data: packed}
		if in.take(int64(offsets.unsigned(4))); offsets.err != nil || !bloscStreams(z.shuffled[:len(block)], &in, streams) {
			return errVDBChunk
		}
		if copy(block, z.shuffled); flags&shuffled != 0 {
			bloscUnshuffle(block, z.shuffled, width)
		}
	}
	return nil
}

// bloscStreams fills a block from some streams of equal length.
func bloscStreams(block []byte, in *vdbBytes, streams int) bool {
	size := len(block) / streams
	for i := range streams {
		stream, packed := block[i*size:][:size], in.take(int64(in.unsigned(4)))
		if len(packed) == size {
			copy(stream, packed)
		} else if n, err := lz4.UncompressBlock(packed, stream); err != nil || n != size {
			return false
		}
	}
	return size*streams == len(block)
}

// bloscUnshuffle undoes an order in which all the values' first bytes come first.
func bloscUnshuffle(out, in []byte, width int) {
	values := len(out) / width
	for place := range width {
		for i, b := range in[place*values:][:values] {
			out[i*width+place] = b
		}
	}
}
