// Package origin brings models that lie far away to the origin, before rounding
// to float32 can crumple them. Five million metres out, its steps are half a metre.
package origin

import (
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/memory"
)

// Shift rounds points to float32. If they lie far away it first takes off their middle, which
// it returns for [scene.Scene.Origin]. Points that are not finite stay so, and do not count.
func Shift(points []Point) (positions []geom.Vec3, middle Point) {
	bounds := emptyBox()
	for i := range points {
		if p := &points[i]; !bounds.holds(p) {
			bounds.addVertex(*p)
		}
	}
	if bounds.farFrom(Point{}) {
		middle = bounds.center()
	}
	positions = memory.Slice[geom.Vec3](len(points))
	for i := range points {
		for axis := range middle {
			positions[i][axis] = float32(points[i][axis] - middle[axis])
		}
	}
	return positions, middle
}

type box struct{ min, max Point }

func emptyBox() box {
	far := math.Inf(1)
	return box{Point{far, far, far}, Point{-far, -far, -far}}
}

func (b *box) add(p Point) {
	for axis, value := range p {
		b.min[axis], b.max[axis] = min(b.min[axis], value), max(b.max[axis], value)
	}
}

func (b *box) holds(p *Point) bool {
	return p[0] >= b.min[0] && p[0] <= b.max[0] && p[1] >= b.min[1] && p[1] <= b.max[1] && p[2] >= b.min[2] && p[2] <= b.max[2]
}

// addVertex leaves out 0, 0, 0, which scanners and exporters write for a point that they lack.
func (b *box) addVertex(p Point) {
	if p != (Point{}) && reach(p) <= math.MaxFloat32 {
		b.add(p)
	}
}

// addPlaced adds another box as m places it, unless that shrinks it to nothing.
func (b *box) addPlaced(other box, m *Matrix) {
	const collapsed = 1e-25
	if other.empty() {
		return
	}
	var half Point
	for column, side := range Sub(other.max, other.min) {
		for row := range half {
			half[row] += math.Abs(m[4*column+row]) * side / 2
		}
	}
	if reach(half) >= collapsed*other.size() {
		center := m.point(other.center())
		b.add(Sub(center, half))
		b.add(add(center, half))
	}
}

func (b *box) empty() bool   { return b.min[0] > b.max[0] }
func (b *box) size() float64 { return reach(Sub(b.max, b.min)) }

func (b *box) center() Point {
	return Point{(b.min[0] + b.max[0]) / 2, (b.min[1] + b.max[1]) / 2, (b.min[2] + b.max[2]) / 2}
}

// farFrom reports whether measuring the box from p wastes digits that matter: p is several
// times the box's size away, and a thousand units, or a thousand sizes of a smaller box.
func (b *box) farFrom(p Point) bool {
	if b.empty() || b.size() == 0 {
		return false
	}
	return reach(Sub(b.center(), p)) > max(4*b.size(), 1000*min(1, b.size()))
}
