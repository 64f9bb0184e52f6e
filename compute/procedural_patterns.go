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
	texture.PatternSky:     {lightPattern, 1024, 2, 0, [2]geom.Vec3{{0.24, 0.40, 0.72}, {0.80, 0.83, 0.86}}},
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
