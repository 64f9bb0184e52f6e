package dag

import (
	"math/bits"
	"sync"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
)

// values holds each property as linear numbers from 0 to 1.
type values [properties]geom.Vec3

// sample is the sum of the surfaces in one voxel. One that has no weight cannot be seen.
type sample struct {
	sum    values
	weight float32
}

func (s *sample) add(v *values, weight float32) {
	s.weight += weight
	for p := range v {
		s.sum[p] = s.sum[p].Add(v[p].Scale(weight))
	}
}

func normalValue(n geom.Vec3) geom.Vec3 { return n.Scale(0.5).Add(geom.Vec3{0.5, 0.5, 0.5}) }

// looks sums up the samples of a cube.
type looks struct {
	count float32
	of    [properties]look
}

type look struct {
	sum       geom.Vec3
	low, high [3]uint8 // of the codes
	ref       uint32
}

// srgbSteps is fine enough for every code to come back as itself.
const srgbSteps = 8191

var srgbCodes = sync.OnceValue(func() (codes *[srgbSteps + 1]uint8) {
	codes = new([srgbSteps + 1]uint8)
	for i := range codes {
		codes[i] = uint8(255*texture.EncodeSRGB(float32(i)/srgbSteps) + 0.5)
	}
	return codes
})

// quantize takes 0 to 1 to a whole number up to steps, and NaN to 0.
func quantize(v float32, steps int) int {
	if v >= 1 {
		return steps
	} else if v > 0 {
		return int(v*float32(steps) + 0.5)
	}
	return 0
}

// joiner makes the looks of cubes from those of their children.
type joiner struct {
	store     *store
	tolerance [properties]uint8 // a cube whose codes lie no further apart keeps only their mean
	words     int64
	failed    bool

	srgb           *[srgbSteps + 1]uint8
	voxels, blocks [8]looks
}

func (j *joiner) encode(p Property, sum *geom.Vec3, scale float32) (codes [3]uint8) {
	for c := range codes {
		if p == Color || p == Emission {
			codes[c] = j.srgb[quantize(sum[c]*scale, srgbSteps)]
		} else {
			codes[c] = uint8(quantize(sum[c]*scale, 255))
		}
	}
	return codes
}

func pack(codes [3]uint8) uint32 {
	return uint32(codes[0]) | uint32(codes[1])<<8 | uint32(codes[2])<<16
}

// take empties a sample into the looks of its one voxel. It returns nil if that cannot be seen.
func (j *joiner) take(s *sample, into *looks) *looks {
	if s.weight == 0 {
		return nil
	}
	into.count = 1
	for p := range properties {
		l := &into.of[p]
		l.sum = s.sum[p].Scale(1 / s.weight)
		l.low = j.encode(p, &l.sum, 1)
		l.high, l.ref = l.low, Uniform|pack(l.low)
	}
	*s = sample{}
	return into
}

func (j *joiner) joinLeaf(l *leaf, into *looks) {
	j.srgb = srgbCodes()
	var blocks [8]*looks
	for block := range blocks {
		present := uint8(l.voxels >> (8 * block))
		if l.coarse {
			blocks[block] = j.take(&l.samples[8*block], &j.blocks[block])
		} else if present != 0 {
			var voxels [8]*looks
			for ; present != 0; present &= present - 1 {
				i := bits.TrailingZeros8(present)
				voxels[i] = j.take(&l.samples[8*block+i], &j.voxels[i])
			}
			blocks[block] = &j.blocks[block]
			j.join(&voxels, blocks[block])
		}
	}
	j.join(&blocks, into)
}

// join passes over children that are nil or have no samples.
func (j *joiner) join(children *[8]*looks, into *looks) {
	j.srgb, into.count = srgbCodes(), 0
	seen := make([]int, 0, 8)
	for i, child := range children {
		if child == nil || child.count == 0 {
			continue
		}
		if seen = append(seen, i); len(seen) == 1 {
			*into = *child
			continue
		}
		into.count += child.count
		for p := range into.of {
			l, other := &into.of[p], &child.of[p]
			for c := range 3 {
				l.sum[c] += other.sum[c]
				l.low[c], l.high[c] = min(l.low[c], other.low[c]), max(l.high[c], other.high[c])
			}
		}
	}
	for p := Color; p < properties && len(seen) > 0; p++ {
		l := &into.of[p]
		spread := max(l.high[0]-l.low[0], l.high[1]-l.low[1], l.high[2]-l.low[2])
		if spread == 0 {
			continue
		}
		mean := pack(j.encode(p, &l.sum, 1/into.count))
		if l.ref = Uniform | mean; spread <= j.tolerance[p] {
			continue
		}
		node := append(make([]uint32, 0, 9), mean)
		for _, i := range seen {
			if ref := children[i].of[p].ref; ref != Uniform|mean {
				node[0] |= 1 << (24 + i)
				node = append(node, ref)
			}
		}
		place, ok := j.store.add(node)
		l.ref, j.words, j.failed = place, j.words+int64(len(node)), j.failed || !ok
	}
}
