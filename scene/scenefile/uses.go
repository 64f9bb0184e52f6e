package scenefile

import "github.com/multum/multum/scene"

// imageUse is a place that needs a flat image or a volume. Which one a file holds is known only once it is decoded.
type imageUse struct {
	at     value
	image  *scene.Image
	volume bool
}

func (r *reader) use(at value, image *scene.Image, volume bool) *scene.Image {
	if image != nil {
		r.imageUses = append(r.imageUses, imageUse{at, image, volume})
	}
	return image
}

func (r *reader) checkImageUses() {
	for _, use := range r.imageUses {
		image := use.image
		volume := image.Texture != nil && image.Texture.Depth > 0 || image.Procedural != nil && image.Procedural.Volume
		switch {
		case r.loader.Broken(image):
		case use.volume && !volume:
			use.at.fail("%s needs a 3D texture: a raw or 3D file, a pattern with volume = true, or texels with three sizes", use.at.key)
		case !use.volume && volume:
			use.at.fail("%s needs a flat texture: a 3D one goes in volume_map or light_volume", use.at.key)
		case image.Texture != nil && image.Texture.Cube:
			use.at.fail("%s needs a flat texture: a cube map goes in the environment", use.at.key)
		}
	}
}

// dropBrokenImages keeps a missing file a warning where its placeholder would not fit.
func (r *reader) dropBrokenImages() {
	s := r.scene
	if s.LightVolume != nil && r.loader.Broken(s.LightVolume.Image) {
		s.LightVolume = nil
	}
	if r.loader.Broken(s.Fog.Map.Image) {
		s.Fog.Map = scene.FogMap{}
	}
	whole := func(sheet *scene.Sheet) {
		if r.loader.Broken(sheet.Image) {
			*sheet = scene.Sheet{Image: sheet.Image}
		}
	}
	for _, emitter := range s.Emitters {
		whole(&emitter.Look.Sheet)
	}
	for _, batch := range s.Billboards {
		whole(&batch.Look.Sheet)
	}
	for _, layer := range s.Sprites {
		whole(&layer.Sheet)
	}
}
