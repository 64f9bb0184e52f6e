package stl

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene/internal/origin"
)

const batchTriangles, recentBits = 1 << 14, 13

// batch is some binary triangles, most of whose repeated corners have been joined.
type batch struct {
	points  []origin.Point
	corners []uint32 // places in points
	sound   bool     // no point is zero, NaN or infinite, so no triangle is left out
}

// recentCorners is a table that fits the processor's cache. Most corners are repeated close by,
// so only about one in five goes on to the welder, whose table is far slower to reach.
type recentCorners [1 << recentBits]struct {
	xy    uint64
	z     uint32
	point uint32 // one more than its place in the batch; 0 is free
}

// addRecords reads some binary triangles, while a second goroutine welds those before.
func (m *model) addRecords(in *assets.Stream, count int64) {
	const batches = 3
	full, free, recent := make(chan *batch, batches), make(chan *batch, batches), new(recentCorners)
	for range batches {
		free <- new(batch)
	}
	go func() {
		defer close(free)
		for b := range full {
			m.addBatch(b)
			free <- b
		}
	}()
	for ; count > 0; count -= batchTriangles {
		size := int(min(batchTriangles, count)) * triangleBytes
		records := in.Take(size)
		if len(records) < size-spareBytes {
			break // the stream knows why
		}
		b := <-free
		b.fill(records, size/triangleBytes, recent)
		full <- b
	}
	for close(full); <-free != nil; {
	}
}

func (b *batch) fill(records []byte, triangles int, recent *recentCorners) {
	clear(recent[:])
	points, corners, sound := b.points[:0], slices.Grow(b.corners[:0], 3*triangles), true
	for i := range triangles {
		record := records[i*triangleBytes+12:][:36]
		for k := range 3 {
			xy, z := binary.LittleEndian.Uint64(record[12*k:]), binary.LittleEndian.Uint32(record[12*k+8:])
			slot := &recent[((xy^xy>>32)*0x9e3779b97f4a7c15+uint64(z)*0xc2b2ae3d27d4eb4f)>>(64-recentBits)]
			if slot.xy != xy || slot.z != z || slot.point == 0 {
				p := origin.Point{widen(uint32(xy)), widen(uint32(xy >> 32)), widen(z)}
				points, sound = append(points, p), sound && (p[0]+p[1]+p[2])*0 == 0 && p != origin.Point{}
				slot.xy, slot.z, slot.point = xy, z, uint32(len(points))
			}
			corners = append(corners, slot.point-1)
		}
	}
	*b = batch{points, corners, sound}
}

func widen(bits uint32) float64 { return float64(math.Float32frombits(bits)) }

func (m *model) addBatch(b *batch) {
	if !b.sound {
		for corners := range slices.Chunk(b.corners, 3) {
			m.addTriangle(&b.points[corners[0]], &b.points[corners[1]], &b.points[corners[2]])
		}
		return
	}
	m.numbers = m.weldAll(m.numbers[:0], b.points)
	for i, place := range b.corners {
		b.corners[i] = m.numbers[place]
	}
	m.indices = append(m.indices, b.corners...)
}
