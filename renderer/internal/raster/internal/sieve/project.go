package sieve

import (
	"math"

	"github.com/multum/multum/geom"
)

const (
	pixelBits = 12
	pixel     = 1 << pixelBits

	// snap is how far a vertex moves when the driver rounds it to subpixelBits, and the sieve to pixelBits.
	subpixelBits = 8
	snap         = pixel>>(subpixelBits+1) + 2
	// rounding bounds the relative error of the few float32 sums that place a vertex, here and in a shader together.
	rounding = 4.0 / (1 << 24)
	// mostDrift is how far, in pixels, those may move a vertex that is still worth testing.
	mostDrift = 1.0 / 32
	// depthSlack is in steps of a float32. It is about 1e-4 of the depth, which covers the error that goes with mostDrift.
	depthSlack = 1 << 10
	farthest   = 1 << 17 // pixels
)

// point is a vertex on the screen.
type point struct {
	x, y   int32
	depth  uint32 // a float's bits, which sort as it does
	margin int32  // how far along an axis the driver may place it from here; or else unsure or tooNear
}

const (
	unsure  = -1 - iota // only the driver can tell where it goes
	tooNear             // it is before the near plane
)

// projection takes a mesh's positions to the screen.
type projection struct {
	x, y, z, w geom.Vec4 // rows; x and y give fixed-point pixels
	drift      float32   // in those pixels, where w is 1
}

func newProjection(t *Target, m *Mesh) projection {
	toClip := t.WorldToClip.Mul(m.World)
	p := projection{z: toClip.Row(2), w: toClip.Row(3)}
	width, height := float32(t.Size.X*pixel/2), float32(t.Size.Y*pixel/2)
	for i := range 4 {
		p.x[i], p.y[i] = (toClip.Row(0)[i]+p.w[i])*width, (toClip.Row(1)[i]+p.w[i])*height
	}
	// Rounding goes with the size of the terms, which may be far larger than their sum.
	reach := m.Bounds.Max.Max(m.Bounds.Min.Scale(-1)).Vec4(1)
	terms := absolute(t.WorldToClip).Transform(absolute(m.World).Transform(reach))
	p.drift = rounding * max((terms[0]+terms[3])*width, (terms[1]+terms[3])*height)
	return p
}

func absolute(m geom.Mat4) geom.Mat4 {
	for i, v := range m {
		m[i] = max(v, -v)
	}
	return m
}

func (p *projection) apply(points []point, positions []geom.Vec3) {
	for i := range points {
		at := &positions[i]
		x, y, z, w := dot(&p.x, at), dot(&p.y, at), dot(&p.z, at), dot(&p.w, at)
		scale := 1 / w
		x, y = x*scale, y*scale
		switch drift := p.drift * scale; {
		case z > 0 && z < 0.999*w && drift < mostDrift*pixel && x*x+y*y < farthest*pixel*farthest*pixel:
			points[i] = point{int32(x), int32(y), math.Float32bits(z * scale), int32(snap + drift)}
		case z > 0 && z > 1.001*w:
			points[i].margin = tooNear
		default:
			points[i].margin = unsure
		}
	}
}

func dot(row *geom.Vec4, at *geom.Vec3) float32 {
	return row[0]*at[0] + row[1]*at[1] + row[2]*at[2] + row[3]
}
