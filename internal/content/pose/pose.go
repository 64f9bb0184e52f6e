// Package pose evaluates a scene at one moment: where its nodes are, and what
// shape its meshes have. It expects a scene that passes [scene.Scene.Validate],
// and never changes it.
package pose

import (
	"cmp"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// Pose is a scene at one moment. Meshes and Lights have the same length and order at every moment.
type Pose struct {
	Meshes []Mesh
	Lights []Light
	World  map[*scene.Node]geom.Mat4 // a node with several parents has its last placement

	// These hold a changed copy of each material and camera that the animation drives.
	Materials map[*scene.Material]*scene.Material
	Cameras   map[*scene.Camera]*scene.Camera
}

// Mesh is one placement of a node's mesh: there is one for each node and instance.
type Mesh struct {
	Node    *scene.Node
	World   geom.Mat4   // the identity for a skinned mesh
	Joints  []geom.Mat4 // take a skinned mesh to world space
	Weights []float32   // of the morph targets
	Hidden  bool
}

// Light is one placement of a light.
type Light struct {
	Light *scene.Light // as it is now: a hidden one has no intensity
	World geom.Mat4
}

// At returns the pose of the nodes under roots. The animation loops, and may be nil.
func At(roots []*scene.Node, animation *scene.Animation, seconds float64) Pose {
	w := walker{Pose: Pose{World: map[*scene.Node]geom.Mat4{}}, animated: animate(animation, seconds), seconds: seconds}
	for _, root := range roots {
		w.place(root, geom.Identity(), false)
	}
	w.bindSkins()
	w.Materials, w.Cameras = w.animated.materials, w.animated.cameras
	return w.Pose
}

// Moves reports whether [At] depends on the time.
func Moves(roots []*scene.Node, animation *scene.Animation) bool {
	if Duration(animation) > 0 {
		return true
	}
	for _, node := range roots {
		if node.Spin != (geom.Vec3{}) || Moves(node.Children, nil) {
			return true
		}
	}
	return false
}

// state is what an animation can change in a node.
type state struct {
	translation, scale geom.Vec3
	rotation           geom.Quat
	matrix             *geom.Mat4
	weights            []float32
	hidden             bool
}

func restState(node *scene.Node) state {
	s := state{node.Translation, node.Scale, node.Rotation, node.Matrix, node.Weights, node.Hidden}
	if s.scale == (geom.Vec3{}) {
		s.scale = geom.Vec3{1, 1, 1}
	}
	return s
}

func (s state) transform() geom.Mat4 {
	if s.matrix != nil {
		return *s.matrix
	}
	return geom.Compose(s.translation, s.rotation, s.scale)
}

type walker struct {
	Pose
	animated *changes
	seconds  float64
}

func (w *walker) place(node *scene.Node, parent geom.Mat4, hidden bool) {
	s := restState(node)
	if changed := w.animated.nodes[node]; changed != nil {
		s = *changed
	}
	hidden = hidden || s.hidden
	world := parent.Mul(s.transform())
	if speed := node.Spin.Length(); speed > 0 {
		angle := math.Mod(float64(speed)*w.seconds, 2*math.Pi)
		world = world.Mul(geom.Compose(geom.Vec3{}, geom.AxisAngle(node.Spin, float32(angle)), geom.Vec3{1, 1, 1}))
	}
	w.World[node] = world
	if node.Light != nil {
		light := cmp.Or(w.animated.lights[node.Light], node.Light)
		if hidden {
			light = new(*light)
			light.Intensity = 0
		}
		w.Lights = append(w.Lights, Light{light, world})
	}
	if node.Mesh != nil {
		if len(node.Instances) == 0 || node.Skin != nil {
			w.Meshes = append(w.Meshes, Mesh{Node: node, World: world, Weights: s.weights, Hidden: hidden})
		} else {
			for _, instance := range node.Instances {
				w.Meshes = append(w.Meshes, Mesh{Node: node, World: world.Mul(instance), Weights: s.weights, Hidden: hidden})
			}
		}
	}
	for _, child := range node.Children {
		w.place(child, world, hidden)
	}
}

// bindSkins runs once every joint has its place. Meshes that share a skin share its matrices.
func (w *walker) bindSkins() {
	bound := map[*scene.Skin][]geom.Mat4{}
	for i := range w.Meshes {
		mesh := &w.Meshes[i]
		skin := mesh.Node.Skin
		if skin == nil {
			continue
		}
		if bound[skin] == nil {
			joints := make([]geom.Mat4, len(skin.Joints))
			for j, joint := range skin.Joints {
				joints[j] = w.World[joint].Mul(skin.InverseBind[j])
			}
			bound[skin] = joints
		}
		mesh.World, mesh.Joints = geom.Identity(), bound[skin]
	}
}
