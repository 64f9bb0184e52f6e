package scene

import (
	"strings"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/enum"
)

// Axis is the direction that a file takes to be up.
type Axis int

// The axes.
const (
	AxisAuto Axis = iota // what the file's format says, which for most is +Y
	AxisPosX
	AxisNegX
	AxisPosY
	AxisNegY
	AxisPosZ
	AxisNegZ
)

var axisNames = enum.New[Axis]("axis", "auto", "+x", "-x", "+y", "-y", "+z", "-z")

// String returns the name that flags and scene files use.
func (a Axis) String() string { return axisNames.String(a) }

// UnmarshalText sets a from its name, whose plus sign may be left out.
func (a *Axis) UnmarshalText(text []byte) error {
	if len(text) == 1 && strings.ContainsAny(string(text), "xyzXYZ") {
		text = []byte{'+', text[0]}
	}
	return axisNames.Parse(a, text)
}

// Upright returns the rotation that takes the axis to +Y. It is about Z for an X axis, and about X for any other.
func (a Axis) Upright() geom.Mat4 {
	switch a {
	case AxisPosX:
		return geom.Mat4{1: 1, 4: -1, 10: 1, 15: 1}
	case AxisNegX:
		return geom.Mat4{1: -1, 4: 1, 10: 1, 15: 1}
	case AxisNegY:
		return geom.Mat4{0: 1, 5: -1, 10: -1, 15: 1}
	case AxisPosZ:
		return geom.Mat4{0: 1, 6: -1, 9: 1, 15: 1}
	case AxisNegZ:
		return geom.Mat4{0: 1, 6: 1, 9: -1, 15: 1}
	default:
		return geom.Identity()
	}
}

// FromFile takes a point from the coordinates of the scene's file to the scene's own. See [Scene.Up] and [Scene.Origin].
func (s *Scene) FromFile(point [3]float64) (position geom.Vec3) {
	turn := s.Up.Upright()
	for axis := range position {
		row := turn.Row(axis)
		position[axis] = float32(float64(row[0])*point[0] + float64(row[1])*point[1] + float64(row[2])*point[2] - s.Origin[axis])
	}
	return position
}

// ToFile is the inverse of [Scene.FromFile].
func (s *Scene) ToFile(position geom.Vec3) (point [3]float64) {
	turn := s.Up.Upright()
	for axis := range point {
		for i, part := range turn.Column(axis).Vec3() {
			point[axis] += float64(part) * (float64(position[i]) + s.Origin[i])
		}
	}
	return point
}
