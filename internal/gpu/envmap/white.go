package envmap

import (
	"bytes"
	"encoding/json"
	"errors"
	"testing/fstest"

	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/ktx2"
)

// White returns a tiny sky that is baked already, so that loading it runs no kernel.
// Its images are of the same kinds as a prefiltered sky's, and so are drawn by the same code.
func White() (scene.Environment, error) {
	text, err := json.Marshal(manifest{Version: manifestVersion, Scale: 1, Roughness: []float32{0, 1}})
	files := fstest.MapFS{manifestName: {Data: text}}
	for i, levels := range [...]int{skybox: 2, specular: 2, irradiance: 1, brdf: 1} {
		var file bytes.Buffer
		t, failure := texture.New(texture.Shape{Width: 2, Height: 2, Cube: i != brdf}, texture.RGBA16F, levels)
		if failure == nil {
			for _, texels := range t.Levels {
				copy(texels, bytes.Repeat([]byte{0, 0x3c}, len(texels)/2)) // a half float's 1
			}
			failure = ktx2.Encode(&file, t, ktx2.EncodeOptions{})
		}
		files[imageNames[i]], err = &fstest.MapFile{Data: file.Bytes()}, errors.Join(err, failure)
	}
	return scene.Environment{FS: files, Path: manifestName}, err
}
