package renderer

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// maxMaps is MAX_MAPS in material_data.glsl.
const maxMaps = 20

// materialBlock is Material in material_data.glsl.
type materialBlock struct {
	BaseColor                                                         geom.Vec4
	Emissive                                                          geom.Vec3
	Metallic                                                          float32
	SpecularColor                                                     geom.Vec3
	Specular                                                          float32
	NormalScale                                                       geom.Vec2
	Roughness, OcclusionStrength                                      float32
	IOR, AlphaCutoff, Transmission, LightMapIntensity                 float32
	Clearcoat, ClearcoatRoughness, ClearcoatNormalScale, Displacement float32
	Maps                                                              [maxMaps]mapInfo
	ToVolume                                                          geom.Mat4
}

// mapInfo is MapInfo in material_data.glsl.
type mapInfo struct {
	U, V                   geom.Vec4
	Offset, Size           geom.Vec2
	Rotation               geom.Vec2
	FootprintScale, Levels float32
}

// materialBinding is a material as shaders take it, under the current options.
type materialBinding struct {
	constants pipeline.Constants
	maps      []vk.View
	args      vk.Args
}

// configureMaterials binds each material for each filter in the picture.
func (r *Renderer) configureMaterials() error {
	err := r.device.Run(func(cmd *vk.Commands) (err error) {
		for _, m := range r.materials {
			m.bindings = map[scene.Filter]*materialBinding{}
			for _, filter := range append([]scene.Filter{r.options.Filter}, r.options.Compare...) {
				if m.bindings[filter], err = r.bindMaterial(cmd, m, filter); err != nil {
					return err
				}
			}
		}
		return nil
	})
	if err != nil {
		r.filters.dropRipmaps() // some were never filled
	}
	return err
}

func (r *Renderer) bindMaterial(cmd *vk.Commands, m *material, filter scene.Filter) (*materialBinding, error) {
	block, constants := m.block(r.options.DisplacementGain), m.constants()
	var slots []vk.View
	modes := 0
	for _, bound := range m.maps {
		sampler := r.overridden(bound.Sampler, filter)
		if bound.constant == "sphereMap" {
			sampler = sphereSampler(sampler)
		}
		view, sampling, err := r.filters.bind(cmd, r, &bound, sampler)
		if err != nil {
			return nil, err
		}
		info, slot := bound.info(), 0
		for slot < len(slots) && (slots[slot] != view || block.Maps[slot] != info) {
			slot++
		}
		if slot == len(slots) {
			slots, block.Maps[slot] = append(slots, view), info
		}
		constants[bound.constant] = slot | 1<<5 | int(bound.Channel)<<6 | sampling<<8
		modes |= 1 << (sampling & 7)
	}
	if len(slots) == 0 {
		slots = []vk.View{r.textures.white.All()}
	}
	constants["mapCount"], constants["filterModes"] = len(slots), modes

	block.ToVolume = volumeTransform(m.source.VolumeMap.Transform)
	sampler, err := r.device.NewSampler(volumeSampler(r.overridden(m.source.VolumeMap.Sampler, filter), block.ToVolume))
	return &materialBinding{constants, slots, vk.Args{"material": &block, "maps": slots, "volume": m.volume.With(sampler)}}, err
}

// overridden applies the options to a map's own sampler.
func (r *Renderer) overridden(sampler scene.Sampler, filter scene.Filter) scene.Sampler {
	if filter != scene.FilterDefault {
		sampler.Filter, sampler.Magnify = filter, scene.MagnifyByFilter
	}
	if r.options.Method == Trace {
		sampler.Filter = tracedFilter(sampler.Filter)
	}
	if r.options.Wrap != nil {
		sampler.Wrap = *r.options.Wrap
	}
	return sampler
}

func (m *material) block(displacementGain float32) materialBlock {
	s := &m.source
	block := materialBlock{
		BaseColor: s.BaseColor, Emissive: s.Emissive, Metallic: s.Metallic, SpecularColor: s.SpecularColor, Specular: s.Specular,
		NormalScale: geom.Vec2{s.NormalScale, s.NormalScale}, Roughness: s.Roughness, OcclusionStrength: s.OcclusionStrength,
		IOR: s.IOR, AlphaCutoff: s.AlphaCutoff, Transmission: s.Transmission, LightMapIntensity: s.LightMapIntensity,
		Clearcoat: s.Clearcoat, ClearcoatRoughness: s.ClearcoatRoughness, ClearcoatNormalScale: s.ClearcoatNormalScale,
		Displacement: s.Displacement * displacementGain,
	}
	if s.NormalSpace == scene.NormalTangentDX {
		block.NormalScale[1] = -s.NormalScale
	}
	return block
}

func (m *material) constants() pipeline.Constants {
	s, normals := &m.source, m.find("normalMap")
	combines := 0
	for i, layer := range s.Layers {
		combines |= int(layer.Combine) << (2 * i)
	}
	return pipeline.Constants{
		"alphaMode": s.Alpha, "projection": s.Projection, "layerCombines": combines, "unlit": s.Unlit,
		"hasClearcoat": s.Clearcoat > 0, "hasTransmission": s.Transmission > 0, "hasVolume": s.VolumeMap.Image != nil,
		"objectSpaceNormals": normals != nil && s.NormalSpace == scene.NormalObject,
		"twoChannelNormals":  normals != nil && normals.image.Desc().Format.Channels() == 2,
		"sphereByReflection": s.SphereMapping == scene.SphereByReflection,
		"shadesByHeight":     normals == nil && s.HeightMap.Image != nil,
	}
}

func (b *boundMap) info() mapInfo {
	desc, scale := b.image.Desc(), orOnes(b.Transform.Scale)
	sin, cos := sinCos(b.Transform.Rotation)
	info := mapInfo{
		Offset: b.Transform.Offset, Size: geom.Vec2{float32(desc.Shape.Width), float32(desc.Shape.Height)},
		Rotation: geom.Vec2{cos, sin}, FootprintScale: exp2(min(max(b.Sampler.LODBias, -16), 16)), Levels: float32(desc.Levels),
	}
	set := 2 * b.UVSet
	info.U[set], info.U[set+1] = cos*scale[0], sin*scale[1]
	info.V[set], info.V[set+1] = -sin*scale[0], cos*scale[1]
	return info
}
