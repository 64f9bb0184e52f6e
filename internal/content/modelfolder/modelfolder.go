// Package modelfolder finds the model that a folder stands for.
package modelfolder

import (
	"cmp"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/multum/multum/internal/base/tree"
)

// Extensions are those of models. Of one model in several formats, the earliest here is opened.
var Extensions = []string{".gltf", ".glb", ".obj", ".ply", ".stl", ".vox", ".vdb"}

// sceneFile is the one name by which a TOML file is known to be a scene, and the one that texbake light writes.
const sceneFile = "scene.toml"

var (
	// Inner matches the folders in which Khronos's samples and the downloads of asset sites keep a model.
	Inner = regexp.MustCompile(`^(?i:gltf(-.*)?|glb|obj|ply|stl|source|models?|mesh(es)?|files)$`)

	notLetters = regexp.MustCompile(`\PL+`)
	stagePiece = regexp.MustCompile(`^(material|mat|shader|test|sample|demo|uv|k)*(sphere|ball|plane|quad|cube|cylinder)k?$`)
)

// List returns the models in a folder or, if it has none, in its [Inner] folders. The likeliest to be wanted comes first.
// The folder is in files, unless that is nil.
func List(files fs.FS, folder string) []string {
	models, inner := scan(files, folder)
	if len(models) == 0 {
		for _, below := range inner {
			found, _ := scan(files, below)
			models = append(models, found...)
		}
	}
	own := nameOf(files, folder)
	rank := func(path string) int {
		switch name := letters(stem(path)); {
		case filepath.Base(path) == sceneFile:
			return 0
		case strings.EqualFold(stem(path), own) || name == "scene":
			return 1
		case IsPreview(files, folder, path):
			return 3
		}
		return 2
	}
	ranks := map[string]int{}
	for _, path := range models {
		ranks[path] = rank(path)
	}
	slices.SortStableFunc(models, func(a, b string) int { return cmp.Or(ranks[a]-ranks[b], formatOf(a)-formatOf(b)) })
	return models
}

// Below returns the likeliest model of each folder within a folder. If that finds none and there is only
// one such folder, as an unpacked archive often has, it looks in that.
func Below(files fs.FS, folder string) (models []string) {
	const deepest = 3 // since links may go round
	for range deepest {
		var within []string
		entries, _ := tree.ReadDir(files, folder) // what cannot be listed holds no model
		for _, entry := range entries {
			path := filepath.Join(folder, entry.Name())
			if info, err := tree.Stat(files, path); err != nil || !info.IsDir() || strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__MACOSX" {
				continue
			}
			within = append(within, path)
			if found := List(files, path); len(found) > 0 {
				models = append(models, found[0])
			}
		}
		if len(models) > 0 || len(within) != 1 {
			break
		}
		folder = within[0]
	}
	return models
}

func scan(files fs.FS, folder string) (models, inner []string) {
	entries, _ := tree.ReadDir(files, folder) // what cannot be listed holds no model
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(folder, entry.Name())
		isModel := formatOf(name) >= 0 && !strings.HasPrefix(name, ".") || name == sceneFile
		if !isModel && !Inner.MatchString(name) {
			continue
		}
		switch info, err := tree.Stat(files, path); {
		case err != nil:
		case isModel && info.Mode().IsRegular():
			models = append(models, path)
		case !isModel && info.IsDir():
			inner = append(inner, path)
		}
	}
	return models, inner
}

// IsPreview reports whether a model's name says that it is there only to show off the maps of its folder.
func IsPreview(files fs.FS, folder, model string) bool {
	own, name := letters(nameOf(files, folder)), letters(stem(model))
	rest := strings.Replace(name, own, "", 1)
	return name != own && (strings.Contains(rest, "preview") || stagePiece.MatchString(name) || stagePiece.MatchString(rest))
}

// nameOf names "." too.
func nameOf(files fs.FS, folder string) string {
	if whole, err := filepath.Abs(folder); err == nil && files == nil {
		folder = whole
	}
	return filepath.Base(folder)
}

func formatOf(path string) int { return slices.Index(Extensions, strings.ToLower(filepath.Ext(path))) }

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func letters(name string) string { return strings.ToLower(notLetters.ReplaceAllString(name, "")) }
