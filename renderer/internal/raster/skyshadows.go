package raster

import (
	"image"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/light"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// mostSkyLights is MOST_SKY_LIGHTS in sky_gather.frag.
const mostSkyLights = 32

// brightLights is how many of the brightest lights every pixel takes. Pixels share out the rest with their neighbours.
const brightLights = 32

// sharpSums is SUMS_SHARP in sky_sums.glsl.
const sharpSums = 2

// skyLightsBlock is SkyLights in sky_gather.frag.
type skyLightsBlock struct {
	_        [4]uint32 // UNREAD_BYTES
	Count    int32
	Softness float32
	Stride   int32
	_        uint32
	At       [mostSkyLights]skyLight
}

// whollyOpen is packOpenness of sky_openness.glsl for a pixel that shows no surface.
var whollyOpen = geom.Vec4{1e30, 1<<24 - 1, 1<<24 - 1}

// skyBudget is what a device spends on the sky's shadows.
type skyBudget struct {
	rough, fine      int // the most lights while the picture changes, and once it is still
	maps             int // that are held at once
	side, sharpSide  int // of a map
	triangles, share int // that all of the fine maps draw, and that those of one frame do
}

func skyBudgetOf(device vk.DeviceInfo) skyBudget {
	if device.Kind == vk.CPU {
		return skyBudget{rough: 16, fine: 128, maps: 32, side: 256, sharpSide: 1024, triangles: 4 << 20}
	}
	return skyBudget{rough: 48, fine: 384, maps: 16, side: 768, sharpSide: 2048, triangles: 1 << 30, share: 32 << 20}
}

// lightsFor returns how many lights a still picture gets. Under 32 their shadows show apart, so the budget is stretched before that.
func (b skyBudget) lightsFor(triangles int) int {
	affordable := b.triangles / (triangles + 1)
	return min(max(affordable, min(4*b.triangles/(triangles+1), 32), 6), b.fine)
}

// SkyScene is what the sky's shadows depend on, beside the view.
type SkyScene struct {
	Sky     *light.SkyMap
	Casters Casters
	Ground  *Ground     // may be nil
	Size    image.Point // of the result
	Time    float64     // when the casters last moved
}

// SkyShadows works out how much of the sky each pixel's surface sees. It cuts the sky into directional
// lights and draws a shadow map for each: a few when the picture changes, then many over the next frames.
// The zero value is ready for use.
type SkyShadows struct {
	scratch  gpu.Scratch
	drawList mesh.DrawList
	coarse   coarseCasters
	cuts     map[int][]light.SkyLight

	subject     string
	recorded    *vk.Commands // the last to have added to the result; nil if it must start again
	casters     Casters
	soft        Casters // the same, for all but the sharp lights
	fine        []light.SkyLight
	done, share int // of those
	openness    *vk.Image
}

// Reset makes the next frame start again.
func (s *SkyShadows) Reset() { s.recorded, s.fine, s.done = nil, nil, 0 }

// Progress returns the share of the work on a still picture that is recorded.
func (s *SkyShadows) Progress() float64 {
	if s.done >= len(s.fine) {
		return 1
	}
	return float64(s.done) / float64(len(s.fine))
}

// Record returns the image of sky_openness.glsl for a view, and improves it if nothing has changed.
// Without estimate, the image is not to be read until the progress is 1.
func (s *SkyShadows) Record(cmd *vk.Commands, r *Rasteriser, v *view.View, scene SkyScene, estimate bool) *vk.Image {
	frame := v.Block
	frame.Size, frame.Time = geom.Vec2{float32(scene.Size.X), float32(scene.Size.Y)}, float32(scene.Time)
	subject := string(vk.Bytes([]view.Frame{frame})) + string(vk.Bytes([]float32{v.Focus}))
	changed := s.recorded == nil || s.recorded.Err() != nil || subject != s.subject
	if !changed && s.Progress() == 1 {
		return s.openness
	}
	s.subject, s.recorded = subject, cmd
	cmd.Time("sky shadows", func() {
		if changed {
			rough := s.start(cmd, r, v, &frame, scene)
			if estimate || len(s.fine) == 0 {
				s.gather(cmd, r, v, &frame, rough, 0, true)
				return
			}
		}
		end := min(s.done+s.share, len(s.fine))
		s.gather(cmd, r, v, &frame, s.fine[s.done:end], s.done, end == len(s.fine))
		s.done = end
	})
	return s.openness
}

func (s *SkyShadows) image(cmd *vk.Commands, frame *view.Frame, label string, format texture.Format, usage vk.Usage) *vk.Image {
	return s.scratch.Image(cmd, vk.ImageDesc{Label: label, Shape: texture.Shape{Width: int(frame.Size[0]), Height: int(frame.Size[1])}, Format: format, Usage: usage})
}

func (s *SkyShadows) receivers(cmd *vk.Commands, frame *view.Frame) (normals, depth *vk.Image) {
	return s.image(cmd, frame, "receivers' normals", texture.RGBA16F, vk.Target), s.image(cmd, frame, "receivers' depth", texture.Depth32F, vk.Target)
}

// start chooses the lights of a new picture and draws the surfaces that it shows. It returns the lights of an estimate.
func (s *SkyShadows) start(cmd *vk.Commands, r *Rasteriser, v *view.View, frame *view.Frame, scene SkyScene) (rough []light.SkyLight) {
	budget := skyBudgetOf(r.ctx.Device.Info())
	casters, triangles := withoutFloors(scene.Casters)
	size := casters.Bounds.Size()
	soft, spared := s.coarse.replace(cmd, casters, budget.side, min(max(size[0], size[1], size[2]), 2*skyReach(v)))
	s.soft, triangles = soft, triangles-spared
	s.casters, s.openness = casters, s.image(cmd, frame, "sky openness", texture.RGBA32F, vk.Target)
	s.fine, s.done, s.share = nil, 0, max(budget.share/(triangles+1), 16)
	if !s.casters.Bounds.Empty() {
		count := budget.lightsFor(triangles)
		rough, s.fine = s.cut(scene.Sky, min(budget.rough, s.share, count)), s.cut(scene.Sky, count)
	}
	normals, depth := s.receivers(cmd, frame)
	s.drawList.Fill(cmd, frame.WorldToClip, scene.Casters.Placements...)
	receivers := solidPass{
		PassDesc: vk.PassDesc{Colors: []vk.Attachment{{View: normals.All()}}, Depth: vk.Attachment{View: depth.All()}},
		frame:    frame, batches: s.drawList.Batches,
	}
	receivers.draw = func(pass *vk.Pass, batches []mesh.Batch, dense *denseDraw) {
		d := surfaceDrawer{r: r, pass: pass, dense: dense, args: vk.Args{"frame": frame}, filter: v.Filters[0]}
		for _, b := range batches {
			p, shader := b.Part(), "sky_receiver.solid.frag"
			casts, cut := p.Material.Shadow()
			if cut {
				shader = "sky_receiver.cut.frag"
			}
			if d.constants = (pipeline.Constants{"receivesByFace": p.Slack != nil || len(p.Rest.Normals) == 0}); casts && p.Triangles() > 0 {
				d.draw(&b, pipeline.Graphics{Fragment: shader, Cull: p.Material.Cull(), Depth: pipeline.DepthWrite})
			}
		}
	}
	receivers.others = func(pass *vk.Pass) {
		if others := scene.Casters.OtherReceivers; others != nil {
			others(pass, frame.WorldToClip)
		}
		if scene.Ground != nil {
			r.ctx.DrawFullscreen(pass, pipeline.Graphics{Fragment: "ground.receiver.frag", Depth: pipeline.DepthWrite}, vk.Args{"frame": frame, "ground": scene.Ground})
		}
	}
	r.render(cmd, receivers)
	return rough
}

// cut returns the sky as some lights, the sharp ones first.
func (s *SkyShadows) cut(sky *light.SkyMap, count int) []light.SkyLight {
	if s.cuts == nil {
		s.cuts = map[int][]light.SkyLight{}
	}
	if _, known := s.cuts[count]; !known {
		s.cuts[count] = sky.Lights(count)
		slices.SortStableFunc(s.cuts[count], func(a, b light.SkyLight) int { return int(gpu.BoolBit(b.Sharp)) - int(gpu.BoolBit(a.Sharp)) })
	}
	return s.cuts[count]
}

// gather adds some lights to the sums, as many at a time as there are maps. The sums hold done lights already.
// It may end them by filling the result.
func (s *SkyShadows) gather(cmd *vk.Commands, r *Rasteriser, v *view.View, frame *view.Frame, lights []light.SkyLight, done int, ends bool) {
	budget := skyBudgetOf(r.ctx.Device.Info())
	sampler, err := r.ctx.Device.NewSampler(vk.SamplerDesc{Wrap: gpu.Clamped, NoMips: true, Shadow: true})
	cmd.Fail(err)
	normals, depth := s.receivers(cmd, frame)
	sums := s.scratch.Image(cmd, vk.ImageDesc{Label: "sky's light", Shape: texture.Shape{Width: int(frame.Size[0]), Height: int(frame.Size[1]), Layers: 4}, Format: texture.RGBA16F, Usage: vk.Target})
	args := vk.Args{"frame": frame, "receiverNormals": normals, "receiverDepth": depth}
	onReceivers := func(desc pipeline.Graphics, own vk.Args, targets ...vk.Attachment) {
		desc.Depth = pipeline.DepthHidden
		cmd.Render(vk.PassDesc{Colors: targets, Depth: vk.Attachment{View: depth.All(), ReadOnly: true}}, func(pass *vk.Pass) {
			r.ctx.DrawFullscreen(pass, desc, v.Lighting.Args, args, own)
		})
	}
	if done == 0 {
		var layers vk.PassDesc // a pass clears on all of a CPU's cores
		for layer := range 2 * sharpSums {
			layers.Colors = append(layers.Colors, vk.Attachment{View: sums.All().OneLayer(layer)})
		}
		cmd.Render(layers, func(*vk.Pass) {})
	}
	for len(lights) > 0 && cmd.Err() == nil {
		desc := vk.ImageDesc{Label: "sky's shadow maps", Shape: texture.Shape{Width: budget.side, Height: budget.side, Layers: budget.maps}, Format: texture.Depth32F, Usage: vk.Target}
		sharp, count := lights[0].Sharp, min(budget.maps, len(lights))
		casters := s.soft
		if sharp {
			casters = s.casters
			desc.Label, desc.Shape = "sun's shadow map", texture.Shape{Width: budget.sharpSide, Height: budget.sharpSide, Layers: 1}
			if count = 1; gpu.IsLavapipe(r.ctx.Device.Info()) {
				desc.Shape.Layers = 2 // or it would compile the shader again for a flat image
			}
		}
		maps, block := s.scratch.Image(cmd, desc), skyLightsBlock{Count: int32(count), Softness: 1, Stride: 1}
		if done >= brightLights && !sharp {
			block.Stride = 2
		}
		for layer, source := range lights[:block.Count] {
			var worldToClip geom.Mat4
			block.At[layer], worldToClip = fitSkyLight(source, s.casters.Bounds, v)
			r.recordShadowMap(cmd, maps.All().OneLayer(layer), &s.drawList, v, worldToClip, &light.Data{}, casters)
		}
		lights, done = lights[count:], done+count
		first := 0
		if sharp {
			samples := sunSamples(block.At[0], desc.Shape.Width)
			first, block.Softness, block.Count = sharpSums, 0, int32(copy(block.At[:], samples[:]))
		}
		onReceivers(pipeline.Graphics{Fragment: "sky_gather.frag", Constants: v.Lighting.Constants, Blend: pipeline.BlendAdd},
			vk.Args{"skyLights": &block, "skyMaps": maps.With(sampler), "skyDepths": maps},
			vk.Attachment{View: sums.All().OneLayer(first), Keep: true}, vk.Attachment{View: sums.All().OneLayer(first + 1), Keep: true})
	}
	if ends {
		onReceivers(pipeline.Graphics{Fragment: "sky_resolve.frag"}, vk.Args{"sums": sums}, vk.Attachment{View: s.openness.All(), Clear: whollyOpen})
	}
}

// Close releases the images. It may record again afterwards.
func (s *SkyShadows) Close() {
	s.scratch.Close()
	s.drawList.Close()
	s.coarse.keep(nil)
	*s = SkyShadows{}
}
