// Package memory allocates the large buffers that hold texels.
package memory

const hugePage = 2 << 20

// Bytes is make([]byte, size) for a buffer that will soon be filled. Touching a
// fresh buffer one small page at a time can take longer than decoding into it.
func Bytes(size int) []byte {
	data := make([]byte, size)
	if size >= 2*hugePage {
		preferHugePages(data)
	}
	return data
}
