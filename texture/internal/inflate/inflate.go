// Package inflate undoes the general-purpose compression inside texture files.
package inflate

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
)

// The most bytes that one byte of a stream can stand for.
const (
	ZlibRatio = 1032
	ZstdRatio = 32768
)

// Errors for a stream that does not hold what its file's header says.
var (
	ErrShort = errors.New("the compressed data is cut off or holds too few texels")
	ErrLong  = errors.New("the compressed data holds more texels than the header says")
)

// Explain replaces the errors of a stream that ends early with [ErrShort].
func Explain(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return ErrShort
	}
	return fmt.Errorf("the compressed data is damaged: %w", err)
}

// NewReader reads a zlib stream that lies in pieces.
func NewReader(pieces ...[]byte) io.Reader {
	stream := bytes.Join(pieces, nil)
	return flate.NewReader(bytes.NewReader(stream[min(2, len(stream)):]))
}

// Zlib fills out from a stream of exactly that size.
func Zlib(out, stream []byte) error {
	reader, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		return err
	}
	_, err = io.ReadFull(reader, out)
	return err
}

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderConcurrency(0))
})

// Zstd fills out from a stream of exactly that size.
func Zstd(out, stream []byte) error {
	decoder, err := zstdDecoder()
	if err != nil {
		return err
	}
	decoded, err := decoder.DecodeAll(stream, out[:0:len(out)])
	switch {
	case errors.Is(err, zstd.ErrDecoderSizeExceeded) || len(decoded) > len(out):
		return ErrLong
	case err != nil:
		return Explain(err)
	case len(decoded) < len(out):
		return ErrShort
	}
	if len(out) > 0 && &decoded[0] != &out[0] {
		copy(out, decoded)
	}
	return nil
}
