package pose

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/scenetest"
	"github.com/multum/multum/scene"
)

func triangle() *scene.Primitive {
	return &scene.Primitive{Positions: []geom.Vec3{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, Normals: []geom.Vec3{{0, 0, 1}, {0, 0, 1}, {0, 0, 1}}}
}

func meshOf(p *scene.Primitive) *scene.Mesh { return &scene.Mesh{Primitives: []*scene.Primitive{p}} }

func shift(x, y, z float32) geom.Mat4 {
	return geom.Compose(geom.Vec3{x, y, z}, geom.Quat{}, geom.Vec3{1, 1, 1})
}

func TestHierarchySpinAndInstances(t *testing.T) {
	child := &scene.Node{Translation: geom.Vec3{1, 0, 0}, Mesh: meshOf(triangle()), Instances: []geom.Mat4{shift(0, 0, 0), shift(1, 0, 0)}, Light: &scene.Light{}}
	roots := []*scene.Node{{Scale: geom.Vec3{2, 2, 2}, Spin: geom.Vec3{0, math.Pi / 2, 0}, Children: []*scene.Node{child}}}
	p := At(roots, nil, 1)
	scenetest.Near(t, "light", p.Lights[0].World.Column(3), geom.Vec4{0, 0, -2, 1})
	scenetest.Near(t, "second instance", p.Meshes[1].World.Column(3), geom.Vec4{0, 0, -4, 1})
	scenetest.Near(t, "moves", []bool{moves(t, roots), moves(t, roots[0].Children)}, []bool{true, false})
}

func TestAnimation(t *testing.T) {
	line := []float32{1, 0, 0, 5, 0, 0}
	for _, c := range []struct {
		name          string
		property      scene.Property
		interpolation scene.Interpolation
		values        []float32
		seconds       float64
		want          geom.Vec3 // where 1, 0, 0 goes
	}{
		{"linear", scene.PropertyTranslation, scene.InterpolationLinear, line, 1.5, geom.Vec3{3, 0, 0}},
		{"before the first key", scene.PropertyTranslation, scene.InterpolationLinear, line, 0, geom.Vec3{2, 0, 0}},
		{"looped", scene.PropertyTranslation, scene.InterpolationLinear, line, 7.5, geom.Vec3{3, 0, 0}},
		{"negative time", scene.PropertyTranslation, scene.InterpolationLinear, line, -1.5, geom.Vec3{3, 0, 0}},
		{"step", scene.PropertyTranslation, scene.InterpolationStep, line, 2.9, geom.Vec3{2, 0, 0}},
		{"cubic through t³", scene.PropertyTranslation, scene.InterpolationCubic, []float32{9, 9, 9, 0, 1, 0, 0, 3, 0, 0, 27, 0, 0, 27, 0, 9, 9, 9}, 1.5, geom.Vec3{1, 3.375, 0}},
		{"slerp", scene.PropertyRotation, scene.InterpolationLinear, []float32{0, 0, 0, 1, 0, 0, -0.8660254, -0.5}, 1.5, geom.Vec3{0.8660254, 0.5, 0}},
		{"zero scale", scene.PropertyScale, scene.InterpolationLinear, []float32{1, 1, 1, 0, 0, 0}, 3, geom.Vec3{}},
	} {
		node := &scene.Node{}
		animation := &scene.Animation{Channels: []scene.AnimationChannel{{Node: node, Property: c.property, Interpolation: c.interpolation, Times: []float32{1, 3}, Values: c.values}}}
		scenetest.Near(t, c.name, At([]*scene.Node{node}, animation, c.seconds).World[node].Point(geom.Vec3{1, 0, 0}), c.want)
		scenetest.Near(t, "the node afterwards", node, &scene.Node{})
	}
}

func TestDeformMorphsThenSkins(t *testing.T) {
	p := triangle()
	if Deform(p, Mesh{Weights: []float32{1}}) != p {
		t.Error("a rigid primitive was copied")
	}
	p.Targets = []scene.MorphTarget{{Positions: []geom.Vec3{{}, {}, {0, 2, 0}}}}
	p.Joints, p.Weights = [][4]uint16{{0}, {0, 1}, {1}}, []geom.Vec4{{1}, {2, 2}, {1}}
	joints := []*scene.Node{{}, {Translation: geom.Vec3{0, 0, 1}, Rotation: geom.AxisAngle(geom.Vec3{1, 0, 0}, math.Pi/2)}}
	node := &scene.Node{Translation: geom.Vec3{9, 9, 9}, Mesh: meshOf(p), Weights: []float32{0.5}, Skin: &scene.Skin{Joints: joints, InverseBind: []geom.Mat4{shift(0, 0, 0), shift(0, 1, 0)}}}
	posed := At(append([]*scene.Node{node}, joints...), nil, 0)
	got := Deform(p, posed.Meshes[0])
	scenetest.Near(t, "positions", got.Positions, []geom.Vec3{{0, 0, 0}, {1, 0, 1}, {0, 0, 4}})
	scenetest.Near(t, "normal", got.Normals[2], geom.Vec3{0, -1, 0})
	scenetest.Near(t, "bounds", posed.Bounds(), geom.Box{Max: geom.Vec3{1, 0, 4}})
	scenetest.Near(t, "the original", p.Positions, triangle().Positions)
}

func TestBoundsAreTight(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	vector := func() geom.Vec3 { return geom.Vec3{random.Float32(), random.Float32(), random.Float32()} }
	p := triangle()
	p.Positions, p.Indices = append(p.Positions, geom.Vec3{99, 99, 99}), []uint32{0, 1, 2}
	roots := []*scene.Node{{Mesh: meshOf(p), Matrix: &geom.Mat4{12: 50, 15: 1}}}
	want := geom.EmptyBox()
	for range 200 {
		world := geom.Compose(vector(), geom.AxisAngle(vector(), 6*random.Float32()), vector())
		roots = append(roots, &scene.Node{Mesh: meshOf(p), Matrix: &world})
		want = want.Union(geom.BoxAround(world.Point(p.Positions[0]), world.Point(p.Positions[1]), world.Point(p.Positions[2])))
	}
	scenetest.Near(t, "bounds", At(roots, nil, 0).Bounds(), want)
}

func moves(t *testing.T, roots []*scene.Node) bool {
	tree, err := NewTree[struct{}](roots)
	if err != nil {
		t.Fatal(err)
	}
	return tree.Moves(nil)
}
