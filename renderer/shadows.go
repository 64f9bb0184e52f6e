package renderer

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// maxShadowLayers is MAX_SHADOW_LAYERS in shadows.glsl.
const maxShadowLayers = 48

// shadowLayer is ShadowLayer in shadows.glsl.
type shadowLayer struct {
	WorldToClip geom.Mat4
	TexelSize   float32
	_           [3]float32
}

// shadowsBlock is Shadows in shadows.glsl.
type shadowsBlock struct {
	Texel  float32
	_      [3]float32
	Layers [maxShadowLayers]shadowLayer
}

var layersPerLight = map[scene.LightKind]int{scene.LightDirectional: maxCascades, scene.LightPoint: 6, scene.LightSpot: 1}

// shadows draws the depth of the scene as each light sees it.
type shadows struct {
	block    shadowsBlock
	maps     *vk.Image
	sampler  *vk.Sampler
	side     int
	casters  []int // the lights that have layers
	drawList drawList
}

func (s *shadows) configure(r *Renderer) (err error) {
	layers := 0
	s.casters = nil
	for i, placed := range r.model.pose.Lights[:r.lights.count] {
		switch needed := layersPerLight[placed.Light.Kind]; {
		case placed.Light.NoShadows || r.options.Method == Trace || r.options.View != ViewShaded:
		case layers+needed > maxShadowLayers:
			r.warnf("some lights cast no shadow: there is room for %d shadow maps, and a point light takes 6", maxShadowLayers)
		default:
			s.casters, layers = append(s.casters, i), layers+needed
		}
	}
	// The maps together stay within 64 MiB.
	for s.side = 2048; s.side*s.side*layers > 16<<20; {
		s.side /= 2
	}
	if layers == 0 {
		s.side = 1
	}
	s.block.Texel = 1 / float32(s.side)
	desc := vk.SamplerDesc{Wrap: clamped, NoMips: true, Shadow: true}
	if s.sampler, err = r.device.NewSampler(desc); err != nil {
		return err
	}
	return remake(r.device, &s.maps, vk.ImageDesc{
		Label: "shadow maps", Shape: texture.Shape{Width: s.side, Height: s.side, Layers: max(1, layers)}, Format: texture.Depth32F, Usage: vk.Target,
	})
}

func (s *shadows) record(cmd *vk.Commands, r *Renderer, main *view) {
	if len(s.casters) == 0 {
		return
	}
	cmd.Time("shadows", func() {
		layer, bounds, extra := 0, r.bounds(), r.effects.placements(main)
		for _, i := range s.casters {
			light := &r.lights.block.At[i]
			layers := fitShadows(r.model.pose.Lights[i].Light, light, bounds, main, s.side)
			light.FirstShadow, light.ShadowCount = int32(layer), int32(len(layers))
			for _, fitted := range layers {
				s.block.Layers[layer] = fitted
				s.drawList.fill(cmd, fitted.WorldToClip, r.model.placements, extra)
				s.recordLayer(cmd, r, main, light, layer)
				layer++
			}
		}
	})
}

func (s *shadows) recordLayer(cmd *vk.Commands, r *Renderer, main *view, light *lightData, layer int) {
	frame := main.block
	frame.WorldToClip = s.block.Layers[layer].WorldToClip
	cmd.Render(vk.PassDesc{Depth: vk.Attachment{View: s.maps.All().OneLayer(layer)}}, func(pass *vk.Pass) {
		d := surfaceDrawer{r: r, pass: pass, args: vk.Args{"frame": &frame}, filter: r.options.Filter}
		for _, b := range s.drawList.batches {
			source := &b.part().material.source
			if source.Alpha == scene.AlphaAdditive || source.Transmission > 0.5 || b.part().triangles() == 0 {
				continue
			}
			desc := pipeline.Graphics{Depth: pipeline.DepthWrite, SlopeBias: -1}
			if source.Alpha != scene.AlphaOpaque {
				desc.Fragment = "shadow.frag"
			}
			// Both sides cast, except that a lamp shines out through the bulb that is modelled round it.
			if light.Kind != int32(scene.LightDirectional) && b.surrounds(light.Position) {
				desc.Cull = b.part().material.cull()
			}
			d.draw(&b, desc)
		}
		r.effects.drawShadows(pass, r, main, frame.WorldToClip)
	})
}

func (s *shadows) close() {
	s.maps.Close()
	s.drawList.close()
}
