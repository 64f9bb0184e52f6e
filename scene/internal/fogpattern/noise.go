package fogpattern

import (
	"math"
	"math/rand/v2"

	"github.com/multum/multum/geom"
)

// noise has a random point in each cell of a lattice that repeats after 16.
type noise [16 * 16 * 16]geom.Vec3

func newNoise(seed uint32) *noise {
	random, n := rand.New(rand.NewPCG(uint64(seed), 0)), new(noise)
	for i := range n {
		n[i] = geom.Vec3{random.Float32(), random.Float32(), random.Float32()}
	}
	return n
}

// around returns the points of the eight cells at p, and where p is among them.
func (n *noise) around(p geom.Vec3) (points [8]geom.Vec3, within geom.Vec3) {
	var cell [3]int
	for axis, x := range p {
		cell[axis] = int(math.Floor(float64(x)))
		within[axis] = x - float32(cell[axis])
	}
	for i := range points {
		points[i] = n[(cell[0]+i&1)&15|(cell[1]+i>>1&1)&15<<4|(cell[2]+i>>2)&15<<8]
	}
	return points, within
}

// cells returns about the distance to the nearest point: Worley, "A Cellular Texture Basis Function", 1996.
func (n *noise) cells(p geom.Vec3) float32 {
	points, within := n.around(p)
	nearest := float32(1)
	for i, point := range points {
		offset := geom.Vec3{float32(i&1) - 0.3, float32(i>>1&1) - 0.3, float32(i>>2) - 0.3}.Add(point.Scale(0.6)).Sub(within)
		nearest = min(nearest, offset.Dot(offset))
	}
	return min(2*nearest, 1)
}

// fractal returns three octaves of value noise, from about -0.5 to 0.5.
func (n *noise) fractal(p geom.Vec3) (sum float32) {
	for weight := float32(0.6); weight > 0.1; weight, p = weight/2, p.Scale(2.1) {
		points, within := n.around(p)
		x, y, z := ramp(within[0]), ramp(within[1]), ramp(within[2])
		mix := func(a, b, t float32) float32 { return a + (b-a)*t }
		row := func(i int) float32 { return mix(points[i][0], points[i+1][0], x) }
		sum += weight * (mix(mix(row(0), row(2), y), mix(row(4), row(6), y), z) - 0.5)
	}
	return sum
}
