//go:build ignore

// Paint writes the example's two pictures. It keeps to integers, so that every machine writes the same files.
package main

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"log"
	"os"
)

func main() {
	paint("assets/textures/planks.png", 64, 64, func(x, y int) [3]int {
		light := 100 - 3*((x/4+y*y*7)%5) - 5*(y/12%3)
		switch edge := min(x, y, 63-x, 63-y); {
		case edge < 6:
			light = 72 - 2*((x+y)/3%3)
		case edge == 6 || y%12 == 8:
			light = 35
		}
		return [3]int{225 * light / 100, 165 * light / 100, 100 * light / 100}
	})
	paint("assets/textures/sky.png", 64, 32, func(_, y int) [3]int {
		if y >= 16 {
			return [3]int{150, 150, 145}
		}
		return [3]int{150 + 6*y, 195 + 3*y, 255}
	})
}

func paint(path string, width, height int, colorAt func(x, y int) [3]int) {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		c := colorAt(i%width, i/width)
		picture.Set(i%width, i/width, color.NRGBA{uint8(c[0]), uint8(c[1]), uint8(c[2]), 255})
	}
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile(path, file.Bytes(), 0o666); err != nil {
		log.Fatal(err)
	}
}
