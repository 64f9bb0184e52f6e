package geom

import (
	"math"

	"github.com/multum/multum/internal/base/affine"
)

// Box is an axis-aligned bounding box.
type Box struct{ Min, Max Vec3 }

// EmptyBox returns the box that holds no point.
func EmptyBox() Box {
	const far = math.MaxFloat32
	return Box{Vec3{far, far, far}, Vec3{-far, -far, -far}}
}

// BoxAround returns the smallest box that holds the points.
func BoxAround(points ...Vec3) Box {
	b := EmptyBox()
	for _, p := range points {
		b = Box{b.Min.Min(p), b.Max.Max(p)}
	}
	return b
}

// Empty reports whether b holds no point.
func (b Box) Empty() bool { return b.Min[0] > b.Max[0] }

// Union returns the smallest box that holds b and c.
func (b Box) Union(c Box) Box { return Box{b.Min.Min(c.Min), b.Max.Max(c.Max)} }

// Center returns the middle of the box.
func (b Box) Center() Vec3 { return b.Min.Scale(0.5).Add(b.Max.Scale(0.5)) }

// Size returns the length of each side.
func (b Box) Size() Vec3 { return b.Max.Sub(b.Min) }

// Grow moves every face outwards by margin.
func (b Box) Grow(margin float32) Box {
	m := Vec3{margin, margin, margin}
	return Box{b.Min.Sub(m), b.Max.Add(m)}
}

// Corners returns the eight corners.
func (b Box) Corners() (corners [8]Vec3) {
	for i := range corners {
		corners[i] = b.Min
		for axis := range 3 {
			if i>>axis&1 == 1 {
				corners[i][axis] = b.Max[axis]
			}
		}
	}
	return corners
}

// Transform returns the bounds of b after the affine transform m.
func (b Box) Transform(m Mat4) Box {
	if !b.Empty() {
		low, high := (*affine.Vector)(&b.Min), (*affine.Vector)(&b.Max)
		affine.Bound(low, high, (*affine.Matrix)(&m), low, high)
	}
	return b
}
