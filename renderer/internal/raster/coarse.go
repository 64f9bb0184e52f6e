package raster

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/vk"
)

const (
	// A cell of a coarse copy is cellTexels across in a map of the whole mesh. In a map of a part, it may be mostCellTexels.
	cellTexels, mostCellTexels = 2, 3
	// A mesh is worth a coarse copy if it has this many triangles for each cell of its grid's face. The copy has about six.
	leastCellTriangles = 16
)

// coarseCasters keeps coarse copies of dense meshes, which cast the soft shadows of the sky in their place.
// The zero value is ready for use.
type coarseCasters struct{ copies []*coarseCopy }

type coarseCopy struct {
	of       []*mesh.Part
	part     *mesh.Part
	uploaded *vk.Commands
}

// placedTogether is the parts that share a transform. A scan often has one for each of its textures, and they must not come apart.
type placedTogether struct {
	mesh.Placement
	parts     []*mesh.Part
	triangles int
	box       geom.Box // before the transform
}

// replace returns the casters for maps of some texels a side that show a width of the world, and how many triangles that spares.
func (c *coarseCasters) replace(cmd *vk.Commands, all Casters, side int, width float32) (coarse Casters, spared int) {
	cells := side / cellTexels
	least := leastCellTriangles * cells * cells
	var kept []*coarseCopy
	var standIns []mesh.Placement
	replaced := map[geom.Mat4]bool{}
	for _, group := range groupDense(all.Placements[0], least) {
		size, world := group.box.Size(), group.World
		cell := max(size[0], size[1], size[2]) / float32(cells)
		scale := max(world.Column(0).Vec3().Length(), world.Column(1).Vec3().Length(), world.Column(2).Vec3().Length())
		if group.triangles < least || !(cell > 0) {
			continue
		}
		found := c.find(group.parts)
		if cell*scale*float32(side) <= mostCellTexels*width {
			if found == nil {
				found = &coarseCopy{group.parts, mesh.Coarse(cmd, group.parts, group.box.Min, cell), cmd}
				c.copies = append(c.copies, found)
			}
			found.part.Material, group.Part = group.parts[0].Material, found.part
			standIns, replaced[world], spared = append(standIns, group.Placement), true, spared+group.triangles-found.part.Triangles()
		}
		kept = append(kept, found)
	}
	if c.keep(kept); len(standIns) > 0 {
		rest := slices.DeleteFunc(slices.Clone(all.Placements[0]), func(p mesh.Placement) bool { return isPlainSolid(p.Part) && replaced[p.World] })
		all.Placements = [][]mesh.Placement{rest, standIns}
	}
	return all, spared
}

// groupDense returns nothing, and quickly, unless the distinct dense parts have so many triangles in all.
func groupDense(placements []mesh.Placement, least int) (groups []*placedTogether) {
	for i := range placements {
		if part := placements[i].Part; (i == 0 || part != placements[i-1].Part) && isPlainSolid(part) {
			least -= part.Triangles()
		}
	}
	if least > 0 {
		return nil
	}
	byWorld := map[geom.Mat4]*placedTogether{}
	for _, p := range placements {
		if !isPlainSolid(p.Part) {
			continue
		}
		group := byWorld[p.World]
		if group == nil {
			group = &placedTogether{Placement: p, box: geom.EmptyBox()}
			byWorld[p.World], groups = group, append(groups, group)
		}
		group.parts, group.triangles = append(group.parts, p.Part), group.triangles+p.Part.Triangles()
		group.Bounds, group.box = group.Bounds.Union(p.Bounds), group.box.Union(p.Part.Bounds)
	}
	return groups
}

func (c *coarseCasters) find(parts []*mesh.Part) *coarseCopy {
	for _, known := range c.copies {
		if slices.Equal(known.of, parts) && known.uploaded.Err() == nil {
			return known
		}
	}
	return nil
}

// keep closes all but some of the copies.
func (c *coarseCasters) keep(kept []*coarseCopy) {
	c.copies = slices.DeleteFunc(c.copies, func(known *coarseCopy) bool {
		unused := !slices.Contains(kept, known)
		if unused {
			known.part.Close()
		}
		return unused
	})
}
