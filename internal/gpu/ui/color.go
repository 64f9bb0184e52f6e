package ui

import (
	"fmt"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
)

// ColorEditor is the state of the one colour whose sliders are open.
type ColorEditor struct {
	open string
	// The sliders keep their own values, since grey has no hue and black no saturation.
	hsv   geom.Vec3
	color geom.Vec3 // that hsv stands for
}

// Row shows a linear colour from 0 to 1. A click on it opens sliders for hue, saturation and value.
func (e *ColorEditor) Row(c *Context, label string, color *geom.Vec3) (changed bool) {
	area := c.Field(label)
	t := c.Sense(label, area)
	if t.Clicked {
		e.open = If(e.open == label, "", label)
	}
	codes := encoded(*color).Scale(255)
	c.Box(area, If(t.Over || e.open == label, Hovered, Control), Corner)
	c.Text(c.Pad(CutRight(&area, c.Px(68)), 4, 0), fmt.Sprintf("#%02X%02X%02X", int(codes[0]+0.5), int(codes[1]+0.5), int(codes[2]+0.5)), Value.At(Middle))
	c.Box(area.Inset(c.Px(3)), color.Min(geom.Vec3{1, 1, 1}).Vec4(1), Corner-2)
	if e.open != label {
		return false
	}
	if *color != e.color {
		e.hsv, e.color = toHSV(*color), *color
	}
	for i, name := range []string{"   Hue", "   Saturation", "   Value"} {
		tint := func(share float32) geom.Vec4 {
			hsv := If(i == 0, geom.Vec3{0, 0.8, 0.95}, e.hsv)
			hsv[i] = share
			return fromHSV(hsv).Vec4(1)
		}
		if c.Slider(name, &e.hsv[i], Range{Max: 1, Step: 1.0 / 256, Rest: If[float32](i == 2, 1, 0), Tint: tint}) {
			e.color = fromHSV(e.hsv)
			*color, changed = e.color, true
		}
	}
	return changed
}

func encoded(linear geom.Vec3) (rgb geom.Vec3) {
	for i, v := range linear {
		rgb[i] = texture.EncodeSRGB(min(max(v, 0), 1))
	}
	return rgb
}

// toHSV and fromHSV follow Smith, "Color Gamut Transform Pairs" (1978), on sRGB's codes.
func toHSV(linear geom.Vec3) geom.Vec3 {
	rgb := encoded(linear)
	value := max(rgb[0], rgb[1], rgb[2])
	chroma := value - min(rgb[0], rgb[1], rgb[2])
	for i := range rgb {
		if rgb[i] == value && chroma > 0 {
			sixths := 2*float32(i) + (rgb[(i+1)%3]-rgb[(i+2)%3])/chroma
			return geom.Vec3{float32(math.Mod(float64(sixths)+6, 6)) / 6, chroma / value, value}
		}
	}
	return geom.Vec3{0, 0, value}
}

func fromHSV(hsv geom.Vec3) (linear geom.Vec3) {
	for i := range linear {
		sixthsAway := float32(math.Abs(math.Remainder(float64(6*hsv[0])-2*float64(i), 6)))
		linear[i] = texture.DecodeSRGB(hsv[2] * (1 - hsv[1]*min(max(sixthsAway-1, 0), 1)))
	}
	return linear
}
