package exr_test

import (
	"bytes"
	"fmt"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/exr"
)

func Example() {
	picture, err := texture.New(texture.Shape{Width: 4, Height: 2}, texture.RGBA16F, 1)
	if err != nil {
		panic(err)
	}
	picture.Set(0, 0, 3, 1, geom.Vec4{1000, 2, 0.5, 1})

	var file bytes.Buffer
	if err := exr.Encode(&file, picture); err != nil {
		panic(err)
	}
	read, err := exr.Decode(file.Bytes())
	if err != nil {
		panic(err)
	}
	fmt.Println(read.At(0, 0, 3, 1))
	// Output: [1000 2 0.5 1]
}
