// Package memory allocates the large buffers that hold texels.
package memory

import (
	"os"
	"unsafe"
)

const hugePage = 2 << 20

// Bytes is make([]byte, size) for a buffer that will soon be filled. Touching a
// fresh buffer one small page at a time can take longer than decoding into it.
func Bytes(size int) []byte {
	data := make([]byte, size)
	WillFill(data)
	return data
}

// WillFill gives the hint of [Bytes] for fresh memory that came from elsewhere.
func WillFill(data []byte) {
	if len(data) >= 2*hugePage {
		preferHugePages(data[-uintptr(unsafe.Pointer(&data[0]))%uintptr(os.Getpagesize()):])
	}
}

// Slice is [Bytes] for a list of any type.
func Slice[T any](length int) []T {
	list := make([]T, length)
	if length > 0 {
		WillFill(unsafe.Slice((*byte)(unsafe.Pointer(&list[0])), length*int(unsafe.Sizeof(list[0]))))
	}
	return list
}
