package overlay

import (
	"image"

	"github.com/multum/multum/geom"
)

// An icon is drawn on a square of iconGrid units, with a round pen.
const (
	iconGrid = 16
	iconPen  = 1.4
)

// Icon is a small drawing that is sharp at any size. Its points lie on a square of 16 units, with +Y down.
type Icon struct {
	Strokes [][]geom.Vec2
	Filled  bool // what the strokes enclose; each must then end where it began
}

func (icon *Icon) coverage(side int) *image.Alpha {
	mask := image.NewAlpha(image.Rect(0, 0, side, side))
	pixel := iconGrid / float32(side)
	for i := range mask.Pix {
		at := geom.Vec2{float32(i%side) + 0.5, float32(i/side) + 0.5}.Scale(pixel)
		mask.Pix[i] = uint8(255 * min(max((iconPen/2-icon.distance(at))/pixel+0.5, 0), 1))
	}
	return mask
}

// distance is to the nearest stroke, and far below zero within a filled one.
func (icon *Icon) distance(at geom.Vec2) float32 {
	nearest, inside := float32(iconGrid), false
	for _, stroke := range icon.Strokes {
		for i, to := range stroke[1:] {
			from := stroke[i]
			along, away := geom.Vec3{to[0] - from[0], to[1] - from[1]}, geom.Vec3{at[0] - from[0], at[1] - from[1]}
			share := min(max(away.Dot(along)/max(along.Dot(along), 1e-6), 0), 1)
			nearest = min(nearest, away.Sub(along.Scale(share)).Length())
			if (from[1] > at[1]) != (to[1] > at[1]) && away[0] < along[0]*away[1]/along[1] {
				inside = !inside
			}
		}
	}
	if inside && icon.Filled {
		return -iconGrid
	}
	return nearest
}
