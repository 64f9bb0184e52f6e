// Package prefetch asks the processor for memory ahead of its use. It pays in loops over scattered structs, whose time goes to waiting.
package prefetch

import "unsafe"

// Distance is how many turns of a short loop it takes for memory to arrive.
const Distance = 8

// All starts to load a struct, and does not wait for it. The pointer may be nil.
func All[T any](p *T) { lines(unsafe.Pointer(p), unsafe.Sizeof(*p)) }

// Head is [All] for a struct's first bytes.
func Head[T any](p *T, bytes uintptr) { lines(unsafe.Pointer(p), bytes) }
