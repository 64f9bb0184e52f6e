package material

import (
	"errors"
	"fmt"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/renderer/internal/gpu"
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

// shared returns one key for all uses of an image whose mips are not made for each.
func (key textureKey) shared() textureKey {
	if key.image.View != nil || key.image.External != nil {
		return textureKey{image: key.image}
	}
	return key
}

// Textures holds the scene's images on the GPU.
type Textures struct {
	ctx         *gpu.Context
	images      map[textureKey]*vk.Image
	blanks      map[*scene.Image]*scene.Image // for each normal map, see lostBumps
	objectSpace map[*scene.Image]bool         // normal maps whose blue may well be zero
	seen        map[*scene.Image]*Seen
	lent        map[textureKey]bool
	generator   *compute.Generator

	// White stand-ins, because a shader's every binding needs something.
	White, WhiteVolume *vk.Image
	Cameras            []CameraTexture
}

func (t *Textures) load(up *gpu.Uploader) (err error) {
	t.images, t.generator = map[textureKey]*vk.Image{}, compute.NewGenerator(t.ctx.Device)
	t.blanks, t.objectSpace = map[*scene.Image]*scene.Image{}, map[*scene.Image]bool{}
	t.seen, t.lent = map[*scene.Image]*Seen{}, map[textureKey]bool{}
	texel := &texture.Texture{Shape: texture.Shape{Width: 1, Height: 1}, Format: texture.RGBA8, Levels: [][]byte{{255, 255, 255, 255}}}
	if t.White, err = up.Commands(0).Upload("white", texel, 0); err != nil {
		return err
	}
	texel.Depth = 1
	t.WhiteVolume, err = up.Commands(0).Upload("white volume", texel, 0)
	return err
}

// get returns an image with its mips, making it on first use.
func (t *Textures) get(up *gpu.Uploader, key textureKey) (image *vk.Image, err error) {
	key = key.shared()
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
		if options.Normals, err = t.get(up, textureKey{image: key.bumps, role: roleNormal}); err != nil {
			return nil, err
		}
	}
	switch source := key.image; {
	case source.View != nil:
		image, err = t.addCameraTexture(source)
	case source.External != nil:
		image, err = t.borrow(source.External)
	case source.Procedural != nil:
		image, err = t.generate(up, *source.Procedural, options)
	default:
		texels := t.texelsFor(source, key.role)
		options.Tuning = gpu.TuningFor(texels.Shape)
		image, err = t.ctx.Mipper.Upload(up.Commands(len(texels.Levels[0])), source.Name, texels, options)
	}
	if err != nil {
		return nil, fmt.Errorf("texture %s: %w", key.image.Name, err)
	}
	if t.images[key] = image; t.seen[key.image] == nil {
		t.seen[key.image] = new(See(key.image))
	}
	return image, nil
}

// lend is get for a use outside materials. The texture lasts while [Set.Settle] is told of its image.
func (t *Textures) lend(up *gpu.Uploader, key textureKey) (*vk.Image, error) {
	t.lent[key.shared()] = true
	return t.get(up, key)
}

// borrow returns a program's own image.
func (t *Textures) borrow(external any) (*vk.Image, error) {
	image, _ := external.(*vk.Image)
	switch {
	case image == nil:
		return nil, fmt.Errorf("its external image must be a *vk.Image that is not nil, and is a %T", external)
	case image.Desc().Samples > 1:
		return nil, errors.New("its external image is multisampled: resolve it into another")
	case !t.ctx.Device.Supports(image.Desc().Format, vk.Filtered):
		return nil, fmt.Errorf("its external image is %v, which this device cannot filter", image.Desc().Format)
	}
	return image, nil
}

// isOwn reports whether the renderer made a key's texture.
func (t *Textures) isOwn(key textureKey) bool { return t.seen[key.image].fields.External == nil }

func (t *Textures) closeImage(key textureKey) {
	if t.isOwn(key) {
		t.images[key].Close()
	}
	delete(t.images, key)
	delete(t.lent, key)
}

func (t *Textures) generate(up *gpu.Uploader, pattern texture.Procedural, options compute.MipOptions) (*vk.Image, error) {
	cmd := up.Commands(0)
	image, err := t.generator.Record(cmd, pattern)
	if err == nil {
		options.Tuning = gpu.TuningFor(image.Desc().Shape)
		err = t.ctx.Mipper.Record(cmd, image, options)
	}
	if err != nil {
		image.Close()
		return nil, err
	}
	return image, nil
}

func (t *Textures) memory() (bytes int64) {
	for key, image := range t.images {
		if t.isOwn(key) {
			bytes += gpu.ImageBytes(image)
		}
	}
	return bytes
}

func (t *Textures) close() {
	for key := range t.images {
		t.closeImage(key)
	}
	t.White.Close()
	t.WhiteVolume.Close()
	if t.generator != nil {
		t.generator.Close()
	}
}

// Volume returns a three-dimensional image with its mips.
func (t *Textures) Volume(up *gpu.Uploader, source *scene.Image) (*vk.Image, error) {
	image, err := t.lend(up, textureKey{image: source})
	if err == nil && image.Desc().Shape.Depth == 0 {
		return nil, fmt.Errorf("texture %s is %v, and a volume is needed", source.Name, image.Desc().Shape)
	}
	return image, err
}

// Data returns a flat image of data with its mips.
func (t *Textures) Data(up *gpu.Uploader, source *scene.Image) (*vk.Image, error) {
	image, err := t.lend(up, textureKey{image: source, role: roleData})
	if err == nil && image.Desc().Shape.Planes() > 1 {
		return nil, fmt.Errorf("texture %s is %v, and a flat one is needed", source.Name, image.Desc().Shape)
	}
	return image, err
}

// Covered returns a colour image whose mips are weighted by its alpha.
func (t *Textures) Covered(up *gpu.Uploader, source *scene.Image) (*vk.Image, error) {
	return t.lend(up, textureKey{image: source, role: roleCoveredColor})
}

// CameraTexture is a texture that a camera in the scene is to draw in every frame.
type CameraTexture struct {
	Source *scene.CameraView
	Image  *vk.Image
}

func (t *Textures) addCameraTexture(source *scene.Image) (*vk.Image, error) {
	shape := texture.Shape{Width: source.View.Width, Height: source.View.Height}
	image, err := t.ctx.Device.NewImage(vk.ImageDesc{Label: source.Name, Shape: shape, Format: texture.RGBA16F, Levels: shape.FullChain(), Usage: vk.Target | vk.Storage})
	if err == nil {
		t.Cameras = append(t.Cameras, CameraTexture{Source: new(*source.View), Image: image})
	}
	return image, err
}
