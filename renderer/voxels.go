package renderer

import (
	"fmt"
	"math/bits"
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
	return fmt.Sprintf("DAG %s, octree %s, dense grid %s", byteSize(s.DAGBytes), byteSize(s.OctreeBytes), byteSize(s.DenseBytes))
}

func byteSize(bytes int64) string {
	power := min((bits.Len64(uint64(bytes))-1)/10, 4)
	if power <= 0 {
		return fmt.Sprintf("%d B", bytes)
	}
	return fmt.Sprintf("%.1f %ciB", float64(bytes)/float64(int64(1)<<(10*power)), " KMGT"[power])
}
