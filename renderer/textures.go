package renderer

import (
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Texture is one of a scene's images as the device holds it.
type Texture struct {
	// Image has its size, format and mips. It belongs to the renderer, and is valid until that is updated or closed.
	Image  *vk.Image
	Memory int64 // bytes, with mips, and with a further copy for each use that needs other mips
}

// Textures returns the images that the scene's materials and effects have put on the device. A UDIM has one for each tile.
func (r *Renderer) Textures() map[*scene.Image]Texture {
	all := map[*scene.Image]Texture{}
	if r.state != loaded {
		return all
	}
	for _, held := range r.materials.Textures.Held() {
		all[held.Source] = Texture{held.Image, all[held.Source].Memory + held.Bytes}
	}
	return all
}
