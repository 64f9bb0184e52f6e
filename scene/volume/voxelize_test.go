package volume

import (
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/scene"
)

func TestVoxelizeFreezesThePoseAndKeepsTheLights(t *testing.T) {
	triangle := []geom.Vec3{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}
	joint, lamp := &scene.Node{}, &scene.Node{Light: &scene.Light{Intensity: 1}}
	skinned := &scene.Node{
		Mesh: &scene.Mesh{Primitives: []*scene.Primitive{{Positions: triangle, Joints: make([][4]uint16, 3), Weights: []geom.Vec4{{1}, {1}, {1}}}}},
		Skin: &scene.Skin{Joints: []*scene.Node{joint}, InverseBind: []geom.Mat4{geom.Identity()}},
	}
	rigid := &scene.Node{
		Mesh: &scene.Mesh{Primitives: []*scene.Primitive{{Positions: triangle}}}, Children: []*scene.Node{lamp},
		Instances: []geom.Mat4{geom.Identity(), geom.Compose(geom.Vec3{-3, 0, 0}, geom.Quat{}, geom.Vec3{1, 1, 1})},
	}
	hidden := &scene.Node{Mesh: rigid.Mesh, Hidden: true, Translation: geom.Vec3{0, 99, 0}}
	slide := &scene.Animation{Channels: []scene.AnimationChannel{{Node: joint, Property: scene.PropertyTranslation, Times: []float32{0, 2}, Values: []float32{0, 0, 0, 0, 0, 8}}}}
	s := &scene.Scene{Nodes: []*scene.Node{joint, skinned, rigid, hidden}, Animations: []*scene.Animation{slide}}
	levelSet, fog := scene.NewVolume(&scene.VolumeGrids{}), scene.NewVolume(&scene.VolumeGrids{})
	levelSet.Surface, s.Volumes = rigid, []*scene.Volume{levelSet, fog}

	model := Voxelize(s, 64, slide, 1)
	if err := s.Validate(); err != nil || len(s.Volumes) != 1 || s.Volumes[0] != fog || len(s.VoxelModels) != 1 || model.Resolution != 64 {
		t.Fatalf("got %+v, %v", model, err)
	}
	if got := pose.At([]*scene.Node{model.Meshes}, nil, 0).Bounds(); got != (geom.Box{Min: geom.Vec3{-3, 0, 0}, Max: geom.Vec3{1, 1, 4}}) {
		t.Errorf("the meshes take %v", got)
	}
	if left := pose.At(s.Nodes, nil, 0); len(left.Meshes) != 0 || len(left.Lights) != 1 || Voxelize(s, 64, nil, 0) != nil {
		t.Errorf("%d meshes and %d lights are left", len(left.Meshes), len(left.Lights))
	}
}

func TestVoxelizeLeavesOnlyAVastFloorAsAMesh(t *testing.T) {
	for side, stays := range map[float32]bool{3: false, 100: true} {
		floor := &scene.Node{Mesh: &scene.Mesh{Primitives: []*scene.Primitive{{Positions: []geom.Vec3{{0, 0, 0}, {side, 0, 0}, {0, 0, side}}}}}}
		thing := &scene.Node{Mesh: &scene.Mesh{Primitives: []*scene.Primitive{{Positions: []geom.Vec3{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}}}}}
		s := &scene.Scene{Nodes: []*scene.Node{floor, thing}}
		if Voxelize(s, 8, nil, 0); (floor.Mesh != nil) != stays || thing.Mesh != nil {
			t.Errorf("a floor of side %v should stay: %v", side, stays)
		}
		if stays && (Voxelize(s, 8, nil, 0) == nil || floor.Mesh != nil) {
			t.Error("a floor alone should become voxels")
		}
	}
}
