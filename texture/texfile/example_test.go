package texfile_test

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
)

// Save picks the format by the name, and Load by the content.
func Example() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()

	sky, err := texture.New(texture.Shape{Width: 16, Height: 16, Cube: true}, texture.RGBA16F, 5)
	if err != nil {
		panic(err)
	}
	path := filepath.Join(folder, "sky.ktx2")
	if err := texfile.Save(path, sky, texfile.SaveOptions{Zstd: 3}); err != nil {
		panic(err)
	}
	loaded, err := texfile.Load(path)
	if err != nil {
		panic(err)
	}
	fmt.Println(loaded.Shape, loaded.Format, len(loaded.Levels))
	// Output: 16x16 cube R16G16B16A16_SFLOAT 5
}
