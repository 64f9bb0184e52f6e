// Package snapshot notices changes to plain structs, whatever their fields.
package snapshot

import (
	"bytes"
	"hash/maphash"
	"reflect"
	"slices"
	"unsafe"
)

// Of remembers a struct: its fields, and the elements of those that are slices. It does not look
// behind pointers. A field that was replaced by an equal string or slice may count as changed.
type Of[T any] struct {
	Source *T
	Value  T // it keeps what the fields point at alive, so that no address is used again
	lists  uint64
}

var seed = maphash.MakeSeed()

// Take remembers a struct as it is now.
func Take[T any](source *T) Of[T] { return Of[T]{source, *source, hashLists(source)} }

// Changed reports whether the struct is no longer as it was.
func (s *Of[T]) Changed() bool { return !Same(s.Source, &s.Value) || hashLists(s.Source) != s.lists }

// Same reports whether two structs have the same fields. Slices are the same if they have one place and length.
func Same[T any](a, b *T) bool {
	size := unsafe.Sizeof(*a)
	return bytes.Equal(unsafe.Slice((*byte)(unsafe.Pointer(a)), size), unsafe.Slice((*byte)(unsafe.Pointer(b)), size))
}

func hashLists(pointer any) (sum uint64) {
	v := reflect.ValueOf(pointer).Elem()
	for i := range v.NumField() {
		if field := v.Field(i); field.Kind() == reflect.Slice {
			sum = 31*sum + maphash.Bytes(seed, unsafe.Slice((*byte)(field.UnsafePointer()), uintptr(field.Len())*field.Type().Elem().Size()))
		}
	}
	return sum
}

// List remembers a list of structs.
type List[T any] []Of[T]

// TakeList remembers each of a list's structs, none of which may be nil.
func TakeList[T any](sources []*T) List[T] {
	list := make(List[T], len(sources))
	for i, source := range sources {
		list[i] = Take(source)
	}
	return list
}

// Holds reports whether sources are the list's structs, changed or not.
func (l List[T]) Holds(sources []*T) bool {
	return slices.EqualFunc(l, sources, func(s Of[T], source *T) bool { return s.Source == source })
}

// Differs reports whether sources are other structs than the list's, or any has changed.
func (l List[T]) Differs(sources []*T) bool {
	return !l.Holds(sources) || slices.ContainsFunc(l, func(s Of[T]) bool { return s.Changed() })
}

// SameList is slices.Equal for pointers, several times as quick on a long list.
func SameList[T any](a, b []*T) bool {
	memory := func(list []*T) []byte {
		return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(list))), len(list)*int(unsafe.Sizeof(list[0])))
	}
	return bytes.Equal(memory(a), memory(b))
}
