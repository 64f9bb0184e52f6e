package ktx2_test

import (
	"bytes"
	"fmt"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/ktx2"
)

func Example() {
	picture, err := texture.New(texture.Shape{Width: 4, Height: 2}, texture.RGBA16F, 1)
	if err != nil {
		panic(err)
	}
	picture.Set(0, 0, 3, 1, geom.Vec4{0.25, 2, 0, 1})

	var file bytes.Buffer
	if err := ktx2.Encode(&file, picture, ktx2.EncodeOptions{Zstd: 3}); err != nil {
		panic(err)
	}
	read, err := ktx2.Decode(file.Bytes())
	if err != nil {
		panic(err)
	}
	fmt.Println(read.At(0, 0, 3, 1))
	// Output: [0.25 2 0 1]
}
