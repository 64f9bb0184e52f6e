package jpeg_test

import (
	"fmt"
	"os"

	"github.com/multum/multum/texture/jpeg"
)

func ExampleDecode() {
	data, err := os.ReadFile("testdata/gray-lossy.jpg")
	if err != nil {
		panic(err)
	}
	picture, err := jpeg.Decode(data)
	if err != nil {
		panic(err)
	}
	fmt.Println(picture.Format, "gray:", picture.Gray)
	// Output: R8_SRGB gray: true
}
