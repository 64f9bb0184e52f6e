package png

import "encoding/binary"

// unfilterRow restores a row in place. A step is the size of a texel, rounded up to a byte.
func unfilterRow(filter byte, row, above []byte, step int) {
	switch filter {
	case filterSub:
		unfilterSub(row, step)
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

// The loops for three and four bytes keep the texel to the left in registers.

func unfilterSub(row []byte, step int) {
	var r, g, b, a byte
	switch step {
	case 3:
		for ; len(row) >= 3; row = row[3:] {
			r, g, b = r+row[0], g+row[1], b+row[2]
			row[0], row[1], row[2] = r, g, b
		}
	case 4:
		for ; len(row) >= 4; row = row[4:] {
			r, g, b, a = r+row[0], g+row[1], b+row[2], a+row[3]
			row[0], row[1], row[2], row[3] = r, g, b, a
		}
	default:
		for i := step; i < len(row); i++ {
			row[i] += row[i-step]
		}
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
