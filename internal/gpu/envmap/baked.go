package envmap

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/atomicfile"
	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
	"github.com/multum/multum/vk"
)

const (
	manifestName    = "env.json"
	manifestVersion = 1
)

// The images of an environment. Those from sheen on may be absent.
const (
	skybox = iota
	specular
	irradiance
	brdf
	sheen
	sheenTable
	imageCount
)

var imageNames = [imageCount]string{"skybox.ktx2", "specular.ktx2", "irradiance.ktx2", "brdf.ktx2", "sheen.ktx2", "sheen_table.ktx2"}

func imagesOf(env *compute.Environment) []**vk.Image {
	return []**vk.Image{&env.Skybox, &env.Specular, &env.Irradiance, &env.BRDF, &env.Sheen, &env.SheenTable}
}

// manifest is env.json. Readers ignore keys that they do not know, so only a change of meaning needs a new version.
type manifest struct {
	Version   int          `json:"version"`
	Scale     float32      `json:"scale"`
	Roughness []float32    `json:"roughness"`
	Harmonics [9]geom.Vec3 `json:"sh"`
	Sheen     bool         `json:"sheen,omitempty"`
}

// images returns how many of the images there are.
func (m *manifest) images() int {
	if m.Sheen {
		return imageCount
	}
	return sheen
}

// Baked is an environment in memory, as a baked folder holds it.
type Baked struct {
	manifest manifest
	images   []*texture.Texture
}

// Bake prefilters a sky that [Read] returned.
func Bake(device *vk.Device, sky *texture.Texture, opts compute.PrefilterOptions) (*Baked, error) {
	prefilter := compute.NewPrefilter(device)
	defer prefilter.Close()
	env, err := prefilter.Build(sky, opts)
	if err != nil {
		return nil, err
	}
	defer env.Close()
	if err := prefilter.AddSheen(env); err != nil {
		return nil, err
	}
	baked, err := download(device, env)
	if err == nil {
		baked.manifest.Harmonics, err = prefilter.Harmonics(env)
	}
	return baked, err
}

// download leaves out the harmonics.
func download(device *vk.Device, env *compute.Environment) (*Baked, error) {
	b := &Baked{manifest: manifest{Version: manifestVersion, Scale: env.Scale, Sheen: env.Sheen != nil}}
	levels := env.Specular.Desc().Levels
	for level := range levels {
		b.manifest.Roughness = append(b.manifest.Roughness, compute.SpecularRoughness(level, levels))
	}
	return b, device.Run(func(cmd *vk.Commands) error {
		for _, image := range imagesOf(env)[:b.manifest.images()] {
			b.images = append(b.images, cmd.Download(*image))
		}
		return nil
	})
}

func (b *Baked) upload(device *vk.Device) (*compute.Environment, error) {
	env := &compute.Environment{Scale: b.manifest.Scale}
	err := device.Run(func(cmd *vk.Commands) (err error) {
		for i, image := range imagesOf(env)[:len(b.images)] {
			if *image, err = cmd.Upload(imageNames[i], b.images[i], vk.Filtered); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		env.Close()
		return nil, err
	}
	return env, nil
}

// EncodeCubes replaces each cube with what encode makes of it, given its file's name. The tables stay as they are.
func (b *Baked) EncodeCubes(encode func(name string, cube *texture.Texture) (*texture.Texture, error)) (err error) {
	for i, t := range b.images {
		if t.Cube && err == nil {
			b.images[i], err = encode(imageNames[i], t)
		}
	}
	return err
}

// Save writes the environment into a folder, which it makes if need be. The same environment always gives the same bytes.
func (b *Baked) Save(folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return fmt.Errorf("making the folder %s: %w", folder, errors.Unwrap(err))
	}
	var group errgroup.Group
	for i, t := range b.images {
		group.Go(func() error { return texfile.Save(filepath.Join(folder, imageNames[i]), t, texfile.SaveOptions{}) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	// The manifest comes last, since it is what marks a folder as baked.
	return atomicfile.Write(filepath.Join(folder, manifestName), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(b.manifest)
	})
}

// bakedFolder reports whether path is a baked folder or its manifest, and returns the folder.
func bakedFolder(source fs.FS, path string) (string, bool) {
	if filepath.Base(path) == manifestName {
		return filepath.Dir(path), true
	}
	_, err := tree.Stat(source, filepath.Join(path, manifestName))
	return path, err == nil
}

func readBaked(source fs.FS, folder string) (*Baked, error) {
	path := filepath.Join(folder, manifestName)
	files := assets.NewLoader(scene.LoadOptions{FS: source})
	defer files.Close()
	text, err := files.ReadFile(path)
	if err != nil {
		return nil, err
	}
	b := &Baked{}
	if b.manifest, err = decodeManifest(assets.Text(text)); err != nil {
		return nil, named(path, err)
	}
	b.images = make([]*texture.Texture, b.manifest.images())
	for i, name := range imageNames[:len(b.images)] {
		path := filepath.Join(folder, name)
		if b.images[i], err = texfile.LoadWith(path, texfile.LoadOptions{FS: source}); err != nil {
			return nil, err
		}
		// The kernels that go on from an environment expect half floats, whatever the device could sample.
		if b.images[i].Format == texture.BC6H {
			if b.images[i], err = b.images[i].Decompress(); err != nil {
				return nil, named(path, err)
			}
		}
		if err := b.checkImage(i); err != nil {
			return nil, fmt.Errorf("%s: %w: bake the folder again", path, err)
		}
	}
	return b, nil
}

func decodeManifest(text []byte) (manifest, error) {
	m := manifest{Scale: 1}
	// A key of the wrong type leaves the others read, and a newer version explains it best.
	switch err := json.Unmarshal(text, &m); {
	case m.Version > manifestVersion:
		return m, fmt.Errorf("version %d is newer than this program's %d: update Multum, or bake the folder again", m.Version, manifestVersion)
	case err != nil:
		return m, fmt.Errorf("%w: bake the folder again", err)
	case m.Version < 1:
		return m, errors.New(`it has no "version", so texbake env did not write it`)
	case m.Scale <= 0:
		return m, fmt.Errorf(`"scale" is %v, and must be above zero`, m.Scale)
	}
	for level, roughness := range m.Roughness {
		if want := compute.SpecularRoughness(level, len(m.Roughness)); math.Abs(float64(roughness-want)) > 1e-3 {
			return m, fmt.Errorf(`"roughness" must rise evenly from 0 to 1, and level %d has %v in place of %v`, level, roughness, want)
		}
	}
	return m, nil
}

func (b *Baked) checkImage(i int) error {
	switch t, table := b.images[i], i == brdf || i == sheenTable; {
	case table && (t.Planes() > 1 || t.Depth > 0):
		return fmt.Errorf("it is a %v, not a flat table", t.Shape)
	case !table && (!t.Cube || t.Layers > 1):
		return fmt.Errorf("it is %v, not one cube", t.Shape)
	case t.Format != texture.RGBA16F:
		return fmt.Errorf("its format is %v, not %v", t.Format, texture.RGBA16F)
	case i == specular && len(t.Levels) != len(b.manifest.Roughness):
		return fmt.Errorf("it has %d levels and %s lists %d", len(t.Levels), manifestName, len(b.manifest.Roughness))
	}
	return nil
}
