// Package scenefile reads Multum's TOML scene files, which docs/scene-files.md describes.
package scenefile

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/field"
	"github.com/multum/multum/scene/internal/origin"
	"github.com/multum/multum/texture"
)

const (
	version      = 1 // the newest that is understood
	maxFileBytes = 16 << 20
)

// Load reads a scene file. An error names the file and the line.
func Load(path string, opts scene.LoadOptions) (*scene.Scene, error) {
	source, err := assets.NewLoader(opts).ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Decode(source, path, opts)
}

// Decode reads a scene file's content as if it were at path, which names it in
// errors and is what its own paths are relative to.
func Decode(source []byte, path string, opts scene.LoadOptions) (*scene.Scene, error) {
	return newReader(path, opts).decode(source)
}

// reader builds the scene of one file.
type reader struct {
	document
	folder  string
	options scene.LoadOptions
	loader  *assets.Loader
	scene   *scene.Scene

	cameras      map[string]*scene.Node
	textures     map[string]*scene.Image
	materials    map[string]*scene.Material
	looseCameras []*scene.Node // that no object carries
	allMaterials []*scene.Material
	imageUses    []imageUse
	channels     []scene.AnimationChannel      // of all models, which play as one animation
	transforms   map[*scene.Node]origin.Matrix // with all their digits
	depth        int                           // of baked scenes that lead to this one
	variantFound bool                          // a model has the variant that the options ask for

	// What is asked for twice is made once.
	patterns  map[texture.Procedural]*scene.Image
	shapes    map[shapeKey]*scene.Primitive
	meshes    map[meshKey]*scene.Mesh
	overrides map[overrideKey]*scene.Mesh
	models    map[modelKey]*scene.Scene
	folders   map[string]*scene.Material

	voxelFiles  map[string]voxelSource
	volumeFiles map[string]*scene.Scene
	fogPatterns map[fogPattern]*scene.VolumeGrids

	textTexels, shapeVertices, modelNodes, scattered, patternVoxels int // against their limits
}

func newReader(path string, opts scene.LoadOptions) *reader {
	loader := assets.NewLoader(opts)
	return &reader{
		document: document{name: path, warnf: loader.Warnf}, folder: filepath.Dir(path), options: opts, loader: loader, scene: &scene.Scene{},
		patterns: map[texture.Procedural]*scene.Image{}, shapes: map[shapeKey]*scene.Primitive{}, meshes: map[meshKey]*scene.Mesh{},
		overrides: map[overrideKey]*scene.Mesh{}, transforms: map[*scene.Node]origin.Matrix{},
		models: map[modelKey]*scene.Scene{}, folders: map[string]*scene.Material{}, voxelFiles: map[string]voxelSource{},
		volumeFiles: map[string]*scene.Scene{}, fogPatterns: map[fogPattern]*scene.VolumeGrids{},
	}
}

func (r *reader) decode(source []byte) (*scene.Scene, error) {
	defer r.loader.Close()
	root, err := r.parse(source)
	if err != nil {
		return nil, err
	}
	if checkVersion(root.open("").peek("version")); r.err() != nil {
		return nil, r.err()
	}
	if root.table("the scene", r.topLevel); r.err() != nil {
		return nil, r.err()
	}
	r.loader.Wait(r.allMaterials...)
	r.dropBrokenImages()
	r.checkImageUses()
	if r.err() == nil {
		r.validate(root)
	}
	if r.err() != nil {
		return nil, r.err()
	}
	if want := r.options.Variant; want != "" && !r.variantFound {
		return nil, fmt.Errorf("%s: %w", r.name, &assets.VariantError{Want: want, Known: r.scene.Variants})
	}
	origin.Recenter(r.scene, r.transforms)
	return r.scene, nil
}

// windowsPath matches a quoted path to a file with single backslashes, which TOML takes for escapes.
var windowsPath = regexp.MustCompile(`(?m)((?:^|[\s{,])(?:file|raw|model|texture|\w+_map)\s*=\s*)"([^"'\\\n]*(?:\\[^"'\\\n]+)+\.\w+)"|` +
	`((?:^|[\s{,])folder\s*=\s*)"([^"'\\\n]*(?:\\[^"'\\\n]+)+)"`)

