package main

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

type (
	pictureSize [2]int
	volumeSize  [3]int
	point       [3]float64
	distance    float32
	repeats     float32
	upAxis      scene.Axis
	density     float32
)

func (s *pictureSize) UnmarshalText(text []byte) error { return parseSides(s[:], text, "1280x720") }
func (s *volumeSize) UnmarshalText(text []byte) error  { return parseSides(s[:], text, "256x256x128") }

func parseSides(sides []int, text []byte, example string) error {
	fields := strings.Split(strings.NewReplacer("X", "x", "×", "x").Replace(string(text)), "x")
	if len(fields) != len(sides) {
		return fmt.Errorf("%q is not a size such as %s", text, example)
	}
	for i, field := range fields {
		side, err := strconv.Atoi(strings.TrimSpace(field))
		if err != nil || side < 1 || side > texture.MaxSide {
			return fmt.Errorf("%q is not a size such as %s, with sides from 1 to %d", text, example, texture.MaxSide)
		}
		sides[i] = side
	}
	return nil
}

func (p *point) UnmarshalText(text []byte) error {
	fields := strings.Split(string(text), ",")
	for i := range p {
		value, err := strconv.ParseFloat(strings.TrimSpace(fields[min(i, len(fields)-1)]), 64)
		if err != nil || !finite(float64(float32(value))) || len(fields) != len(p) {
			return fmt.Errorf("%q is not a point such as 0,1.5,4", text)
		}
		p[i] = value
	}
	return nil
}

// Decode lets a negative axis follow a space, where it would be taken for a flag.
func (a *upAxis) Decode(ctx *kong.DecodeContext) error {
	if ctx.Scan.Peek().IsEOL() {
		return errors.New("expected an axis such as +z")
	}
	return (*scene.Axis)(a).UnmarshalText([]byte(ctx.Scan.Pop().String()))
}

func (r *repeats) UnmarshalText(text []byte) error {
	value, err := strconv.ParseFloat(string(text), 32)
	if err != nil || !(value >= 1e-4 && value <= 1e4) {
		return fmt.Errorf("%q is not a number from 0.0001 to 10000", text)
	}
	*r = repeats(value)
	return nil
}

func (d *distance) UnmarshalText(text []byte) error {
	value, err := strconv.ParseFloat(string(text), 32)
	if err != nil || !finite(value) {
		return fmt.Errorf("%q is not a number such as 0.3", text)
	}
	*d = distance(value)
	return nil
}

func (d *density) UnmarshalText(text []byte) error {
	if err := (*distance)(d).UnmarshalText(text); err != nil || *d < 0 {
		return fmt.Errorf("%q is not a number of 0 or more, such as 2.5", text)
	}
	return nil
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// background is a linear colour, or nil for the environment.
type background struct {
	color *geom.Vec4
	given bool
}

func (b *background) UnmarshalText(text []byte) error {
	codes, err := hex.DecodeString(strings.TrimPrefix(string(text), "#"))
	switch b.given = true; {
	case string(text) == "env":
		b.color = nil
	case string(text) == "transparent":
		b.color = &geom.Vec4{}
	case err == nil && len(codes) == 3:
		b.color = &geom.Vec4{3: 1}
		for i, code := range codes {
			b.color[i] = texture.DecodeSRGB(float32(code) / 255)
		}
	default:
		return fmt.Errorf("unknown background %q: use env, transparent or #rrggbb", text)
	}
	return nil
}

// animation is a name or an index. A bare --animation means the first.
type animation string

func (a *animation) IsBool() bool { return true }

func (a *animation) Decode(ctx *kong.DecodeContext) error {
	*a = "0"
	// After a space, only a number is taken as the value: a word may be the input.
	next := ctx.Scan.Peek()
	if _, err := strconv.Atoi(next.String()); err == nil || next.Type == kong.FlagValueToken {
		*a = animation(ctx.Scan.Pop().String())
	}
	return nil
}
