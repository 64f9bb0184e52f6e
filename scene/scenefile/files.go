package scenefile

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/folder"
	"github.com/multum/multum/scene/internal/sniff"
)

// path reads the name of a file. It returns "" once the scene cannot be loaded, to spare the work.
func (r *reader) path(v value) string {
	name := v.text()
	if name == "" {
		v.expected("a path")
	}
	if r.err() != nil {
		return ""
	}
	return name
}

// findFile returns the path of a file that the scene cannot do without, or "".
func (r *reader) findFile(v value) string {
	name := r.path(v)
	if name == "" {
		return ""
	}
	path, err := r.loader.Find(r.folder, name)
	v.check(err)
	return path
}

// findFolder returns the path of the folder that the value names, in any letter case, or "".
func (r *reader) findFolder(v value) string {
	name := filepath.FromSlash(strings.ReplaceAll(r.path(v), `\`, "/"))
	if name == "" {
		return ""
	}
	if !filepath.IsAbs(name) {
		name = filepath.Join(r.folder, name)
	}
	return folderInAnyCase(filepath.Clean(name))
}

func folderInAnyCase(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return path
	} else if !os.IsNotExist(err) || filepath.Dir(path) == path {
		return ""
	}
	parent := folderInAnyCase(filepath.Dir(path))
	entries, _ := os.ReadDir(parent) // what cannot be listed holds no match
	for _, entry := range entries {
		if entry.IsDir() && strings.EqualFold(entry.Name(), filepath.Base(path)) {
			return filepath.Join(parent, entry.Name())
		}
	}
	return ""
}

func (r *reader) imageFile(v value) *scene.Image {
	name := r.path(v)
	if name == "" {
		return nil
	}
	return r.loader.Image(r.folder, name)
}

func (r *reader) rawVolume(v value, size [3]int) *scene.Image {
	path := r.findFile(v)
	if path == "" {
		return nil
	}
	volume, err := sniff.LoadRaw(r.loader, path, size)
	v.check(err)
	return volume
}

func (r *reader) environmentPath(v value) string {
	if baked := r.findFolder(v); baked != "" {
		return baked
	}
	path := r.findFile(v)
	if path != "" {
		r.loader.Depend(path)
	}
	return path
}

// materialFolder returns a copy of a folder's material, or nil.
func (r *reader) materialFolder(v value) *scene.Material {
	path := r.findFolder(v)
	if path == "" {
		if r.err() == nil {
			v.fail("the folder %q was not found in %s", v.text(), r.folder)
		}
		return nil
	}
	if r.folders[path] == nil {
		material, err := folder.Load(path, r.options)
		if !v.check(err) {
			return nil
		}
		r.folders[path] = material
	}
	return new(*r.folders[path])
}

func (r *reader) modelFile(v value) *scene.Scene {
	path := r.findFile(v)
	if path != "" && r.models[path] == nil {
		model, err := sniff.LoadModel(path, r.options)
		if v.check(err) {
			r.models[path] = model
		}
	}
	return r.models[path]
}
