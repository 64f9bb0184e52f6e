package ui

import (
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/overlay"
)

// Arrowheads.
var (
	ChevronDown  = Strokes(Line(4.5, 6.5, 8, 10, 11.5, 6.5))
	ChevronRight = Strokes(Line(6.5, 4.5, 10, 8, 6.5, 11.5))
	ChevronLeft  = Strokes(Line(9.5, 4.5, 6, 8, 9.5, 11.5))
)

// Strokes makes an icon of lines and arcs.
func Strokes(strokes ...[]geom.Vec2) *overlay.Icon { return &overlay.Icon{Strokes: strokes} }

// Line joins points, given as X and Y in turn.
func Line(coordinates ...float32) (points []geom.Vec2) {
	for i := 0; i < len(coordinates); i += 2 {
		points = append(points, geom.Vec2(coordinates[i:]))
	}
	return points
}

// Arc is part of a circle, clockwise from +X, in degrees.
func Arc(x, y, radius, from, to float32) (points []geom.Vec2) {
	const pieces = 24
	for i := range pieces + 1 {
		sin, cos := math.Sincos(float64(geom.Radians(from + (to-from)*float32(i)/pieces)))
		points = append(points, geom.Vec2{x + radius*float32(cos), y + radius*float32(sin)})
	}
	return points
}
