package skies

import (
	"math"

	"github.com/multum/multum/geom"
)

// A camera that frames a model looks from +Z, so the main light comes from there, and from its left.

func exp(x float32) float32 { return float32(math.Exp(float64(x))) }

func mix(a, b geom.Vec3, share float32) geom.Vec3 { return a.Add(b.Sub(a).Scale(share)) }

// ramp rises smoothly from 0 to 1 between two values.
func ramp(from, to, value float32) float32 {
	t := min(max((value-from)/(to-from), 0), 1)
	return t * t * (3 - 2*t)
}

// glow is a spherical Gaussian of peak 1. A white surface that faces it reflects about 2 / sharpness.
func glow(direction, toward geom.Vec3, sharpness float32) float32 {
	return exp(sharpness * (direction.Dot(toward.Normalize()) - 1))
}

// softbox is 1 on an upright rectangle at distance 1, and fades at its edges.
func softbox(direction, toward geom.Vec3, halfWidth, halfHeight float32) float32 {
	const edge = 0.04
	toward = toward.Normalize()
	depth, right := direction.Dot(toward), geom.Vec3{0, 1, 0}.Cross(toward).Normalize()
	if depth <= 0 {
		return 0
	}
	x, y := direction.Dot(right)/depth, direction.Dot(toward.Cross(right))/depth
	return ramp(halfWidth+edge, halfWidth-edge, max(x, -x)) * ramp(halfHeight+edge, halfHeight-edge, max(y, -y))
}

// studio is a grey room with a key, a fill, a rim and a top light, all white.
func studio(d geom.Vec3) geom.Vec3 {
	room := 0.07 + 0.09*ramp(0.3, -0.7, d[1])
	lights := 9*softbox(d, geom.Vec3{-0.6, 0.6, 0.7}, 0.3, 0.3) + 2.2*softbox(d, geom.Vec3{1, 0.3, 0.45}, 0.3, 0.42) +
		6*softbox(d, geom.Vec3{0.45, 0.65, -0.8}, 0.1, 0.3) + 2*softbox(d, geom.Vec3{0, 1, -0.2}, 0.45, 0.2)
	return geom.Vec3{1, 1, 1}.Scale(room + lights)
}

func sunset(d geom.Vec3) geom.Vec3 {
	toSun := geom.Vec3{-0.75, 0.26, 0.6}
	horizon := mix(geom.Vec3{0.62, 0.36, 0.34}, geom.Vec3{1.3, 0.55, 0.17}, glow(d, toSun, 1.6))
	if d[1] < 0 {
		return mix(geom.Vec3{0.13, 0.095, 0.085}, horizon, 0.6*exp(30*d[1])+0.4*exp(5*d[1]))
	}
	sun := 900*glow(d, toSun, 1200) + 1.5*glow(d, toSun, 30)*ramp(0, 0.1, d[1])
	return mix(geom.Vec3{0.13, 0.2, 0.42}, horizon, exp(-4*d[1])).Add(geom.Vec3{1, 0.58, 0.26}.Scale(sun))
}

// overcast is three times as bright overhead as at the horizon (Moon and Spencer, "Illumination from a Non-Uniform Sky", 1942).
func overcast(d geom.Vec3) geom.Vec3 {
	cloud := geom.Vec3{0.96, 1, 1.05}.Scale(1.35 * (1 + 2*max(d[1], 0)) / 3)
	return mix(geom.Vec3{0.24, 0.235, 0.22}, cloud, exp(9*min(d[1], 0)))
}

// night has a moon on one side and a warm lamp on the other.
func night(d geom.Vec3) geom.Vec3 {
	sky := mix(geom.Vec3{0.018, 0.027, 0.06}, geom.Vec3{0.06, 0.075, 0.125}, exp(-5*max(d[1], -2*d[1])))
	toMoon, toLamp := geom.Vec3{-0.6, 0.7, 0.45}, geom.Vec3{1, 0.3, 0.05}
	moon := 380*glow(d, toMoon, 1200) + 0.25*glow(d, toMoon, 25)
	lamp := 110*glow(d, toLamp, 400) + 0.3*glow(d, toLamp, 30)
	return sky.Add(geom.Vec3{0.62, 0.76, 1}.Scale(moon)).Add(geom.Vec3{1, 0.55, 0.2}.Scale(lamp))
}

// likeDay stands for the procedural sky in its preview, which must not need a device.
func likeDay(d geom.Vec3) geom.Vec3 {
	horizon := geom.Vec3{0.8, 0.83, 0.86}
	if d[1] < 0 {
		return mix(geom.Vec3{0.37, 0.35, 0.34}, horizon, exp(14*d[1]))
	}
	return mix(geom.Vec3{0.29, 0.43, 0.72}, horizon, exp(-5*d[1])).Add(horizon.Scale(4 * glow(d, geom.Vec3{-0.55, 0.62, 0.56}, 100)))
}
