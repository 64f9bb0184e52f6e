// Package dag builds sparse voxel DAGs: octrees in which equal subtrees are stored once.
// Kämpe, Sintorn and Assarsson, "High Resolution Sparse Voxel DAGs", 2013.
//
// The shape is one graph and each property of the surface another, so that a shape repeats whatever its colours,
// and a region of one colour is one word whatever its shape. Both are built from the leaves up, a 4³ block at a time.
package dag

import (
	"fmt"

	"github.com/multum/multum/geom"
)

// Property is something that the surface has three bytes of at each voxel.
type Property int

// The properties, as voxel_looks.glsl numbers them.
const (
	Color    Property = iota // sRGB
	Normal                   // of the surface that the voxel stands for, as 0.5 + 0.5 n
	Finish                   // roughness, metalness, and 1 where it is unlit
	Emission                 // sRGB, as a share of the model's Glow
	properties
)

// Uniform marks a reference to a look as a value for all of its cube.
const Uniform = 1 << 31

const (
	maxShapeWords = 1 << 25 // what a reference can address
	maxLookWords  = 1 << 27
)

// Model is a cube of 2^Depth voxels a side. Child 0 of a node is its least corner, and bits 0, 1 and 2 add X, Y and Z.
type Model struct {
	Depth    int
	Size     [3]int    // of the corner of the cube that holds the voxels
	ToSource geom.Mat4 // from voxels to the space of what the model was made from

	// A reference to a shape has a bit for each child in its low byte, and above that the node's place in Shapes, in pairs
	// of words. A node lists references to its children. That of a 4³ cube has instead a byte for each child, with a bit for each voxel.
	Root   uint32 // 0 if there are no voxels
	Shapes []uint32

	// A reference to a look is Uniform with a value, or a node's place in Looks. A node has the mean of its cube, a high byte with
	// a bit for each child that differs from that, and then references to those.
	LookRoots [properties]uint32
	Looks     []uint32
	Glow      float32

	Figures Figures
}

// Figures says how large a model is.
type Figures struct {
	Count       int64
	DAGBytes    int64
	OctreeBytes int64 // of the same trees with nothing shared
	DenseBytes  int64 // at four bytes a cell
}

func tooLarge(what string, words int) error {
	return fmt.Errorf("its %s over the limit of %d MiB: use fewer voxels", what, words>>18)
}
