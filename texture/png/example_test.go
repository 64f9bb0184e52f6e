package png_test

import (
	"bytes"
	"fmt"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/png"
)

func Example() {
	picture, err := texture.New(texture.Shape{Width: 4, Height: 2}, texture.RGBA8SRGB, 1)
	if err != nil {
		panic(err)
	}
	picture.Set(0, 0, 3, 1, geom.Vec4{1, 0, 0, 1})

	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		panic(err)
	}
	read, err := png.Decode(file.Bytes())
	if err != nil {
		panic(err)
	}
	fmt.Println(read.At(0, 0, 3, 1))
	// Output: [1 0 0 1]
}
