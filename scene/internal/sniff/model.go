package sniff

import (
	"fmt"

	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// LoadModel reads a glTF, GLB or OBJ file with the reader that its kind calls for.
func LoadModel(path string, _ scene.LoadOptions) (*scene.Scene, error) {
	return nil, fmt.Errorf("%s: models cannot be read yet", path)
}

// LoadRaw reads a raw volume.
func LoadRaw(path string, _ [3]int) (*texture.Texture, error) {
	return nil, fmt.Errorf("%s: raw volumes cannot be read yet", path)
}
