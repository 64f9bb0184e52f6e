package exr

import (
	"encoding/binary"

	"github.com/multum/multum/texture/internal/pixels"
)

const (
	maxCodeLength = 58
	quickBits     = 12 // codes up to this long take one look-up
)

// bitsAt returns the 64 bits from a position, highest first, with zeros beyond the end.
func bitsAt(data []byte, position int) uint64 {
	var spare [9]byte
	window := data[min(len(data), position>>3):]
	if len(window) < len(spare) {
		copy(spare[:], window)
		window = spare[:]
	}
	return binary.BigEndian.Uint64(window)<<(position&7) | uint64(window[8])>>(8-position&7)
}

// huffmanDecoder reads PIZ's canonical code, in which the longest codes have the lowest values.
type huffmanDecoder struct {
	coded   []uint32                  // symbol<<8 | length, in the order of symbols
	symbols []uint32                  // in the order of length
	quick   [1 << quickBits]uint32    // symbol<<8 | length, or 0
	first   [maxCodeLength + 1]uint64 // the lowest code of each length
	start   [maxCodeLength + 2]int    // where each length starts in symbols
}

func (d *huffmanDecoder) decode(out []uint16, data []byte) error {
	const headerSize = 20
	if len(data) < headerSize {
		return errBlock
	}
	lowest, repeat := binary.LittleEndian.Uint32(data), binary.LittleEndian.Uint32(data[4:])
	end := int(binary.LittleEndian.Uint32(data[12:]))
	if lowest > repeat || repeat > 1<<16 {
		return errBlock
	}
	data, ok := d.readLengths(data[headerSize:], lowest, repeat)
	if !ok || end > 8*len(data) || !d.assignCodes() {
		return errBlock
	}
	position := 0
	for i := 0; i < len(out); {
		var window uint64
		if at := position >> 3; at+8 <= len(data) {
			window = binary.BigEndian.Uint64(data[at:]) << (position & 7)
		} else {
			window = bitsAt(data, position)
		}
		entry := d.quick[window>>(64-quickBits)]
		if entry == 0 {
			entry = d.findLong(bitsAt(data, position))
		}
		if position += int(entry & 0xff); entry == 0 || position > end {
			return errBlock
		}
		if entry>>8 != repeat {
			out[i] = uint16(entry >> 8)
			i++
			continue
		}
		count := int(bitsAt(data, position) >> 56)
		if position += 8; i == 0 || count > len(out)-i || position > end {
			return errBlock
		}
		for ; count > 0; count, i = count-1, i+1 {
			out[i] = out[i-1]
		}
	}
	return nil
}

// readLengths reads six bits a symbol, where values above the longest length stand for runs of unused symbols.
func (d *huffmanDecoder) readLengths(data []byte, lowest, highest uint32) (rest []byte, ok bool) {
	d.coded = d.coded[:0]
	position := 0
	for symbol := lowest; symbol <= highest; position += 6 {
		if position >= 8*len(data) {
			return nil, false
		}
		window := bitsAt(data, position)
		switch length := uint32(window >> 58); {
		case length == 63:
			symbol, position = symbol+6+uint32(window>>50&0xff), position+8
		case length > maxCodeLength:
			symbol += length - maxCodeLength + 1
		case length > 0:
			d.coded = append(d.coded, symbol<<8|length)
			fallthrough
		default:
			symbol++
		}
	}
	return data[min(len(data), (position+7)/8):], true
}

func (d *huffmanDecoder) assignCodes() bool {
	var counts [maxCodeLength + 1]int
	for _, entry := range d.coded {
		counts[entry&0xff]++
	}
	var code uint64
	for length := maxCodeLength; length > 0; length-- {
		d.first[length], code = code, code+uint64(counts[length])
		if code > 1<<length {
			return false
		}
		code >>= 1
	}
	for length, count := range counts {
		d.start[length+1] = d.start[length] + count
	}
	clear(d.quick[:])
	clear(counts[:])
	d.symbols = pixels.Resize(d.symbols, len(d.coded))
	for _, entry := range d.coded {
		length := entry & 0xff
		rank := counts[length]
		counts[length]++
		d.symbols[d.start[length]+rank] = entry >> 8
		if length <= quickBits {
			span := d.quick[(int(d.first[length])+rank)<<(quickBits-length):][:1<<(quickBits-length)]
			for i := range span {
				span[i] = entry
			}
		}
	}
	return true
}

func (d *huffmanDecoder) findLong(window uint64) (entry uint32) {
	for length := quickBits + 1; length <= maxCodeLength; length++ {
		if rank := window>>(64-length) - d.first[length]; rank < uint64(d.start[length+1]-d.start[length]) {
			return d.symbols[d.start[length]+int(rank)]<<8 | uint32(length)
		}
	}
	return 0
}
