package inflate

import (
	"encoding/binary"
	"io"
)

const (
	historySize = 32 << 10
	bufferLimit = historySize + 96<<10 // decoding pauses once it is past this
	bufferSlack = 512                  // room for the longest match, copied in whole words
)

type blockKind int

const (
	betweenBlocks blockKind = iota
	storedBlock
	codedBlock
)

// Reader decodes a zlib stream (RFC 1950, 1951) that is all in memory. That
// lets it take its input a word at a time, where the libraries take a byte from
// an io.Reader. It does not compare the checksum.
type Reader struct {
	in      []byte
	pieces  [][]byte // that follow in
	window  uint64   // the next bits, first bit lowest
	count   uint     // of bits in window
	padding uint     // how many zero bits were made up at the end of the input

	block       blockKind
	last        bool
	storedBytes int
	err         error

	read, written       int
	literals, distances code
	buffer              [bufferLimit + bufferSlack]byte
}

// Reset starts on the stream that the pieces make together.
func (r *Reader) Reset(pieces ...[]byte) {
	r.in, r.pieces, r.window, r.count, r.padding = nil, pieces, 0, 0, 0
	r.block, r.last, r.err, r.read, r.written = betweenBlocks, false, nil, 0, 0
	const deflate, presetDictionary = 8, 0x20
	if method, flags := r.take(8), r.take(8); method&15 != deflate || flags&presetDictionary != 0 || (method<<8|flags)%31 != 0 {
		r.err = errDamaged
	}
}

// Read implements [io.Reader].
func (r *Reader) Read(p []byte) (int, error) {
	if r.read == r.written && r.written >= bufferLimit {
		r.written = copy(r.buffer[:], r.buffer[r.written-historySize:r.written])
		r.read = r.written
	}
	for r.read == r.written {
		if r.err != nil {
			return 0, r.err
		}
		r.err = r.step()
		if r.padding > r.count { // made-up bits were used
			r.written, r.err = r.read, ErrShort
		}
	}
	n := copy(p, r.buffer[r.read:r.written])
	r.read += n
	return n, nil
}

func (r *Reader) step() error {
	switch {
	case r.block == codedBlock:
		return r.decodeSymbols()
	case r.block == storedBlock:
		return r.copyStored()
	case r.last:
		return io.EOF
	}
	r.last, r.block = r.take(1) == 1, codedBlock
	switch r.take(2) {
	case 0:
		r.take(r.count % 8)
		r.block, r.storedBytes = storedBlock, r.take(16)
		if r.storedBytes^r.take(16) == 0xffff {
			return nil
		}
	case 1:
		return r.setCodes(fixedLengths[:288], fixedLengths[288:])
	case 2:
		return r.readCodes()
	}
	return errDamaged
}

// more reports whether there is input, and moves on to the next piece if need be.
func (r *Reader) more() bool {
	for len(r.in) == 0 && len(r.pieces) > 0 {
		r.in, r.pieces = r.pieces[0], r.pieces[1:]
	}
	return len(r.in) > 0
}

// refill brings the window to at least 56 bits, a byte at a time.
func (r *Reader) refill() {
	for ; r.count < 56; r.count += 8 {
		if r.more() {
			r.window, r.in = r.window|uint64(r.in[0])<<r.count, r.in[1:]
		} else {
			r.padding += 8
		}
	}
}

func (r *Reader) take(count uint) int {
	if r.count < count {
		r.refill()
	}
	value := r.window & (1<<count - 1)
	r.window, r.count = r.window>>count, r.count-count
	return int(value)
}

func (r *Reader) copyStored() error {
	out := r.buffer[r.written:min(bufferLimit, r.written+r.storedBytes)]
	for rest := out; len(rest) > 0; {
		switch {
		case r.count > 0:
			rest[0], rest = byte(r.take(8)), rest[1:]
		case r.more():
			n := copy(rest, r.in)
			rest, r.in, r.window = rest[n:], r.in[n:], 0
		default:
			return ErrShort
		}
	}
	r.written += len(out)
	if r.storedBytes -= len(out); r.storedBytes == 0 {
		r.block = betweenBlocks
	}
	return nil
}

var fixedLengths = func() (lengths []uint8) {
	for _, run := range [][2]uint8{{144, 8}, {112, 9}, {24, 7}, {8, 8}, {32, 5}} {
		for range run[0] {
			lengths = append(lengths, run[1])
		}
	}
	return lengths
}()

func (r *Reader) setCodes(literals, distances []uint8) error {
	if !r.literals.build(literals, literalEntries[:]) || !r.distances.build(distances, distanceEntries[:]) {
		return errDamaged
	}
	return nil
}

