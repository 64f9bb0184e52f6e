package memory

import "testing"

func TestRoomKeepsWhatIsWrittenWhileItsPagesAreCleared(t *testing.T) {
	const count = 4 * hugePage / 4
	list := Room[uint32](count)
	if len(list) != 0 || cap(list) != count {
		t.Fatalf("it has %d of %d", len(list), cap(list))
	}
	for i := range uint32(count) {
		list = append(list, i)
	}
	for i, got := range list {
		if got != uint32(i) {
			t.Fatalf("element %d is %d", i, got)
		}
	}
}
