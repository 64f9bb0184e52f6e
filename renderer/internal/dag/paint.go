package dag

import (
	"cmp"
	"fmt"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// paint is as much of a material as a voxel keeps.
type paint struct {
	*scene.Material
	cutoff float32 // under which alpha leaves a hole; 0 for none

	color, opacity, roughness, metallic, emissive, height, volume paintMap
	layers                                                        []paintMap
}

func (p *paint) glow() float32 { return max(p.Emissive[0], p.Emissive[1], p.Emissive[2]) }

func product(a, b geom.Vec4) geom.Vec4 {
	return geom.Vec4{a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]}
}

// baseColor is baseColorAt in material.glsl.
func (p *paint) baseColor(at *site, tint geom.Vec4) geom.Vec4 {
	color := product(product(p.BaseColor, tint), p.color.read(at))
	color[3] *= p.opacity.value(at)
	if p.volume.picture != nil {
		color = product(color, p.volume.carve(at.local))
	}
	for i := range p.layers {
		switch layer := p.layers[i].read(at); p.Layers[i].Combine {
		case scene.CombineReplace:
			color = layer
		case scene.CombineBlend:
			color = color.Vec3().Lerp(layer.Vec3(), layer[3]).Vec4(color[3])
		case scene.CombineAdd:
			color = color.Vec3().Add(layer.Vec3().Scale(layer[3])).Vec4(color[3])
		default:
			color = product(color, layer)
		}
	}
	return color
}

// paintMap is a map with its texels. Without them it is white.
type paintMap struct {
	*picture
	source *scene.Map
	u, v   geom.Vec3 // take (u, v, 1) to the map's coordinates
	texels float32   // in a unit of UV, about
	blocky bool
}

func (m *paintMap) transform(uv geom.Vec2) (u, v float32) {
	return m.u[0]*uv[0] + m.u[1]*uv[1] + m.u[2], m.v[0]*uv[0] + m.v[1]*uv[1] + m.v[2]
}

func (m *paintMap) read(at *site) geom.Vec4 {
	if m.picture == nil {
		return geom.Vec4{1, 1, 1, 1}
	}
	u, v := m.transform(at.uvs[m.source.UVSet])
	return m.sample(&m.source.Sampler, u, v, at.footprint[m.source.UVSet]*m.texels, m.blocky)
}

func (m *paintMap) value(at *site) float32 {
	if m.picture == nil {
		return 1
	}
	return m.read(at)[m.source.Channel]
}

// carve reads the nearest texel of a volume.
func (m *paintMap) carve(local geom.Vec3) geom.Vec4 {
	t, wrap := m.exact, m.source.Sampler.Wrap
	u, v := m.transform(geom.Vec2{local[0], local[1]})
	index := func(at float32, size int, wrap texture.Wrap) int {
		return max(wrapped(int(math.Floor(float64(at*float32(size)))), size, wrap), 0)
	}
	depth := local[2] * cmp.Or(m.source.Transform.Scale, geom.Vec2{1, 1})[0]
	return t.At(0, index(depth, t.Planes(), wrap[0]), index(u, t.Width, wrap[0]), index(v, t.Height, wrap[1]))
}

// use is how an image's values are taken.
type use struct {
	color   bool
	covered bool // its alpha weights its mips
	exact   bool // it keeps all its bits, and has no mips
}

type pictureKey struct {
	image *scene.Image
	use   use
}

// paints makes each paint and each picture once.
type paints struct {
	Images
	made     map[*scene.Material]*paint
	pictures map[pictureKey]*picture
	err      error
}

func newPaints(images Images) *paints {
	return &paints{Images: images, made: map[*scene.Material]*paint{}, pictures: map[pictureKey]*picture{}}
}

// of takes nil for the default material.
func (ps *paints) of(material *scene.Material) (*paint, error) {
	if p := ps.made[material]; p != nil {
		return p, nil
	}
	m := cmp.Or(material, scene.NewMaterial())
	p := &paint{Material: m, cutoff: map[scene.AlphaMode]float32{scene.AlphaMask: m.AlphaCutoff, scene.AlphaBlend: 0.5, scene.AlphaAdditive: 0.5}[m.Alpha]}
	p.color, p.opacity = ps.load(&m.BaseColorMap, use{color: true, covered: p.cutoff > 0}), ps.load(&m.OpacityMap, use{})
	p.roughness, p.metallic = ps.load(&m.RoughnessMap, use{}), ps.load(&m.MetallicMap, use{})
	p.emissive, p.volume = ps.load(&m.EmissiveMap, use{color: true}), ps.load(&m.VolumeMap, use{color: true, exact: true})
	if m.Displacement != 0 && !m.Bump {
		p.height = ps.load(&m.HeightMap, use{exact: true})
	}
	for i := range m.Layers {
		p.layers = append(p.layers, ps.load(&m.Layers[i].Map, use{color: true, covered: true}))
	}
	if m.SphereMap.Image != nil {
		ps.Warnf("voxels do not show a sphere map")
	}
	ps.made[material] = p
	return p, ps.err
}

func (ps *paints) load(m *scene.Map, u use) paintMap {
	switch {
	case m.Image == nil || ps.err != nil:
		return paintMap{}
	case m.Image.View != nil:
		ps.Warnf("voxels do not show what a camera draws")
		return paintMap{}
	}
	key := pictureKey{m.Image, u}
	if ps.pictures[key] == nil {
		texels, err := ps.texels(m.Image, u)
		if err == nil {
			ps.pictures[key], err = newPicture(texels, u)
		}
		if err != nil {
			ps.err = fmt.Errorf("texture %s: %w", m.Image.Name, err)
			return paintMap{}
		}
	}
	picture, scale, offset := ps.pictures[key], cmp.Or(m.Transform.Scale, geom.Vec2{1, 1}), m.Transform.Offset
	sin, cos := math.Sincos(float64(m.Transform.Rotation))
	nearest := m.Sampler.Filter == scene.FilterNearest || m.Sampler.Filter == scene.FilterNearestMip || m.Sampler.Filter == scene.FilterNearestMipLinear
	return paintMap{
		picture: picture, source: m, blocky: m.Sampler.Magnify == scene.MagnifyNearest || m.Sampler.Magnify == scene.MagnifyByFilter && nearest,
		u: geom.Vec3{float32(cos) * scale[0], float32(sin) * scale[1], offset[0]}, v: geom.Vec3{-float32(sin) * scale[0], float32(cos) * scale[1], offset[1]},
		texels: float32(math.Sqrt(math.Abs(float64(scale[0]*scale[1]) * float64(picture.finest.width*picture.finest.height)))),
	}
}

func (ps *paints) texels(image *scene.Image, u use) (texels *texture.Texture, err error) {
	if image.Procedural != nil {
		return ps.Generate(*image.Procedural)
	}
	switch texels = image.Texture; {
	case !u.color:
		texels = texels.WithSRGB(false)
	case !u.covered:
		texels = texels.IgnoringAlpha()
	}
	if u.color && image.Tagged {
		texels = texels.AsColor(func(message string) { ps.Warnf("texture %s: %s", image.Name, message) })
	} else if u.color {
		texels = texels.WithSRGB(true)
	}
	return texels.Decompress()
}
