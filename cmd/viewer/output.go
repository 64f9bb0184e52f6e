package main

import (
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/internal/base/atomicfile"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
)

const jpegQuality = 95

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func isJPEG(path string) bool { return hasExtension(path, ".jpg", ".jpeg") }

// paths returns the files of a frame, counted from 0: its picture, and then its AOVs.
func (c *renderCommand) paths(frame int) []string {
	extension := filepath.Ext(c.Output)
	name := strings.TrimSuffix(c.Output, extension)
	if c.frameCount() > 0 {
		name += fmt.Sprintf("-%04d", frame+1)
	}
	paths := []string{name + extension}
	for _, view := range c.AOV {
		paths = append(paths, name+"."+view.String()+extension)
	}
	return paths
}

// checkOutput finds what would stop the files being written, before any time goes into drawing them.
func (c *renderCommand) checkOutput() error {
	if !isJPEG(c.Output) && !hasExtension(c.Output, ".png", ".exr") {
		return cli.Usagef("the output %s must end in .jpg, .png or .exr", c.Output)
	}
	if _, err := os.Stat(filepath.Dir(c.Output)); err != nil {
		return fmt.Errorf("cannot write %s: there is no folder %s", c.Output, filepath.Dir(c.Output))
	}
	for frame := range max(1, c.frameCount()) {
		for _, path := range c.paths(frame) {
			if slices.ContainsFunc([]string{c.Input, c.Env, c.Height, c.SphereMap}, func(input string) bool { return sameFile(path, input) }) {
				return cli.Usagef("the output %s is also an input: choose another name", path)
			}
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

func savePicture(path string, picture *texture.Texture) error {
	if !isJPEG(path) {
		return texfile.Save(path, picture, texfile.SaveOptions{})
	}
	straight, err := picture.ToImage()
	if err != nil {
		return err
	}
	flat := image.NewRGBA(straight.Bounds()) // which the encoder reads without a call for each pixel
	draw.Draw(flat, flat.Rect, straight, image.Point{}, draw.Src)
	return atomicfile.Write(path, func(w io.Writer) error { return jpeg.Encode(w, flat, &jpeg.Options{Quality: jpegQuality}) })
}
