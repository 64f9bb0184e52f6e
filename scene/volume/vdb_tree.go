package volume

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/x448/float16"

	"github.com/multum/multum/scene"
)

const (
	leafSide   = 8
	leafVoxels = leafSide * leafSide * leafSide

	// The limits on one file.
	vdbMaxBlocks = 1 << 22
	vdbMaxValues = 1 << 29
)

// vdbTree reads a tree of three levels, with 32³, 16³ and 8³ slots a node:
// Museth, "VDB: High-Resolution Sparse Volumes with Dynamic Topology", 2013.
type vdbTree struct {
	*vdbGrid
	in       *vdbBytes
	file     *vdbFile
	inflater vdbInflater
	slots    []float32 // of the node that was read last
	leaves   [][3]int32
}

type vdbValue [3]float32

// read fills the grid's background and blocks. The shape of the whole tree comes first, and then each leaf's voxels.
func (t *vdbTree) read() {
	const rootSide = 4096
	in := t.in
	if buffers := in.unsigned(4); buffers != 1 {
		in.failf("it has %d buffers a leaf, and only 1 is read", buffers)
	}
	t.background = t.value()
	tiles, children := in.unsigned(4), in.unsigned(4)
	seen := map[[3]int32]bool{}
	for i := uint64(0); i < tiles+children && in.err == nil; i++ {
		corner := in.index()
		if seen[corner] || (corner[0]|corner[1]|corner[2])&(rootSide-1) != 0 {
			in.failf("a node at %v is out of place: the file is damaged", corner)
		}
		if seen[corner] = true; i < tiles {
			value := t.value()
			t.addTile(corner, rootSide, value[:t.channels], in.unsigned(1) != 0)
		} else {
			t.readNode(corner, 5, rootSide>>5)
		}
	}
	t.blocks = slices.Grow(t.blocks, len(t.leaves))
	for i := 0; i < len(t.leaves) && in.err == nil; i++ {
		t.readLeaf(t.leaves[i])
	}
}

// readNode reads a node of 2^bits slots a side, each of which is side voxels across.
func (t *vdbTree) readNode(corner [3]int32, bits int, side int32) {
	count := 1 << (3 * bits)
	children, active := t.in.mask(count), t.in.mask(count)
	cornerOf := func(slot int) [3]int32 {
		last := 1<<bits - 1
		return [3]int32{corner[0] + int32(slot>>(2*bits))*side, corner[1] + int32(slot>>bits&last)*side, corner[2] + int32(slot&last)*side}
	}
	t.readSlots(count, active)
	for slot := 0; slot < count && t.in.err == nil; slot++ {
		if (t.levelSet || active.has(slot)) && !children.has(slot) {
			t.addTile(cornerOf(slot), side, t.slots[slot*t.channels:][:t.channels], active.has(slot))
		}
	}
	for slot := 0; slot < count && t.in.err == nil; slot++ {
		switch {
		case !children.has(slot):
		case side > leafSide:
			t.readNode(cornerOf(slot), 4, leafSide)
		default:
			t.in.mask(leafVoxels) // it comes again with the voxels
			t.leaves = append(t.leaves, cornerOf(slot))
			t.count(leafVoxels)
		}
	}
}

// count charges a block to the file's limits.
func (t *vdbTree) count(voxels int) {
	if t.file.blocks++; t.file.blocks > vdbMaxBlocks {
		t.in.failf("it is over the limit of %d leaves and tiles a file", vdbMaxBlocks)
	}
	if t.file.values += voxels * t.channels; t.file.values > vdbMaxValues {
		t.in.failf("its voxels are over the limit of %d MiB a file: resample it to larger ones", vdbMaxValues>>18)
	}
}

// addTile keeps the tiles of fog that are active, and those of a level set that are not its background.
func (t *vdbTree) addTile(corner [3]int32, side int32, value []float32, active bool) {
	if t.levelSet && value[0] != t.background[0] || !t.levelSet && active {
		t.count(1)
		t.blocks = append(t.blocks, scene.VolumeBlock{Corner: corner, Side: side, Values: slices.Clone(value)})
	}
}

func (t *vdbTree) readLeaf(corner [3]int32) {
	active := t.in.mask(leafVoxels)
	if t.readSlots(leafVoxels, active); t.in.err != nil || !t.levelSet && active.count() == 0 {
		return
	}
	values := make([]float32, leafVoxels*t.channels)
	for slot := range leafVoxels {
		voxel := slot>>6 | slot&0o70 | slot&7<<6 // the file has Z changing fastest
		for c := range t.channels {
			if t.levelSet || active.has(slot) {
				values[c*leafVoxels+voxel] = t.slots[slot*t.channels+c]
			} else if t.channels == 3 { // a colour must not darken the fog where it is inactive
				values[c*leafVoxels+voxel] = t.background[c]
			}
		}
	}
	t.blocks = append(t.blocks, scene.VolumeBlock{Corner: corner, Side: leafSide, Values: values})
}

// readSlots reads a node's values. The file may leave out the inactive ones, if they are of at most two kinds.
func (t *vdbTree) readSlots(count int, active vdbMask) {
	const allBackground, allOpposite, allOther, oppositeOrBackground, otherOrBackground, twoOthers, allStored = 0, 1, 2, 3, 4, 5, 6
	inactive := [2]vdbValue{{-t.background[0], -t.background[1], -t.background[2]}, t.background}
	var second vdbMask
	layout := t.in.unsigned(1)
	switch layout {
	case allBackground:
		inactive[0] = t.background
	case allOther, otherOrBackground:
		inactive[0] = t.value()
	case twoOthers:
		inactive = [2]vdbValue{t.value(), t.value()}
	case allOpposite, oppositeOrBackground, allStored:
	default:
		t.in.failf("a node has the unknown layout %d: the file is damaged", layout)
	}
	if layout >= oppositeOrBackground && layout <= twoOthers {
		second = t.in.mask(count)
	}
	stored, width := count, t.width
	if t.compression&vdbActiveMask != 0 && layout != allStored {
		stored = active.count()
	}
	if t.halved {
		width = 2
	}
	var data []byte
	if stored > 0 || !t.halved {
		data = t.inflater.chunk(t.in, t.compression, stored*t.channels*width)
	}
	t.slots = t.slots[:0]
	for slot := 0; slot < count && t.in.err == nil; slot++ {
		switch {
		case stored == count || active.has(slot):
			for range t.channels {
				t.slots, data = append(t.slots, vdbFloat(data[:width])), data[width:]
			}
		case second.has(slot):
			t.slots = append(t.slots, inactive[1][:t.channels]...)
		default:
			t.slots = append(t.slots, inactive[0][:t.channels]...)
		}
	}
}

// value reads one value that stands alone, which has its full width even in a grid that is saved as halves.
func (t *vdbTree) value() (v vdbValue) {
	for c := range t.channels {
		v[c] = vdbFloat(t.in.take(int64(t.width)))
	}
	return v
}

// vdbFloat reads a number of any width, and gives zero for one that is not finite.
func vdbFloat(b []byte) (v float32) {
	switch len(b) {
	case 2:
		v = float16.Frombits(binary.LittleEndian.Uint16(b)).Float32()
	case 4:
		v = math.Float32frombits(binary.LittleEndian.Uint32(b))
	case 8:
		v = float32(math.Float64frombits(binary.LittleEndian.Uint64(b)))
	}
	if v*0 != 0 {
		return 0
	}
	return v
}
