package dag

import (
	"math"

	"github.com/multum/multum/geom"
)

// overlap tells which cells of a lattice a triangle touches. It also serves for a segment or a point, as a triangle with equal corners.
// Schwarz and Seidel, "Fast Parallel Surface and Solid Voxelization on GPUs", 2010.
type overlap struct {
	corners   [3][3]float64 // in cells, from the lattice's corner
	low, high [3]int        // the cells that its box touches, inclusive

	normal    [3]float64
	near, far float64       // between which the normal times a cell's corner must lie
	edges     [9][3]float64 // for each axis and edge, a line in the plane across the axis, with the triangle on its positive side
}

// place finds the cells that a triangle's box touches, in a lattice of some cells a side. It reports whether there are any.
func (o *overlap) place(triangle *[3]geom.Vec3, corner [3]int, level, cells int) bool {
	scale := 1 / float64(int(1)<<level)
	for axis, start := range corner {
		low, high := math.MaxFloat64, -1.0
		for i := range triangle {
			v := (float64(triangle[i][axis]) - float64(start)) * scale
			o.corners[i][axis] = v
			if v < low {
				low = v
			}
			if v > high {
				high = v
			}
		}
		if high < 0 || low >= float64(cells) {
			return false
		}
		o.low[axis], o.high[axis] = max(int(low), 0), min(int(high), cells-1)
	}
	return true
}

func positive(v float64) float64 { return (v + math.Abs(v)) / 2 }

// prepare must come between place and touches.
func (o *overlap) prepare() {
	var sides [3][3]float64
	for i := range sides {
		from, to := &o.corners[i], &o.corners[(i+1)%3]
		sides[i] = [3]float64{to[0] - from[0], to[1] - from[1], to[2] - from[2]}
	}
	o.near, o.far = 0, 0
	for axis := range 3 {
		u, v := (axis+1)%3, (axis+2)%3
		// The conversions keep the products from being fused, so that a segment's normal is exactly zero.
		n := float64(sides[0][u]*sides[1][v]) - float64(sides[0][v]*sides[1][u])
		o.normal[axis] = n
		o.near += n*o.corners[0][axis] - positive(n)
		o.far += n*o.corners[0][axis] + positive(-n)
		sign := math.Copysign(1, n)
		for i := range sides {
			a, b := -sign*sides[i][v], sign*sides[i][u]
			o.edges[3*axis+i] = [3]float64{a, b, positive(a) + positive(b) - a*o.corners[i][u] - b*o.corners[i][v]}
		}
	}
}

// touches takes a cell from low to high.
func (o *overlap) touches(cellX, cellY, cellZ int) bool {
	x, y, z := float64(cellX), float64(cellY), float64(cellZ)
	along := o.normal[0]*x + o.normal[1]*y + o.normal[2]*z
	return along >= o.near && along <= o.far && o.within(0, y, z) && o.within(1, z, x) && o.within(2, x, y)
}

func (o *overlap) within(axis int, u, v float64) bool {
	e := o.edges[3*axis:][:3]
	return e[0][0]*u+e[0][1]*v+e[0][2] >= 0 && e[1][0]*u+e[1][1]*v+e[1][2] >= 0 && e[2][0]*u+e[2][1]*v+e[2][2] >= 0
}

// cells calls visit for each cell that the triangle touches, after place.
func (o *overlap) cells(visit func(x, y, z int)) {
	if o.low == o.high && o.inOneCell() {
		visit(o.low[0], o.low[1], o.low[2])
		return
	}
	o.prepare()
	for z := o.low[2]; z <= o.high[2]; z++ {
		for y := o.low[1]; y <= o.high[1]; y++ {
			for x := o.low[0]; x <= o.high[0]; x++ {
				if o.touches(x, y, z) {
					visit(x, y, z)
				}
			}
		}
	}
}

// inOneCell reports whether the first corner is in the lowest cell, which the triangle then touches with no more ado.
func (o *overlap) inOneCell() bool {
	first := &o.corners[0]
	return [3]int{int(math.Floor(first[0])), int(math.Floor(first[1])), int(math.Floor(first[2]))} == o.low
}
