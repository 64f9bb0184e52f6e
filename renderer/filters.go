package renderer

import (
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// filters turns filter modes into sampler objects and shader settings.
type filters struct{}

// bind returns what a shader samples for a map, and the sampling bits of filter.glsl.
func (f *filters) bind(_ *vk.Commands, r *Renderer, m *boundMap, s scene.Sampler) (view vk.View, sampling int, err error) {
	sampler, err := r.device.NewSampler(samplerDesc(s))
	return m.image.With(sampler).OneLayer(0), 0, err
}

var samplerFilters = map[scene.Filter]vk.SamplerDesc{
	scene.FilterDefault:          {Anisotropy: 16},
	scene.FilterNearest:          {Min: vk.Nearest, Mag: vk.Nearest, NoMips: true},
	scene.FilterBilinear:         {NoMips: true},
	scene.FilterNearestMip:       {Min: vk.Nearest, Mag: vk.Nearest, Mip: vk.Nearest},
	scene.FilterBilinearMip:      {Mip: vk.Nearest},
	scene.FilterNearestMipLinear: {Min: vk.Nearest, Mag: vk.Nearest},
	scene.FilterAniso2:           {Anisotropy: 2},
	scene.FilterAniso4:           {Anisotropy: 4},
	scene.FilterAniso8:           {Anisotropy: 8},
	scene.FilterAniso16:          {Anisotropy: 16},
}

func samplerDesc(s scene.Sampler) vk.SamplerDesc {
	desc := samplerFilters[s.Filter]
	desc.Wrap, desc.Border, desc.LODBias = [3]texture.Wrap{s.Wrap[0], s.Wrap[1]}, s.Border, s.LODBias
	switch s.Magnify {
	case scene.MagnifyNearest:
		desc.Mag, desc.Anisotropy = vk.Nearest, 0 // anisotropic filtering would smooth it again
	case scene.MagnifyLinear:
		desc.Mag = vk.Linear
	}
	return desc
}

// recordLabels names the parts of a comparison, and draws the legend of the mip view.
func (f *filters) recordLabels(*vk.Commands, *Renderer, *vk.Image) {}

// memory returns the bytes of the extra images that the current filters need.
func (f *filters) memory(*Renderer) int64 { return 0 }

func (f *filters) close() {}
