package exr

import (
	"slices"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/internal/exif"
)

// cubeFaces gives, for each of Vulkan's faces, the one of OpenEXR's that it is made from.
//
// OpenEXR draws faces as seen from inside and Vulkan as from outside. Also the
// middle of its panoramas is +Z and that of Multum's is +X, so the cube takes a
// quarter turn about Y to show the same world as its panorama.
var cubeFaces = [6]struct {
	source int
	turn   exif.Orientation
}{{4, exif.FlipX}, {5, exif.FlipX}, {2, exif.Transverse}, {3, exif.Transpose}, {1, exif.FlipX}, {0, exif.FlipX}}

func arrangeCube(t *texture.Texture) {
	for level := range t.Levels {
		var faces [][]byte
		for _, face := range cubeFaces {
			faces = append(faces, face.turn.Apply(t.Plane(level, face.source)).Levels[0])
		}
		t.Levels[level] = slices.Concat(faces...)
	}
}
