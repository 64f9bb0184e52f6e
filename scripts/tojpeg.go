//go:build ignore

// Command tojpeg converts a PNG to a JPEG, so that the manual's pictures need no other tool.
package main

import (
	"bytes"
	"image/jpeg"
	"image/png"
	"log"
	"os"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: tojpeg IN.png OUT.jpg")
	}
	if err := convert(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func convert(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return err
	}
	var encoded bytes.Buffer
	if err := jpeg.Encode(&encoded, picture, &jpeg.Options{Quality: 90}); err != nil {
		return err
	}
	return os.WriteFile(to, encoded.Bytes(), 0o666)
}
