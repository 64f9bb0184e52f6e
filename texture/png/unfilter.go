package png

import "encoding/binary"

// unfilterRow restores a row in place. A step is the size of a texel, rounded up to a byte.
func unfilterRow(filter byte, row, above []byte, step int) {
	switch filter {
	case filterSub:
		for i := step; i < len(row); i++ {
			row[i] += row[i-step]
		}
	case filterUp:
		addRow(row, above)
	case filterAverage:
		unfilterAverage(row, above, step)
	case filterPaeth:
		unfilterPaeth(row, above, step)
	}
}

func addRow(row, above []byte) {
	for ; len(row) >= 8 && len(above) >= 8; row, above = row[8:], above[8:] {
		binary.LittleEndian.PutUint64(row, addBytes(binary.LittleEndian.Uint64(row), binary.LittleEndian.Uint64(above)))
	}
	for i := range row {
		row[i] += above[i]
	}
}

func unfilterAverage(row, above []byte, step int) {
	for i := range step {
		row[i] += above[i] / 2
	}
	here := row[step:]
	left, up := row[:len(here)], above[step:][:len(here)]
	for i := range here {
		here[i] += byte((uint32(left[i]) + uint32(up[i])) / 2)
	}
}

func unfilterPaeth(row, above []byte, step int) {
	addRow(row[:step], above)
	here := row[step:]
	left, up, corner := row[:len(here)], above[step:][:len(here)], above[:len(here)]
	for i := range here {
		here[i] += byte(paeth(int32(left[i]), int32(up[i]), int32(corner[i])))
	}
}
