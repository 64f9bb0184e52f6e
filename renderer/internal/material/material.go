package material

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/slots"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Material is a scene's material with its images on the GPU.
type Material struct {
	Source   scene.Material
	maps     []Map
	volume   *vk.Image
	bindings map[scene.Filter]*Binding // for each filter that the options put in the picture

	original *scene.Material
	rest     scene.Material  // the original as it was last read
	shown    *scene.Material // the state that is bound: rest, or an animation's
	users    int
}

// Map is one of a material's flat maps.
type Map struct {
	scene.Map
	constant string // its name in material_data.glsl
	key      textureKey
	Texels   *vk.Image
}

var defaultMaterial = scene.NewMaterial()

// Get returns the GPU's form of a material, making it on first use. Nil stands for the default material.
// It lasts until each Get has had its [Set.Release].
func (set *Set) Get(up *gpu.Uploader, source *scene.Material) (*Material, error) {
	source = cmp.Or(source, defaultMaterial)
	m := set.materials[source]
	if m == nil {
		m = &Material{}
		m.keep(source)
		if err := set.load(up, m); err != nil {
			return nil, err
		}
		set.materials[source] = m
	}
	m.users++
	return m, nil
}

func (m *Material) keep(original *scene.Material) {
	m.original, m.rest = original, *original
	m.rest.Layers = slices.Clone(original.Layers)
}

// load gives a material its textures, and leaves it to be bound.
func (set *Set) load(up *gpu.Uploader, m *Material) (err error) {
	source := &m.rest
	m.Source, m.volume, m.bindings, m.shown = set.sourceAt(m.original, source), set.Textures.WhiteVolume, nil, source
	set.unbound = append(set.unbound, m)
	if source.NormalSpace == scene.NormalObject {
		set.Textures.objectSpace[source.NormalMap.Image] = true
	}
	m.maps = m.listMaps()
	if m.needsBumpsMap() {
		bumps := Map{Map: source.NormalMap, constant: lostBumpsName}
		if bumps.key, err = set.Textures.lostBumps(up, bumps.Image); err != nil {
			return err
		}
		m.maps = append(m.maps, bumps)
	}
	for i := range m.maps {
		bound := &m.maps[i]
		if bound.Texels, err = set.Textures.get(up, bound.key); err != nil {
			return err
		}
		if shape := bound.Texels.Desc().Shape; shape.Depth > 0 {
			return fmt.Errorf("texture %s is %v, and only a material's volume map takes a volume", bound.Image.Name, shape)
		}
	}
	if image := source.VolumeMap.Image; image != nil {
		if m.volume, err = set.Textures.Volume(up, image); err != nil {
			return err
		}
	}
	return nil
}

// FlatTexels returns an image's texels if a mip chain can be made for them here.
func FlatTexels(image *scene.Image) *texture.Texture {
	if image == nil || image.Texture == nil || image.Texture.Format.IsCompressed() || image.Texture.Planes() > 1 {
		return nil
	}
	return image.Texture
}

var roles = map[slots.Role]role{slots.Color: roleColor, slots.CoveredColor: roleCoveredColor, slots.Value: roleData, slots.Vector: roleData, slots.Normal: roleNormal}

// listMaps returns the flat maps that shaders read, the most important first.
func (m *Material) listMaps() (maps []Map) {
	s := &m.Source
	all := slots.Maps(s)
	for _, slot := range all {
		image := slot.Map.Image
		if image == nil || slot.Map == &s.VolumeMap || slot.Map == &s.OpacityMap && s.Alpha == scene.AlphaOpaque {
			continue
		}
		key := textureKey{image: image, role: roles[slot.Role]}
		isColor := func(other slots.Slot) bool { return other.Map.Image == image && other.Role == slots.Color }
		switch {
		case key.role == roleData && image == s.RoughnessMap.Image && m.foldsBumps():
			key.bumps, key.channel = s.NormalMap.Image, s.RoughnessMap.Channel
		case slot.Role == slots.Value && slot.Map.Channel == scene.Alpha && slices.ContainsFunc(all, isColor):
			key.role = roleColor // whose alpha is linear too, so one copy serves both
		case slot.Map == &s.BaseColorMap && s.Alpha == scene.AlphaMask && s.OpacityMap.Image == nil && s.AlphaCutoff < s.BaseColor[3]:
			key.cutoff = max(0, s.AlphaCutoff/s.BaseColor[3])
		}
		maps = append(maps, Map{Map: *slot.Map, constant: slot.Name, key: key})
	}
	return maps
}

// Find returns the map with a name from material_data.glsl, or nil.
func (m *Material) Find(constant string) *Map {
	if i := slices.IndexFunc(m.maps, func(b Map) bool { return b.constant == constant }); i >= 0 {
		return &m.maps[i]
	}
	return nil
}

// Blended reports whether what is behind shows through.
func (m *Material) Blended() bool {
	s := &m.Source
	allMetal := s.Metallic >= 1 && s.MetallicMap.Image == nil
	return s.Alpha == scene.AlphaBlend || s.Alpha == scene.AlphaAdditive || s.Transmission > 0 && !allMetal
}

// Reach returns how far displacement can move a vertex, in world units.
func (m *Material) Reach(gain float32) float32 {
	if m.Source.HeightMap.Image == nil || m.Source.Bump {
		return 0
	}
	return gpu.Abs(m.Source.Displacement*gain) / 2
}

func orOnes(v geom.Vec2) geom.Vec2 { return cmp.Or(v, geom.Vec2{1, 1}) }

// Solid reports whether rays bend into the material and meet it again from within.
func (m *Material) Solid() bool { return m.Source.Solid && m.Source.Transmission > 0 && m.Blended() }

// Cull returns the faces that are not drawn.
func (m *Material) Cull() pipeline.Cull {
	if m.Source.DoubleSided {
		return pipeline.CullNone
	}
	return pipeline.CullBack
}
