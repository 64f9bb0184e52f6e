// Package pose evaluates a scene at one moment: where its nodes are, and what
// shape its meshes have. It expects a scene that passes [scene.Scene.Validate],
// and never changes it.
package pose

import (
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
	Node  *scene.Node
	Light *scene.Light // as it is now: a hidden one has no intensity
	World geom.Mat4
}

// At returns the pose of the nodes under roots. The animation loops, and may be nil.
func At(roots []*scene.Node, animation *scene.Animation, seconds float64) Pose {
	t, _ := NewTree[struct{}](roots) // the scene is valid
	t.MoveTo(animation, seconds)
	p := Pose{Lights: t.Lights, World: map[*scene.Node]geom.Mat4{}, Materials: t.Materials, Cameras: t.Cameras}
	for place := range t.All() {
		p.World[place.Node] = place.World
		for i := range place.Copies() {
			p.Meshes = append(p.Meshes, place.Posed(i))
		}
	}
	return p
}
