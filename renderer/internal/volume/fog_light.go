package volume

import (
	"cmp"
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/light"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/raster"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// These are those of fog_lights.glsl.
const (
	fogSkyParts, ambientTexels = 12, 4
	mostDirectLights           = 4
	isSun                      = -1
)

// fogSkyPart is FogSkyPart in fog_lights.glsl.
type fogSkyPart struct {
	ToMap       mesh.Instance
	Direction   geom.Vec3
	_           float32
	Illuminance geom.Vec3
	_           float32
}

// fogLightsBlock is FogLights in fog_lights.glsl.
type fogLightsBlock struct {
	DirectTexel  geom.Vec3
	SlotBits     uint32
	AmbientTexel geom.Vec3
	Count        int32
	OpenSky      geom.Vec3
	_            float32
	Sky          [fogSkyParts + 1]fogSkyPart
	At           [len(light.Block{}.At) + 2]light.Data // with the sun, and one that a shader reads past the last
}

// FogLighting is what shines on fog, and what stands in the way.
type FogLighting struct {
	Sky    *light.SkyMap
	Lights *light.Lights
	// Casters block the sky, unless they are nil. Rasteriser draws them.
	Casters    *raster.Casters
	Rasteriser *raster.Rasteriser
	Time       float64 // when the casters last moved
	Traced     bool    // the lights have no shadow maps
}

// fogLight keeps the light that reaches the fog, for as long as nothing but the camera changes.
type fogLight struct {
	bricks    int
	block     fogLightsBlock
	args      vk.Args
	constants pipeline.Constants

	skyMap   *light.SkyMap
	sky      [fogSkyParts + 1]light.SkyLight
	subject  string
	recorded *vk.Commands // nil if it must be worked out again
	scratch  gpu.Scratch
	drawList mesh.DrawList
}

// Relight makes the next frame work out the fog's light again.
func (f *Fog) Relight() { f.light.recorded = nil }

// share gives each volume the finest level whose light it can afford.
func (l *fogLight) share(device *vk.Device, volumes []fogData, atlases []*fogAtlas) {
	budget := fogMostLit
	if device.Info().Kind == vk.CPU {
		budget = 1536
	}
	l.bricks = 0
	for i := range volumes {
		d := &volumes[i]
		levels := atlases[d.Atlas].levels
		lit := slices.IndexFunc(levels, func(level brickLevel) bool { return len(level.keys) <= budget/min(len(volumes), 4) })
		d.LitLevel, d.LitFirst, d.LitCorners = uint32(lit), uint32(levels[lit].first), uint32(levels[lit].corners)
		d.LitCount, d.LightFirst = uint32(len(levels[lit].keys)), uint32(l.bricks)
		l.bricks += len(levels[lit].keys)
	}
}

// skyParts shares a sky among the corners of an icosahedron, but for its sun, which comes last.
func skyParts(sky *light.SkyMap) (parts [fogSkyParts + 1]light.SkyLight) {
	for i := range fogSkyParts {
		parts[i].Direction[i/4], parts[i].Direction[(i/4+1)%3] = float32(1-i&1*2), float32(1-i&2)*math.Phi
		parts[i].Direction = parts[i].Direction.Normalize()
	}
	sun, whole := &parts[fogSkyParts], sky.Flux()
	for _, source := range sky.Lights(96) {
		if source.Power = source.Power.Scale(whole); source.Sharp && source.Power.Length() > sun.Power.Length() {
			*sun, source = source, *sun
		}
		var weights [fogSkyParts]float32
		var sum float32 = 1e-20
		for i := range weights {
			weights[i] = float32(math.Pow(float64(max(source.Direction.Dot(parts[i].Direction), 0)), 4))
			sum += weights[i]
		}
		for i, weight := range weights {
			parts[i].Power = parts[i].Power.Add(source.Power.Scale(weight / sum))
		}
	}
	sun.Direction = cmp.Or(sun.Direction, geom.Vec3{0, 1, 0})
	return parts
}

// gather fills the block with the sky and the lights, the brightest first.
func (l *fogLight) gather(v *view.View, s FogLighting, box geom.Box) {
	if l.skyMap != s.Sky {
		l.skyMap, l.sky = s.Sky, skyParts(s.Sky)
	}
	b, cos, sin := &l.block, v.Block.SkyRotation[0], v.Block.SkyRotation[1]
	b.OpenSky = geom.Vec3{}
	for i, part := range l.sky {
		d := part.Direction
		b.Sky[i].Direction, b.Sky[i].Illuminance = geom.Vec3{cos*d[0] + sin*d[2], d[1], cos*d[2] - sin*d[0]}, part.Power.Scale(v.Block.SkyScale)
		if i < fogSkyParts {
			b.OpenSky = b.OpenSky.Add(b.Sky[i].Illuminance.Scale(1 / (4 * math.Pi)))
		}
	}
	lights := append(b.At[:0], s.Lights.Block.At[:len(s.Lights.Placed)]...)
	for i := 0; s.Traced && i < len(lights); i++ {
		lights[i].ShadowCount = int32(gpu.BoolBit(!s.Lights.Placed[i].Light.NoShadows))
	}
	if sun := b.Sky[fogSkyParts]; sun.Illuminance != (geom.Vec3{}) {
		lights = append(lights, light.Data{Direction: sun.Direction.Scale(-1), Intensity: sun.Illuminance, ShadowCount: isSun})
	}
	brightness := func(lamp light.Data) float32 {
		if lamp.Kind == int32(scene.LightDirectional) {
			return lamp.Intensity.Length()
		}
		away := max(lamp.Position.Sub(box.Center()).Length(), box.Size().Length()/4)
		return lamp.Intensity.Length() / (away * away)
	}
	slices.SortStableFunc(lights, func(a, b light.Data) int { return cmp.Compare(brightness(b), brightness(a)) })
	b.Count = int32(len(lights))
}

// describe returns all that, beside the volumes, the light depends on.
func (l *fogLight) describe(v *view.View, s FogLighting) string {
	subject := slices.Concat(vk.Bytes(l.block.At[:l.block.Count]), vk.Bytes([]float32{v.Exposure, float32(s.Time), float32(gpu.BoolBit(s.Traced))}))
	for _, part := range l.block.Sky {
		subject = append(subject, vk.Bytes([]geom.Vec3{part.Direction, part.Illuminance})...)
	}
	for i := 0; s.Casters != nil && i < len(s.Casters.Placements); i++ {
		for _, p := range s.Casters.Placements[i] {
			subject = append(subject, vk.Bytes(p.World[:])...)
		}
	}
	return string(subject)
}

// Light works out the light in the fog, unless it is as it was. [Fog.Record] and Whitted's tracer need it.
func (f *Fog) Light(cmd *vk.Commands, v *view.View, s FogLighting) {
	l := &f.light
	l.gather(v, s, f.box)
	subject := l.describe(v, s)
	if l.recorded != nil && l.recorded.Err() == nil && subject == l.subject {
		return
	}
	l.subject, l.recorded = subject, cmd
	cmd.Time("fog's light", func() {
		direct := min(int(l.block.Count), mostDirectLights)
		l.constants = pipeline.Constants{
			"directLights": direct, "lampsCastShadows": !s.Traced && slices.ContainsFunc(l.block.At[:direct], func(lamp light.Data) bool { return lamp.ShadowCount > 0 }),
		}
		l.args = vk.Args{}
		l.drawCasters(cmd, v, s, f.box)
		coarse, fine := newBrickAtlas(l.bricks, ambientTexels), newBrickAtlas(l.bricks, brickTexels)
		l.block.AmbientTexel, l.block.DirectTexel, l.block.SlotBits = coarse.texelSize(), fine.texelSize(), uint32(fine.bits)
		l.args["fogLights"] = fogBuffer(cmd, &l.scratch, "fog's lights", []fogLightsBlock{l.block})
		if f.fillLight(cmd, v, "fogAmbient", "fog_light.ambient.comp", coarse); direct > 0 {
			f.fillLight(cmd, v, "fogDirect", "fog_light.direct.comp", fine)
		} else {
			l.args["fogDirect"] = l.args["fogAmbient"] // it is not read
		}
	})
}

// drawCasters draws the meshes as each part of the sky sees them.
func (l *fogLight) drawCasters(cmd *vk.Commands, v *view.View, s FogLighting, box geom.Box) {
	const side = 384
	if s.Casters == nil || box.Empty() {
		return
	}
	casters, some := raster.SkyCasters(*s.Casters)
	if l.constants["meshesShadeSky"] = some; !some {
		return
	}
	maps := l.scratch.Image(cmd, vk.ImageDesc{Label: "fog's shadow maps", Shape: texture.Shape{Width: side, Height: side, Layers: len(l.sky)}, Format: texture.Depth32F, Usage: vk.Target})
	sampler, err := cmd.Device().NewSampler(vk.SamplerDesc{Wrap: gpu.Clamped, NoMips: true, Shadow: true})
	if cmd.Fail(err); cmd.Err() != nil {
		return
	}
	l.args["fogSkyMaps"] = maps.With(sampler)
	for i := range l.block.Sky {
		part := &l.block.Sky[i]
		part.ToMap = s.Rasteriser.ShadowOnBox(cmd, maps.All().OneLayer(i), &l.drawList, v, part.Direction, box, casters)
	}
}

// fillLight runs a kernel on each texel of each lit brick, to fill an atlas.
func (f *Fog) fillLight(cmd *vk.Commands, v *view.View, name, shader string, layout brickAtlas) {
	l, side := &f.light, layout.shape.Width>>layout.bits
	image := l.scratch.Image(cmd, vk.ImageDesc{Label: name, Shape: layout.shape, Format: texture.RGBA16F, Usage: vk.Storage | vk.Filtered})
	l.args[name] = image
	for i, d := range f.placed {
		if d.LitCount > 0 {
			f.ctx.Library.Dispatch(cmd, pipeline.Compute{Shader: shader, Constants: gpu.Merged(f.Constants(), l.constants)}, vk.Threads{side * side * side, int(d.LitCount)},
				v.Args(), l.args, vk.Args{"light": image, "params": struct{ Volume uint32 }{uint32(i)}})
		}
	}
}

// Lit returns what fog_march.glsl needs beside a view's own, as [Fog.Light] has left it.
func (f *Fog) Lit() view.Lighting {
	return view.Lighting{Args: f.light.args, Constants: gpu.Merged(f.Constants(), f.light.constants)}
}

func (l *fogLight) close() {
	l.scratch.Close()
	l.drawList.Close()
}
