package filterbench

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/internal/content/channel"
	"github.com/multum/multum/internal/content/normalcode"
	"github.com/multum/multum/internal/content/slots"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// BlockSets lists the ways to compress a scene, each named for the format of its colour.
var BlockSets = map[compress.Format]texture.Format{"bc7": texture.BC7, "bc1": texture.BC1, "astc": texture.ASTC4x4}

// use is what a scene's materials need of an image's mips.
type use struct {
	mips        compute.MipOptions
	bumps       *scene.Image // the normal map that roughens them
	objectSpace bool         // it is a normal map that needs its blue
	mixed       bool         // it is both colour and data, which no one set of blocks can be
}

// compressibleImages returns the images of a scene's materials that are not in blocks already.
func compressibleImages(s *scene.Scene) map[*scene.Image]use {
	uses := map[*scene.Image]use{}
	for _, m := range slots.Materials(s) {
		for _, slot := range slots.Maps(m) {
			images := []*scene.Image{slot.Map.Image}
			if images[0] != nil && images[0].UDIM != nil {
				images = slices.Collect(maps.Values(images[0].UDIM.Tiles))
			}
			for _, image := range images {
				if image == nil || image.View != nil || image.Texture != nil && image.Texture.Format.IsCompressed() {
					continue
				}
				u, seen := uses[image]
				u.mixed = u.mixed || seen && u.mips.Kind != compress.KindOf(slot.Role)
				u.mips.Kind = compress.KindOf(slot.Role)
				switch {
				case slot.Map == &m.BaseColorMap && m.Alpha == scene.AlphaMask && m.AlphaCutoff < m.BaseColor[3]:
					u.mips.AlphaCutoff = max(0, m.AlphaCutoff/m.BaseColor[3])
				case slot.Map == &m.RoughnessMap && m.Roughness*m.NormalScale != 0 && image == slot.Map.Image && m.NormalMap.UVSet == slot.Map.UVSet && m.NormalMap.Transform == slot.Map.Transform:
					u.bumps, u.mips.RoughnessChannel = m.NormalMap.Image, int(slot.Map.Channel)
					gain := m.NormalScale / (m.Roughness * m.Roughness)
					u.mips.BumpGain = gain * gain
				case slot.Map == &m.NormalMap:
					u.objectSpace = m.NormalSpace != scene.NormalTangent
				}
				uses[image] = u
			}
		}
	}
	maps.DeleteFunc(uses, func(_ *scene.Image, u use) bool { return u.mixed })
	return uses
}

// swap holds other contents for a scene's images. Exchanging them twice leaves the scene as it was.
type swap map[*scene.Image]scene.Image

func (s swap) exchange() {
	for image, other := range s {
		s[image], *image = *image, other
	}
}

// baker makes the blocks of a scene's images, with mips, as texbake would.
type baker struct {
	device    *vk.Device
	generator *compute.Generator
	mipper    *compute.Mipper
	encoder   *compute.Encoder
}

// bake returns the scene's images in each set of formats.
func bake(ctx context.Context, device *vk.Device, uses map[*scene.Image]use, sets []compress.Format, step func()) (map[compress.Format]swap, error) {
	b := baker{device, compute.NewGenerator(device), compute.NewMipper(device), compute.NewEncoder(device)}
	defer b.generator.Close()
	defer b.mipper.Close()
	defer b.encoder.Close()
	swaps := map[compress.Format]swap{}
	for _, set := range sets {
		swaps[set] = swap{}
	}
	for image, u := range uses {
		if err := b.bakeImage(ctx, image, u, swaps); err != nil {
			return nil, fmt.Errorf("texture %s: %w", image.Name, err)
		}
		step()
	}
	return swaps, nil
}

func (b baker) bakeImage(ctx context.Context, image *scene.Image, u use, swaps map[compress.Format]swap) (err error) {
	if u.bumps != nil && u.bumps.View == nil {
		if _, u.mips.Normals, err = b.upload(u.bumps, use{mips: compute.MipOptions{Kind: compute.KindNormal}}); err != nil {
			return err
		}
		defer u.mips.Normals.Close()
	}
	texels, chain, err := b.upload(image, u)
	if err != nil {
		return err
	}
	defer chain.Close()
	made := map[compress.Format]compress.Result{} // sets share the formats of normals and the like
	for set, other := range swaps {
		format := formatIn(set, texels, u)
		if made[format].Texture == nil {
			if made[format], err = (compress.Options{Format: format}).Compress(ctx, b.device, b.encoder, chain.All(), texels, u.mips); err != nil {
				return err
			}
		}
		other[image] = scene.Image{Name: image.Name, Texture: made[format].Texture, Tagged: true}
	}
	return nil
}

// upload returns an image's texels as the renderer reads them, and their mips.
func (b baker) upload(image *scene.Image, u use) (texels *texture.Texture, chain *vk.Image, err error) {
	switch texels = image.Texture; {
	case image.Procedural != nil:
		if texels, err = b.generator.Build(*image.Procedural); err != nil {
			return nil, nil, err
		}
		texels.Levels = texels.Levels[:1]
	case u.mips.Kind == compute.KindData || u.objectSpace:
		texels = texels.WithSRGB(false)
	case u.mips.Kind == compute.KindNormal:
		texels = normalcode.Standard(texels)
	case image.Tagged:
		texels = texels.AsColor(func(string) {}) // the renderer has warned already
	default:
		texels = texels.WithSRGB(true)
	}
	err = b.device.Run(func(cmd *vk.Commands) (err error) {
		chain, err = b.mipper.Upload(cmd, image.Name, texels, u.mips)
		return err
	})
	if err != nil {
		chain.Close()
	}
	return texels, chain, err
}

// formatIn returns the format of a texture in a set. Normals, single channels and HDR keep the BC formats that are made for them.
func formatIn(set compress.Format, t *texture.Texture, u use) compress.Format {
	suitable := compress.Suitable(t, u.mips.Kind)
	switch {
	case set == "astc" && slices.Contains(suitable, set):
		return set
	case u.objectSpace:
		return "bc7"
	case set == "bc1" && suitable[0] == "bc7" && channel.IsTransparent(t) && u.mips.AlphaCutoff == 0:
		return "bc3"
	case set == "bc1" && suitable[0] == "bc7":
		return set
	}
	return compress.FormatAuto
}
