package geom

import (
	"math"
	"math/rand/v2"
	"testing"
)

func near(t *testing.T, what string, got, want Vec3) {
	t.Helper()
	if !(got.Sub(want).Length() < 1e-4) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestRotationsAreCounterClockwise(t *testing.T) {
	quarter := AxisAngle(Vec3{0, 0, 1}, math.Pi/2)
	near(t, "quarter turn", quarter.Rotate(Vec3{1, 0, 0}), Vec3{0, 1, 0})
	near(t, "then about X", AxisAngle(Vec3{1, 0, 0}, math.Pi/2).Mul(quarter).Rotate(Vec3{1, 0, 0}), Vec3{0, 0, 1})
	near(t, "a third of the way", Quat{}.Slerp(quarter, 1.0/3).Rotate(Vec3{2, 0, 0}), Vec3{1.7320508, 1, 0})
}

func TestInverseAndNormalOfRandomTransforms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	vector := func() Vec3 { return Vec3{random.Float32() + 0.5, random.Float32() + 0.5, -random.Float32() - 0.5} }
	for range 100 {
		m, p := Compose(vector(), AxisAngle(vector(), random.Float32()*6), vector()), vector()
		near(t, "there and back", m.Inverse().Mul(m).Point(p), p)
		inverse := m.Inverse()
		want := Vec3{inverse.Column(0).Vec3().Dot(p), inverse.Column(1).Vec3().Dot(p), inverse.Column(2).Vec3().Dot(p)}
		near(t, "normal", m.Normal(p), want.Normalize())
	}
}

func TestProjectionsReverseDepthAndPointYDown(t *testing.T) {
	project := func(m Mat4, p Vec3) Vec3 {
		clip := m.Mul(LookAt(Vec3{0, 0, 5}, Vec3{}, Vec3{})).Transform(p.Vec4(1))
		return clip.Vec3().Scale(1 / clip[3])
	}
	near(t, "perspective", project(Perspective(math.Pi/2, 2, 1), Vec3{2, 1, 4}), Vec3{1, -1, 1})
	near(t, "orthographic", project(Orthographic(4, 2, 1, 5), Vec3{2, 1, 0}), Vec3{1, -1, 0})
	near(t, "looking down", LookAt(Vec3{0, 3, 0}, Vec3{}, Vec3{0, 1, 0}).Point(Vec3{1, 0, -1}), Vec3{1, 1, -3})
}

func TestBoxTransform(t *testing.T) {
	b := BoxAround(Vec3{}, Vec3{2, 1, 1}).Transform(Compose(Vec3{0, 0, 1}, AxisAngle(Vec3{0, 0, 1}, math.Pi/2), Vec3{1, 1, 1}))
	near(t, "min", b.Min, Vec3{-1, 0, 1})
	near(t, "max", b.Max, Vec3{0, 2, 2})
}
