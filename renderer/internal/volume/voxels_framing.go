package volume

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/scene"
)

// fineResolution is that from which voxels stand out from their meshes by less than the air round a framed model.
const fineResolution = 32

// hulls returns those of the meshes, so that a model is framed as they would be, or nil if they might not hold it.
func (source voxelSource) hulls() (hulls []mesh.Hull) {
	if source.resolution < fineResolution || source.meshes == nil {
		return nil
	}
	known := map[*scene.Primitive]mesh.Hull{}
	for _, placed := range pose.At([]*scene.Node{source.meshes}, nil, 0).Meshes {
		for _, p := range placed.Node.Mesh.Primitives {
			if p.Material != nil && p.Material.HeightMap.Image != nil && !p.Material.Bump {
				return nil
			}
			p = pose.Deform(p, placed)
			hull, measured := known[p]
			if !measured {
				hull = mesh.HullOf(p)
				known[p] = hull
			}
			if hull.World = placed.World; !placed.Hidden && !hull.Box.Empty() {
				hulls = append(hulls, hull)
			}
		}
	}
	return hulls
}

// eachHull visits what bounds the models in the world, for framing them.
func (v *Voxels) eachHull(visit func(*mesh.Hull)) {
	for _, p := range v.Placed {
		if len(p.hulls) == 0 {
			visit(&mesh.Hull{World: p.ToWorld, Box: p.Box(), Radius: p.Block.Size.Length() / 2})
		}
		for _, hull := range p.hulls {
			hull.World = p.transform.Mul(hull.World)
			visit(&hull)
		}
	}
}

// Outline returns the box by which to frame the models.
func (v *Voxels) Outline() geom.Box {
	outline := geom.EmptyBox()
	v.eachHull(func(h *mesh.Hull) { outline = outline.Union(h.Box.Transform(h.World)) })
	return outline
}

// Extend raises an extent along a direction so that it holds the models.
func (v *Voxels) Extend(extent float32, direction geom.Vec3) float32 {
	v.eachHull(func(h *mesh.Hull) { extent = max(extent, h.Extent(direction)) })
	return extent
}
