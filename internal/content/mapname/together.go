package mapname

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/texture/texfile"
)

// Together returns what the names of files that lie side by side say of each.
func Together(files []string) []Name {
	names, sets := make([]Name, len(files)), map[string]set{}
	for i, file := range files {
		names[i] = parse(file)
		if n := &names[i]; n.Role != Unknown {
			sets[n.Material] = append(sets[n.Material], n)
		}
	}
	strays := map[string]int{}
	for _, n := range names {
		if n.stray {
			strays[n.stem[:len(n.stem)-1]]++
		}
	}
	for material, s := range sets {
		sets[material] = s.withoutChance(strays[material] > 1)
	}
	// A file that is called just as a material, like rusty_metal.png, is its colour or else its preview.
	for i := range names {
		if n := &names[i]; n.mayBePlain() && len(sets[n.stem]) > 0 {
			sets[n.Material] = slices.DeleteFunc(sets[n.Material], func(other *Name) bool { return other == n })
			*n = n.as(Preview)
			if n.Material, n.term = n.stem, ""; !sets[n.stem].has(BaseColor) {
				n.Role = BaseColor
			}
		}
	}
	for i := range names {
		if n := &names[i]; n.Role == BaseColor && !slices.Contains(sets[n.Material], n) {
			sets[n.Material] = append(sets[n.Material], n)
		}
	}
	for _, s := range sets {
		s.settle()
	}
	return names
}

// mayBePlain reports whether the whole name could be a material's.
func (n Name) mayBePlain() bool {
	return n.stem != "" && (n.Role == Unknown || n.weak || n.term == "arm" || n.term == "glow" || len(n.term) == 1)
}

// set is the files of one material.
type set []*Name

func (s set) has(role Role) bool {
	return slices.ContainsFunc(s, func(n *Name) bool { _, ok := n.Holds(role); return ok })
}

func (s set) hasTerm(terms ...string) bool {
	return slices.ContainsFunc(s, func(n *Name) bool { return slices.Contains(terms, n.term) })
}

// withoutChance takes away the tentative roles that the other files do not bear out.
func (s set) withoutChance(alphabet bool) set {
	varied := slices.ContainsFunc(s, func(n *Name) bool { return n.Role != s[0].Role })
	// plan_a to plan_e are a sequence, but wall_c and wall_r are not.
	believable := slices.ContainsFunc(s, func(n *Name) bool { return !n.tentative || len(n.term) > 1 || strings.Contains("rms", n.term) })
	return slices.DeleteFunc(s, func(n *Name) bool {
		chance := n.tentative && (!varied || !believable) || alphabet && len(n.term) == 1
		if n.tentative = false; chance {
			*n = Name{Material: n.stem, stem: n.stem}
		}
		return chance
	})
}

func (s set) settle() {
	s.settleColorLetters()
	greenDown, hasColor := slices.ContainsFunc(s, func(n *Name) bool { return n.GreenDown }), s.has(BaseColor)
	// With gloss and no metalness, the specular map is the reflectance.
	reflects := s.has(Gloss) && !slices.ContainsFunc(s, (*Name).IsMetallic)
	for _, n := range s {
		if n.GreenDown, n.weak = greenDown, n.weak && !hasColor; n.Role == Specular && reflects {
			*n = n.as(Reflectance)
		}
	}
}

// settleColorLetters leaves one letter to mean colour. Quixel writes B for the base colour and D for displacement,
// beside a packed map; others write D for diffuse, B for bump and A for alpha, or A for albedo.
func (s set) settleColorLetters() {
	order := []string{"c", "d", "b", "a"}
	if s.has(Packed) {
		order = []string{"c", "b", "d", "a"}
	}
	taken := slices.ContainsFunc(s, func(n *Name) bool { return n.Role == BaseColor && len(n.term) != 1 })
	for _, letter := range order {
		for _, n := range s {
			if n.term == letter && taken {
				*n = n.as(map[string]Role{"a": Opacity, "b": Bump, "c": OtherData, "d": Height}[letter])
			}
		}
		taken = taken || s.hasTerm(letter)
	}
}

// Folders names files by the others in their folders, each of which it lists once.
type Folders map[string]map[string]Name

// Name returns what a file's name, and those beside it, say of it.
func (f Folders) Name(path string) Name { return f.nameIn(nil, path) }

func (f Folders) nameIn(source fs.FS, path string) Name {
	folder, base := filepath.Split(path)
	if f[folder] == nil {
		entries, _ := tree.ReadDir(source, filepath.Clean(folder)) // without them the name speaks for itself
		var files []string
		for _, entry := range entries {
			if name := entry.Name(); !entry.IsDir() && !strings.HasPrefix(name, ".") && texfile.IsTexture(name) {
				files = append(files, name)
			}
		}
		f[folder] = map[string]Name{}
		for i, n := range Together(files) {
			f[folder][files[i]] = n
		}
	}
	if n, ok := f[folder][base]; ok {
		return n
	}
	return Together([]string{base})[0]
}
