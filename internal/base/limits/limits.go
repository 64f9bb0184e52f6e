// Package limits holds the bounds on a scene's tree, which are checked both when it is loaded and when it changes.
package limits

// Every use of a shared node and every instance counts.
const (
	Depth  = 1 << 14 // nodes from a root to a leaf
	Placed = 1 << 22 // nodes, and primitives that they draw
)
