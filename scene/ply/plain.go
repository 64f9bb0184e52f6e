package ply

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/multum/multum/internal/content/assets"
)

const plainBytes = 64 << 10 // that are looked at together

// readPlain takes the first rows of a little-endian element for as long as they are as a scan's are, several times
// quicker than a [rowReader]. It returns how many it took, and leaves any fault for the reader to find.
func (m *model) readPlain(in *assets.Stream, r *row, add func(*row)) int64 {
	first := r.properties[0]
	switch {
	case !slices.ContainsFunc(r.properties, func(p property) bool { return p.isList() }):
		return readFixedRows(in, r, add)
	case r.name == "face" && len(r.properties) == 1 && first.length == scalars["uchar"] && first.kind.size == 4 && !first.kind.float:
		return m.readTriangles(in, r.count)
	}
	return 0
}

func readFixedRows(in *assets.Stream, r *row, add func(*row)) (count int64) {
	size := 0
	for _, p := range r.properties {
		size += p.kind.size
	}
	for {
		rows := int(min(r.count-count, int64(len(in.Peek(plainBytes))/size)))
		if rows == 0 {
			return count
		}
		for data := in.Take(rows * size); len(data) > 0; count++ {
			for i := range r.properties {
				kind := &r.properties[i].kind
				if kind.float && kind.size == 4 {
					r.numbers[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(data)))
				} else {
					r.numbers[i] = binaryReader{}.number(*kind, data)
				}
				data = data[kind.size:]
			}
			add(r)
		}
	}
}

// readTriangles takes faces that are a count of 3 and three indices which mean the same with a sign or without.
func (m *model) readTriangles(in *assets.Stream, most int64) (count int64) {
	const size = 13
	for {
		data, taken := in.Peek(plainBytes), 0
		for ; count < most && len(data)-taken >= size && data[taken] == 3; count, taken = count+1, taken+size {
			row := data[taken : taken+size]
			a, b, c := binary.LittleEndian.Uint32(row[1:]), binary.LittleEndian.Uint32(row[5:]), binary.LittleEndian.Uint32(row[9:])
			if a|b|c > math.MaxInt32 {
				break
			}
			m.sizes, m.corners = append(m.sizes, 3), append(m.corners, a, b, c)
		}
		if in.Take(taken); taken == 0 {
			return count
		}
	}
}
