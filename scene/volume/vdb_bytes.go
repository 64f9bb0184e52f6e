package volume

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/bits"
)

var errVDBShort = errors.New("it ends too soon: the file is cut short or damaged")

// vdbBytes reads little-endian values. It keeps the first failure, and gives zeros from then on.
type vdbBytes struct {
	data []byte
	at   int
	err  error
}

func (b *vdbBytes) failf(format string, args ...any) {
	if b.err == nil {
		b.err = fmt.Errorf(format, args...)
	}
}

// take returns nil if there are not that many bytes.
func (b *vdbBytes) take(n int64) []byte {
	if b.err == nil && (n < 0 || n > int64(len(b.data)-b.at)) {
		b.err = errVDBShort
	}
	if b.err != nil {
		return nil
	}
	b.at += int(n)
	return b.data[b.at-int(n) : b.at]
}

func (b *vdbBytes) unsigned(size int) uint64 {
	var word [8]byte
	copy(word[:], b.take(int64(size)))
	return binary.LittleEndian.Uint64(word[:])
}

func (b *vdbBytes) text() string { return string(b.take(int64(b.unsigned(4)))) }

func (b *vdbBytes) index() [3]int32 {
	return [3]int32{int32(b.unsigned(4)), int32(b.unsigned(4)), int32(b.unsigned(4))}
}

func (b *vdbBytes) doubles(into []float64) {
	for i := range into {
		into[i] = math.Float64frombits(b.unsigned(8))
	}
}

// metadata returns the bytes of each value, by name.
func (b *vdbBytes) metadata() map[string][]byte {
	values := map[string][]byte{}
	for count := b.unsigned(4); count > 0 && b.err == nil; count-- {
		name, _ := b.text(), b.text()
		values[name] = b.take(int64(b.unsigned(4)))
	}
	return values
}

// vdbMask has a bit for each slot of a node.
type vdbMask []byte

func (b *vdbBytes) mask(slots int) vdbMask { return b.take(int64(slots / 8)) }

func (m vdbMask) has(slot int) bool { return slot>>3 < len(m) && m[slot>>3]>>(slot&7)&1 != 0 }

func (m vdbMask) count() (on int) {
	for _, eight := range m {
		on += bits.OnesCount8(eight)
	}
	return on
}
