package bmp_test

import (
	"fmt"
	"os"

	"github.com/multum/multum/texture/bmp"
)

func ExampleDecode() {
	data, err := os.ReadFile("testdata/rgba-v5.bmp")
	if err != nil {
		panic(err)
	}
	picture, err := bmp.Decode(data)
	if err != nil {
		panic(err)
	}
	fmt.Println(picture.Shape, picture.Format)
	// Output: 37x35 R8G8B8A8_SRGB
}
