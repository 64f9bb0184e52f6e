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
		preferHugePages(fromPage(data))
	}
}

func fromPage(data []byte) []byte {
	return data[-uintptr(unsafe.Pointer(&data[0]))%uintptr(os.Getpagesize()):]
}

// Slice is [Bytes] for a list of any type.
func Slice[T any](length int) []T {
	list := make([]T, length)
	WillFill(bytesOf(list))
	return list
}

// Room returns an empty [Slice] that one goroutine is about to fill. Another core has the system clear its pages meanwhile.
func Room[T any](capacity int) []T {
	list := Slice[T](capacity)
	if data := bytesOf(list); len(data) >= 2*hugePage {
		go populate(fromPage(data))
	}
	return list[:0]
}

func bytesOf[T any](list []T) []byte {
	var one T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(list))), len(list)*int(unsafe.Sizeof(one)))
}
