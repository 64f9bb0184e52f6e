package volume

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// Limits on a file, with every use of a shared node counted.
const (
	maxVoxVoxels = 1 << 26
	maxVoxNodes  = 1 << 20
	maxVoxDepth  = 1 << 10
)

// voxNode is a transform, a group or a shape.
type voxNode struct {
	hidden   bool
	layer    int
	place    voxPlace
	children []int
	models   []int // none or one
}

// voxPlace is a rotation by right angles, perhaps with a mirror, and then a translation.
type voxPlace struct {
	axes, signs [3]int // where each row of the matrix is not zero, and what it is there
	offset      [3]int64
}

var voxIdentity = voxPlace{axes: [3]int{0, 1, 2}, signs: [3]int{1, 1, 1}}

// voxUpright turns the file's Z to +Y.
var voxUpright = voxPlace{axes: [3]int{0, 2, 1}, signs: [3]int{1, 1, -1}}

func (p voxPlace) times(inner voxPlace) (product voxPlace) {
	for row, axis := range p.axes {
		product.axes[row], product.signs[row] = inner.axes[axis], p.signs[row]*inner.signs[axis]
		product.offset[row] = p.offset[row] + int64(p.signs[row])*inner.offset[axis]
	}
	return product
}

// cell returns where a voxel goes. A cell that is mirrored about its corner lands one lower.
func (p *voxPlace) cell(voxel []byte, row int) int64 {
	if p.signs[row] < 0 {
		return p.offset[row] - int64(voxel[p.axes[row]]) - 1
	}
	return p.offset[row] + int64(voxel[p.axes[row]])
}

func (f *voxFile) readNode(kind string, in *voxBytes) (err error) {
	id := in.int()
	node := &voxNode{hidden: in.dictionary()["_hidden"] == "1", layer: -1, place: voxIdentity}
	switch kind {
	case "nTRN":
		node.children, _, node.layer = []int{in.int()}, in.int(), in.int()
		var first map[string]string
		for range in.count(4) {
			if frame := in.dictionary(); f.isEarlier(frame, first) {
				first = frame
			}
		}
		if node.place, err = parseVoxPlace(first); err != nil {
			return fmt.Errorf("node %d: %w", id, err)
		}
	case "nGRP":
		for range in.count(4) {
			node.children = append(node.children, in.int())
		}
	default:
		var first map[string]string
		for range in.count(8) {
			if model, frame := in.int(), in.dictionary(); f.isEarlier(frame, first) {
				node.models, first = []int{model}, frame
			}
		}
	}
	if f.nodes[id] = node; len(f.nodes) > maxVoxNodes {
		return fmt.Errorf("it has over %d nodes", maxVoxNodes)
	}
	return nil
}

// isEarlier compares a key frame with the earliest so far, which may be nil.
func (f *voxFile) isEarlier(frame, earliest map[string]string) bool {
	if earliest == nil {
		return true
	}
	f.animated = true
	at, _ := strconv.Atoi(frame["_f"])
	before, _ := strconv.Atoi(earliest["_f"])
	return at < before
}

func parseVoxPlace(frame map[string]string) (voxPlace, error) {
	place := voxIdentity
	if text, given := frame["_r"]; given {
		code, err := strconv.ParseUint(strings.TrimSpace(text), 10, 7)
		first, second := int(code&3), int(code>>2&3)
		if err != nil || first == second || max(first, second) > 2 {
			return place, fmt.Errorf("%.20q is not a rotation", text)
		}
		place.axes = [3]int{first, second, 3 - first - second}
		for row := range place.signs {
			place.signs[row] -= 2 * int(code>>(4+row)&1)
		}
	}
	if text, given := frame["_t"]; given {
		var x, y, z int32
		if _, err := fmt.Sscan(text, &x, &y, &z); err != nil {
			return place, fmt.Errorf("%.40q is not a translation", text)
		}
		place.offset = [3]int64{int64(x), int64(y), int64(z)}
	}
	return place, nil
}