func (r *Reader) readCodes() error {
	literals, distances, stored := 257+r.take(5), 1+r.take(5), 4+r.take(4)
	var all [288 + 32]uint8
	for _, symbol := range []uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}[:stored] {
		all[symbol] = uint8(r.take(3))
	}
	if !r.literals.build(all[:19], literalEntries[:]) {
		return errDamaged
	}
	for lengths := all[:0]; len(lengths) < literals+distances; {
		r.refill()
		entry := r.literals.quick[r.window&quickMask]
		r.take(uint(entry & 63))
		length, repeats := uint8(entry>>16), 1
		switch {
		case entry == 0 || length == 16 && len(lengths) == 0:
			return errDamaged
		case length == 16:
			length, repeats = lengths[len(lengths)-1], 3+r.take(2)
		case length == 17:
			length, repeats = 0, 3+r.take(3)
		case length == 18:
			length, repeats = 0, 11+r.take(7)
		}
		if len(lengths)+repeats > literals+distances {
			return errDamaged
		}
		for range repeats {
			lengths = append(lengths, length)
		}
	}
	return r.setCodes(all[:literals], all[literals:][:distances])
}

// decodeSymbols runs to the end of the block or the buffer.
func (r *Reader) decodeSymbols() error {
	for r.decodeCommon(); r.written < bufferLimit && r.padding <= r.count; r.decodeCommon() {
		r.refill()
		entry := r.literals.search(r.window)
		value := rangeValue(entry, r.window)
		r.take(uint(entry & 63))
		switch {
		case entry&kindLiteral != 0:
			r.buffer[r.written] = byte(value)
			r.written++
		case entry&kindEnd != 0:
			r.block = betweenBlocks
			return nil
		default:
			far := r.distances.search(r.window)
			distance := rangeValue(far, r.window)
			r.take(uint(far & 63))
			if entry&far&kindRange == 0 || distance > r.written {
				return errDamaged
			}
			for end := r.written + value; r.written < end; r.written++ {
				r.buffer[r.written] = r.buffer[r.written-distance]
			}
		}
	}
	return nil
}

// decodeCommon is the hot loop. It calls nothing, so that its state stays in
// registers, and it stops before a symbol that is in any way unusual.
func (r *Reader) decodeCommon() {
	le := binary.LittleEndian
	in, window, count, at := r.in, r.window, r.count, r.written
	for at < bufferLimit && len(in) > 8 {
		// The 56 bits are enough for three literals or a match. Any bits beyond them are loaded again.
		window |= le.Uint64(in) << (count & 63)
		in, count = in[(count^63)>>3&7:], count|56
		entry := r.literals.quick[window&quickMask]
		if entry&kindLiteral != 0 {
			out := (*[3]byte)(r.buffer[at:])
			out[0], at, window, count = byte(entry>>16), at+1, window>>(entry&63), count-uint(entry&63)
			if entry = r.literals.quick[window&quickMask]; entry&kindLiteral != 0 {
				out[1], at, window, count = byte(entry>>16), at+1, window>>(entry&63), count-uint(entry&63)
				if entry = r.literals.quick[window&quickMask]; entry&kindLiteral != 0 {
					out[2], at, window, count = byte(entry>>16), at+1, window>>(entry&63), count-uint(entry&63)
				}
			}
			continue
		}
		rest := window >> (entry & 63)
		far := r.distances.quick[rest&quickMask]
		distance := rangeValue(far, rest)
		if entry&far&kindRange == 0 || distance > at {
			break
		}
		end := at + rangeValue(entry, window)
		window, count = rest>>(far&63), count-uint((entry+far)&63)
		if distance >= 8 {
			for ; at < end; at += 16 {
				from, to := (*[16]byte)(r.buffer[at-distance:]), (*[16]byte)(r.buffer[at:])
				le.PutUint64(to[:], le.Uint64(from[:]))
				le.PutUint64(to[8:], le.Uint64(from[8:]))
			}
		} else {
			period := &periods[distance&7]
			word := le.Uint64(r.buffer[at-distance:]) & period.mask * period.repeat
			for ; at < end; at += period.step {
				le.PutUint64(r.buffer[at:], word)
			}
		}
		at = end
	}
	r.in, r.window, r.count, r.written = in, window, count, at
}

// periods fills a word with a pattern of 1 to 7 bytes. A step is the whole patterns that fit.
var periods = func() (table [8]struct {
	mask, repeat uint64
	step         int
}) {
	for size := 1; size < len(table); size++ {
		table[size].mask, table[size].step = 1<<(8*size)-1, 8/size*size
		for i := 0; i < 8; i += size {
			table[size].repeat |= 1 << (8 * i)
		}
	}
	return table
}()
