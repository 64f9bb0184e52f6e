package compute

import (
	"cmp"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

type patternKind int

const (
	flatPattern  patternKind = iota
	solidPattern             // flat, or a volume
	globePattern             // a panorama of a surface
	lightPattern             // a panorama of radiance
)

// patternStyle is what a pattern is like when its description leaves the choice open.
type patternStyle struct {
	kind         patternKind
	size, repeat int
	depth        float32      // from black to white in the height map, in features
	palette      [2]geom.Vec3 // linear
}

var patternStyles = map[texture.Pattern]patternStyle{
	texture.PatternChecker: {solidPattern, 512, 8, 0.02, [2]geom.Vec3{{0.85, 0.85, 0.85}, {0.03, 0.03, 0.03}}},
	texture.PatternNoise:   {solidPattern, 512, 4, 0.2, [2]geom.Vec3{{0, 0, 0}, {1, 1, 1}}},
	texture.PatternWood:    {solidPattern, 512, 5, 0.02, [2]geom.Vec3{{0.5, 0.29, 0.13}, {0.2, 0.085, 0.03}}},
	texture.PatternMarble:  {solidPattern, 512, 2, 0.002, [2]geom.Vec3{{0.83, 0.82, 0.79}, {0.13, 0.14, 0.16}}},
	texture.PatternBrick:   {solidPattern, 512, 4, 0.07, [2]geom.Vec3{{0.36, 0.105, 0.055}, {0.5, 0.46, 0.4}}},
	texture.PatternStone:   {flatPattern, 512, 6, 0.4, [2]geom.Vec3{{0.4, 0.34, 0.26}, {0.17, 0.18, 0.195}}},
	texture.PatternTiles:   {flatPattern, 512, 4, 0.02, [2]geom.Vec3{{0.62, 0.56, 0.47}, {0.03, 0.035, 0.04}}},
	texture.PatternStripes: {flatPattern, 512, 16, 0.05, [2]geom.Vec3{{0.9, 0.9, 0.9}, {0.02, 0.02, 0.02}}},
	texture.PatternTerrain: {flatPattern, 1024, 3, 0.45, [2]geom.Vec3{{0.085, 0.125, 0.04}, {0.21, 0.185, 0.16}}},
	texture.PatternPlanet:  {globePattern, 1024, 2, 0.03, [2]geom.Vec3{{0.004, 0.022, 0.085}, {0.04, 0.095, 0.022}}},
	texture.PatternClouds:  {globePattern, 1024, 3, 0.01, [2]geom.Vec3{{0.92, 0.92, 0.92}, {0.8, 0.83, 0.88}}},
	texture.PatternStars:   {lightPattern, 2048, 40, 0, [2]geom.Vec3{{0.65, 0.78, 1}, {1, 0.78, 0.55}}},
	texture.PatternSmoke:   {flatPattern, 256, 3, 0.5, [2]geom.Vec3{{0.95, 0.95, 0.95}, {0.5, 0.5, 0.52}}},
	texture.PatternFlame:   {flatPattern, 256, 3, 0.1, [2]geom.Vec3{{1, 0.82, 0.38}, {0.9, 0.11, 0.008}}},
	texture.PatternGlow:    {flatPattern, 128, 1, 0.5, [2]geom.Vec3{{1, 1, 1}, {1, 1, 1}}},
	texture.PatternLeaves:  {flatPattern, 512, 5, 0.2, [2]geom.Vec3{{0.17, 0.3, 0.04}, {0.035, 0.11, 0.02}}},
	texture.PatternTree:    {flatPattern, 512, 56, 12, [2]geom.Vec3{{0.19, 0.29, 0.045}, {0.03, 0.085, 0.02}}},
	texture.PatternWindow:  {flatPattern, 256, 3, 0.02, [2]geom.Vec3{{1, 0.8, 0.52}, {0, 0, 0}}},
	texture.PatternSky:     {lightPattern, 512, 2, 0, [2]geom.Vec3{{0.29, 0.43, 0.72}, {0.80, 0.83, 0.86}}},
}

const defaultPatternVolumeSide = 64

// patternPlan is a description that has been checked, with its defaults filled in.
type patternPlan struct {
	texture.Procedural
	patternStyle
	shape  texture.Shape
	format texture.Format
}

func planPattern(p texture.Procedural) (patternPlan, error) {
	if err := p.Validate(); err != nil {
		return patternPlan{}, err
	}
	style := patternStyles[p.Pattern]
	plan := patternPlan{Procedural: p, patternStyle: style}
	plan.Repeat = cmp.Or(p.Repeat, style.repeat)
	if p.Colors == [2]geom.Vec4{} {
		for i, c := range style.palette {
			plan.Colors[i] = geom.Vec4{c[0], c[1], c[2], 1}
		}
	}
	side := cmp.Or(p.Size, style.size)
	switch {
	case p.Volume:
		side = cmp.Or(p.Size, defaultPatternVolumeSide)
		plan.shape = texture.Shape{Width: side, Height: side, Depth: side}
	case style.kind >= globePattern:
		plan.shape = texture.Shape{Width: side, Height: max(1, side/2)}
	default:
		plan.shape = texture.Shape{Width: side, Height: side}
	}
	plan.format = [...]texture.Format{
		texture.OutputColor: texture.RGBA8SRGB, texture.OutputHeight: texture.R16, texture.OutputNormal: texture.RGBA8,
		texture.OutputRoughness: texture.R8, texture.OutputOcclusion: texture.R8,
	}[p.Output]
	if style.kind == lightPattern {
		plan.format = texture.RGBA16F
	}
	return plan, nil
}

// grid returns the number of frames along a side.
func (p patternPlan) grid() float32 { return float32(math.Floor(math.Sqrt(float64(max(1, p.Frames))))) }

func (p patternPlan) shader() string {
	variant := ""
	if p.Volume {
		variant = ".volume"
	} else if p.kind == solidPattern {
		variant = ".flat"
	}
	return "procedural_" + p.Pattern.String() + variant + ".comp"
}

func (p patternPlan) threads() vk.Threads {
	return vk.Threads{p.shape.Width, p.shape.Height, p.shape.Planes()}
}

func (p patternPlan) extent() [3]int32 {
	return [3]int32{int32(p.shape.Width), int32(p.shape.Height), int32(p.shape.Planes())}
}
