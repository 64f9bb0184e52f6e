package dag

import (
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"
)

// leafLevel is that of the cubes, four voxels a side, that a source fills.
const leafLevel = 2

// source is what voxels are made from: items, each of which touches some cubes.
type source[Item any] interface {
	// split adds each item to the lists of the children that it touches. A child is 2^level voxels a side.
	split(items []Item, corner [3]int, level int, children *[8][]Item)
	// fill marks the voxels that the items touch, and samples their looks.
	fill(items []Item, corner [3]int, into *leaf)
}

// leaf is a 4³ cube as a source fills it.
type leaf struct {
	voxels  uint64
	samples [64]sample
	coarse  bool // only the first voxel of each 2³ block has a sample, which stands for the block
}

// voxelIndex numbers the voxels of a leaf by their 2³ block, and then within that.
func voxelIndex(x, y, z int) int { return (x>>1|y&2|z&2<<1)<<3 | x&1 | y&1<<1 | z&1<<2 }

// childCorner returns where a child of 2^level voxels a side begins.
func childCorner(corner [3]int, child, level int) [3]int {
	return [3]int{corner[0] + child&1<<level, corner[1] + child>>1&1<<level, corner[2] + child>>2<<level}
}

// subtree is a finished cube.
type subtree struct {
	shape uint32 // 0 if it is empty
	looks looks
}

// builder holds what the goroutines that build one model share.
type builder[Item any] struct {
	source    source[Item]
	tolerance [properties]uint8
	coarse    bool

	shapes, looks       store
	voxels, octreeWords atomic.Int64
	failed              atomic.Bool
	idle                chan struct{} // a token for each core that has no work
}

// build fills in a model that has its size.
func (b *builder[Item]) build(m *Model, items []Item) error {
	m.Depth = max(bits.Len(uint(max(m.Size[0], m.Size[1], m.Size[2], 1)-1)), leafLevel)
	b.shapes.align, b.shapes.limit, b.looks.align, b.looks.limit = 2, maxShapeWords, 1, maxLookWords
	b.idle = make(chan struct{}, runtime.GOMAXPROCS(0))
	for range cap(b.idle) {
		b.idle <- struct{}{}
	}
	var root subtree
	b.work(items, [3]int{}, m.Depth, &root)
	switch {
	case b.shapes.full:
		return tooLarge("shape is", maxShapeWords)
	case b.looks.full:
		return tooLarge("colours are", maxLookWords)
	}
	m.Root, m.Shapes, m.Looks = root.shape, b.shapes.words, b.looks.words
	for p := range m.LookRoots {
		m.LookRoots[p] = root.looks.of[p].ref
	}
	m.Figures.Count, m.Figures.OctreeBytes = b.voxels.Load(), 4*b.octreeWords.Load()
	m.Figures.DAGBytes = 4 * int64(len(m.Shapes)+len(m.Looks))
	return nil
}

// work builds a cube on this goroutine, and on any others that are idle.
func (b *builder[Item]) work(items []Item, corner [3]int, level int, into *subtree) {
	w := &worker[Item]{builder: b, lists: make([][8][]Item, level+1)}
	w.joiner = joiner{store: &b.looks, tolerance: b.tolerance}
	w.leaf.coarse = b.coarse
	w.cube(items, corner, level, into)
	b.voxels.Add(w.voxelCount)
	b.octreeWords.Add(w.shapeWords + w.joiner.words)
}

// worker is one goroutine's scratch space.
type worker[Item any] struct {
	*builder[Item]
	lists  [][8][]Item // for each level
	leaf   leaf
	joiner joiner

	voxelCount, shapeWords int64
}

// sharedLevel is that of the smallest cubes that are worth a goroutine.
const sharedLevel = 6

func (w *worker[Item]) cube(items []Item, corner [3]int, level int, into *subtree) {
	switch {
	case len(items) == 0 || w.failed.Load():
	case level == leafLevel:
		w.leaf.voxels = 0
		w.source.fill(items, corner, &w.leaf)
		w.finishLeaf(into)
	case level > sharedLevel:
		w.shareChildren(items, corner, level, into)
	default:
		var children [8]subtree
		for i, list := range w.split(items, corner, level) {
			w.cube(list, childCorner(corner, i, level-1), level-1, &children[i])
		}
		w.finishNode(&children, into)
	}
}

func (w *worker[Item]) split(items []Item, corner [3]int, level int) *[8][]Item {
	lists := &w.lists[level]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	w.source.split(items, corner, level-1, lists)
	return lists
}

func (w *worker[Item]) shareChildren(items []Item, corner [3]int, level int, into *subtree) {
	var children [8]subtree
	var group sync.WaitGroup
	for i, list := range w.split(items, corner, level) {
		if len(list) == 0 {
			continue
		}
		select {
		case <-w.idle:
			group.Go(func() {
				w.work(list, childCorner(corner, i, level-1), level-1, &children[i])
				w.idle <- struct{}{}
			})
		default:
			w.cube(list, childCorner(corner, i, level-1), level-1, &children[i])
		}
	}
	group.Wait()
	w.finishNode(&children, into)
}

func (w *worker[Item]) finishLeaf(into *subtree) {
	voxels := w.leaf.voxels
	if voxels == 0 {
		return
	}
	var mask uint32
	for block := range 8 {
		if byte(voxels>>(8*block)) != 0 {
			mask |= 1 << block
		}
	}
	w.voxelCount += int64(bits.OnesCount64(voxels))
	w.joiner.joinLeaf(&w.leaf, &into.looks)
	into.shape = w.addShape([]uint32{uint32(voxels), uint32(voxels >> 32)}, mask)
}

func (w *worker[Item]) finishNode(children *[8]subtree, into *subtree) {
	var mask uint32
	var parts [8]*looks
	node := make([]uint32, 0, 8)
	for i := range children {
		if child := &children[i]; child.shape != 0 {
			mask, node, parts[i] = mask|1<<i, append(node, child.shape), &child.looks
		}
	}
	if mask != 0 {
		w.joiner.join(&parts, &into.looks)
		into.shape = w.addShape(node, mask)
	}
}

func (w *worker[Item]) addShape(node []uint32, mask uint32) (ref uint32) {
	w.shapeWords += int64(len(node) + len(node)%2) // references count pairs of words
	place, ok := w.shapes.add(node)
	if !ok || w.joiner.failed {
		w.failed.Store(true)
	}
	return place/2<<8 | mask
}
