package trace

import (
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

const (
	maxMasks      = 256 // the array layers that every device has
	leastMaskSide = 256
	maxMaskTexels = 64 << 20
)

// veil is Veil in trace_crossing.glsl.
type veil struct {
	U, V                               geom.Vec4
	Offset                             geom.Vec2
	Wrap                               [2]int32
	Transmitted                        geom.Vec3
	Alpha                              float32
	Cutoff, Border, Layer, Reflectance float32
	Absorption                         geom.Vec3
	_                                  float32
}

// maskParams is Params in trace_mask.frag.
type maskParams struct {
	Side    float32
	Channel int32
}

// traceMasks holds the alpha of every material in one array of images,
// so that a search can pass any number of cut-outs without stopping to shade them.
type traceMasks struct {
	image   *vk.Image
	view    vk.View
	layers  []maskSource
	buffers traceBuffers
}

type maskSource struct {
	image   *vk.Image
	channel scene.Channel
	nearest bool
}

// alphaMap returns the map that shapes a material's alpha, if a search can find its texel.
func alphaMap(materials *material.Set, m *material.Material) (found *material.Map, source maskSource) {
	s := &m.Source
	if found = m.Find("opacityMap"); found != nil {
		source.channel = found.Channel
	} else {
		found, source.channel = m.Find("baseColorMap"), scene.Alpha
	}
	if found == nil || found.Image.View != nil || found.Image.External != nil || s.Alpha == scene.AlphaOpaque || s.Projection != scene.ProjectionNone || replacesAlpha(s) {
		return nil, maskSource{}
	}
	source.image = found.Texels
	_, source.nearest = materials.SamplerOf(found)
	return found, source
}

func replacesAlpha(m *scene.Material) bool {
	return slices.ContainsFunc(m.Layers, func(l scene.Layer) bool { return l.Combine == scene.CombineReplace })
}

// decides reports whether a kind's mask is all that its alpha depends on.
func (t *traceMasks) decides(materials *material.Set, k traceKind) bool {
	s := &k.material.Source
	_, source := alphaMap(materials, k.material)
	return slices.Contains(t.layers, source) && !k.colors && len(s.Layers) == 0 && s.VolumeMap.Image == nil &&
		(s.OpacityMap.Image == nil || s.BaseColorMap.Image == nil)
}

func (t *traceMasks) update(cmd *vk.Commands, ctx *gpu.Context, materials *material.Set, kinds []traceKind) error {
	var layers []maskSource
	veils := make([]veil, max(1, len(kinds)))
	for i, k := range kinds {
		veils[i] = veilOf(k.material)
		bound, source := alphaMap(materials, k.material)
		if bound != nil && !slices.Contains(layers, source) && len(layers) < maxMasks {
			layers = append(layers, source)
		}
		if layer := slices.Index(layers, source); layer >= 0 {
			sampler, _ := materials.SamplerOf(bound)
			v, info := &veils[i], bound.Info()
			v.U, v.V, v.Offset, v.Layer = info.U, info.V, info.Offset, float32(layer)
			v.Wrap, v.Border = [2]int32{int32(sampler.Wrap[0]), int32(sampler.Wrap[1])}, sampler.Border[source.channel]
		}
	}
	if _, err := t.buffers.reserve(ctx.Device, "veils", len(vk.Bytes(veils))); err != nil {
		return err
	}
	cmd.Write(t.buffers["veils"].All(), vk.Bytes(veils))
	if t.image != nil && slices.Equal(layers, t.layers) {
		return nil
	}
	t.layers = layers
	return t.draw(cmd, ctx)
}

func veilOf(m *material.Material) veil {
	s := &m.Source
	v := veil{Alpha: s.BaseColor[3], Cutoff: -1, Layer: -1}
	if s.Alpha == scene.AlphaOpaque || replacesAlpha(s) {
		v.Alpha = 1
	}
	if s.Alpha == scene.AlphaMask {
		v.Cutoff = max(s.AlphaCutoff, 0)
	}
	switch {
	case m.Sheer():
		v.Transmitted = geom.Vec3{1, 1, 1}
	case s.Transmission > 0 && !s.Unlit:
		passed := s.Transmission
		if s.MetallicMap.Image == nil {
			passed *= 1 - s.Metallic
		}
		for i, tint := range s.BaseColor.Vec3() {
			if m.Solid() { // light crosses it twice
				tint = float32(math.Sqrt(float64(max(tint, 0))))
			}
			v.Transmitted[i] = min(tint*passed, 1)
		}
		if m.Solid() {
			v.Absorption = material.Absorption(s)
		}
		amplitude := (s.IOR - 1) / (s.IOR + 1)
		v.Reflectance = amplitude * amplitude * s.Specular
	}
	return v
}

// draw fills the layers, which are as large as the largest map if memory allows.
func (t *traceMasks) draw(cmd *vk.Commands, ctx *gpu.Context) error {
	side := 1
	for _, source := range t.layers {
		shape := source.image.Desc().Shape
		side = max(side, leastMaskSide, shape.Width, shape.Height)
	}
	for side*side*len(t.layers) > maxMaskTexels {
		side /= 2
	}
	shape := texture.Shape{Width: side, Height: side, Layers: max(1, len(t.layers))}
	if err := gpu.Remake(ctx.Device, &t.image, vk.ImageDesc{Label: "traced masks", Shape: shape, Format: texture.R8, Usage: vk.Target}); err != nil {
		return err
	}
	for layer, source := range t.layers {
		desc := vk.SamplerDesc{Wrap: gpu.Clamped}
		if source.nearest {
			desc.Mag = vk.Nearest
		}
		sampler, err := ctx.Device.NewSampler(desc)
		if err != nil {
			return err
		}
		cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: t.image.All().OneLayer(layer)}}}, func(pass *vk.Pass) {
			ctx.DrawFullscreen(pass, pipeline.Graphics{Fragment: "trace_mask.frag"},
				vk.Args{"source": source.image.With(sampler).OneLayer(0), "params": maskParams{float32(side), int32(source.channel)}})
		})
	}
	sampler, err := ctx.Device.NewSampler(vk.SamplerDesc{Wrap: gpu.Clamped, NoMips: true})
	t.view = t.image.With(sampler)
	return err
}

func (t *traceMasks) close() {
	t.image.Close()
	t.buffers.close()
}
