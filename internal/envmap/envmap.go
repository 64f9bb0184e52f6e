// Package envmap turns the files that hold a sky into lighting: it recognises their
// layout, reads and writes baked folders, and keeps prefiltered skies between runs.
package envmap

import (
	"fmt"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
	"github.com/multum/multum/vk"
)

// Load returns the lighting of a sky, ready to sample. The caller closes it.
func Load(device *vk.Device, path string) (*compute.Environment, error) {
	sky, err := texfile.Load(path)
	if err != nil {
		return nil, err
	}
	env, err := FromTexture(device, sky)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return env, nil
}

// FromTexture is [Load] for a sky in memory.
func FromTexture(device *vk.Device, t *texture.Texture) (*compute.Environment, error) {
	prefilter := compute.NewPrefilter(device)
	defer prefilter.Close()
	var opts compute.PrefilterOptions
	if t.Width <= 8 {
		opts.Size = 32
	}
	return prefilter.Bake(t, opts)
}
