package renderer

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// material is a scene's material with its images on the GPU.
type material struct {
	source   scene.Material
	order    int // of first use, so that draws sort the same way in every run
	maps     []boundMap
	volume   *vk.Image
	bindings map[scene.Filter]*materialBinding // for each filter that the options put in the picture
}

// boundMap is one of a material's flat maps.
type boundMap struct {
	scene.Map
	constant string // its name in material_data.glsl
	key      textureKey
	image    *vk.Image
}

var defaultMaterial = scene.NewMaterial()

func (r *Renderer) material(up *uploader, source *scene.Material) (m *material, err error) {
	source = cmp.Or(source, defaultMaterial)
	if m, ok := r.materials[source]; ok {
		return m, nil
	}
	m = &material{source: *source, order: len(r.materials), volume: r.textures.whiteVolume}
	if source.Alpha == scene.AlphaMask && source.AlphaCutoff <= 0 {
		m.source.Alpha = scene.AlphaOpaque // nothing is cut, so the colour under zero alpha shows
	}
	m.makeRoomForBumps()
	m.maps = m.listMaps()
	for i := range m.maps {
		bound := &m.maps[i]
		if bound.image, err = r.textures.get(r, up, bound.key); err != nil {
			return nil, err
		}
		if shape := bound.image.Desc().Shape; shape.Depth > 0 {
			return nil, fmt.Errorf("texture %s is %v, and only a material's volume map takes a volume", bound.Image.Name, shape)
		}
	}
	if image := source.VolumeMap.Image; image != nil {
		if m.volume, err = r.volume(up, image); err != nil {
			return nil, err
		}
	}
	r.materials[source] = m
	return m, nil
}

func (r *Renderer) volume(up *uploader, source *scene.Image) (*vk.Image, error) {
	image, err := r.textures.get(r, up, textureKey{image: source})
	if err == nil && image.Desc().Shape.Depth == 0 {
		return nil, fmt.Errorf("texture %s is %v, and a volume is needed", source.Name, image.Desc().Shape)
	}
	return image, err
}

// flatTexels returns an image's texels if a mip chain can be made for them here.
func flatTexels(image *scene.Image) *texture.Texture {
	if image == nil || image.Texture == nil || image.Texture.Format.IsCompressed() || image.Texture.Planes() > 1 {
		return nil
	}
	return image.Texture
}

// makeRoomForBumps gives a glossy, normal-mapped material with no roughness map a
// constant one, whose levels can then take the normals' lost variance.
func (m *material) makeRoomForBumps() {
	s := &m.source
	const lowest, highest = 0.02, 0.9 // eight bits cannot hold less; bumps hardly show on more
	normals := flatTexels(s.NormalMap.Image)
	if normals == nil || s.RoughnessMap.Image != nil || s.Unlit || s.Roughness > highest || s.NormalScale < 0.5 {
		return
	}
	code := max(1, int(max(s.Roughness, lowest)*255+0.5))
	constant := &texture.Texture{Shape: normals.Shape, Format: texture.R8, Levels: [][]byte{slices.Repeat([]byte{byte(code)}, normals.Width*normals.Height)}}
	s.RoughnessMap = s.NormalMap
	s.RoughnessMap.Image, s.RoughnessMap.Channel = &scene.Image{Name: s.Name + " roughness", Texture: constant}, scene.Red
	s.Roughness = max(s.Roughness, lowest) * 255 / float32(code)
}

func (m *material) listMaps() (maps []boundMap) {
	s := &m.source
	add := func(constant string, source scene.Map, r role) {
		if source.Image == nil {
			return
		}
		key := textureKey{image: source.Image, role: r}
		if r == roleData && source.Image == s.RoughnessMap.Image && m.foldsBumps() {
			key.bumps, key.channel = s.NormalMap.Image, s.RoughnessMap.Channel
		}
		if r == roleCoveredColor && constant == "baseColorMap" && s.Alpha == scene.AlphaMask && s.OpacityMap.Image == nil && s.AlphaCutoff < s.BaseColor[3] {
			key.cutoff = max(0, s.AlphaCutoff/s.BaseColor[3])
		}
		maps = append(maps, boundMap{Map: source, constant: constant, key: key})
	}
	if s.Alpha == scene.AlphaOpaque {
		add("baseColorMap", s.BaseColorMap, roleColor)
	} else {
		add("baseColorMap", s.BaseColorMap, roleCoveredColor)
		add("opacityMap", s.OpacityMap, roleData)
	}
	add("normalMap", s.NormalMap, roleNormal)
	add("roughnessMap", s.RoughnessMap, roleData)
	add("metallicMap", s.MetallicMap, roleData)
	add("occlusionMap", s.OcclusionMap, roleData)
	add("heightMap", s.HeightMap, roleData)
	add("emissiveMap", s.EmissiveMap, roleColor)
	add("specularMap", s.SpecularMap, roleData)
	add("specularColorMap", s.SpecularColorMap, roleColor)
	add("clearcoatMap", s.ClearcoatMap, roleData)
	add("clearcoatRoughnessMap", s.ClearcoatRoughnessMap, roleData)
	add("clearcoatNormalMap", s.ClearcoatNormalMap, roleNormal)
	add("transmissionMap", s.TransmissionMap, roleData)
	add("sphereMap", s.SphereMap, roleColor)
	add("lightMap", s.LightMap, roleColor)
	for i, layer := range s.Layers {
		add(fmt.Sprintf("layerMap%d", i), layer.Map, roleCoveredColor)
	}
	return maps
}

// foldsBumps reports whether the roughness map lies on the surface as the normal map does, so that its levels can take the bumps.
func (m *material) foldsBumps() bool {
	normals, roughness := m.source.NormalMap, m.source.RoughnessMap
	usable := func(image *scene.Image) bool {
		return flatTexels(image) != nil || image != nil && image.Procedural != nil
	}
	return usable(normals.Image) && usable(roughness.Image) && normals.UVSet == roughness.UVSet &&
		normals.Transform == roughness.Transform && m.source.NormalScale >= 0.5
}

// find returns the map with a name from material_data.glsl, or nil.
func (m *material) find(constant string) *boundMap {
	if i := slices.IndexFunc(m.maps, func(b boundMap) bool { return b.constant == constant }); i >= 0 {
		return &m.maps[i]
	}
	return nil
}

// blended reports whether what is behind shows through.
func (m *material) blended() bool {
	s := &m.source
	allMetal := s.Metallic >= 1 && s.MetallicMap.Image == nil
	return s.Alpha == scene.AlphaBlend || s.Alpha == scene.AlphaAdditive || s.Transmission > 0 && !allMetal
}

// reach returns how far displacement can move a vertex, in world units.
func (m *material) reach(gain float32) float32 {
	if m.source.HeightMap.Image == nil || m.source.Bump {
		return 0
	}
	return abs(m.source.Displacement*gain) / 2
}

func abs(v float32) float32 { return max(v, -v) }

func orOnes(v geom.Vec2) geom.Vec2 { return cmp.Or(v, geom.Vec2{1, 1}) }
