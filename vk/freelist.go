package vk

import "slices"

type span struct{ start, end uint64 }

// freeList holds the unused parts of a block, in order, with neighbours merged.
type freeList []span

func alignUp[T int | uint64](n, alignment T) T { return (n + alignment - 1) / alignment * alignment }

// take removes the first aligned range that is large enough.
func (f *freeList) take(size, alignment uint64) (offset uint64, ok bool) {
	for i, s := range *f {
		if offset = alignUp(s.start, alignment); offset+size <= s.end {
			*f = slices.Delete(*f, i, i+1)
			f.give(s.start, offset-s.start)
			f.give(offset+size, s.end-offset-size)
			return offset, true
		}
	}
	return 0, false
}

func (f *freeList) give(offset, size uint64) {
	if size == 0 {
		return
	}
	list, freed := *f, span{offset, offset + size}
	first, _ := slices.BinarySearchFunc(list, offset, func(s span, offset uint64) int { return int(s.start) - int(offset) })
	last := first
	if first > 0 && list[first-1].end == freed.start {
		first--
		freed.start = list[first].start
	}
	if last < len(list) && list[last].start == freed.end {
		freed.end = list[last].end
		last++
	}
	*f = slices.Replace(list, first, last, freed)
}
