package geom

import "math"

// Quat is a rotation, stored as x, y, z, w. The zero value rotates nothing.
type Quat [4]float32

// AxisAngle returns a counter-clockwise rotation about axis.
func AxisAngle(axis Vec3, radians float32) Quat {
	sin, cos := math.Sincos(float64(radians) / 2)
	return Quat(axis.Normalize().Scale(float32(sin)).Vec4(float32(cos)))
}

// Normalize returns q at unit length.
func (q Quat) Normalize() Quat {
	l := float32(math.Sqrt(q.dot(q)))
	if l == 0 {
		return Quat{0, 0, 0, 1}
	}
	return Quat{q[0] / l, q[1] / l, q[2] / l, q[3] / l}
}

func (q Quat) dot(r Quat) (sum float64) {
	for i := range q {
		sum += float64(q[i]) * float64(r[i])
	}
	return sum
}

// Mul returns the rotation r followed by q.
func (q Quat) Mul(r Quat) Quat {
	q, r = q.Normalize(), r.Normalize()
	a, b := Vec4(q).Vec3(), Vec4(r).Vec3()
	return Quat(b.Scale(q[3]).Add(a.Scale(r[3])).Add(a.Cross(b)).Vec4(q[3]*r[3] - a.Dot(b)))
}

// Rotate returns v turned by q.
func (q Quat) Rotate(v Vec3) Vec3 {
	q = q.Normalize()
	axis := Vec4(q).Vec3()
	t := axis.Cross(v).Scale(2)
	return v.Add(t.Scale(q[3])).Add(axis.Cross(t))
}

// Slerp turns from q to r at constant speed along the shorter arc.
func (q Quat) Slerp(r Quat, t float32) Quat {
	q, r = q.Normalize(), r.Normalize()
	cos := q.dot(r)
	from, to := 1-float64(t), float64(t)
	if math.Abs(cos) < 0.9999 {
		angle := math.Acos(math.Abs(cos))
		from, to = math.Sin(from*angle), math.Sin(to*angle)
	}
	if cos < 0 {
		to = -to
	}
	for i := range q {
		q[i] = float32(from*float64(q[i]) + to*float64(r[i]))
	}
	return q.Normalize()
}
