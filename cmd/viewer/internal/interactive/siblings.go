package interactive

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/multum/multum/internal/content/demos"
	"github.com/multum/multum/internal/content/mapset"
	"github.com/multum/multum/internal/content/modelfolder"
	"github.com/multum/multum/texture/texfile"
)

// siblings are the inputs that the user can step through. There are none unless there are two.
type siblings struct {
	inputs []string
	at     int
}

// String is empty if there are none.
func (s siblings) String() string {
	if len(s.inputs) == 0 {
		return ""
	}
	return fmt.Sprint(s.at+1, " of ", len(s.inputs))
}

// stepModel opens the next sibling, or for -1 the one before. It goes on past one that failed to load.
func (a *app) stepModel(by int) {
	if len(a.siblings.inputs) == 0 {
		a.notify(notice{text: "There is nothing else to open in this folder"})
		return
	}
	a.siblings.at = cycle(a.siblings.at, len(a.siblings.inputs), by < 0)
	r := request{input: a.siblings.inputs[a.siblings.at], setup: a.showing.setup, siblings: a.siblings}
	if r.setup.Load.Height = ""; !a.showing.isTexture && !isFolder(r.input) { // the flags that were chosen for one model suit no other
		r.setup = a.Dropped.underSkyOf(r.setup)
		r.setup.Load.Up = a.showing.setup.Load.Up
	}
	a.open(r)
	a.notify(notice{text: a.siblings.String()})
}

// siblingsOf lists the inputs of the same kind that lie beside one: models, textures, folders of maps or demos.
func siblingsOf(input string) siblings {
	var all []string
	if strings.HasPrefix(input, "demo:") {
		for _, demo := range demos.List() {
			all = append(all, "demo:"+demo.Name)
		}
	} else if path, err := filepath.Abs(input); err == nil {
		input, all = pathsBeside(path)
	}
	all = append(slices.DeleteFunc(all, func(other string) bool { return other == input }), input)
	if len(all) < 2 {
		return siblings{}
	}
	collate.New(language.Und, collate.Numeric).SortStrings(all)
	return siblings{all, slices.Index(all, input)}
}

// pathsBeside also returns the path that stands for the input, which for a model's folder is the model.
func pathsBeside(path string) (own string, all []string) {
	if isFolder(path) {
		if models := modelfolder.List(nil, path); len(models) > 0 && !modelfolder.IsPreview(nil, path, models[0]) {
			return models[0], modelsBeside(models[0])
		}
		if baked, named := mapset.Survey(nil, path); !baked && !named {
			if models := modelfolder.Below(nil, path); len(models) > 0 {
				return models[0], modelsBeside(models[0])
			}
		}
		_, folders := list(filepath.Dir(path), nil)
		return path, slices.DeleteFunc(folders, func(folder string) bool {
			maps, _ := list(folder, texfile.IsTexture)
			return len(maps) == 0
		})
	}
	switch {
	case texfile.IsTexture(path):
		all, _ = list(filepath.Dir(path), texfile.IsTexture)
	case hasExtension(path, ".toml"):
		all, _ = list(filepath.Dir(path), func(other string) bool { return hasExtension(other, ".toml") })
	default:
		all = modelsBeside(path)
	}
	return path, all
}

// modelsBeside returns the models of a model's folder or, if it has that to itself, those of the folder above.
func modelsBeside(path string) []string {
	home := filepath.Dir(path)
	beside := modelsUnder(home)
	if slices.ContainsFunc(beside, func(other string) bool { return stem(other) != stem(path) }) {
		return beside
	}
	if modelfolder.Inner.MatchString(filepath.Base(home)) {
		home = filepath.Dir(home)
	}
	above := slices.DeleteFunc(modelsUnder(filepath.Dir(home)), func(other string) bool {
		return stem(other) == stem(path) && strings.HasPrefix(other, home+string(filepath.Separator))
	})
	if len(above) == 0 {
		return beside
	}
	return above
}

// modelsUnder returns the models that lie loose in a folder, and those that have a folder of their own in it.
func modelsUnder(folder string) []string {
	models, folders := list(folder, isModel)
	for _, own := range folders {
		models = append(models, ownModels(own)...)
	}
	return models
}

// ownModels returns what a model's own folder holds, each in one format.
func ownModels(folder string) []string {
	models := slices.DeleteFunc(modelfolder.List(nil, folder), func(path string) bool { return !isModel(path) })
	slices.SortStableFunc(models, func(a, b string) int { return cmp.Compare(stem(a), stem(b)) })
	return slices.CompactFunc(models, func(a, b string) bool { return stem(a) == stem(b) })
}

func isModel(path string) bool { return hasExtension(path, modelfolder.Extensions...) }

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// list returns the wanted files of a folder and its folders, but nothing hidden. A folder that cannot be read is empty.
func list(folder string, wanted func(path string) bool) (files, folders []string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		path, mode := filepath.Join(folder, entry.Name()), entry.Type()
		if mode&os.ModeSymlink != 0 {
			if info, err := os.Stat(path); err == nil {
				mode = info.Mode()
			}
		}
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case mode.IsDir():
			folders = append(folders, path)
		case mode.IsRegular() && wanted != nil && wanted(path):
			files = append(files, path)
		}
	}
	return files, folders
}
