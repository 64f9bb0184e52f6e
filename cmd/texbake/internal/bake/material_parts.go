package bake

import (
	"math"
	"slices"
	"strings"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/channel"
	"github.com/multum/multum/internal/content/mapset"
	"github.com/multum/multum/internal/content/normalcode"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// materialPart is one file of a baked material.
type materialPart struct {
	name  string
	from  []scene.Map       // those that are present
	holds map[string]string // the channels of each of the manifest's roles
	make  func(materialTile, *Recipe) (*texture.Texture, error)
}

func (p materialPart) sources() string {
	var names []string
	for _, from := range p.from {
		if !slices.Contains(names, from.Image.Name) {
			names = append(names, from.Image.Name)
		}
	}
	return strings.Join(names, " + ")
}

// partsOf returns the files that a material has something for.
func partsOf(m *scene.Material) (parts []materialPart) {
	type content struct {
		role, channels string
		from           []scene.Map
	}
	add := func(name string, build func(materialTile, *Recipe) (*texture.Texture, error), contents ...content) {
		part := materialPart{name: name, make: build, holds: map[string]string{}}
		for _, c := range contents {
			if present := slices.DeleteFunc(c.from, func(from scene.Map) bool { return from.Image == nil }); len(present) > 0 {
				part.from, part.holds[c.role] = append(part.from, present...), c.channels
			}
		}
		if len(part.from) > 0 {
			parts = append(parts, part)
		}
	}
	of := func(role, channels string, from ...scene.Map) content { return content{role, channels, from} }
	opacity, height := of(mapset.Opacity, "a"), mapset.Height
	if m.Alpha != scene.AlphaOpaque {
		opacity.from = []scene.Map{m.BaseColorMap, m.OpacityMap}
	}
	if m.Bump {
		height = mapset.Bump
	}
	add("color", materialTile.color, of(mapset.BaseColor, "rgb", m.BaseColorMap, m.SpecularColorMap, m.OpacityMap), opacity)
	add("normal", materialTile.normal, of(mapset.Normal, "rg", m.NormalMap))
	add("orm", materialTile.orm, of(mapset.Occlusion, "r", m.OcclusionMap), of(mapset.Roughness, "g", m.RoughnessMap),
		of(mapset.Metallic, "b", m.MetallicMap, m.SpecularColorMap))
	add("height", materialTile.height, of(height, "r", m.HeightMap))
	add("emissive", materialTile.emissive, of(mapset.Emissive, "rgb", m.EmissiveMap))
	return parts
}

// materialTile is a material within one UDIM tile, or all of it if the tile is 0.
type materialTile struct {
	oven *Oven
	*scene.Material
	tile int
	Settings
	warn func(message string)
}

// texels returns a map's texture as some kind, or nil if there is none in this tile.
func (m materialTile) texels(from scene.Map, kind compute.Kind) *texture.Texture {
	image := from.Image
	if image != nil && image.UDIM != nil {
		image = image.UDIM.Tiles[m.tile]
	}
	if image == nil {
		return nil
	}
	return asKind(image.Texture, kind, kind == compute.KindColor, func(message string) { m.warn(image.Name + ": " + message) })
}

// alike returns pictures at one size. If all are nil, one more follows, so that a blank tile has a size.
func (m materialTile) alike(pictures ...*texture.Texture) ([]*texture.Texture, error) {
	if !slices.ContainsFunc(pictures, func(t *texture.Texture) bool { return t != nil }) {
		blank, err := texture.New(texture.Shape{Width: 4, Height: 4}, texture.R8, 1)
		return append(pictures, blank), err
	}
	return m.oven.atLargest(m.Mips.Wrap, pictures...)
}

// orElse gives a picture that is absent some value.
func orElse(picture *texture.Texture, value, absent geom.Vec4) geom.Vec4 {
	if picture == nil {
		return absent
	}
	return value
}

var white = geom.Vec4{1, 1, 1, 1}

func (m materialTile) color(recipe *Recipe) (*texture.Texture, error) {
	p, err := m.alike(m.texels(m.BaseColorMap, compute.KindColor), m.texels(m.SpecularColorMap, compute.KindColor), m.texels(m.OpacityMap, compute.KindData))
	if err != nil {
		return nil, err
	}
	t := combined(texture.RGBA8SRGB, false, func(from []geom.Vec4) geom.Vec4 {
		color := orElse(p[0], from[0], white)
		if p[1] != nil {
			base, _ := toMetallic(color.Vec3(), from[1].Vec3())
			color = base.Vec4(color[3])
		}
		color[3] *= orElse(p[2], from[2], white)[m.OpacityMap.Channel]
		return color
	}, p...)
	if recipe.Mips.Kind = compute.KindColor; m.Alpha == scene.AlphaMask {
		recipe.Mips.AlphaCutoff = m.AlphaCutoff
	} else if channel.IsTransparent(t) {
		recipe.Mips.Kind = compute.KindData // its alpha holds something else
	}
	return t, nil
}

// toMetallic returns the base colour and metalness that reflect as much light as a diffuse and a specular colour do.
// Metalness m solves specular = 0.04 (1 - m) + base m, where diffuse (1 - specular) = 0.96 base (1 - m), for their luminances.
func toMetallic(diffuse, specular geom.Vec3) (base geom.Vec3, metallic float32) {
	const dielectric = 0.04
	scattered := diffuse.Scale(1 - max(specular[0], specular[1], specular[2]))
	if reflected := channel.Luminance(specular); reflected > dielectric {
		b, c := channel.Luminance(scattered)/(1-dielectric)+reflected-2*dielectric, dielectric-reflected
		metallic = min((float32(math.Sqrt(float64(b*b-4*dielectric*c)))-b)/(2*dielectric), 1)
	}
	coat := dielectric * (1 - metallic)
	return scattered.Add(specular).Sub(geom.Vec3{coat, coat, coat}).Scale(1 / (1 - coat)), metallic
}

func (m materialTile) normal(recipe *Recipe) (*texture.Texture, error) {
	p, err := m.alike(m.texels(m.NormalMap, compute.KindNormal))
	if err != nil {
		return nil, err
	}
	if recipe.Mips.Kind = compute.KindNormal; p[0] != nil {
		p[0] = normalcode.ForViewing(p[0]).Decode(p[0])
	}
	return combined(plainFormat(4, p...), false, func(from []geom.Vec4) geom.Vec4 {
		n := orElse(p[0], from[0], geom.Vec4{0.5, 0.5, 1})
		if n[3] = 1; m.NormalSpace == scene.NormalTangentDX {
			n[1] = 1 - n[1]
		}
		return n
	}, p...), nil
}

func (m materialTile) orm(recipe *Recipe) (_ *texture.Texture, err error) {
	data := func(from scene.Map) *texture.Texture { return m.texels(from, compute.KindData) }
	p := []*texture.Texture{data(m.OcclusionMap), data(m.RoughnessMap), data(m.MetallicMap), m.texels(m.SpecularColorMap, compute.KindColor), nil}
	if p[3] != nil {
		p[4] = m.texels(m.BaseColorMap, compute.KindColor)
	}
	if p, err = m.alike(p...); err != nil {
		return nil, err
	}
	if recipe.Mips.Kind, recipe.Mips.RoughnessChannel = compute.KindData, 1; p[1] != nil {
		recipe.Bumps = m.texels(m.NormalMap, compute.KindNormal)
	}
	if recipe.Compression.Format == compress.FormatAuto {
		recipe.Compression.Format = "bc7" // even where the three happen to be equal
	}
	return combined(texture.RGBA8, false, func(from []geom.Vec4) geom.Vec4 {
		v := geom.Vec4{orElse(p[0], from[0], white)[m.OcclusionMap.Channel], orElse(p[1], from[1], white)[m.RoughnessMap.Channel], from[2][m.MetallicMap.Channel], 1}
		if p[3] != nil {
			_, v[2] = toMetallic(orElse(p[4], from[4], white).Vec3(), from[3].Vec3())
		}
		return v
	}, p...), nil
}

func (m materialTile) height(recipe *Recipe) (*texture.Texture, error) {
	p, err := m.alike(m.texels(m.HeightMap, compute.KindData))
	if err != nil {
		return nil, err
	}
	recipe.Mips.Kind = compute.KindData
	return combined(plainFormat(1, p...), true, func(from []geom.Vec4) geom.Vec4 {
		return geom.Vec4{orElse(p[0], from[0], geom.Vec4{0.5, 0.5, 0.5, 0.5})[m.HeightMap.Channel]}
	}, p...), nil
}

func (m materialTile) emissive(recipe *Recipe) (*texture.Texture, error) {
	p, err := m.alike(m.texels(m.EmissiveMap, compute.KindColor))
	if err != nil {
		return nil, err
	}
	format := texture.RGBA8SRGB
	if recipe.Mips.Kind = compute.KindColor; p[0] != nil && p[0].Format.IsFloat() {
		format = texture.RGBA16F
	}
	return combined(format, false, func(from []geom.Vec4) geom.Vec4 { return from[0].Vec3().Vec4(1) }, p...), nil
}
