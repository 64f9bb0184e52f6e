// Package envmap turns the files that hold a sky into lighting: it recognises their
// layout, reads and writes baked folders, and keeps prefiltered skies between runs.
package envmap

import (
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
	"github.com/multum/multum/vk"
)

// A sky of no more texels a side than this is a plain colour or a gradient.
const tinySky = 8

// Options says how a sky is read.
type Options struct {
	FS     fs.FS // holds the files, unless it is nil
	Layout scene.SkyLayout
	Stored bool                 // the texels may be data, so their tags are kept and not applied
	Warn   func(message string) // may be nil; its line names the file
}

// about returns a function that warns of something in a file.
func (o Options) about(path string) func(message string) {
	return func(message string) {
		if o.Warn != nil {
			o.Warn(path + ": " + message)
		}
	}
}

// picture reads one file as the colours of a sky.
func (o Options) picture(path string) (*texture.Texture, error) {
	t, err := texfile.LoadWith(path, texfile.LoadOptions{FS: o.FS, Warn: o.Warn})
	if err != nil || o.Stored {
		return t, err
	}
	return t.AsColor(o.about(path)).IgnoringAlpha(), nil
}

// Load returns the lighting of a baked folder, or of a sky that [Read] accepts, ready
// to sample. The caller closes it. An error names the file.
func Load(device *vk.Device, path string, opts Options) (*compute.Environment, error) {
	var env *compute.Environment
	if folder, ok := bakedFolder(opts.FS, path); ok {
		baked, err := readBaked(opts.FS, folder)
		if err != nil {
			return nil, err
		}
		env, err = baked.upload(device)
		return env, named(path, err)
	}
	sky, err := Read(path, false, opts)
	if err != nil {
		return nil, err
	}
	env, err = skies.load(device, sky)
	return env, named(path, err)
}

// FromTexture is [Load] for a panorama, a cube or a sheet of faces in memory. Its name is for warnings.
func FromTexture(device *vk.Device, name string, t *texture.Texture, opts Options) (*compute.Environment, error) {
	sky, err := arrange(t.AsColor(opts.about(name)).IgnoringAlpha(), opts.Layout, opts.about(name))
	if err != nil {
		return nil, err
	}
	if sky.Width <= tinySky {
		return tinySkies.load(device, sky)
	}
	return skies.load(device, sky)
}

// Read returns a sky as a panorama or a cube. The path is a panorama, a cube, a sheet of faces,
// a folder of six faces or one of those six. With mirrorBall it is a square photograph,
// which is returned as it is. An error names the file.
func Read(path string, mirrorBall bool, opts Options) (*texture.Texture, error) {
	if _, ok := bakedFolder(opts.FS, path); ok {
		return nil, fmt.Errorf("%s: it is already baked: name the sky that it was made from", path)
	}
	if info, err := tree.Stat(opts.FS, path); err == nil && info.IsDir() && !mirrorBall {
		return readFaces(path, "", opts)
	}
	t, err := opts.picture(path)
	if err != nil {
		return nil, err
	}
	if mirrorBall {
		return t, named(path, checkMirrorBall(t.Shape))
	}
	if t.Planes() == 1 && t.Width == t.Height && opts.Layout == scene.SkyAuto && isFace(opts.FS, path) {
		return readFaces(filepath.Dir(path), filepath.Base(path), opts)
	}
	t, err = arrange(t, opts.Layout, opts.about(path))
	return t, named(path, err)
}

func named(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", path, err)
}
