// Package bvh builds bounding volume hierarchies by the surface area heuristic,
// in the form that the ray tracer's shaders walk.
package bvh

import (
	"cmp"
	"math/bits"
	"slices"
	"sync"

	"github.com/multum/multum/geom"
)

// The limits of a tree.
const (
	Width    = 4       // children of a node
	MaxDepth = 16      // nodes above a leaf, so that a shader's stack has a fixed size
	MaxItems = 1 << 27 // what a Ref can count
	MaxNodes = 1 << 23 // what an entry of that stack can count
	MaxLeaf  = 7       // items in a leaf

	TrianglesInLeaf = 2 // at most, in a tree of triangles

	// leastShared is the number of items from which a subtree is worth a goroutine.
	leastShared = 1 << 15
)

// Ref is the index of a node or, if it is negative, a leaf.
type Ref int32

// Empty is the leaf with no items.
const Empty Ref = -1

func leaf(first, count int) Ref { return ^Ref(first<<3 | count) }

// Leaf returns the part of [Tree.Order] that a negative Ref holds.
func (r Ref) Leaf() (first, count int) { return int(^r >> 3), int(^r & MaxLeaf) }

// Tree is a hierarchy of boxes.
type Tree struct {
	Root   Ref
	Bounds geom.Box
	Nodes  []Node
	Order  []uint32 // the items, leaf after leaf
}

type item struct {
	box   geom.Box
	index uint32
}

// center is twice the middle of the item along an axis.
func (it *item) center(axis int) float64 {
	return float64(it.box.Min[axis]) + float64(it.box.Max[axis])
}

type builder struct {
	items    []item
	nodes    []Node
	leafSize int
	bins     [3][maxBins]bin
}

// Build makes a tree over up to [MaxItems] items, with up to leafSize in a leaf.
// It leaves out those whose box is empty or not finite.
func Build(count, leafSize int, box func(item int) geom.Box) Tree {
	b := builder{items: usableItems(count, box), leafSize: min(leafSize, MaxLeaf)}
	if len(b.items) == 0 {
		return Tree{Root: Empty, Bounds: nothing}
	}
	all := b.group(0, len(b.items))
	root := b.build(all, 0)
	return Tree{Root: root, Bounds: all.bounds, Nodes: b.nodes, Order: orderOf(b.items)}
}

// List is [Build] with no nodes, for a device that builds its own: it only finds the items' order and bounds.
func List(count int, box func(item int) geom.Box) Tree {
	items := usableItems(count, box)
	bounds, _ := measure(items)
	return Tree{Root: Empty, Bounds: bounds, Order: orderOf(items)}
}

func usableItems(count int, box func(item int) geom.Box) []item {
	items := make([]item, 0, count)
	for i := range count {
		if bounds := box(i); usable(bounds) {
			items = append(items, item{bounds, uint32(i)})
		}
	}
	return items
}

func orderOf(items []item) []uint32 {
	order := make([]uint32, len(items))
	for i := range order {
		order[i] = items[i].index
	}
	return order
}

// NameItems makes each leaf of a tree with one item in a leaf hold that item's own number, in place of its place in the order.
func (t *Tree) NameItems() {
	name := func(r *Ref) {
		if first, count := r.Leaf(); *r < 0 && count == 1 {
			*r = leaf(int(t.Order[first]), 1)
		}
	}
	name(&t.Root)
	for i := range t.Nodes {
		for side := range Width {
			name(&t.Nodes[i].Children[side])
		}
	}
}

// TriangleBox returns the box of a triangle, which is empty if it has no area.
func TriangleBox(a, b, c geom.Vec3) geom.Box {
	if collinear(a, b, c) {
		return nothing
	}
	return geom.Box{Min: a.Min(b).Min(c), Max: a.Max(b).Max(c)}
}

func collinear(a, b, c geom.Vec3) bool {
	var u, v [3]float64
	for axis := range 3 {
		u[axis], v[axis] = float64(b[axis])-float64(a[axis]), float64(c[axis])-float64(a[axis])
	}
	return u[0]*v[1] == u[1]*v[0] && u[1]*v[2] == u[2]*v[1] && u[2]*v[0] == u[0]*v[2]
}

// group is some items that follow one another.
type group struct {
	first, count int
	bounds       geom.Box
	centers      extent
}

func (b *builder) group(first, count int) group {
	bounds, centers := measure(b.items[first:][:count])
	return group{first, count, bounds, centers}
}

func (b *builder) build(all group, depth int) Ref {
	if all.count <= b.leafSize {
		return leaf(all.first, all.count)
	}
	// Quartering takes this many more levels, and is all that is left when they run out.
	evenly := depth+(bits.Len(uint(all.count-1))+1)/2 >= MaxDepth
	var room [Width]group
	children := b.divide(append(room[:0], all), evenly)
	index := len(b.nodes)
	b.nodes = append(b.nodes, newNode(all.bounds, children))
	if all.count >= Width*leastShared {
		b.buildApart(index, slices.Clone(children), depth+1)
		return Ref(index)
	}
	for side, child := range children {
		ref := b.build(child, depth+1)
		b.nodes[index].Children[side] = ref
	}
	return Ref(index)
}

// divide splits the largest of some groups until they fill a node, or each has one item.
func (b *builder) divide(groups []group, evenly bool) []group {
	for len(groups) < Width {
		largest, most := -1, -1.0
		for i := range groups {
			size := area(&groups[i].bounds)
			if evenly {
				size = float64(groups[i].count)
			}
			if groups[i].count > 1 && size > most {
				largest, most = i, size
			}
		}
		if largest < 0 {
			break
		}
		whole, left := groups[largest], 0
		items := b.items[whole.first:][:whole.count]
		if !evenly && whole.count > 2 {
			split := b.cheapestSplit(items, whole.centers)
			left = split.partition(items)
		}
		if left == 0 {
			left = halve(items, whole.centers)
		}
		groups[largest] = b.group(whole.first, left)
		groups = append(groups, b.group(whole.first+left, whole.count-left))
	}
	return groups
}

// buildApart builds the children of a node side by side, and then moves their nodes after b's.
func (b *builder) buildApart(parent int, children []group, depth int) {
	builders, roots := make([]builder, len(children)), make([]Ref, len(children))
	var building sync.WaitGroup
	for side, child := range children {
		builders[side] = builder{items: b.items, leafSize: b.leafSize}
		building.Go(func() { roots[side] = builders[side].build(child, depth) })
	}
	building.Wait()
	for side := range builders {
		first := Ref(len(b.nodes))
		moved := func(r Ref) Ref {
			if r >= 0 {
				return r + first
			}
			return r
		}
		b.nodes = slices.Grow(b.nodes, len(builders[side].nodes))
		for _, node := range builders[side].nodes {
			for i, child := range node.Children {
				node.Children[i] = moved(child)
			}
			b.nodes = append(b.nodes, node)
		}
		b.nodes[parent].Children[side] = moved(roots[side])
	}
}

// halve sorts items along the axis on which they spread most, and returns the middle.
func halve(items []item, centers extent) int {
	axis := 0
	for other := range 3 {
		if centers.length(other) > centers.length(axis) {
			axis = other
		}
	}
	slices.SortFunc(items, func(a, b item) int { return cmp.Compare(a.center(axis), b.center(axis)) })
	return len(items) / 2
}
