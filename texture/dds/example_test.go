package dds_test

import (
	"fmt"
	"os"

	"github.com/multum/multum/texture/dds"
)

func ExampleDecode() {
	data, err := os.ReadFile("testdata/rgba-plain.dds")
	if err != nil {
		panic(err)
	}
	picture, err := dds.Decode(data)
	if err != nil {
		panic(err)
	}
	fmt.Println(picture.Shape, picture.Format)
	// Output: 37x35 R8G8B8A8_SRGB
}
