package renderer

import (
	"fmt"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// role says what an image's values mean, and so how it is decoded and mipped.
type role int

const (
	roleColor        role = iota // sRGB, with an alpha that is not coverage
	roleCoveredColor             // sRGB, weighted by alpha
	roleData
	roleNormal
)

// textureKey is an image as one use needs it. Uses with equal keys share the GPU's copy.
type textureKey struct {
	image  *scene.Image
	role   role
	cutoff float32 // the alpha test whose coverage the levels keep

	// bumps is the normal map whose lost variance goes into this channel of the levels.
	bumps   *scene.Image
	channel scene.Channel
}

// textures holds the scene's images on the GPU.
type textures struct {
	images    map[textureKey]*vk.Image
	generator *compute.Generator

	// White stand-ins, because a shader's every binding needs something.
	white, whiteVolume *vk.Image
}

func (t *textures) load(r *Renderer, up *uploader) (err error) {
	t.images, t.generator = map[textureKey]*vk.Image{}, compute.NewGenerator(r.device)
	texel := &texture.Texture{Shape: texture.Shape{Width: 1, Height: 1}, Format: texture.RGBA8, Levels: [][]byte{{255, 255, 255, 255}}}
	if t.white, err = up.commands(0).Upload("white", texel, 0); err != nil {
		return err
	}
	texel.Depth = 1
	t.whiteVolume, err = up.commands(0).Upload("white volume", texel, 0)
	return err
}

// get returns an image with its mips, making it on first use.
func (t *textures) get(r *Renderer, up *uploader, key textureKey) (image *vk.Image, err error) {
	if key.image.View != nil {
		key = textureKey{image: key.image}
	}
	if image, ok := t.images[key]; ok {
		return image, nil
	}
	options := compute.MipOptions{Kind: compute.KindData, AlphaCutoff: key.cutoff, RoughnessChannel: int(key.channel)}
	switch key.role {
	case roleCoveredColor:
		options.Kind = compute.KindColor
	case roleNormal:
		options.Kind = compute.KindNormal
	}
	if key.bumps != nil {
		if options.Normals, err = t.get(r, up, textureKey{image: key.bumps, role: roleNormal}); err != nil {
			return nil, err
		}
	}
	switch source := key.image; {
	case source.View != nil:
		image, err = r.addCameraView(source)
	case source.Procedural != nil:
		image, err = t.generate(r, up, *source.Procedural, options)
	default:
		texels := source.Texture.WithSRGB(key.role == roleColor || key.role == roleCoveredColor)
		options.Tuning = tuningFor(texels.Shape)
		image, err = r.mipper.Upload(up.commands(len(texels.Levels[0])), source.Name, texels, options)
	}
	if err != nil {
		return nil, fmt.Errorf("texture %s: %w", key.image.Name, err)
	}
	t.images[key] = image
	return image, nil
}

// tuningFor leaves the fast kernels to large textures: on a CPU device they take
// as long to compile as they would save on twenty of 2048².
func tuningFor(shape texture.Shape) compute.MipTuning {
	if shape.Width*shape.Height > 2048*2048 {
		return compute.TuneForDevice
	}
	return compute.TuneForStartup
}

func (t *textures) generate(r *Renderer, up *uploader, pattern texture.Procedural, options compute.MipOptions) (*vk.Image, error) {
	cmd := up.commands(0)
	image, err := t.generator.Record(cmd, pattern)
	if err == nil {
		options.Tuning = tuningFor(image.Desc().Shape)
		err = r.mipper.Record(cmd, image, options)
	}
	if err != nil {
		image.Close()
		return nil, err
	}
	return image, nil
}

func (t *textures) memory() (bytes int64) {
	for _, image := range t.images {
		bytes += imageBytes(image)
	}
	return bytes
}

func imageBytes(image *vk.Image) (bytes int64) {
	desc := image.Desc()
	for level := range desc.Levels {
		bytes += int64(desc.Shape.Level(level).Bytes(desc.Format))
	}
	return bytes
}

func (t *textures) close() {
	for _, image := range t.images {
		image.Close()
	}
	t.white.Close()
	t.whiteVolume.Close()
	if t.generator != nil {
		t.generator.Close()
	}
}
