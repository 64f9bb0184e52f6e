package sniff

import (
	"fmt"
	"path/filepath"

	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/gltf"
	"github.com/multum/multum/scene/obj"
	"github.com/multum/multum/scene/ply"
	"github.com/multum/multum/scene/stl"
	"github.com/multum/multum/texture/raw"
)

// LoadModel reads a glTF, GLB, OBJ, PLY or STL file with the reader that its kind calls for.
func LoadModel(path string, opts scene.LoadOptions) (*scene.Scene, error) {
	switch kind, err := File(opts.FS, path); {
	case err != nil:
		return nil, err
	case kind == Vox:
		return nil, fmt.Errorf("%s: a MagicaVoxel file has no meshes: a scene file lists it under [[voxel_models]]", path)
	case kind == GLTF:
		return gltf.Load(path, opts)
	case kind == OBJ:
		return obj.Load(path, opts)
	case kind == PLY:
		return ply.Load(path, opts)
	case kind == VDB:
		return nil, fmt.Errorf("%s: an OpenVDB file is not a model: a scene file lists it under [[volumes]]", path)
	case kind == STL:
		return stl.Load(path, opts)
	}
	return nil, fmt.Errorf("%s: not a glTF, GLB, OBJ, PLY or STL model", path)
}

// LoadRaw reads a raw volume. An error starts with the path.
func LoadRaw(files *assets.Loader, path string, size [3]int) (*scene.Image, error) {
	data, err := files.ReadFile(path)
	if err != nil {
		return nil, err
	}
	volume, err := raw.Decode(data, size)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &scene.Image{Name: filepath.Base(path), Texture: volume}, nil
}
