package bvh

import (
	"math"

	"github.com/multum/multum/geom"
)

// Node is the struct of that name in trace_tree.glsl. It has the boxes of its children,
// on a grid of 255 steps over its own. For each axis a word has a byte for each child.
type Node struct {
	Corner   geom.Vec3
	StepX    float32
	Least    [3]uint32
	StepY    float32
	Greatest [3]uint32
	StepZ    float32
	Children [Width]Ref
}

// newNode rounds the boxes of some children outwards. They are still to be linked.
func newNode(bounds geom.Box, children []group) Node {
	n := Node{Corner: bounds.Min, Children: [Width]Ref{Empty, Empty, Empty, Empty}}
	for axis, step := range [...]*float32{&n.StepX, &n.StepY, &n.StepZ} {
		corner := float64(bounds.Min[axis])
		if *step = float32((float64(bounds.Max[axis]) - corner) * (1.000001 / 255)); *step == 0 {
			continue
		}
		steps := func(to float32) float64 { return min((float64(to)-corner)/float64(*step), 255) }
		for side := range children {
			box := &children[side].bounds
			n.Least[axis] |= uint32(steps(box.Min[axis])) << (8 * side)
			n.Greatest[axis] |= uint32(math.Ceil(steps(box.Max[axis]))) << (8 * side)
		}
	}
	return n
}
