// Package geom holds vectors, quaternions and column-major matrices as plain
// float32 arrays, so that they go to the GPU as they are.
//
// Space is right-handed with +Y up, and a camera looks down its -Z axis.
package geom

import "math"

// Vec2 is a point or direction in two dimensions.
type Vec2 [2]float32

// Vec3 is a point, direction or colour.
type Vec3 [3]float32

// Vec4 is a homogeneous point, or a colour with alpha.
type Vec4 [4]float32

// Add returns a + b.
func (a Vec2) Add(b Vec2) Vec2 { return Vec2{a[0] + b[0], a[1] + b[1]} }

// Sub returns a - b.
func (a Vec2) Sub(b Vec2) Vec2 { return Vec2{a[0] - b[0], a[1] - b[1]} }

// Scale returns a times s.
func (a Vec2) Scale(s float32) Vec2 { return Vec2{a[0] * s, a[1] * s} }

// Add returns a + b.
func (a Vec3) Add(b Vec3) Vec3 { return Vec3{a[0] + b[0], a[1] + b[1], a[2] + b[2]} }

// Sub returns a - b.
func (a Vec3) Sub(b Vec3) Vec3 { return Vec3{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }

// Mul returns the product of each component.
func (a Vec3) Mul(b Vec3) Vec3 { return Vec3{a[0] * b[0], a[1] * b[1], a[2] * b[2]} }

// Scale returns a times s.
func (a Vec3) Scale(s float32) Vec3 { return Vec3{a[0] * s, a[1] * s, a[2] * s} }

// Dot returns the dot product.
func (a Vec3) Dot(b Vec3) float32 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// Cross returns the cross product.
func (a Vec3) Cross(b Vec3) Vec3 {
	return Vec3{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

// Length returns the Euclidean length.
func (a Vec3) Length() float32 { return float32(a.length()) }

// The squares of very large and very small models overflow float32.
func (a Vec3) length() float64 {
	x, y, z := float64(a[0]), float64(a[1]), float64(a[2])
	return math.Sqrt(x*x + y*y + z*z)
}

// Normalize returns a at unit length. The zero vector stays zero.
func (a Vec3) Normalize() Vec3 {
	l := a.length()
	if l == 0 {
		return a
	}
	return Vec3{float32(float64(a[0]) / l), float32(float64(a[1]) / l), float32(float64(a[2]) / l)}
}

// Lerp returns a when t is 0 and b when t is 1.
func (a Vec3) Lerp(b Vec3, t float32) Vec3 { return a.Add(b.Sub(a).Scale(t)) }

// Min returns the smaller of each component.
func (a Vec3) Min(b Vec3) Vec3 { return Vec3{min(a[0], b[0]), min(a[1], b[1]), min(a[2], b[2])} }

// Max returns the larger of each component.
func (a Vec3) Max(b Vec3) Vec3 { return Vec3{max(a[0], b[0]), max(a[1], b[1]), max(a[2], b[2])} }

// Vec4 appends w.
func (a Vec3) Vec4(w float32) Vec4 { return Vec4{a[0], a[1], a[2], w} }

// Vec3 drops the last component.
func (a Vec4) Vec3() Vec3 { return Vec3{a[0], a[1], a[2]} }

// Radians converts an angle from degrees.
func Radians(degrees float32) float32 { return degrees * (math.Pi / 180) }
