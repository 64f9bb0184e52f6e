package bvh

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/multum/multum/geom"
)

func scattered(count int) []geom.Box {
	random := rand.New(rand.NewPCG(1, 2))
	boxes := make([]geom.Box, count)
	for i := range boxes {
		boxes[i] = geom.BoxAround(geom.Vec3{random.Float32(), random.Float32(), random.Float32()}).Grow(0.005 * random.Float32())
	}
	return boxes
}

func build(boxes []geom.Box) Tree {
	return Build(len(boxes), 4, func(i int) geom.Box { return boxes[i] })
}

func ofTriangles(indices []uint32, positions []geom.Vec3) Tree {
	return Build(len(indices)/3, TrianglesInLeaf, func(i int) geom.Box {
		return TriangleBox(positions[indices[3*i]], positions[indices[3*i+1]], positions[indices[3*i+2]])
	})
}

// check walks a subtree and returns its exact bounds and the items in it.
func check(t *testing.T, tree *Tree, boxes []geom.Box, ref Ref, depth int) (bounds geom.Box, items []uint32) {
	bounds = geom.EmptyBox()
	if ref < 0 {
		first, count := ref.Leaf()
		if depth > MaxDepth || count < 1 || count > 4 {
			t.Fatalf("a leaf of %d items lies at depth %d", count, depth)
		}
		items = tree.Order[first:][:count:count]
		for _, item := range items {
			bounds = bounds.Union(boxes[item])
		}
		return bounds, items
	}
	node := tree.Nodes[ref]
	for side, child := range node.Children {
		if child == Empty {
			continue
		}
		box, within := check(t, tree, boxes, child, depth+1)
		for axis, step := range []float64{float64(node.StepX), float64(node.StepY), float64(node.StepZ)} {
			below := float64(box.Min[axis]) - float64(node.Corner[axis]) - step*float64(uint8(node.Least[axis]>>(8*side)))
			above := step*float64(uint8(node.Greatest[axis]>>(8*side))) - (float64(box.Max[axis]) - float64(node.Corner[axis]))
			if !(min(below, above) >= -1e-9*step && max(below, above) <= step) {
				t.Fatalf("node %+v does not hold child %d, of %v, within a step", node, side, box)
			}
		}
		bounds, items = bounds.Union(box), append(items, within...)
	}
	return bounds, items
}

func TestEveryItemIsInOneLeafUnderTightBoxes(t *testing.T) {
	// Each of these is as large as all before it, so the heuristic alone would peel them off one by one.
	var growing []geom.Box
	for size := float32(1e-36); size < 1e36; size *= 1.5 {
		growing = append(growing, geom.BoxAround(geom.Vec3{size, size, size}).Grow(size/4))
	}
	for name, boxes := range map[string][]geom.Box{
		"one": scattered(1), "scattered": scattered(Width * leastShared), "identical": slices.Repeat(scattered(1), 1000), "growing": growing,
	} {
		t.Run(name, func(t *testing.T) {
			tree := build(boxes)
			bounds, items := check(t, &tree, boxes, tree.Root, 0)
			slices.Sort(items)
			if len(items) != len(boxes) || len(slices.Compact(items)) != len(boxes) || bounds != tree.Bounds {
				t.Errorf("%d of %d items lie in %v, and the tree says %v", len(items), len(boxes), bounds, tree.Bounds)
			}
		})
	}
}

func TestAnOutlierIsSplitOffFirst(t *testing.T) {
	boxes := append([]geom.Box{geom.BoxAround(geom.Vec3{50, 0, 0})}, scattered(100)...)
	tree := Build(len(boxes), 1, func(i int) geom.Box { return boxes[i] })
	if tree.NameItems(); !slices.Contains(tree.Nodes[tree.Root].Children[:], leaf(0, 1)) {
		t.Errorf("the root's children are %v", tree.Nodes[tree.Root].Children)
	}
}

func TestTrianglesWithNoAreaAreLeftOut(t *testing.T) {
	positions := []geom.Vec3{{0, 0, 0}, {1, 1, 1}, {2, 2, 2}, {0, 1, 0}, {float32(math.NaN()), 0, 0}, {float32(math.Inf(1)), 0, 0}}
	useless := []uint32{0, 0, 0, 0, 1, 1, 0, 1, 2, 0, 3, 4, 0, 3, 5}
	if tree := ofTriangles(useless, positions); tree.Root != Empty || !tree.Bounds.Empty() {
		t.Errorf("the tree is %+v, want it empty", tree)
	}
	if tree := ofTriangles(append(useless, 0, 1, 3), positions); !slices.Equal(tree.Order, []uint32{5}) {
		t.Errorf("the tree holds %v, want only the last triangle", tree.Order)
	}
}

// BenchmarkMillionTriangles builds a rippled sheet. Its memory is all that the process took from the system.
func BenchmarkMillionTriangles(b *testing.B) {
	const side = 708
	var positions []geom.Vec3
	var indices []uint32
	for i := range uint32((side + 1) * (side + 1)) {
		x, z := i%(side+1), i/(side+1)
		positions = append(positions, geom.Vec3{float32(x), float32(30 * math.Sin(float64(x)/20) * math.Cos(float64(z)/31)), float32(z)})
		if x < side && z < side {
			indices = append(indices, i, i+side+1, i+1, i+1, i+side+1, i+side+2)
		}
	}
	for b.Loop() {
		ofTriangles(indices, positions)
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	b.ReportMetric(float64(stats.Sys)/1e6, "MB")
}
