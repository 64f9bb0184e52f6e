package webp_test

import (
	"fmt"
	"os"

	"github.com/multum/multum/texture/webp"
)

func ExampleDecode() {
	data, err := os.ReadFile("testdata/rgba-exact.webp")
	if err != nil {
		panic(err)
	}
	picture, err := webp.Decode(data)
	if err != nil {
		panic(err)
	}
	fmt.Println(picture.Shape, picture.Format)
	// Output: 37x35 R8G8B8A8_SRGB
}
