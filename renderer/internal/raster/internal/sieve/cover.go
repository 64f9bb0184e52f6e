package sieve

import (
	"math"
	"sync/atomic"
)

const (
	// A triangle that is wider than this passes untested. Few such fit on the screen.
	widest = 6 * pixel
	// mostClaims bounds the memory of one triangle. With more, it passes.
	mostClaims = 6

	always = math.MaxUint32 // the depth of a claim that nothing hides
)

// sampleColumns holds how far across a pixel each of Vulkan's four standard samples lies. Each has a quarter of its height.
var sampleColumns = [4]int32{3 * pixel / 8, 7 * pixel / 8, pixel / 8, 5 * pixel / 8}

// cover appends the claims of some triangles, and raises the depths that they are sure to reach.
func (s *Sieve) cover(claims []claim, indices []uint32, m *Mesh) []claim {
	columns, rowBits := [4]int32{pixel / 2, pixel / 2, pixel / 2, pixel / 2}, uint(pixelBits)
	if s.target.Multisampled {
		columns, rowBits = sampleColumns, pixelBits-2
	}
	points, width, halfRow := s.points, int32(s.target.Size.X), int32(1)<<rowBits/2
	lastRow := int32(len(s.depths))/width - 1
	for i := 0; i+2 < len(indices); i += 3 {
		a, b, c := &points[indices[i]], &points[indices[i+1]], &points[indices[i+2]]
		if a.margin|b.margin|c.margin < 0 {
			if a.margin != tooNear || b.margin != tooNear || c.margin != tooNear {
				claims = append(claims, claim{uint32(i), 0, always})
			}
			continue
		}
		margin := max(a.margin, b.margin, c.margin)
		top, bottom := min(a.y, b.y, c.y)-margin, max(a.y, b.y, c.y)+margin
		row, endRow := max((top+halfRow-1)>>(rowBits&31), 0), min((bottom-halfRow)>>(rowBits&31), lastRow)
		if row > endRow {
			continue
		}
		left, right := min(a.x, b.x, c.x)-margin, max(a.x, b.x, c.x)+margin
		if max(right-left, bottom-top) > widest {
			if right >= 0 && left <= width*pixel {
				claims = append(claims, claim{uint32(i), 0, always})
			}
			continue
		}
		before := len(claims)
		for ; row <= endRow; row++ {
			offset := columns[row&3]
			for column := max((left-offset+pixel-1)>>pixelBits, 0); column <= min((right-offset)>>pixelBits, width-1); column++ {
				may, must := covers(a, b, c, column*pixel+offset, row<<(rowBits&31)+halfRow, margin, m)
				if !may {
					continue
				}
				sample, nearest := uint32(row*width+column), max(a.depth, b.depth, c.depth)+depthSlack
				reached := atomic.LoadUint32(&s.depths[sample])
				if nearest >= reached {
					claims = append(claims, claim{uint32(i), sample, nearest})
				}
				if must && nearest >= reached {
					raise(&s.depths[sample], s.leastDepth(a, b, c))
				}
			}
		}
		if len(claims) > before+mostClaims {
			claims = append(claims[:before], claim{uint32(i), 0, always})
		}
	}
	return claims
}

// covers tells whether a triangle that is drawn may cover a sample, and whether it must, wherever within the margin its corners go.
// Pineda, "A Parallel Algorithm for Polygon Rasterization", 1988.
func covers(a, b, c *point, x, y, margin int32, m *Mesh) (may, must bool) {
	ax, ay, bx, by, cx, cy := int64(a.x-x), int64(a.y-y), int64(b.x-x), int64(b.y-y), int64(c.x-x), int64(c.y-y)
	slack := func(x, y int64) int64 { return int64(margin) * (max(x, -x) + max(y, -y) + int64(margin)) }
	sa, sb, sc := slack(ax, ay), slack(bx, by), slack(cx, cy)
	ab, bc, ca := ax*by-ay*bx, bx*cy-by*cx, cx*ay-cy*ax
	if m.Clockwise && min(ab+sa+sb, bc+sb+sc, ca+sc+sa) >= 0 {
		return true, min(ab-sa-sb, bc-sb-sc, ca-sc-sa) > 0
	}
	if m.Counterclockwise && max(ab-sa-sb, bc-sb-sc, ca-sc-sa) <= 0 {
		return true, max(ab+sa+sb, bc+sb+sc, ca+sc+sa) < 0
	}
	return false, false
}

// leastDepth returns a depth that all of a triangle reaches, after its bias.
func (s *Sieve) leastDepth(a, b, c *point) uint32 {
	least := min(a.depth, b.depth, c.depth)
	if s.target.SlopeBias == 0 {
		return least
	}
	depth := math.Float32frombits
	ux, uy, uz := float32(b.x-a.x), float32(b.y-a.y), depth(b.depth)-depth(a.depth)
	vx, vy, vz := float32(c.x-a.x), float32(c.y-a.y), depth(c.depth)-depth(a.depth)
	// Twice the slope allows for the corners' moving.
	slope := 2 * pixel * math.Hypot(float64(uy*vz-uz*vy), float64(uz*vx-ux*vz)) / math.Abs(float64(ux*vy-uy*vx))
	return math.Float32bits(max(depth(least)+s.target.SlopeBias*float32(slope), 0))
}

func raise(depth *uint32, to uint32) {
	for was := atomic.LoadUint32(depth); was < to && !atomic.CompareAndSwapUint32(depth, was, to); {
		was = atomic.LoadUint32(depth)
	}
}
