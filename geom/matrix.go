package geom

import (
	"math"

	"github.com/multum/multum/internal/base/affine"
)

// Mat4 is a 4×4 matrix. Row r of column c is at index 4*c + r.
type Mat4 [16]float32

// Identity returns the matrix that changes nothing.
func Identity() Mat4 { return Mat4{0: 1, 5: 1, 10: 1, 15: 1} }

// FromAxes returns the transform that takes the unit axes to x, y and z, and the origin to origin.
func FromAxes(x, y, z, origin Vec3) Mat4 {
	return Mat4{x[0], x[1], x[2], 0, y[0], y[1], y[2], 0, z[0], z[1], z[2], 0, origin[0], origin[1], origin[2], 1}
}

// Compose returns the transform that scales, then rotates, then translates.
func Compose(translation Vec3, rotation Quat, scale Vec3) (m Mat4) {
	affine.Compose((*affine.Matrix)(&m), (*affine.Vector)(&translation), (*[4]float32)(&rotation), (*affine.Vector)(&scale))
	return m
}

// LookAt returns the world-to-view transform of a camera at eye. If up is zero
// or lies along the line of sight, another axis stands in for it.
func LookAt(eye, target, up Vec3) Mat4 {
	back := eye.Sub(target).Normalize()
	if back == (Vec3{}) {
		back = Vec3{0, 0, 1}
	}
	var right Vec3
	for _, candidate := range []Vec3{up.Normalize(), {0, 1, 0}, {0, 0, -back[1]}} {
		if right = candidate.Cross(back); right.Length() > 1e-5 {
			break
		}
	}
	right = right.Normalize()
	return FromAxes(right, back.Cross(right), back, eye).Inverse()
}

// Perspective returns a projection to Vulkan's clip space, with +Y down. Depth
// is reversed, 1 at near and 0 at infinity, which spreads float precision evenly.
func Perspective(verticalRadians, aspect, near float32) Mat4 {
	f := float32(1 / math.Tan(float64(verticalRadians)/2))
	return Mat4{0: f / aspect, 5: -f, 11: -1, 14: near}
}

// Orthographic returns a parallel projection to the clip space of [Perspective]:
// depth is 1 at near and 0 at far.
func Orthographic(width, height, near, far float32) Mat4 {
	return Mat4{0: 2 / width, 5: -2 / height, 10: 1 / (far - near), 14: far / (far - near), 15: 1}
}

// Column returns column c.
func (m Mat4) Column(c int) Vec4 { return Vec4(m[4*c : 4*c+4]) }

// Row returns row r.
func (m Mat4) Row(r int) Vec4 { return Vec4{m[r], m[4+r], m[8+r], m[12+r]} }

// Mul returns the transform n followed by m.
func (m Mat4) Mul(n Mat4) (product Mat4) {
	for c := 0; c < len(n); c += 4 {
		x, y, z, w := n[c], n[c+1], n[c+2], n[c+3]
		product[c] = m[0]*x + m[4]*y + m[8]*z + m[12]*w
		product[c+1] = m[1]*x + m[5]*y + m[9]*z + m[13]*w
		product[c+2] = m[2]*x + m[6]*y + m[10]*z + m[14]*w
		product[c+3] = m[3]*x + m[7]*y + m[11]*z + m[15]*w
	}
	return product
}

// Transform returns m times v.
func (m Mat4) Transform(v Vec4) (out Vec4) {
	for r := range out {
		out[r] = m[r]*v[0] + m[4+r]*v[1] + m[8+r]*v[2] + m[12+r]*v[3]
	}
	return out
}

// Point transforms a position by an affine matrix.
func (m Mat4) Point(p Vec3) Vec3 { return m.Transform(p.Vec4(1)).Vec3() }

// Direction transforms a vector, leaving out the translation.
func (m Mat4) Direction(d Vec3) Vec3 { return m.Transform(d.Vec4(0)).Vec3() }

// Normal transforms a surface normal and returns it at unit length.
func (m Mat4) Normal(n Vec3) Vec3 {
	x, y, z := m.Column(0).Vec3(), m.Column(1).Vec3(), m.Column(2).Vec3()
	out := y.Cross(z).Scale(n[0]).Add(z.Cross(x).Scale(n[1])).Add(x.Cross(y).Scale(n[2])).Normalize()
	if m.Mirrors() {
		return out.Scale(-1)
	}
	return out
}

// Mirrors reports whether m turns right-handed space into left-handed.
func (m Mat4) Mirrors() bool { return affine.Mirrors((*affine.Matrix)(&m)) }

// Inverse returns the inverse of m, or the zero matrix if it has none.
func (m Mat4) Inverse() (inverse Mat4) {
	// Gauss-Jordan elimination with partial pivoting.
	var rows [4][8]float64
	for r := range rows {
		for c := range 4 {
			rows[r][c] = float64(m[4*c+r])
		}
		rows[r][4+r] = 1
	}
	for c := range 4 {
		for r := c + 1; r < 4; r++ {
			if math.Abs(rows[r][c]) > math.Abs(rows[c][c]) {
				rows[r], rows[c] = rows[c], rows[r]
			}
		}
		pivot := rows[c][c]
		if pivot == 0 {
			return Mat4{}
		}
		for k := range 8 {
			rows[c][k] /= pivot
		}
		for r := range rows {
			if factor := rows[r][c]; r != c {
				for k := range 8 {
					rows[r][k] -= factor * rows[c][k]
				}
			}
		}
	}
	for i := range inverse {
		inverse[i] = float32(rows[i%4][4+i/4])
	}
	return inverse
}