// unicodeEscape is how programs that write TOML spell letters beyond ASCII.
var unicodeEscape = regexp.MustCompile(`\\(u[[:xdigit:]]{4}|U[[:xdigit:]]{8})`)

func (r *reader) parse(source []byte) (value, error) {
	if len(source) > maxFileBytes {
		return value{}, fmt.Errorf("%s: %d MiB is over the limit of %d MiB a scene file", r.name, len(source)>>20, maxFileBytes>>20)
	}
	// Text copied from a web page is indented with no-break spaces, which TOML refuses.
	source = bytes.ReplaceAll(assets.Text(source), []byte("\u00a0"), []byte(" "))
	if bytes.IndexByte(source, '\\') >= 0 {
		source = windowsPath.ReplaceAllFunc(source, func(pair []byte) []byte {
			if unicodeEscape.Match(pair) {
				return pair
			}
			return bytes.ReplaceAll(pair, []byte(`\`), []byte(`\\`))
		})
	}
	places, err := locate(source)
	if err != nil {
		return value{}, fmt.Errorf("%s:%w", r.name, err)
	}
	values := map[string]any{}
	if err := toml.Unmarshal(source, &values); err != nil {
		message := strings.Join(strings.Fields(strings.TrimPrefix(err.Error(), "toml: ")), " ")
		if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := syntax.Position()
			return value{}, fmt.Errorf("%s:%d: not valid TOML: %s", r.name, line, message)
		}
		return value{}, fmt.Errorf("%s: not valid TOML: %s", r.name, message)
	}
	return value{doc: &r.document, data: values, at: places}, nil
}

func checkVersion(v value) {
	switch number := v.number64(version); {
	case !v.present():
		v.fail("the version is missing: start the file with version = %d", version)
	case number > version:
		v.fail("version %v is newer than this program, which reads version %d: update Multum", number, version)
	case number != version:
		v.fail("there is no version %v: use version = %d", number, version)
	}
}

func (r *reader) topLevel(t *table) {
	t.get("version")
	if t.peek("baked").present() {
		r.baked(t)
		return
	}
	s := r.scene
	s.Time = t.get("time").number64(0)
	s.Preferred = scene.Preferences{
		Renderer: t.get("renderer").word("raster", "trace", "path"), Denoise: t.get("denoise").flag(false),
		SkyShadows: t.get("sky_shadows").word("on", "off"), Ground: t.get("ground").word("off", "shadow", "grid"),
		Voxels: t.get("voxels").whole(0, scene.MaxVoxelSide, 0),
	}
	s.Camera = r.camera(t.get("camera"))
	r.cameras = named(t.get("cameras"), r.camera)
	r.textures = named(t.get("textures"), r.namedTexture)
	r.materials = named(t.get("materials"), r.material)
	t.get("environment").table("the environment", r.environment)
	t.get("fog").table("the fog", r.fog)
	t.get("light_volume").table("the light volume", r.lightVolume)
	s.Nodes = append(r.objects(t.get("objects")), r.lights(t.get("lights"))...)
	s.Nodes = append(s.Nodes, r.looseCameras...)
	t.get("volumes").tables("a volume", r.volume)
	if len(r.channels) > 0 { // models of impostors, which come later, stand still
		s.Animations = []*scene.Animation{{Name: "models", Channels: r.channels}}
	}
	r.looseCameras = nil
	t.get("emitters").tables("an emitter", r.emitter)
	t.get("billboards").tables("a batch of billboards", r.billboards)
	t.get("sprites").tables("a layer of sprites", r.sprites)
	t.get("impostors").tables("a group of impostors", r.impostors)
	t.get("voxel_models").tables("a voxel model", r.voxelModel)
}

// validate runs the scene's own checks, and finds the line of the field that they blame.
func (r *reader) validate(root value) {
	err := r.scene.Validate()
	if err == nil {
		return
	}
	at := root.at
	for cause := err; cause != nil; cause = errors.Unwrap(cause) {
		switch fault := cause.(type) { //nolint:errorlint // the loop visits each link of the chain
		case *field.InItem:
			if list := at.key(fault.List); fault.Index < len(list.items) {
				at = list.items[fault.Index]
			}
		case *field.Error:
			at = at.key(fault.Key)
		}
	}
	if at == root.at {
		r.fault = fmt.Errorf("%s: %w", r.name, err)
		return
	}
	value{doc: root.doc, at: at}.check(err)
}
