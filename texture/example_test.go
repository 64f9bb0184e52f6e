package texture_test

import (
	"fmt"
	"log"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
)

// At and Set speak linear light, whatever the format stores.
func Example() {
	picture, err := texture.New(texture.Shape{Width: 1, Height: 1}, texture.RGBA8SRGB, 1)
	if err != nil {
		log.Fatal(err)
	}
	picture.Set(0, 0, 0, 0, geom.Vec4{1, 0.5, 0, 1})
	fmt.Printf("%d\n", picture.Levels[0])

	half, err := picture.Convert(texture.RGBA16F)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", half.At(0, 0, 0, 0))
	// Output:
	// [255 188 0 255]
	// [1.00 0.50 0.00 1.00]
}
