package png

import "encoding/binary"

// Colour types.
const (
	gray           = 0
	truecolor      = 2
	indexed        = 3
	grayAlpha      = 4
	truecolorAlpha = 6
)

// Filter types.
const (
	filterNone = iota
	filterSub
	filterUp
	filterAverage
	filterPaeth
)

const highBits = 0x8080808080808080

// addBytes adds eight pairs of bytes, each modulo 256.
func addBytes(a, b uint64) uint64 { return (a&^highBits + b&^highBits) ^ (a^b)&highBits }

// subtractBytes is the inverse of addBytes.
func subtractBytes(a, b uint64) uint64 { return ((a | highBits) - b&^highBits) ^ (a^^b)&highBits }

// paeth returns the neighbour nearest to left + up - corner. With the two others
// in order, the specification's three distances come down to two comparisons.
func paeth(left, up, corner int32) int32 {
	threshold, low, high := 3*corner-left-up, min(left, up), max(left, up)
	nearest := corner
	if high <= threshold {
		nearest = low
	}
	if threshold <= low {
		nearest = high
	}
	return nearest
}

// filterRow writes the filter type and the filtered row. A step is the size of a texel.
func filterRow(out, row, above []byte, step int) {
	out[0] = chooseFilter(row, above, step)
	filter, out := out[0], out[1:]
	switch filter {
	case filterSub:
		copy(out, row[:step])
		subtractRow(out[step:], row[step:], row)
	case filterUp:
		subtractRow(out, row, above)
	default:
		subtractRow(out[:step], row, above)
		n := len(row) - step
		out, here, left, up, corner := out[step:][:n], row[step:][:n], row[:n], above[step:][:n], above[:n]
		for i := range out {
			out[i] = here[i] - byte(paeth(int32(left[i]), int32(up[i]), int32(corner[i])))
		}
	}
}

// chooseFilter picks the filter with the smallest residuals on a sample of the row.
// Paeth is slower both ways, so it must win by a margin.
func chooseFilter(row, above []byte, step int) byte {
	size := func(residual byte) int { return max(int(int8(residual)), -int(int8(residual))) }
	var sub, up, nearest int
	for i := step; i < len(row); i += 13 {
		sub += size(row[i] - row[i-step])
		up += size(row[i] - above[i])
		nearest += size(row[i] - byte(paeth(int32(row[i-step]), int32(above[i]), int32(above[i-step]))))
	}
	switch {
	case nearest+nearest/16 < min(sub, up):
		return filterPaeth
	case sub < up:
		return filterSub
	}
	return filterUp
}

func subtractRow(out, a, b []byte) {
	for ; len(out) >= 8; out, a, b = out[8:], a[8:], b[8:] {
		binary.LittleEndian.PutUint64(out, subtractBytes(binary.LittleEndian.Uint64(a), binary.LittleEndian.Uint64(b)))
	}
	for i := range out {
		out[i] = a[i] - b[i]
	}
}
