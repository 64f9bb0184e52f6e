package inflate

import "math/bits"

// An entry says what a Huffman code stands for:
//
//	bits 0-7    the length of the code and its extra bits together
//	bits 8-11   the length of the code
//	bits 12-14  one of the kinds below, or none for a code that must be searched for
//	bits 16-31  a literal, or the base of a length or distance
const (
	kindLiteral = 1 << 12
	kindRange   = 1 << 13
	kindEnd     = 1 << 14
)

const (
	quickBits  = 11 // codes up to this long take one look-up
	quickMask  = 1<<quickBits - 1
	longestLen = 15
)

// The entries of the three alphabets of RFC 1951, section 3.2.5, less their code lengths.
var literalEntries, distanceEntries = func() (literals [288]uint32, distances [32]uint32) {
	for i := range uint32(256) {
		literals[i] = i<<16 | kindLiteral
	}
	ranges := func(entries []uint32, base uint32, group int) {
		for i := range entries {
			extra := uint32(max(0, i/group-1))
			entries[i], base = base<<16|kindRange|extra, base+1<<extra
		}
	}
	ranges(literals[257:285], 3, 4)
	ranges(distances[:30], 1, 2)
	literals[256], literals[285] = kindEnd, 258<<16|kindRange
	return literals, distances
}()

// code is a canonical Huffman code.
type code struct {
	quick  [1 << quickBits]uint32
	sorted [288]uint32 // by length, then symbol
	counts [longestLen + 1]int
}

// build reports whether the lengths make a code. Unused codes fail when they are met.
func (c *code) build(lengths []uint8, entries []uint32) bool {
	clear(c.counts[:])
	for _, length := range lengths {
		c.counts[length]++
	}
	var next [longestLen + 2]int
	free := 1
	for length := 1; length <= longestLen; length++ {
		if free = 2*free - c.counts[length]; free < 0 {
			return false
		}
		next[length+1] = next[length] + c.counts[length]
	}
	for symbol, length := range lengths {
		if length > 0 {
			c.sorted[next[length]] = entries[symbol] + uint32(length)*0x101
			next[length]++
		}
	}
	// Codes arrive first bit lowest, so the table for one more bit starts as two copies of the last.
	c.quick[0] = 0
	sorted, value := c.sorted[:], uint16(0)
	for length := 1; length <= quickBits; length, value = length+1, value<<1 {
		copy(c.quick[1<<(length-1):], c.quick[:1<<(length-1)])
		for _, entry := range sorted[:c.counts[length]] {
			c.quick[bits.Reverse16(value)>>(16-length)] = entry
			value++
		}
		sorted = sorted[c.counts[length]:]
	}
	return true
}

// search returns the entry for the code at the start of window, or 0.
func (c *code) search(window uint64) uint32 {
	rank, start := 0, 0
	for _, count := range c.counts[1:] {
		if rank, window = rank<<1|int(window&1), window>>1; rank < count {
			return c.sorted[start+rank]
		}
		rank, start = rank-count, start+count
	}
	return 0
}

// rangeValue returns the length or distance at the start of window.
func rangeValue(entry uint32, window uint64) int {
	return int(entry>>16) + int(window&(1<<(entry&63)-1)>>(entry>>8&15))
}
