package renderer

import (
	"fmt"

	"github.com/multum/multum/internal/base/memory"
)

// VoxelStats says how large a scene's voxel models are. Models that share a tree count once.
type VoxelStats struct {
	Count       int64 // of the voxels that are filled
	DAGBytes    int64 // as the GPU holds them, with their colours
	OctreeBytes int64 // that the same trees would take with nothing shared
	DenseBytes  int64 // that full grids would take, at four bytes a cell
}

// String sets the three sizes side by side.
func (s VoxelStats) String() string {
	return fmt.Sprintf("DAG %s, octree %s, dense grid %s", memory.InUnits(s.DAGBytes), memory.InUnits(s.OctreeBytes), memory.InUnits(s.DenseBytes))
}
