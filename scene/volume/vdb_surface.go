package volume

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

const (
	vdbMaxTriangles = 1 << 26

	// A leaf's edges touch the cells one voxel round it, whose gradients reach one further.
	windowRim  = 2
	windowSide = leafSide + 2*windowRim
)

var windowStrides = [3]int{1, windowSide, windowSide * windowSide}

// surfaceNet turns a level set into triangles, with a vertex in each cell that the surface crosses and
// a quad round each edge that it crosses: Gibson, "Constrained Elastic Surface Nets", 1998.
type surfaceNet struct {
	grid      *gridIndex
	transform geom.Mat4
	mesh      scene.Primitive
	vertices  map[[3]int32]uint32 // by cell

	corner [3]int32 // of the leaf in the window
	window [windowSide * windowSide * windowSide]float32
}

// levelSetSurface returns the surface where a grid is zero, facing the positive side. It stops soon after some triangles.
func levelSetSurface(grid *scene.VolumeGrid, background float32, triangles int) *scene.Primitive {
	n := &surfaceNet{grid: newGridIndex(grid.Blocks, []float32{background}), transform: grid.Transform, vertices: map[[3]int32]uint32{}}
	for _, b := range grid.Blocks {
		if len(b.Values) == leafVoxels && len(n.mesh.Indices) <= 3*triangles {
			n.addLeaf(b.Corner)
		}
	}
	return new(n.mesh)
}

// valuesAt returns the voxels of the leaf that is some leaves from the window's, or the one value that stands for them.
func (n *surfaceNet) valuesAt(offset [3]int32) []float32 {
	return n.grid.valuesAt([3]int32{n.corner[0] + offset[0]*leafSide, n.corner[1] + offset[1]*leafSide, n.corner[2] + offset[2]*leafSide})
}

// fillWindow reports whether the window has voxels on both sides of the surface.
func (n *surfaceNet) fillWindow() bool {
	var around [27][]float32
	for i := range int32(len(around)) {
		around[i] = n.valuesAt([3]int32{i%3 - 1, i/3%3 - 1, i/9 - 1})
	}
	const first = leafSide - windowRim
	i, inside := 0, 0
	for z := first; z < first+windowSide; z++ {
		for y := first; y < first+windowSide; y++ {
			for x := first; x < first+windowSide; x, i = x+1, i+1 {
				values := around[x>>3+3*(y>>3)+9*(z>>3)]
				if n.window[i] = values[(x&7|y&7<<3|z&7<<6)&(len(values)-1)]; n.window[i] < 0 {
					inside++
				}
			}
		}
	}
	return inside > 0 && inside < len(n.window)
}

func windowIndex(voxel [3]int32) int {
	return int(voxel[0]+windowRim) + windowSide*int(voxel[1]+windowRim) + windowSide*windowSide*int(voxel[2]+windowRim)
}

// addLeaf takes the edges that begin in a leaf, and those that come into it from where there is none.
func (n *surfaceNet) addLeaf(corner [3]int32) {
	if n.corner = corner; !n.fillWindow() {
		return
	}
	for axis := range 3 {
		var before [3]int32
		before[axis] = -1
		alone := len(n.valuesAt(before)) < leafVoxels
		for i := range int32(leafVoxels) {
			voxel := [3]int32{i & 7, i >> 3 & 7, i >> 6}
			if n.addEdge(voxel, axis); alone && voxel[axis] == 0 {
				voxel[axis] = -1
				n.addEdge(voxel, axis)
			}
		}
	}
}

func (n *surfaceNet) addEdge(voxel [3]int32, axis int) {
	at := windowIndex(voxel)
	leaves := n.window[at] < 0
	if leaves == (n.window[at+windowStrides[axis]] < 0) {
		return
	}
	var quad [4]uint32
	for i, back := range [4][2]int32{{1, 1}, {0, 1}, {0, 0}, {1, 0}} {
		cell := voxel
		cell[(axis+1)%3] -= back[0]
		cell[(axis+2)%3] -= back[1]
		quad[i] = n.vertex(cell)
	}
	if leaves == n.transform.Mirrors() {
		quad[1], quad[3] = quad[3], quad[1]
	}
	n.mesh.Indices = append(n.mesh.Indices, quad[0], quad[1], quad[2], quad[0], quad[2], quad[3])
}

// vertex returns a cell's vertex, which is the mean of where the surface crosses its edges.
func (n *surfaceNet) vertex(cell [3]int32) uint32 {
	key := [3]int32{n.corner[0] + cell[0], n.corner[1] + cell[1], n.corner[2] + cell[2]}
	if index, made := n.vertices[key]; made {
		return index
	}
	var sum, gradient geom.Vec3
	var crossings float32
	for i := range int32(8) {
		from, at := geom.Vec3{float32(i & 1), float32(i >> 1 & 1), float32(i >> 2)}, windowIndex([3]int32{cell[0] + i&1, cell[1] + i>>1&1, cell[2] + i>>2})
		for axis, stride := range windowStrides {
			if from[axis] == 0 && n.window[at] < 0 != (n.window[at+stride] < 0) {
				point, share := from, n.window[at]/(n.window[at]-n.window[at+stride])
				point[axis] = share
				sum, gradient, crossings = sum.Add(point), gradient.Add(n.gradient(at).Lerp(n.gradient(at+stride), share)), crossings+1
			}
		}
	}
	normal := n.transform.Normal(gradient).Normalize()
	if !(normal.Length() > 0.5) {
		normal = geom.Vec3{0, 1, 0}
	}
	position := n.transform.Point(geom.Vec3{float32(key[0]), float32(key[1]), float32(key[2])}).Add(n.transform.Direction(sum.Scale(1 / crossings)))
	n.vertices[key] = uint32(len(n.mesh.Positions))
	n.mesh.Positions, n.mesh.Normals = append(n.mesh.Positions, position), append(n.mesh.Normals, normal)
	return n.vertices[key]
}

func (n *surfaceNet) gradient(at int) (g geom.Vec3) {
	for axis, stride := range windowStrides {
		g[axis] = n.window[at+stride] - n.window[at-stride]
	}
	return g
}
