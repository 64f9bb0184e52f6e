package volume

import "github.com/multum/multum/scene"

// gridIndex finds the blocks of a grid that was read from a file.
type gridIndex struct {
	blocks  map[[4]int32][]float32 // by corner and side
	outside []float32

	lastLeaf [3]int32
	last     []float32
}

func newGridIndex(blocks []scene.VolumeBlock, outside []float32) *gridIndex {
	g := &gridIndex{blocks: make(map[[4]int32][]float32, len(blocks)), outside: outside}
	for _, b := range blocks {
		g.blocks[[4]int32{b.Corner[0], b.Corner[1], b.Corner[2], b.Side}] = b.Values
	}
	return g
}

// valuesAt returns those of the block that has a voxel.
func (g *gridIndex) valuesAt(voxel [3]int32) []float32 {
	if leaf := [3]int32{voxel[0] >> 3, voxel[1] >> 3, voxel[2] >> 3}; g.last == nil || leaf != g.lastLeaf {
		g.lastLeaf, g.last = leaf, g.outside
		for _, side := range []int32{leafSide, 128, 4096} {
			if values := g.blocks[[4]int32{voxel[0] & -side, voxel[1] & -side, voxel[2] & -side, side}]; values != nil {
				g.last = values
				break
			}
		}
	}
	return g.last
}
