package compute

import (
	"cmp"
	"errors"
	"fmt"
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
	texture.PatternSky:     {lightPattern, 512, 2, 0, [2]geom.Vec3{{0.24, 0.40, 0.72}, {0.80, 0.83, 0.86}}},
}

// Limits beyond which float32 coordinates would no longer tell features apart.
const (
	maxPatternRepeat = 4096
	maxPatternFrames = 4096
)

const defaultPatternVolumeSide = 64

// patternPlan is a description that has been checked, with its defaults filled in.
type patternPlan struct {
	texture.Procedural
	patternStyle
	shape  texture.Shape
	format texture.Format
}

func planPattern(p texture.Procedural) (patternPlan, error) {
	style, ok := patternStyles[p.Pattern]
	if !ok {
		return patternPlan{}, errors.New("there is no such pattern")
	}
	plan := patternPlan{Procedural: p, patternStyle: style}
	if err := plan.check(); err != nil {
		return plan, err
	}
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
	return plan, plan.shape.Check(plan.format, 1)
}

func (p patternPlan) check() error {
	switch grid := int(p.grid()); {
	case p.Output < texture.OutputColor || p.Output > texture.OutputOcclusion:
		return fmt.Errorf("there is no output %v", p.Output)
	case p.kind == lightPattern && p.Output != texture.OutputColor:
		return fmt.Errorf("it has a colour but no %v", p.Output)
	case p.Volume && p.kind != solidPattern:
		return errors.New("it has no volume: checker, noise, wood, marble and brick do")
	case p.Size < 0:
		return fmt.Errorf("size %d is negative", p.Size)
	case p.Repeat < 0 || p.Repeat > maxPatternRepeat:
		return fmt.Errorf("repeat %d is not from 0 to %d", p.Repeat, maxPatternRepeat)
	case p.Frames < 0 || p.Frames > maxPatternFrames || grid*grid != max(1, p.Frames):
		return fmt.Errorf("%d frames are not a square number up to %d, such as 16 or 64", p.Frames, maxPatternFrames)
	case p.Frames > 1 && (p.Volume || p.kind >= globePattern):
		return errors.New("a volume or a panorama cannot have frames")
	}
	for _, color := range p.Colors {
		for _, v := range color {
			if !(v >= 0 && v <= math.MaxFloat32) {
				return fmt.Errorf("the colour %v is negative or not finite", color)
			}
		}
	}
	return nil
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
