// Package floats looks through long lists of vectors at the speed of memory.
package floats

import (
	"math"
	"unsafe"
)

// Vector is a few numbers with nothing between them.
type Vector interface {
	~[2]float32 | ~[3]float32 | ~[4]float32
}

// Reach returns the largest magnitude of any number in a list, or NaN if it has that.
func Reach[V Vector](list []V) float32 {
	var one V
	words := unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(list))), len(list)*len(one))
	// The bits of floats with no sign sort as they do, and compare faster.
	var a, b, c, d uint32
	for ; len(words) >= 4; words = words[4:] {
		a, b, c, d = max(a, words[0]<<1), max(b, words[1]<<1), max(c, words[2]<<1), max(d, words[3]<<1)
	}
	for _, word := range words {
		a = max(a, word<<1)
	}
	return math.Float32frombits(max(a, b, c, d) >> 1)
}

// Finite reports whether a list is free of NaN and infinity.
func Finite[V Vector](list []V) bool { return Reach(list) <= math.MaxFloat32 }
