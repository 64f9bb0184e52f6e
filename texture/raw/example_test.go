package raw_test

import (
	"fmt"

	"github.com/multum/multum/texture/raw"
)

// With no size, the length gives the side of a cube.
func ExampleDecode() {
	volume, err := raw.Decode(make([]byte, 3*8*8*8), [3]int{})
	if err != nil {
		panic(err)
	}
	fmt.Println(volume.Width, volume.Height, volume.Depth)
	// Output: 8 8 8
}
