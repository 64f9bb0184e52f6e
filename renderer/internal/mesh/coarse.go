package mesh

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// cellBits numbers the cells along a side of the grid.
const cellBits = 10

// Coarse returns one part with the shape of several, and no other attribute. It has a vertex for each cell of a grid that they pass through.
// The grid has up to 1,024 cubes along each axis, and starts at a corner below all of them. The caller gives the part a material, and closes it.
func Coarse(cmd *vk.Commands, parts []*Part, corner geom.Vec3, side float32) *Part {
	grid := clusters{corner: corner, scale: 1 / side, numbers: map[uint32]uint32{}}
	for _, p := range parts {
		grid.add(p.Rest)
	}
	shape := &scene.Primitive{Positions: grid.means(), Indices: grid.indices}
	p := &Part{Name: "coarse " + parts[0].Name, Rest: shape, Wound: shape, Layout: bareLayout}
	if cmd.Fail(p.allocate(cmd.Device())); cmd.Err() == nil {
		cmd.Write(p.Vertices, vk.Bytes(shape.Positions))
		cmd.Write(p.Indices, vk.Bytes(shape.Indices))
	}
	return p
}

// Close releases a part that [Coarse] made.
func (p *Part) Close() { p.buffer.Close() }

// clusters joins the vertices in each cell, and keeps the triangles that then still have three corners.
// Rossignac and Borrel, "Multi-resolution 3D Approximations for Rendering Complex Scenes", 1993.
type clusters struct {
	corner  geom.Vec3
	scale   float32
	numbers map[uint32]uint32 // of the cells, from 1
	sums    []cellSum
	indices []uint32

	lastCell, lastNumber uint32
}

type cellSum struct{ x, y, z, count float64 }

func (c *clusters) add(p *scene.Primitive) {
	known := make([]uint32, len(p.Positions))
	for rest := p.Indices; len(rest) >= 3; rest = rest[3:] {
		for _, vertex := range rest[:3] {
			if known[vertex] == 0 {
				known[vertex] = c.join(&p.Positions[vertex])
			}
		}
		if i, j, k := known[rest[0]], known[rest[1]], known[rest[2]]; i != j && j != k && k != i {
			c.indices = append(c.indices, i-1, j-1, k-1)
		}
	}
}

// join adds a vertex to its cell, and returns that cell's number.
func (c *clusters) join(at *geom.Vec3) uint32 {
	along := func(axis int) uint32 { return uint32((at[axis] - c.corner[axis]) * c.scale) }
	if cell := along(0) | along(1)<<cellBits | along(2)<<(2*cellBits); cell != c.lastCell || c.lastNumber == 0 {
		if c.lastCell, c.lastNumber = cell, c.numbers[cell]; c.lastNumber == 0 {
			c.sums = append(c.sums, cellSum{})
			c.lastNumber = uint32(len(c.sums))
			c.numbers[cell] = c.lastNumber
		}
	}
	sum := &c.sums[c.lastNumber-1]
	sum.x, sum.y, sum.z, sum.count = sum.x+float64(at[0]), sum.y+float64(at[1]), sum.z+float64(at[2]), sum.count+1
	return c.lastNumber
}

func (c *clusters) means() []geom.Vec3 {
	means := make([]geom.Vec3, len(c.sums))
	for i, sum := range c.sums {
		means[i] = geom.Vec3{float32(sum.x / sum.count), float32(sum.y / sum.count), float32(sum.z / sum.count)}
	}
	return means
}
