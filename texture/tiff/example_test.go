package tiff_test

import (
	"fmt"
	"os"

	"github.com/multum/multum/texture/tiff"
)

func ExampleDecode() {
	data, err := os.ReadFile("testdata/gray-float-predictor.tif")
	if err != nil {
		panic(err)
	}
	picture, err := tiff.Decode(data)
	if err != nil {
		panic(err)
	}
	fmt.Println(picture.Format, "gray:", picture.Gray)
	// Output: R32_SFLOAT gray: true
}