// voxWalk lists the models that can be seen.
type voxWalk struct {
	*voxFile
	copies         []voxCopy
	visits, voxels int
}

type voxCopy struct {
	voxels []byte
	place  voxPlace
}

func (w *voxWalk) visit(id int, parent voxPlace, depth int) error {
	node := w.nodes[id]
	switch w.visits++; {
	case node == nil:
		return fmt.Errorf("it names node %d, and has none", id)
	case depth > maxVoxDepth:
		return fmt.Errorf("node %d is its own ancestor, or lies over %d deep", id, maxVoxDepth)
	case w.visits > maxVoxNodes:
		return fmt.Errorf("it places over %d nodes", maxVoxNodes)
	case node.hidden || node.layer >= 0 && w.hiddenLayers[node.layer]:
		return nil
	}
	place := parent.times(node.place)
	for _, child := range node.children {
		if err := w.visit(child, place, depth+1); err != nil {
			return err
		}
	}
	for _, model := range node.models {
		if err := w.add(model, place); err != nil {
			return err
		}
	}
	return nil
}

// add places a model by its middle, which is rounded down to a corner of its voxels.
func (w *voxWalk) add(index int, place voxPlace) error {
	if index < 0 || index >= len(w.models) {
		return fmt.Errorf("it names model %d, and has %d", index, len(w.models))
	}
	model, centred := w.models[index], voxIdentity
	for axis, side := range model.size {
		centred.offset[axis] = int64(-side / 2)
	}
	if w.voxels += len(model.voxels) / 4; w.voxels > maxVoxVoxels {
		return fmt.Errorf("it places over %d voxels", maxVoxVoxels)
	}
	w.copies = append(w.copies, voxCopy{model.voxels, place.times(centred)})
	return nil
}

// assemble joins all that can be seen into one grid.
func (f *voxFile) assemble() (model *scene.VoxelModel, err error) {
	w := &voxWalk{voxFile: f}
	switch {
	case len(f.models) == 0:
		return nil, errors.New("it has no model")
	case len(f.nodes) == 0: // then the models are the frames of an animation, and stand on the ground
		standing := voxIdentity
		standing.offset[2], f.animated = int64(f.models[0].size[2]/2), len(f.models) > 1
		err = w.add(0, voxUpright.times(standing))
	default:
		err = w.visit(0, voxUpright, 0)
	}
	if err != nil {
		return nil, err
	}
	low, err := w.leastCorner()
	if err != nil {
		return nil, err
	}
	grid := &scene.VoxelGrid{Voxels: make([]scene.Voxel, 0, w.voxels), Palette: f.palette.materials[:]}
	for _, c := range w.copies {
		for v := range slices.Chunk(c.voxels, 4) {
			if p := &c.place; v[3] != 0 {
				grid.Voxels = append(grid.Voxels, scene.Voxel{X: uint16(p.cell(v, 0) - low[0]), Y: uint16(p.cell(v, 1) - low[1]), Z: uint16(p.cell(v, 2) - low[2]), Material: v[3]})
			}
		}
	}
	f.palette.finish()
	corner := geom.Vec3{float32(low[0]), float32(low[1]), float32(low[2])}
	return &scene.VoxelModel{Grid: grid, Transform: geom.Compose(corner, geom.Quat{}, geom.Vec3{1, 1, 1})}, nil
}

func (w *voxWalk) leastCorner() (low [3]int64, err error) {
	for axis := range low {
		least, most := int64(math.MaxInt64), int64(math.MinInt64)
		for _, c := range w.copies {
			for v := range slices.Chunk(c.voxels, 4) {
				if at := c.place.cell(v, axis); v[3] != 0 {
					least, most = min(least, at), max(most, at)
				}
			}
		}
		if least > most {
			return low, errors.New("it has no voxel that is not hidden")
		}
		if low[axis] = least; most-least >= scene.MaxVoxelSide {
			return low, fmt.Errorf("it is %d voxels across, over the limit of %d", most-least+1, scene.MaxVoxelSide)
		}
	}
	return low, nil
}
