package dag

import (
	"slices"
	"sync"
)

// store is a list of words that holds each node once. It may be used from several goroutines.
type store struct {
	align, limit int // in words

	mu    sync.Mutex
	words []uint32
	slots []slot // a hash table, of a power of two in size
	count int
	full  bool
}

// slot is empty if its hash is 0.
type slot struct{ hash, place uint32 }

// add returns the place of a node, and false once the limit is reached.
func (s *store) add(node []uint32) (place uint32, ok bool) {
	sum := uint64(len(node))
	for _, word := range node {
		sum = (sum ^ sum>>29 ^ uint64(word)) * 0x9e3779b97f4a7c15
	}
	hash := uint32(sum>>32) | 1<<31

	s.mu.Lock()
	defer s.mu.Unlock()
	if 4*s.count >= 3*len(s.slots) {
		s.grow()
	}
	mask := uint32(len(s.slots) - 1)
	i := hash & mask
	for ; s.slots[i].hash != 0; i = (i + 1) & mask {
		if found := s.slots[i]; found.hash == hash && slices.Equal(node, s.words[found.place:min(int(found.place)+len(node), len(s.words))]) {
			return found.place, true
		}
	}
	if s.full = s.full || len(s.words)+len(node) > s.limit; s.full {
		return 0, false
	}
	if len(s.words)+len(node) >= cap(s.words) { // append's small steps would copy a long list many times over
		s.words = slices.Grow(s.words, len(s.words)/2+len(node))
	}
	place = uint32(len(s.words))
	s.slots[i], s.words = slot{hash, place}, append(s.words, node...)
	for len(s.words)%s.align != 0 {
		s.words = append(s.words, 0)
	}
	s.count++
	return place, true
}

func (s *store) grow() {
	slots := make([]slot, max(2*len(s.slots), 1024))
	mask := uint32(len(slots) - 1)
	for _, old := range s.slots {
		if old.hash != 0 {
			i := old.hash & mask
			for slots[i].hash != 0 {
				i = (i + 1) & mask
			}
			slots[i] = old
		}
	}
	s.slots = slots
}
