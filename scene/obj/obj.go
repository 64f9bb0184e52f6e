// Package obj reads Wavefront OBJ models and their MTL materials.
package obj

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene"
)

// Load reads a model, its material libraries and their images. Each object becomes
// a node, with a primitive for each of its materials. The scene has passed
// [scene.Scene.Validate]; an error names the file and the line.
// Load may be called concurrently.
func Load(path string, opts scene.LoadOptions) (*scene.Scene, error) {
	return assets.LoadStream(path, opts, decode)
}

func decode(in *assets.Stream, path string, files *assets.Loader) (*scene.Scene, error) {
	m, err := parseModel(in, func(message string) { files.Warnf("%s: %s", path, message) })
	if err != nil {
		return nil, err
	}
	library := readLibraries(m, path, files)
	if len(m.colors) > 0 { // a scan's colours must not be dimmed by the default grey
		library.use("").BaseColor = geom.Vec4{1, 1, 1, 1}
	}
	// The images decode while the meshes are built.
	for _, part := range m.parts {
		part.surface = library.use(part.material)
	}
	s := &scene.Scene{Origin: m.origin}
	if s.Nodes, err = m.build(); err != nil {
		return nil, err
	}
	library.finish(geom.BoxAround(m.positions...).Size().Length())
	if err := s.Validate(); err != nil {
		return nil, err
	}
	return s, nil
}
