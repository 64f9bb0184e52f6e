package volume

import (
	"cmp"
	"slices"

	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/scene"
)

// Voxelize replaces the meshes of a valid scene's nodes with one voxel model, of resolution voxels along its longest side.
// It has them as they are at a moment of an animation, which may be nil. The nodes stay, with their lights and cameras,
// and so does a flat floor that dwarfs all else. It returns the model, or nil if there was no mesh.
func Voxelize(s *scene.Scene, resolution int, animation *scene.Animation, seconds float64) *scene.VoxelModel {
	posed, frozen := pose.At(s.Nodes, animation, seconds), &scene.Node{}
	posed.Meshes = withoutVastFloors(posed.Meshes)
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
	// A level set that played on would be drawn over its own voxels.
	s.Volumes = slices.DeleteFunc(s.Volumes, func(v *scene.Volume) bool {
		return slices.ContainsFunc(posed.Meshes, func(m pose.Mesh) bool { return m.Node == v.Surface })
	})
	model := &scene.VoxelModel{Meshes: frozen, Resolution: resolution}
	s.VoxelModels = append(s.VoxelModels, model)
	return model
}

// withoutVastFloors drops the level sheets that would leave only a few voxels for what stands on them.
func withoutVastFloors(all []pose.Mesh) []pose.Mesh {
	const flat, vast = 1e-3, 4
	sides := map[*scene.Node]float32{}
	others := slices.DeleteFunc(slices.Clone(all), func(m pose.Mesh) bool {
		if len(m.Node.Instances) == 0 && !m.Hidden {
			if size := (pose.Pose{Meshes: []pose.Mesh{m}}).Bounds().Size(); size[1] >= 0 && size[1] < flat*min(size[0], size[2]) {
				sides[m.Node] = min(size[0], size[2])
			}
		}
		return sides[m.Node] > 0
	})
	if len(sides) == 0 {
		return all
	}
	rest := pose.Pose{Meshes: others}.Bounds()
	size := rest.Size()
	return slices.DeleteFunc(all, func(m pose.Mesh) bool { return !rest.Empty() && sides[m.Node] > vast*slices.Max(size[:]) })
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
