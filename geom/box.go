package geom

import "math"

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
func (b Box) Transform(m Mat4) (around Box) {
	if b.Empty() {
		return b
	}
	// Arvo 1990: each axis adds to the least and to the most on its own.
	ends := func(factor, from, to float32) (low, high float32) {
		if factor < 0 {
			from, to = to, from
		}
		return factor * from, factor * to
	}
	for r := range 3 {
		x0, x1 := ends(m[r], b.Min[0], b.Max[0])
		y0, y1 := ends(m[4+r], b.Min[1], b.Max[1])
		z0, z1 := ends(m[8+r], b.Min[2], b.Max[2])
		around.Min[r], around.Max[r] = x0+y0+z0+m[12+r], x1+y1+z1+m[12+r]
	}
	return around
}
