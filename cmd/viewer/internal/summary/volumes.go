package summary

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/scene"
)

// addVoxels returns the box round the models.
func (c *counter) addVoxels(models []*scene.VoxelModel) geom.Box {
	all := geom.EmptyBox()
	for _, model := range models {
		if model.Grid == nil {
			c.addNodes([]*scene.Node{model.Meshes})
		} else {
			c.Voxels += len(model.Grid.Voxels)
			c.Memory.Geometry += bytesOf(c, model.Grid.Voxels)
		}
		all = all.Union(pose.VoxelBounds(model))
	}
	return all
}

// addVolumes counts the voxels of volumes as geometry, and their sequences as animations. It returns the box round them.
func (c *counter) addVolumes(volumes []*scene.Volume) geom.Box {
	all := geom.EmptyBox()
	for _, v := range volumes {
		if v.Surface == nil {
			c.Volumes = append(c.Volumes, v.Name)
		}
		if q := v.Sequence; q == nil {
			c.addGrids(v.Grids.Density, v.Grids.Color, v.Grids.Temperature)
		} else if q.FPS > 0 {
			c.Animations = append(c.Animations, Animation{v.Name, float32(q.Frames) / q.FPS})
		}
		if !v.Hidden {
			all = all.Union(pose.VolumeBounds(v))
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
