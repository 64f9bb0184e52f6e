// Package affine holds the sums of geom that run once for every node that moves. It takes pointers, because
// Go passes arrays through memory, and those copies cost more than the sums.
package affine

import "math"

// Matrix is what a geom.Mat4 is made of.
type Matrix = [16]float32

// Vector is what a geom.Vec3 is made of.
type Vector = [3]float32

// Compose sets m to the transform that scales, then rotates, then translates.
func Compose(m *Matrix, translation *Vector, rotation *[4]float32, scale *Vector) {
	// Shoemake 1985, for a quaternion of any length.
	x, y, z, w := float64(rotation[0]), float64(rotation[1]), float64(rotation[2]), float64(rotation[3])
	k := 0.0
	if squared := x*x + y*y + z*z + w*w; squared != 0 {
		k = 2 / squared
	}
	sx, sy, sz := scale[0], scale[1], scale[2]
	m[0], m[1], m[2], m[3] = sx*float32(1-k*(y*y+z*z)), sx*float32(k*(x*y+w*z)), sx*float32(k*(x*z-w*y)), 0
	m[4], m[5], m[6], m[7] = sy*float32(k*(x*y-w*z)), sy*float32(1-k*(x*x+z*z)), sy*float32(k*(y*z+w*x)), 0
	m[8], m[9], m[10], m[11] = sz*float32(k*(x*z+w*y)), sz*float32(k*(y*z-w*x)), sz*float32(1-k*(x*x+y*y)), 0
	m[12], m[13], m[14], m[15] = translation[0], translation[1], translation[2], 1
}

// Bound sets low and high to the corners of the box around another, from least to most, once m has moved it.
func Bound(low, high *Vector, m *Matrix, least, most *Vector) {
	// Arvo 1990: each axis adds to either end on its own. A sign picks the end, since a branch on it is often mispredicted.
	x, y, z := [2]float32{least[0], most[0]}, [2]float32{least[1], most[1]}, [2]float32{least[2], most[2]}
	for r := range 3 {
		a, b, c := m[r], m[4+r], m[8+r]
		i, j, k := math.Float32bits(a)>>31, math.Float32bits(b)>>31, math.Float32bits(c)>>31
		low[r] = a*x[i] + b*y[j] + c*z[k] + m[12+r]
		high[r] = a*x[i^1] + b*y[j^1] + c*z[k^1] + m[12+r]
	}
}

// Mirrors reports whether m turns right-handed space into left-handed.
func Mirrors(m *Matrix) bool {
	// In float64 no scale overflows the determinant.
	a, b, c, d, e, f := float64(m[0]), float64(m[1]), float64(m[2]), float64(m[4]), float64(m[5]), float64(m[6])
	return (b*f-c*e)*float64(m[8])+(c*d-a*f)*float64(m[9])+(a*e-b*d)*float64(m[10]) < 0
}
