package pnm_test

import (
	"fmt"

	"github.com/multum/multum/texture/pnm"
)

func ExampleDecode() {
	picture, err := pnm.Decode([]byte("P3 2 1 255  255 0 0  0 0 255"))
	if err != nil {
		panic(err)
	}
	fmt.Println(picture.Shape, picture.At(0, 0, 1, 0))
	// Output: 2x1 [0 0 1 1]
}
