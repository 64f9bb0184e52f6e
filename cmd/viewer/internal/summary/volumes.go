package summary

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// addVolumes counts the voxels of volumes as geometry, and their sequences as animations. It returns the box round them.
func (c *counter) addVolumes(volumes []*scene.Volume) geom.Box {
	all := geom.EmptyBox()
	for _, v := range volumes {
		var box geom.Box
		if q := v.Sequence; q != nil {
			if box = q.Bounds; q.FPS > 0 {
				c.Animations = append(c.Animations, Animation{v.Name, float32(q.Frames) / q.FPS})
			}
		} else {
			box = v.Grids.Bounds()
			c.addGrids(v.Grids.Density, v.Grids.Color, v.Grids.Temperature)
		}
		if !v.Hidden && !box.Empty() {
			all = all.Union(box.Transform(v.Transform))
		}
	}
	return all
}

func (c *counter) addGrids(grids ...*scene.VolumeGrid) {
	for _, grid := range grids {
		if grid != nil && len(grid.Blocks) > 0 && c.isNew(&grid.Blocks[0]) {
			for _, block := range grid.Blocks {
				c.Memory.Geometry += 4 * len(block.Values)
			}
		}
	}
}
