package hdr_test

import (
	"fmt"
	"os"

	"github.com/multum/multum/texture/hdr"
)

func ExampleDecode() {
	data, err := os.ReadFile("testdata/rgb-lossy.hdr")
	if err != nil {
		panic(err)
	}
	picture, err := hdr.Decode(data)
	if err != nil {
		panic(err)
	}
	fmt.Println(picture.Shape, picture.Format)
	// Output: 37x35 R32G32B32A32_SFLOAT
}
