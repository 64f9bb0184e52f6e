package pose

import (
	"cmp"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// VolumeBounds returns the box round a volume in the world, over all of its sequence.
func VolumeBounds(v *scene.Volume) geom.Box {
	if v.Sequence != nil {
		return v.Sequence.Bounds.Transform(v.Transform)
	}
	return v.Grids.Bounds().Transform(v.Transform)
}

// VoxelBounds returns the box round a voxel model in the world.
func VoxelBounds(model *scene.VoxelModel) geom.Box {
	box := geom.EmptyBox()
	if model.Grid == nil {
		box = At([]*scene.Node{model.Meshes}, nil, 0).Bounds()
	} else {
		for _, v := range model.Grid.Voxels {
			corner := geom.Vec3{float32(v.X), float32(v.Y), float32(v.Z)}
			box = box.Union(geom.Box{Min: corner, Max: corner.Add(geom.Vec3{1, 1, 1})})
		}
	}
	return box.Transform(cmp.Or(model.Transform, geom.Identity()))
}

// SequenceDuration returns the seconds that the longest sequence of volumes takes.
func SequenceDuration(volumes []*scene.Volume) (longest float64) {
	for _, v := range volumes {
		if v.Sequence != nil && v.Sequence.FPS > 0 {
			longest = max(longest, float64(v.Sequence.Frames)/float64(v.Sequence.FPS))
		}
	}
	return longest
}
