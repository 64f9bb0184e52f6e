package origin

import (
	"cmp"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// Upright turns a model's nodes and volumes so that an axis of its file points up. [scene.AxisAuto] leaves them as they are.
func Upright(s *scene.Scene, up scene.Axis) {
	if up == scene.AxisAuto {
		return
	}
	turn := up.Upright().Mul(s.Up.Upright().Inverse())
	if s.Up = up; turn != geom.Identity() {
		s.Nodes = []*scene.Node{{Name: up.String() + " up", Matrix: &turn, Children: s.Nodes}}
		for _, model := range s.VoxelModels {
			model.Transform = turn.Mul(cmp.Or(model.Transform, geom.Identity()))
		}
		for _, fog := range s.Volumes {
			fog.Transform = turn.Mul(fog.Transform)
		}
		s.Origin = new(WidenMatrix(turn)).direction(s.Origin)
	}
}
