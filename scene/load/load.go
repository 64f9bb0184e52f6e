// Package load turns anything that the viewer takes as its input into a scene.
package load

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/internal/content/demos"
	"github.com/multum/multum/internal/content/mapname"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/origin"
	"github.com/multum/multum/scene/internal/sniff"
	"github.com/multum/multum/scene/scenefile"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/scene/volume"
)

// Options change the scene that is loaded. The zero value changes nothing.
type Options struct {
	scene.LoadOptions

	// Shape shows a folder of maps or a lone texture; nil means a sphere. The maps repeat so
	// that texels stay about square. A plane takes their proportions instead: it
	// lies flat for a folder, and stands facing +Z for a lone texture.
	Shape *shape.Kind
	// UVScale, unless it is 0, makes those maps repeat this many times as often, and their relief as many times shallower.
	UVScale float32

	// Up is the axis of a model's file that points up. A scene file says that of each of its models instead.
	Up scene.Axis

	// Height is the path of a height map for every material.
	Height string
	// Displacement, if not nil, is the distance from black to white of every height map.
	// Otherwise a material keeps its own, or takes a fortieth of its mesh's longest side.
	Displacement *float32

	// Volume is the path of a 3D texture that every mesh is carved from, in place of its colour.
	Volume string
	// VolumeSize is the width, height and depth of a raw volume; zero infers a cube from the file's length.
	VolumeSize [3]int

	// Density, if not nil, multiplies the density of every volume of fog.
	Density *float32

	// SphereMap is the path of a photograph of a ball that stands in for every material's colour and lighting.
	SphereMap string
	// Environment is the path of a panorama, cube map or baked folder that replaces the scene's own,
	// or a built-in sky: sky:day, sky:studio, sky:sunset, sky:overcast or sky:night.
	Environment string
	// EnvironmentLayout, unless it is automatic, says how the picture of the sky is laid out.
	EnvironmentLayout scene.SkyLayout
}

// Input loads a glTF, GLB, OBJ, PLY, STL or scene file, a folder of material maps, one
// texture file, or "demo:NAME". A file's content counts for more than its extension.
// A folder that holds a model stands for the model, unless Shape or UVScale asks for its maps.
func Input(input string, opts Options) (*scene.Scene, error) {
	if !(opts.UVScale >= 0 && opts.UVScale <= math.MaxFloat32) {
		return nil, fmt.Errorf("the UV scale %v is negative or not finite", opts.UVScale)
	}
	l := loader{Options: opts, files: assets.NewLoader(opts.LoadOptions)}
	defer l.files.Close()
	s, err := l.read(input)
	if err != nil {
		return nil, err
	}
	if opts.Variant != "" && len(s.Variants) == 0 {
		return nil, fmt.Errorf("%s: %w", input, &assets.VariantError{Want: opts.Variant})
	}
	if opts.Shape != nil && !l.onShape {
		l.files.Warnf("%s has its own geometry, so the shape is not used", input)
	}
	if opts.UVScale != 0 && !l.onShape {
		l.files.Warnf("%s has its own UVs, so the UV scale is not used", input)
	}
	if !l.staged {
		origin.Upright(s, opts.Up)
	} else if opts.Up != scene.AxisAuto && opts.Up != scene.AxisPosY {
		l.files.Warnf("%s is a scene file, in which +y is up: give its objects the key up instead", input)
	}
	if err := cmp.Or(l.override(s), l.thicken(s)); err != nil {
		return nil, err
	}
	return s, nil
}

// loader serves one call of [Input].
type loader struct {
	Options
	files   *assets.Loader
	onShape bool // the input had no geometry of its own
	staged  bool // it was a scene file
}

func (l *loader) read(input string) (*scene.Scene, error) {
	if input == "" {
		return nil, errors.New("no input is named: give a file, a folder or demo:NAME")
	}
	if strings.HasPrefix(input, "demo:") {
		source, err := demos.Source(input)
		if err != nil {
			return nil, err
		}
		l.staged = true
		return scenefile.Decode(source, input, l.LoadOptions)
	}
	kind, err := sniff.File(l.FS, input)
	if err != nil {
		l.files.Depend(input)
		return nil, suggestDemo(input, err)
	}
	switch kind {
	case sniff.GLTF, sniff.OBJ, sniff.PLY, sniff.STL, sniff.Vox:
		read := sniff.LoadModel
		if kind == sniff.Vox {
			read = volume.LoadVox
		}
		s, err := read(input, l.LoadOptions)
		if err == nil {
			s.Preferred.Ground = "auto"
		}
		return s, err
	case sniff.VDB:
		return volume.LoadVDB(input, l.LoadOptions)
	case sniff.SceneFile:
		l.staged = true
		return scenefile.Load(input, l.LoadOptions)
	case sniff.Folder:
		return l.readFolder(input)
	case sniff.RawVolume:
		raw, err := l.volume(input)
		if err != nil {
			return nil, err
		}
		return l.previewTexture(raw)
	}
	// Some image formats have no mark by which to know them.
	image, err := l.image(input, false)
	if err != nil && kind == sniff.Unknown {
		return nil, fmt.Errorf("%s: not a glTF, GLB, OBJ, PLY, STL, OpenVDB, MagicaVoxel, scene or texture file that Multum reads", input)
	} else if err != nil {
		return nil, err
	}
	if role := mapname.IdentifyIn(l.FS, input, image.Texture).Role; role.IsNormal() || role.IsData() && mapname.Of(input) != mapname.Unknown {
		image.Texture.Tags.Profile = nil
	}
	return l.previewTexture(image)
}

func suggestDemo(input string, err error) error {
	if _, unknown := demos.Source(input); unknown == nil {
		return fmt.Errorf("%w; the built-in scene is demo:%s", err, input)
	}
	return err
}
