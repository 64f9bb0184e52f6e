package inflate

import (
	"bytes"
	"compress/zlib"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
)

func deflate(t testing.TB, data []byte, level int) []byte {
	var stream bytes.Buffer
	w, err := zlib.NewWriterLevel(&stream, level)
	if err == nil {
		_, err = w.Write(data)
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return stream.Bytes()
}

// mixture has rare bytes, for long codes, and matches of every length and distance.
func mixture(size int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	data := []byte{0}
	for len(data) < size {
		data = append(data, byte(8*random.ExpFloat64()))
		if random.IntN(8) == 0 {
			distance := 1 + random.IntN(min(len(data), 1<<random.IntN(16)))
			for range random.IntN(1 << random.IntN(10)) {
				data = append(data, data[len(data)-distance])
			}
		}
	}
	return data[:size]
}

func TestUndoesTheStandardLibrary(t *testing.T) {
	for _, size := range []int{0, 1, 40, 3000, 400000} {
		for _, level := range []int{zlib.HuffmanOnly, zlib.NoCompression, zlib.BestSpeed, zlib.DefaultCompression} {
			data, out := mixture(size), make([]byte, size)
			stream := deflate(t, data, level)
			if err := Zlib(out, stream); err != nil || !bytes.Equal(out, data) {
				t.Errorf("%d bytes at level %d: wrong, with error %v", size, level, err)
			}
			for _, piece := range []int{1, 29} {
				r := new(Reader)
				r.Reset(slices.Collect(slices.Chunk(stream, piece))...)
				if out, err := io.ReadAll(r); err != nil || !bytes.Equal(out, data) {
					t.Errorf("%d bytes at level %d in pieces of %d: wrong, with error %v", size, level, piece, err)
				}
			}
		}
	}
}

func TestWrongStreams(t *testing.T) {
	stream := deflate(t, mixture(3000), zlib.DefaultCompression)
	for size, want := range map[int]error{2999: ErrLong, 3001: ErrShort} {
		if err := Zlib(make([]byte, size), stream); !errors.Is(err, want) {
			t.Errorf("into %d bytes: got %v, want %v", size, err, want)
		}
	}
	for size := range stream {
		if Zlib(make([]byte, 3000), stream[:size]) == nil {
			t.Errorf("the first %d of %d bytes passed", size, len(stream))
		}
	}
}

// FuzzReader checks that whatever the standard library reads is read alike.
func FuzzReader(f *testing.F) {
	for _, size := range []int{20, 2000} {
		f.Add(deflate(f, mixture(size), zlib.NoCompression))
		f.Add(deflate(f, mixture(size), zlib.BestCompression))
	}
	r := new(Reader)
	f.Fuzz(func(t *testing.T, stream []byte) {
		r.Reset(stream[:len(stream)/2], stream[len(stream)/2:])
		got, gotErr := io.ReadAll(r)
		standard, err := zlib.NewReader(bytes.NewReader(stream))
		if err != nil || stream[1]&0x20 != 0 { // it allows an empty preset dictionary
			return
		}
		if want, err := io.ReadAll(standard); (err == nil || errors.Is(err, zlib.ErrChecksum)) && (gotErr != nil || !bytes.Equal(got, want)) {
			t.Errorf("got %d bytes and error %v, want %d bytes", len(got), gotErr, len(want))
		}
	})
}
