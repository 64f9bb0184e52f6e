package bvh

import (
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/boxes"
)

const maxBins = 16

var nothing = geom.EmptyBox()

func usable(box geom.Box) bool {
	for axis := range 3 {
		if !(-math.MaxFloat32 <= box.Min[axis] && box.Min[axis] <= box.Max[axis] && box.Max[axis] <= math.MaxFloat32) {
			return false
		}
	}
	return true
}

// area is half the surface of a box.
func area(box *geom.Box) float64 {
	x, y, z := float64(box.Max[0])-float64(box.Min[0]), float64(box.Max[1])-float64(box.Min[1]), float64(box.Max[2])-float64(box.Min[2])
	return x*y + y*z + z*x
}

// extent is the range of some items' centres.
type extent struct{ least, most [3]float64 }

func (e *extent) length(axis int) float64 { return e.most[axis] - e.least[axis] }

func measure(items []item) (bounds geom.Box, centers extent) {
	inf := math.Inf(1)
	bounds, centers = nothing, extent{[3]float64{inf, inf, inf}, [3]float64{-inf, -inf, -inf}}
	for i := range items {
		boxes.Grow(&bounds, &items[i].box)
		for axis := range 3 {
			center := items[i].center(axis)
			if center < centers.least[axis] {
				centers.least[axis] = center
			}
			if center > centers.most[axis] {
				centers.most[axis] = center
			}
		}
	}
	return bounds, centers
}

type bin struct {
	box   geom.Box
	count int
}

// split sends the items of the first bins along an axis to the left. The zero split sends none.
type split struct {
	axis, leftBins int
	origin, scale  float64
}

func (s *split) bin(it *item) int { return int((it.center(s.axis) - s.origin) * s.scale) }

// cheapestSplit tries the planes between bins of equal width, and returns the one with the least sum
// of area times items. Wald, "On Fast Construction of SAH-based Bounding Volume Hierarchies", 2007.
func (b *builder) cheapestSplit(items []item, centers extent) (best split) {
	count := min(maxBins, len(items))
	var splits [3]split
	for axis := range splits {
		splits[axis] = split{axis: axis, origin: centers.least[axis]}
		if length := centers.length(axis); length > 0 {
			splits[axis].scale = float64(count) * (1 - 1e-9) / length
		}
		for i := range count {
			b.bins[axis][i] = bin{box: nothing}
		}
	}
	for i := range items {
		for axis := range splits {
			into := &b.bins[axis][splits[axis].bin(&items[i])]
			boxes.Grow(&into.box, &items[i].box)
			into.count++
		}
	}

	least := math.Inf(1)
	for axis, candidate := range splits {
		if candidate.scale == 0 {
			continue
		}
		bins := b.bins[axis][:count] // the first and the last are not empty
		var rightCost [maxBins]float64
		left, right := bin{box: nothing}, bin{box: nothing}
		for i := count - 1; i > 0; i-- {
			rightCost[i] = right.add(&bins[i])
		}
		for i := 1; i < count; i++ {
			if cost := left.add(&bins[i-1]) + rightCost[i]; cost < least {
				best, least = candidate, cost
				best.leftBins = i
			}
		}
	}
	return best
}

// add merges another bin into b, and returns the cost of the two.
func (b *bin) add(other *bin) float64 {
	boxes.Grow(&b.box, &other.box)
	b.count += other.count
	return area(&b.box) * float64(b.count)
}

// partition moves the items that go left to the front, and counts them.
func (s *split) partition(items []item) (left int) {
	for i := range items {
		if s.bin(&items[i]) < s.leftBins {
			items[left], items[i] = items[i], items[left]
			left++
		}
	}
	return left
}
