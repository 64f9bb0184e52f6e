package material

import (
	"maps"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/slots"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// maxMaps is MAX_MAPS in material_data.glsl: one for each flat slot, and one for lost bumps.
const maxMaps = 29

// A shader that draws a material has at most this many other textures and samplers: the sky's, the lights' and the picture's.
const otherTextures, otherSamplers = 12, 8

// block is Material in material_data.glsl.
type block struct {
	Factors  factors
	Maps     [maxMaps]mapInfo
	ToVolume geom.Mat4
}

// mapInfo is MapInfo in material_data.glsl.
type mapInfo struct {
	U, V                   geom.Vec4
	Offset, Size           geom.Vec2
	Rotation               geom.Vec2
	FootprintScale, Levels float32
}

// Binding is a material as shaders take it, under the current options.
type Binding struct {
	Constants pipeline.Constants
	maps      []vk.View
	volume    *vk.Image
	Args      vk.Args
}

// Configure binds each material for each filter in the picture.
func (set *Set) Configure(settings Settings) error {
	set.settings, set.unbound = settings, nil
	err := set.ctx.Device.Run(func(cmd *vk.Commands) error {
		for _, m := range set.materials {
			if err := set.bind(cmd, m); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		set.dropCopies(nil) // some were never filled
	}
	return err
}

func (set *Set) bind(cmd *vk.Commands, m *Material) error {
	bindings := map[scene.Filter]*Binding{}
	for _, filter := range append([]scene.Filter{set.settings.Filter}, set.settings.Compare...) {
		binding, err := set.bindMaterial(cmd, m, filter)
		if err != nil {
			return err
		}
		bindings[filter] = binding
	}
	m.bindings = bindings
	return nil
}

func (set *Set) bindMaterial(cmd *vk.Commands, m *Material, filter scene.Filter) (*Binding, error) {
	b, device := binder{constants: m.constants()}, set.ctx.Device.Info()
	source := m.Source
	source.Layers = slices.Clone(source.Layers)
	for _, bound := range m.maps {
		sampler := set.overridden(bound.Sampler, filter)
		if bound.constant == "sphereMap" {
			sampler = sphereSampler(sampler)
		}
		view, sampling, err := set.bindMap(cmd, &bound, sampler)
		if err != nil {
			return nil, err
		}
		if !b.add(&bound, view, sampling, device) {
			set.leaveOut(&source, &bound)
		}
	}
	b.block.Factors, b.block.ToVolume = factorsOf(&source, set.settings.DisplacementGain), volumeTransform(source.VolumeMap.Transform)
	volume, err := set.sampled(cmd, m.volume, volumeSampler(set.overridden(source.VolumeMap.Sampler, filter), b.block.ToVolume))
	if len(b.views) == 0 {
		b.views, b.samplers = []vk.View{set.Textures.White.All()}, []*vk.Sampler{volume.Sampler}
	}
	b.constants["mapCount"], b.constants["samplerCount"], b.constants["filterModes"] = len(b.views), len(b.samplers), b.modes
	// An animation must not change the material's pipelines.
	b.constants["mapsArePlain"] = !b.moved && set.driven[m.original] == nil
	return &Binding{b.constants, b.views, volume.Image, vk.Args{"material": &b.block, "maps": b.views, "samplers": b.samplers, "volume": volume}}, err
}

// binder gives a material's maps their places. Those that are read alike share a texture, and many share a sampler.
type binder struct {
	block     block
	constants pipeline.Constants
	views     []vk.View
	samplers  []*vk.Sampler
	modes     int
	moved     bool // some map is not read at the first UV set as it is
}

// add reports whether the device has room for the map.
func (b *binder) add(m *Map, view vk.View, sampling int, device vk.DeviceInfo) bool {
	info, slot, sampler := m.Info(), 0, 0
	for slot < len(b.views) && (b.views[slot] != view || b.block.Maps[slot] != info) {
		slot++
	}
	for sampler < len(b.samplers) && b.samplers[sampler] != view.Sampler {
		sampler++
	}
	if slot >= min(maxMaps, device.MaxTextures-otherTextures) || sampler >= device.MaxSamplers-otherSamplers {
		return false
	}
	if slot == len(b.views) {
		b.views, b.block.Maps[slot] = append(b.views, view), info
	}
	if sampler == len(b.samplers) {
		b.samplers = append(b.samplers, view.Sampler)
	}
	lacksBlue := int(gpu.BoolBit(m.Texels.Desc().Format.Channels() == 2))
	b.constants[m.constant] = slot | 1<<5 | int(m.Channel)<<6 | sampler<<8 | lacksBlue<<13 | sampling<<14
	b.moved = b.moved || info != mapInfo{U: geom.Vec4{0: 1}, V: geom.Vec4{1: 1}, Size: info.Size, Rotation: geom.Vec2{1, 0}, FootprintScale: 1, Levels: info.Levels}
	b.modes |= 1 << (sampling & 7)
	return true
}

// leaveOut takes from source a map that the device has no room for.
func (set *Set) leaveOut(source *scene.Material, m *Map) {
	for _, slot := range slots.Maps(source) {
		if slot.Name == m.constant {
			set.ctx.Warnf("material %q has more maps, or ways to sample them, than this device can read at once: %s is left out", source.Name, m.Image.Name)
			slot.Clear()
		}
	}
}

// overridden applies the options to a map's own sampler.
func (set *Set) overridden(sampler scene.Sampler, filter scene.Filter) scene.Sampler {
	if filter != scene.FilterDefault {
		sampler.Filter, sampler.Magnify = filter, scene.MagnifyByFilter
	}
	if set.settings.Traced {
		sampler.Filter = tracedFilter(sampler.Filter)
	}
	if set.settings.Wrap != nil {
		sampler.Wrap = *set.settings.Wrap
	}
	return sampler
}

func (m *Material) constants() pipeline.Constants {
	s, normals := &m.Source, m.Find("normalMap")
	combines := 0
	for i, layer := range s.Layers {
		combines |= int(layer.Combine) << (2 * i)
	}
	constants, _ := Features(m)
	maps.Copy(constants, pipeline.Constants{
		"alphaMode": s.Alpha, "projection": s.Projection, "layerCombines": combines, "unlit": s.Unlit,
		"hasVolume":          s.VolumeMap.Image != nil,
		"objectSpaceNormals": normals != nil && s.NormalSpace == scene.NormalObject,
		"sphereByReflection": s.SphereMapping == scene.SphereByReflection,
		"shadesByHeight":     normals == nil && s.HeightMap.Image != nil,
	})
	return constants
}

// Info returns how shaders place and measure the map.
func (b *Map) Info() mapInfo {
	desc, scale := b.Texels.Desc(), orOnes(b.Transform.Scale)
	sin, cos := gpu.SinCos(b.Transform.Rotation)
	info := mapInfo{
		Offset: b.Transform.Offset, Size: geom.Vec2{float32(desc.Shape.Width), float32(desc.Shape.Height)},
		Rotation: geom.Vec2{cos, sin}, FootprintScale: gpu.Exp2(min(max(b.Sampler.LODBias, -16), 16)), Levels: float32(desc.Levels),
	}
	set := 2 * b.UVSet
	info.U[set], info.U[set+1] = cos*scale[0], sin*scale[1]
	info.V[set], info.V[set+1] = -sin*scale[0], cos*scale[1]
	return info
}

// Binding returns the material as shaders take it under one of the settings' filters.
func (m *Material) Binding(filter scene.Filter) *Binding { return m.bindings[filter] }

// SamplerOf returns how a map is read under the settings, and whether that magnifies it in blocks.
func (set *Set) SamplerOf(m *Map) (sampler scene.Sampler, blocky bool) {
	sampler = set.overridden(m.Sampler, set.settings.Filter)
	return sampler, samplerDesc(sampler).Mag == vk.Nearest
}
