package material

import (
	"maps"
	"slices"

	"github.com/multum/multum/internal/base/snapshot"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// Seen is an image as it was when it was loaded, but for its texels.
type Seen struct {
	image   *scene.Image
	fields  scene.Image
	texels  texture.Texture
	pattern texture.Procedural
	view    scene.CameraView
}

// See remembers an image, which may be nil.
func See(image *scene.Image) (s Seen) {
	if s.image = image; image == nil {
		return s
	}
	if s.fields = *image; image.Texture != nil {
		s.texels = *image.Texture
	}
	if image.Procedural != nil {
		s.pattern = *image.Procedural
	}
	if image.View != nil {
		s.view = *image.View
	}
	return s
}

// Changed reports whether the image is no longer as it was.
func (s *Seen) Changed() bool {
	image := s.image
	return image != nil && (!snapshot.Same(image, &s.fields) || image.Texture != nil && !snapshot.Same(image.Texture, &s.texels) ||
		image.Procedural != nil && !snapshot.Same(image.Procedural, &s.pattern) || image.View != nil && *image.View != s.view)
}

// Changed returns the images whose source has been replaced.
func (t *Textures) Changed() (images []*scene.Image) {
	for image, seen := range t.seen {
		if seen.Changed() {
			images = append(images, image)
		}
	}
	return images
}

// drop closes the textures whose keys are unwanted.
func (t *Textures) drop(unwanted func(textureKey) bool) {
	seen := map[*scene.Image]*Seen{}
	for key, image := range t.images {
		if !unwanted(key) {
			seen[key.image] = t.seen[key.image]
			continue
		}
		t.Cameras = slices.DeleteFunc(t.Cameras, func(c CameraTexture) bool { return c.Image == image })
		t.closeImage(key)
	}
	t.seen = seen
	maps.DeleteFunc(t.blanks, func(_, blank *scene.Image) bool { return seen[blank] == nil })
	maps.DeleteFunc(t.objectSpace, func(image *scene.Image, _ bool) bool { return seen[image] == nil })
}

// Update reads materials and images again, all of which are valid. Those that the set lacks are passed over.
// What was made of the images is closed, so their other users must ask for them again. [Set.Settle] must follow.
func (set *Set) Update(up *gpu.Uploader, materials []*scene.Material, images []*scene.Image) error {
	stale := map[*Material]bool{}
	for _, source := range materials {
		if m := set.materials[source]; m != nil {
			m.keep(source)
			stale[m] = true
		}
	}
	if len(images) > 0 {
		outdated := func(key textureKey) bool {
			return slices.Contains(images, key.image) || slices.Contains(images, key.bumps)
		}
		set.Textures.drop(outdated)
		for _, m := range set.materials {
			if slices.Contains(images, m.rest.VolumeMap.Image) || slices.ContainsFunc(m.maps, func(b Map) bool { return outdated(b.key) }) {
				stale[m], m.bindings = true, nil
			}
		}
		set.dropCopies(set.bound())
	}
	for m := range stale {
		before, volume := m.maps, m.volume
		if err := set.load(up, m); err != nil {
			return err
		}
		set.loose = set.loose || len(images) > 0 || volume != m.volume || !slices.EqualFunc(before, m.maps, func(a, b Map) bool { return a.key == b.key && a.Sampler == b.Sampler })
	}
	return nil
}

// Release undoes one [Set.Get]. It does nothing to a nil material.
func (set *Set) Release(m *Material) {
	if m != nil {
		m.users--
		set.loose = set.loose || m.users == 0
	}
}

// Settle binds the materials that are new or changed, and closes what nothing uses any more.
// Others lists the images that are used outside materials.
func (set *Set) Settle(up *gpu.Uploader, others []*scene.Image) error {
	for _, m := range set.unbound {
		if m.users > 0 && m.bindings == nil {
			if err := set.bind(up.Commands(0), m); err != nil {
				return err
			}
		}
	}
	if set.unbound = nil; !set.loose && slices.Equal(others, set.others) {
		return nil
	}
	set.loose, set.others = false, others
	maps.DeleteFunc(set.materials, func(_ *scene.Material, m *Material) bool { return m.users == 0 })
	used := set.bound()
	for _, m := range set.materials {
		used[m.volume] = true
		for _, b := range m.maps {
			used[b.Texels] = true
		}
	}
	set.Textures.drop(func(key textureKey) bool {
		return !used[set.Textures.images[key]] && (!set.Textures.lent[key] || !slices.Contains(others, key.image))
	})
	set.dropCopies(used)
	return nil
}
