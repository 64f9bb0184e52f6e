package envmap

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
)

var faceLabels = [6]string{
	"+X (px, posx or right)", "-X (nx, negx or left)", "+Y (py, posy or top)",
	"-Y (ny, negy or bottom)", "+Z (pz, posz or front)", "-Z (nz, negz or back)",
}

// faceWords holds, for each face, a pattern whose groups are what lies before and after the face's word.
var faceWords = sync.OnceValue(func() (patterns [6]*regexp.Regexp) {
	for face, sides := range [6]string{"right|rt", "left|lf", "top|up", "bottom|bot|down|dn", "front|forward|ft", "back|bk"} {
		axis, sign := "xyz"[face/2:][:1], [2]string{`(?:p|pos|positive|plus|\+)`, `(?:n|neg|negative|minus)`}[face%2]
		word := sign + `[-_ ]?` + axis + `|` + axis + `[-_ ]?` + sign + `|` + sides
		if face%2 == 1 {
			word += `|-` + axis + `|` + axis + `-`
		}
		patterns[face] = regexp.MustCompile(`^(.*?)(?:` + word + `)([^a-z].*|)$`)
	}
	return patterns
})

// faceName is one reading of a file's name. The files of one cube have the same family.
type faceName struct {
	family string
	face   int
}

// faceNames returns every reading of a file's name: "top_hill_px.png" has two.
func faceNames(name string) (readings []faceName) {
	stem := strings.ToLower(strings.TrimSuffix(name, filepath.Ext(name)))
	for face, pattern := range faceWords() {
		for start := 0; ; {
			match := pattern.FindStringSubmatchIndex(stem[start:])
			if match == nil {
				break
			}
			before, after := stem[:start+match[3]], stem[start+match[4]:]
			readings = append(readings, faceName{before + "*" + after, face})
			start = len(before) + 1
		}
	}
	return readings
}

// faceFiles holds the name of each face's file, or "" where there is none.
type faceFiles [6]string

func (f faceFiles) missing() (labels []string) {
	for face, name := range f {
		if name == "" {
			labels = append(labels, faceLabels[face])
		}
	}
	return labels
}

// groupFaces returns the cubes that a folder's files belong to, the most complete first.
// Where a face comes in several formats, the one with the given extension is taken.
func groupFaces(entries []fs.DirEntry, extension string) []faceFiles {
	var cubes []faceFiles
	families := map[string]int{}
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || strings.HasPrefix(name, ".") || !texfile.IsTexture(name) && filepath.Ext(name) != extension {
			continue
		}
		for _, reading := range faceNames(name) {
			if _, seen := families[reading.family]; !seen {
				families[reading.family] = len(cubes)
				cubes = append(cubes, faceFiles{})
			}
			if file := &cubes[families[reading.family]][reading.face]; *file == "" || filepath.Ext(name) == extension {
				*file = name
			}
		}
	}
	slices.SortStableFunc(cubes, func(a, b faceFiles) int { return len(a.missing()) - len(b.missing()) })
	return cubes
}

// cubesIn returns the cubes that member may be a face of or, if member is "", all those of the folder.
func cubesIn(source fs.FS, folder, member string) ([]faceFiles, error) {
	entries, err := tree.ReadDir(source, folder)
	return slices.DeleteFunc(groupFaces(entries, filepath.Ext(member)), func(cube faceFiles) bool {
		return member != "" && !slices.ContainsFunc(cube[:], func(name string) bool { return strings.EqualFold(name, member) })
	}), err
}

// isFace reports whether at least half of a cube's files are there. One name
// proves nothing: "sun_up", "setup" and "rooftop" all end as a face's does.
func isFace(source fs.FS, path string) bool {
	cubes, _ := cubesIn(source, filepath.Dir(path), filepath.Base(path)) // in a folder that cannot be listed, it is alone
	return len(cubes) > 0 && len(cubes[0].missing()) <= 3
}

// findFaces returns the cube that member is a face of or, if member is "", the folder's only cube.
func findFaces(source fs.FS, folder, member string) (faceFiles, error) {
	cubes, err := cubesIn(source, folder, member)
	if err != nil {
		return faceFiles{}, err
	}
	path := filepath.Join(folder, member)
	if len(cubes) == 0 {
		return faceFiles{}, fmt.Errorf("%s: there is no %s and no face named like px, posx or right: name the sky's own file", path, manifestName)
	}
	if missing := cubes[0].missing(); len(missing) > 0 {
		return faceFiles{}, fmt.Errorf("%s: the cube is missing a file for %s", path, strings.Join(missing, ", "))
	}
	for _, other := range cubes[1:] {
		if other != cubes[0] && len(other.missing()) == 0 {
			return faceFiles{}, fmt.Errorf("%s: there are several cubes: name a face of one, such as %s or %s", path, cubes[0][0], other[0])
		}
	}
	return cubes[0], nil
}

// readFaces joins six files into a cube. See findFaces.
func readFaces(folder, member string, opts Options) (*texture.Texture, error) {
	names, err := findFaces(opts.FS, folder, member)
	if err != nil {
		return nil, err
	}
	var faces [6]*texture.Texture
	var warnings [6][]string
	var group errgroup.Group
	for face, name := range names {
		group.Go(func() (err error) {
			own := Options{FS: opts.FS, Stored: opts.Stored, Warn: func(message string) { warnings[face] = append(warnings[face], message) }}
			faces[face], err = own.picture(filepath.Join(folder, name))
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for _, warning := range slices.Concat(warnings[:]...) {
		if opts.Warn != nil {
			opts.Warn(warning)
		}
	}
	for face, t := range faces {
		switch path := filepath.Join(folder, names[face]); {
		case t.Width != t.Height || t.Planes() > 1:
			return nil, fmt.Errorf("%s: a face is one square picture, and this is %v", path, t.Shape)
		case t.Width != faces[0].Width:
			return nil, fmt.Errorf("%s: the faces differ in size: this is %v and %s is %v", path, t.Shape, names[0], faces[0].Shape)
		}
	}
	cube, err := newCube(faces[0].Width, commonStorage(faces[:]))
	if err != nil {
		return nil, named(folder, err)
	}
	for face, t := range faces {
		if t, err = t.Plane(0, 0).Convert(cube.Format); err != nil {
			return nil, named(filepath.Join(folder, names[face]), err)
		}
		copy(cube.Plane(0, face).Levels[0], t.Levels[0])
	}
	if names.namedByWords() {
		if fitted := refit(cube); fitted != nil {
			opts.about(folder)("the faces' edges do not match as they are named, so some were swapped or turned; faces named px, nx, py, ny, pz and nz are left as they are")
			return fitted, nil
		}
	}
	return cube, nil
}

// commonStorage returns a texture whose way of storing texels suits every face.
// Encoders often store a plain face, such as a black floor, as gray.
func commonStorage(faces []*texture.Texture) *texture.Texture {
	first, alike, srgb8 := faces[0], true, true
	for _, t := range faces {
		alike = alike && t.Format == first.Format && t.Gray == first.Gray && t.SRGB == first.SRGB
		srgb8 = srgb8 && t.Format.IsSRGB()
	}
	switch {
	case alike:
		return first
	case srgb8:
		return &texture.Texture{Format: texture.RGBA8SRGB}
	}
	return &texture.Texture{Format: texture.RGBA32F}
}
