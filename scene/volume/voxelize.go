package volume

import (
	"cmp"

	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/scene"
)

// Voxelize replaces the meshes of a valid scene's nodes with one voxel model, of resolution voxels along its longest side.
// It has them as they are at a moment of an animation, which may be nil. The nodes stay, with their lights and cameras.
// It returns the model, or nil if there was no mesh.
func Voxelize(s *scene.Scene, resolution int, animation *scene.Animation, seconds float64) *scene.VoxelModel {
	posed, frozen := pose.At(s.Nodes, animation, seconds), &scene.Node{}
	plain := map[*scene.Mesh]*scene.Mesh{} // instances share one mesh, unless they are deformed
	for _, placed := range posed.Meshes {
		if placed.Hidden {
			continue
		}
		source := placed.Node.Mesh
		mesh, deformed := plain[source], len(placed.Joints)+len(placed.Weights) > 0
		if mesh == nil || deformed {
			mesh = freeze(placed, posed.Materials)
		}
		if !deformed {
			plain[source] = mesh
		}
		frozen.Children = append(frozen.Children, &scene.Node{Name: placed.Node.Name, Matrix: &placed.World, Mesh: mesh})
	}
	for _, placed := range posed.Meshes {
		node := placed.Node
		node.Mesh, node.Instances, node.Skin, node.Weights = nil, nil, nil, nil
	}
	if len(frozen.Children) == 0 {
		return nil
	}
	model := &scene.VoxelModel{Meshes: frozen, Resolution: resolution}
	s.VoxelModels = append(s.VoxelModels, model)
	return model
}

func freeze(placed pose.Mesh, animated map[*scene.Material]*scene.Material) *scene.Mesh {
	mesh := &scene.Mesh{Name: placed.Node.Mesh.Name}
	for _, p := range placed.Node.Mesh.Primitives {
		still := *pose.Deform(p, placed)
		still.Material = cmp.Or(animated[p.Material], p.Material)
		still.Targets, still.Joints, still.Weights, still.MoreJoints = nil, nil, nil, nil
		mesh.Primitives = append(mesh.Primitives, &still)
	}
	return mesh
}
