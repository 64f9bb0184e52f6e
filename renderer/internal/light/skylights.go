package light

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/channel"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// skyMapSide gives texels of 1.6°. A light's direction is finer, being a mean of several.
const skyMapSide = 128

// sunSpread is the most that a sun's light is spread on the map, in radians.
const sunSpread = 0.035

// SkyLight is a directional light that stands for a part of the sky.
type SkyLight struct {
	Direction geom.Vec3 // towards it, before the sky is rotated
	Power     geom.Vec3 // the lights' add up to a luminance of about 1
	Radius    float32   // of a disc that spreads light as far, in radians
	Sharp     bool      // it is as small as a sun
}

// SkyMap is the sky on an equal-area square.
type SkyMap struct {
	radiance, direction [skyMapSide][skyMapSide]geom.Vec3
}

// Map returns the sky's map, and waits for the GPU to draw it on first use.
func (e *Environment) Map(ctx *gpu.Context) (*SkyMap, error) {
	if e.skyMap != nil {
		return e.skyMap, nil
	}
	var scratch gpu.Scratch
	defer scratch.Close()
	var radiance, direction *texture.Texture
	err := ctx.Device.Run(func(cmd *vk.Commands) error {
		var desc vk.PassDesc
		for _, label := range []string{"sky map", "sky map's directions"} {
			target := scratch.Image(cmd, vk.ImageDesc{Label: label, Shape: texture.Shape{Width: skyMapSide, Height: skyMapSide}, Format: texture.RGBA32F, Usage: vk.Target})
			desc.Colors = append(desc.Colors, vk.Attachment{View: target.All()})
		}
		constants, args := LevelsApart(ctx, cmd)
		cmd.Render(desc, func(pass *vk.Pass) {
			ctx.DrawFullscreen(pass, pipeline.Graphics{Fragment: "sky_map.frag", Constants: constants}, e.Args, args, vk.Args{"params": struct{ Side float32 }{skyMapSide}})
		})
		radiance, direction = cmd.Download(desc.Colors[0].View.Image), cmd.Download(desc.Colors[1].View.Image)
		return cmd.Err()
	})
	if err != nil {
		return nil, err
	}
	e.skyMap = new(SkyMap)
	for y := range skyMapSide {
		for x := range skyMapSide {
			e.skyMap.radiance[y][x], e.skyMap.direction[y][x] = radiance.At(0, 0, x, y).Vec3().Max(geom.Vec3{}), direction.At(0, 0, x, y).Vec3()
		}
	}
	return e.skyMap, nil
}

// region is a rectangle of the map.
type region struct {
	area      image.Rectangle
	power     geom.Vec3
	moment    geom.Vec3 // the directions, times their luminance
	luminance float32
}

func (m *SkyMap) region(area image.Rectangle) region {
	r := region{area: area}
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			luminance := channel.Luminance(m.radiance[y][x])
			r.power, r.moment, r.luminance = r.power.Add(m.radiance[y][x]), r.moment.Add(m.direction[y][x].Scale(luminance)), r.luminance+luminance
		}
	}
	return r
}

// Flux returns the sky's luminance summed over the sphere, by which [SkyLight.Power] becomes an illuminance.
func (m *SkyMap) Flux() float32 {
	return m.region(image.Rect(0, 0, skyMapSide, skyMapSide)).luminance * 4 * math.Pi / (skyMapSide * skyMapSide)
}

// spread returns about how far, in radians, a region's light is from its mean direction.
func (r *region) spread() float64 {
	return math.Sqrt(2 * max(0, 1-float64(r.moment.Length()/r.luminance)))
}

// Lights returns at most count lights that together light a scene as the sky does. It halves the region whose light is the
// least like a point's, so a sun takes few of them. After Agarwal et al., "Structured Importance Sampling of Environment Maps", 2003.
func (m *SkyMap) Lights(count int) (lights []SkyLight) {
	regions := []region{m.region(image.Rect(0, 0, skyMapSide, skyMapSide))}
	total := regions[0].luminance
	if !(total > 0) {
		return nil
	}
	// The root keeps lights for the dim parts, which are all that a surface in the shade has.
	need := func(r region) float64 {
		if r.area.Dx()*r.area.Dy() <= 4 || r.luminance == 0 {
			return 0
		}
		return math.Sqrt(float64(r.luminance)) * r.spread()
	}
	for len(regions) < count {
		neediest := slices.MaxFunc(regions, func(a, b region) int { return cmp.Compare(need(a), need(b)) })
		if need(neediest) == 0 {
			break
		}
		first, second := neediest.area, neediest.area
		if first.Dx() >= first.Dy() {
			first.Max.X -= first.Dx() / 2
			second.Min.X = first.Max.X
		} else {
			first.Max.Y -= first.Dy() / 2
			second.Min.Y = first.Max.Y
		}
		regions[slices.Index(regions, neediest)] = m.region(first)
		regions = append(regions, m.region(second))
		// Fainter light than this would not show.
		regions = slices.DeleteFunc(regions, func(r region) bool { return r.luminance < 1e-5*total })
	}
	for _, r := range joinSuns(regions) {
		lights = append(lights, SkyLight{cmp.Or(r.moment.Normalize(), geom.Vec3{0, 1, 0}), r.power.Scale(1 / total), float32(min(math.Sqrt2*r.spread(), 0.6)), r.spread() < sunSpread && r.luminance > 0.02*total})
	}
	return lights
}

// joinSuns puts together again the pieces of a sun that the halving has cut through, which would each cast a sharp shadow.
func joinSuns(regions []region) (joined []region) {
	slices.SortStableFunc(regions, func(a, b region) int { return cmp.Compare(b.luminance, a.luminance) })
	for _, r := range regions {
		i := slices.IndexFunc(joined, func(sun region) bool {
			return max(sun.spread(), r.spread()) < sunSpread && sun.moment.Normalize().Sub(r.moment.Normalize()).Length() < 2*sunSpread
		})
		if i < 0 {
			joined = append(joined, r)
			continue
		}
		sun := &joined[i]
		sun.power, sun.moment, sun.luminance = sun.power.Add(r.power), sun.moment.Add(r.moment), sun.luminance+r.luminance
	}
	return joined
}
