// Package boxes joins bounding boxes in place, for loops that spend most of their time on that.
package boxes

import "github.com/multum/multum/geom"

// Grow is [geom.Box.Union] without its copies, and without its care for NaN.
func Grow(box, by *geom.Box) {
	for axis := range 3 {
		if by.Min[axis] < box.Min[axis] {
			box.Min[axis] = by.Min[axis]
		}
		if by.Max[axis] > box.Max[axis] {
			box.Max[axis] = by.Max[axis]
		}
	}
}
