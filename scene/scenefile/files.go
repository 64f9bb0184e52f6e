package scenefile

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/internal/content/assets"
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
	return r.folderInAnyCase(filepath.Clean(name))
}

func (r *reader) folderInAnyCase(path string) string {
	if info, err := tree.Stat(r.options.FS, path); err == nil && info.IsDir() {
		return path
	} else if !errors.Is(err, fs.ErrNotExist) || filepath.Dir(path) == path {
		return ""
	}
	parent := r.folderInAnyCase(filepath.Dir(path))
	entries, _ := tree.ReadDir(r.options.FS, parent) // what cannot be listed holds no match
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

type modelKey struct{ path, variant string }

// modelFile reads a model in the variant that the options ask for, if it has that, and else in the one that the file names.
func (r *reader) modelFile(v, variant value) *scene.Scene {
	path, own := r.findFile(v), variant.text()
	if path == "" {
		return nil
	}
	if r.options.Variant != "" {
		model, err := r.modelVariant(modelKey{path, r.options.Variant})
		if _, lacking := errors.AsType[*assets.VariantError](err); !lacking && (err != nil || len(model.Variants) > 0) {
			r.variantFound = v.check(err)
			return model
		}
	}
	model, err := r.modelVariant(modelKey{path, own})
	if err == nil && own != "" && len(model.Variants) == 0 {
		err = fmt.Errorf("%s: %w", path, &assets.VariantError{Want: own})
	}
	if _, lacking := errors.AsType[*assets.VariantError](err); lacking {
		v = variant
	}
	v.check(err)
	return model
}

func (r *reader) modelVariant(key modelKey) (*scene.Scene, error) {
	if r.models[key] == nil {
		options := r.options
		options.Variant = key.variant
		model, err := sniff.LoadModel(key.path, options)
		if err != nil {
			return nil, err
		}
		r.models[key] = model
		r.scene.Variants = slices.Compact(slices.Sorted(slices.Values(append(r.scene.Variants, model.Variants...))))
	}
	return r.models[key], nil
}
