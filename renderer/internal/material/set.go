// Package material puts a scene's materials and their textures on the GPU, and binds them under each filter.
package material

import (
	"maps"
	"slices"

	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Settings is what the options change in every material.
type Settings struct {
	Filter           scene.Filter // replaces that of every map, unless it is the default
	Compare          []scene.Filter
	Wrap             *[2]texture.Wrap
	DisplacementGain float32
	Traced           bool
}

// Set holds a scene's materials and their textures.
type Set struct {
	Textures *Textures

	ctx       *gpu.Context
	settings  Settings
	materials map[*scene.Material]*Material
	driven    map[*scene.Material][]string // the pointers of the properties that animations change
	ripmaps   map[ripmapKey]*vk.Image
	widened   map[*vk.Image]*vk.Image // by their originals

	unbound []*Material
	loose   bool           // a material or a texture may have lost its last user
	others  []*scene.Image // that were used outside materials when that was last seen to
}

// NewSet returns a set with no materials yet. It must be closed even after an error.
func NewSet(ctx *gpu.Context, up *gpu.Uploader) (*Set, error) {
	set := &Set{ctx: ctx, Textures: &Textures{ctx: ctx}, materials: map[*scene.Material]*Material{}, widened: map[*vk.Image]*vk.Image{}}
	return set, set.Textures.load(up)
}

// Memory returns the bytes of the textures, with their mips.
func (set *Set) Memory() int64 { return set.Textures.memory() + set.copiesMemory() }

// Close releases the textures. It does nothing to a nil set.
func (set *Set) Close() {
	if set != nil {
		set.dropCopies(nil)
		set.Textures.close()
	}
}

// copies lists the images that were made from textures, to suit their samplers.
func (set *Set) copies() []*vk.Image {
	return slices.AppendSeq(slices.Collect(maps.Values(set.ripmaps)), maps.Values(set.widened))
}

// bound returns the images that the current filters read.
func (set *Set) bound() map[*vk.Image]bool {
	read := map[*vk.Image]bool{}
	for _, m := range set.materials {
		for _, binding := range m.bindings {
			read[binding.volume] = true
			for _, view := range binding.maps {
				read[view.Image] = true
			}
		}
	}
	return read
}

func (set *Set) copiesMemory() (bytes int64) {
	read := set.bound()
	for _, image := range set.copies() {
		if read[image] {
			bytes += gpu.ImageBytes(image)
		}
	}
	return bytes
}

// dropCopies closes the copies but those in kept.
func (set *Set) dropCopies(kept map[*vk.Image]bool) {
	for _, image := range set.copies() {
		if !kept[image] {
			image.Close()
		}
	}
	maps.DeleteFunc(set.ripmaps, func(_ ripmapKey, image *vk.Image) bool { return !kept[image] })
	maps.DeleteFunc(set.widened, func(_, image *vk.Image) bool { return !kept[image] })
}
