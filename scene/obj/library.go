package obj

import (
	"bytes"
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene"
)

// maxMaterials bounds the definitions that are kept from a model's libraries.
const maxMaterials = 1 << 16

// definition is a material as it is written, by lower-case keyword.
type definition struct {
	name   string
	source *libraryFile
	values map[string]geom.Vec3 // one number fills all three
	maps   map[string]words
}

type libraryFile struct {
	path string
	// blenderExponent is the Ns that Blender writes for a mirror, or 0 if it did not write the file.
	blenderExponent float32
}

// library holds the materials of all of a model's MTL files.
type library struct {
	model       string // its path
	geometry    *model
	files       *assets.Loader
	definitions map[string]*definition
	folded      map[string]*definition // by lower-case name
	read        map[string]bool
	surfaces    map[*definition]*surface
	used        []*surface
	surveys     map[*scene.Image]survey
	tiles       map[*definition]map[int]bool // the UDIM tiles that faces lie in
}

// readLibraries reads the files that mtllib statements name. A missing one is a warning.
func readLibraries(geometry *model, model string, files *assets.Loader) *library {
	const mostMissing = 100
	l := &library{
		model: model, geometry: geometry, files: files, definitions: map[string]*definition{}, folded: map[string]*definition{},
		read: map[string]bool{}, surfaces: map[*definition]*surface{}, surveys: map[*scene.Image]survey{},
	}
	seen, missing := map[string]bool{}, 0
	for _, name := range geometry.libraries {
		if !seen[name] && missing < mostMissing {
			seen[name] = true
			if err := l.readNamed(name); err != nil {
				files.Warnf("%s: material library %v", model, err)
				missing++
			}
		}
	}
	return l
}

// readNamed reads what one statement names: a file with spaces in its name, or
// several files. If a model and its library were renamed together, it takes that.
func (l *library) readNamed(name string) error {
	const mostInList = 32
	folder := filepath.Dir(l.model)
	err := l.readFile(folder, name)
	if name = withoutComment(name); err == nil || l.readFile(folder, name) == nil {
		return nil
	}
	if list := strings.Fields(name); len(list) > 1 && len(list) <= mostInList && strings.EqualFold(filepath.Ext(list[0]), ".mtl") {
		err = nil
		for _, each := range list {
			err = cmp.Or(err, l.readFile(folder, each))
		}
		return err
	}
	twin := strings.TrimSuffix(l.model, filepath.Ext(l.model)) + ".mtl"
	if _, missing := tree.Stat(l.files.FS(), twin); missing == nil && l.readFile(folder, filepath.Base(twin)) == nil {
		l.files.Notef("using %s for %q", twin, name)
		return nil
	}
	return err
}

func (l *library) readFile(folder, name string) error {
	path, err := l.files.Find(folder, name)
	if err != nil || l.read[path] {
		return err
	}
	l.read[path] = true
	data, err := l.files.ReadFile(path)
	if err == nil {
		l.parse(assets.Text(data), path)
	}
	return err
}

// Exporters spell the maps in many ways.
var mapKeywords = map[string]string{
	"map_kd": "kd", "map_ks": "ks", "map_ke": "ke", "map_emissive": "ke", "map_ns": "ns", "map_d": "d", "map_opacity": "d",
	"bump": "bump", "map_bump": "bump", "norm": "norm", "map_norm": "norm", "map_kn": "norm", "map_normal": "norm",
	"disp": "disp", "map_disp": "disp", "map_pr": "pr", "map_pm": "pm", "map_pc": "pc", "map_pcr": "pcr",
	"map_ao": "ao", "map_orm": "orm", "map_rma": "rma", "refl": "refl", "map_refl": "refl",
}

func (l *library) parse(text []byte, path string) {
	source := &libraryFile{path: path}
	if header := bytes.TrimSpace(text); bytes.HasPrefix(header, []byte("# Blender MTL")) {
		source.blenderExponent = 900
	} else if bytes.HasPrefix(header, []byte("# Blender")) { // from 3.2 on, the version follows
		source.blenderExponent = 1000
	}
	var current *definition
	for line, w := range statements(text) {
		keyword := strings.ToLower(string(w.next()))
		switch role, isMap := mapKeywords[keyword]; {
		case keyword == "newmtl" && len(l.definitions) >= maxMaterials:
			l.files.Warnf("%s: line %d: materials over the limit of %d are left out", path, line, maxMaterials)
			return
		case keyword == "newmtl":
			current = &definition{name: w.name(), source: source, values: map[string]geom.Vec3{}, maps: map[string]words{}}
			l.definitions[current.name], l.folded[foldName(current.name)] = current, current
		case current == nil:
		case isMap:
			current.maps[role] = w
		case slices.Contains(valueKeywords, keyword):
			if value, ok := readValue(w); ok {
				current.values[keyword] = value
				if keyword == "kd" && slices.Max(value[:]) >= 2 {
					l.files.Warnf("%s: line %d: Kd %.40s is over 1, and is cut to it: divide colours of 0 to 255 by 255", path, line, w.name())
				}
			} else {
				l.files.Warnf("%s: line %d: %.40q is not a number or an RGB colour, and is ignored", path, line, w.name())
			}
		}
	}
}

var valueKeywords = []string{"ka", "kd", "ks", "ke", "ns", "ni", "d", "tr", "illum", "pr", "pm", "pc", "pcr"}

func readValue(w words) (value geom.Vec3, ok bool) {
	if rest := w; string(rest.next()) == "-halo" {
		w = rest
	}
	count, err := readNumbers(w, value[:], 1)
	if count == 1 {
		value[1], value[2] = value[0], value[0]
	}
	return value.Max(geom.Vec3{}), err == nil && count != 2 && !zeroNaNs(value[:])
}

func foldName(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(withoutComment(name)), "_"))
}

// find returns the definition of a material, or nil.
func (l *library) find(name string) *definition {
	found := cmp.Or(l.definitions[name], l.folded[foldName(name)])
	// Without a library, which has had its warning, every name would get one.
	if found == nil && len(l.read) > 0 && name != "" && name != "(null)" && name != "None" {
		l.files.Warnf("%s: material %.80q is in none of its libraries", l.model, name)
	}
	return found
}
