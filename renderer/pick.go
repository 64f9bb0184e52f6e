package renderer

import (
	"fmt"
	"image"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/raster"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Hit is a point on a mesh or on a voxel model.
type Hit struct {
	Node     *scene.Node // nil if no mesh was hit
	Instance int         // among the node's Instances
	Material *scene.Material

	VoxelModel *scene.VoxelModel // nil if none was hit; it has a position and a normal, and no more

	Position geom.Vec3 // in the world, after skinning and displacement
	Normal   geom.Vec3 // of the mesh, with no normal map, on the side that was hit
	UV       geom.Vec2 // of set 0, before any map's transform
}

// Pick returns the nearest mesh or voxel at the centre of a pixel of a frame, counted from the top left, and waits for the GPU to find it.
// It passes through holes that are cut out or nearly clear, and through particles, billboards, impostors and fog.
// Call it between frames.
func (r *Renderer) Pick(frame Frame, x, y int) (hit Hit, err error) {
	size := image.Pt(r.options.Width, r.options.Height)
	if err := r.check(frame); err != nil {
		return hit, err
	}
	if !image.Pt(x, y).In(image.Rectangle{Max: size}) {
		return hit, nil
	}
	var probe raster.Probe
	defer probe.Close()
	err = r.ctx.Device.Run(func(cmd *vk.Commands) error {
		r.pose(cmd, frame)
		r.recordTessellation(cmd)
		probe.Record(cmd, r.rasteriser, &r.main, r.model.Placements, r.voxels.Probe, image.Pt(x, y), size)
		return cmd.Err()
	})
	if err != nil {
		return hit, fmt.Errorf("picking: %w", err)
	}
	if found := probe.Result(); found.Placement != nil {
		hit = Hit{Material: found.Placement.Part.Source.Material, Position: found.Position, Normal: found.Normal, UV: found.UV}
		hit.Node, hit.Instance = found.Placement.Node()
	} else if found.Other > 0 {
		hit = Hit{VoxelModel: r.voxels.Placed[found.Other-1].Model, Position: found.Position, Normal: found.Normal}
	}
	return hit, nil
}
