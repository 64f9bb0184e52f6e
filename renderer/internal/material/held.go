package material

import (
	"cmp"
	"maps"
	"slices"

	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Held is one copy of an image on the GPU.
type Held struct {
	Source *scene.Image
	Image  *vk.Image
	Bytes  int64
}

// Held lists the copies. Of those of one image, the one that is most like a plain colour comes last.
func (t *Textures) Held() (all []Held) {
	normalMaps := map[*scene.Image]*scene.Image{} // a map of lost bumps counts as a copy of its normal map
	for normals, blank := range t.blanks {
		normalMaps[blank] = normals
	}
	rank := func(key textureKey) int {
		return 2*int(key.role) + int(gpu.BoolBit(key.bumps != nil)) + 8*int(gpu.BoolBit(normalMaps[key.image] != nil))
	}
	for _, key := range slices.SortedFunc(maps.Keys(t.images), func(a, b textureKey) int { return cmp.Or(rank(b)-rank(a), cmp.Compare(b.cutoff, a.cutoff)) }) {
		all = append(all, Held{cmp.Or(normalMaps[key.image], key.image), t.images[key], gpu.ImageBytes(t.images[key])})
	}
	return all
}
