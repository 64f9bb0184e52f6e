// Package inflate undoes the general-purpose compression inside texture files.
package inflate

import (
	"errors"
	"fmt"
	"hash/adler32"
	"io"
	"math/bits"
	"sync"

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

	errDamaged = errors.New("the compressed data is damaged")
)

// Explain replaces the errors of a stream that ends early with [ErrShort].
func Explain(err error) error {
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, ErrShort):
		return ErrShort
	case errors.Is(err, errDamaged):
		return err
	}
	return fmt.Errorf("%w: %w", errDamaged, err)
}

var readers = sync.Pool{New: func() any { return new(Reader) }}

// Zlib fills out from a stream of exactly that size.
func Zlib(out, stream []byte) error {
	r := readers.Get().(*Reader)
	defer readers.Put(r)
	defer r.Reset() // lets go of the file
	r.Reset(stream)
	if _, err := io.ReadFull(r, out); err != nil {
		return Explain(err)
	}
	if extra, err := r.Read(make([]byte, 1)); extra > 0 {
		return ErrLong
	} else if !errors.Is(err, io.EOF) {
		return err
	}
	r.take(r.count % 8)
	if bits.ReverseBytes32(uint32(r.take(32))) != adler32.Checksum(out) {
		return errDamaged
	}
	return nil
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
