package volume

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/origin"
)

const (
	vdbMagic                           = 0x56444220
	vdbOldestVersion, vdbNewestVersion = 222, 225
	vdbMaxGrids                        = 1024
)

// vdbTypes gives the channels of a value, and the bytes of each, for the trees that are read.
var vdbTypes = map[string][2]int{
	"Tree_half_5_4_3": {1, 2}, "Tree_float_5_4_3": {1, 4}, "Tree_double_5_4_3": {1, 8}, "Tree_vec3s_5_4_3": {3, 4}, "Tree_vec3d_5_4_3": {3, 8},
}

// vdbFile is the grids of a file. Their voxels are decoded when they are asked for.
type vdbFile struct {
	data           []byte
	grids          []*vdbGrid
	skipped        []string // why each grid that cannot be read is left out
	blocks, values int      // decoded so far
	resampled      int      // values, from frustums
}

type vdbGrid struct {
	name            string
	channels, width int
	halved          bool // saved as half floats, although its own values are wider
	compression     uint32
	levelSet        bool
	directions      bool // its vectors turn with the grid, so they are no colours
	transform       origin.Matrix
	frustum         *vdbFrustum // nil if the transform is linear
	extent          [][3]int32  // the least and the greatest active index, if the file says

	owner  *vdbGrid // whose tree it has: itself, unless it is an instance
	treeAt int      // 0 once the tree is decoded

	background vdbValue
	blocks     []scene.VolumeBlock
	damage     error
}

// parseVDB reads what a file says of its grids.
func parseVDB(data []byte) (*vdbFile, error) {
	const uuidBytes = 36
	f, in := &vdbFile{data: data}, &vdbBytes{data: data}
	if in.unsigned(8) != vdbMagic {
		return nil, errors.New("it is not an OpenVDB file")
	}
	if version := in.unsigned(4); in.err == nil && (version < vdbOldestVersion || version > vdbNewestVersion) {
		return nil, fmt.Errorf("it is of OpenVDB's file version %d, and %d to %d are read: save it again with another release", version, vdbOldestVersion, vdbNewestVersion)
	}
	in.take(8) // the library's version
	hasOffsets := in.unsigned(1) != 0
	in.take(uuidBytes)
	in.metadata()
	count := in.unsigned(4)
	if count > vdbMaxGrids {
		in.failf("its %d grids are over the limit of %d", count, vdbMaxGrids)
	}
	byName := map[string]*vdbGrid{}
	for more := true; more && count > 0 && in.err == nil; count-- {
		more = f.readGrid(in, hasOffsets, byName)
	}
	return f, in.err
}

// readGrid reports whether it has found where the next grid begins. A file that was written as a stream does not say.
func (f *vdbFile) readGrid(in *vdbBytes, hasOffsets bool, byName map[string]*vdbGrid) bool {
	uniqueName, fullType, parent := in.text(), in.text(), in.text()
	in.take(16) // where the grid and its voxels begin
	end := int64(in.unsigned(8))
	g := &vdbGrid{compression: uint32(in.unsigned(4))}
	g.name, _, _ = strings.Cut(uniqueName, "\x1e") // a number follows where grids share a name
	g.describe(in.metadata())
	treeType, halved := strings.CutSuffix(fullType, "_HalfFloat")
	g.channels, g.width, g.halved = vdbTypes[treeType][0], vdbTypes[treeType][1], halved && vdbTypes[treeType][1] > 2
	unreadable := g.readTransform(in)
	if g.owner, g.treeAt = g, in.at; parent != "" {
		g.owner = byName[parent]
	}
	switch {
	case g.channels == 0:
		unreadable = fmt.Sprintf("it is a %.60q, not a grid of floats or colours", fullType)
	case g.owner == nil || g.owner.channels != g.channels:
		unreadable = "it is an instance of a grid that is not read"
	}
	if unreadable != "" {
		f.skipped = append(f.skipped, fmt.Sprintf("the grid %.80q is left out: %s", g.name, unreadable))
	} else {
		g.levelSet = g.owner.levelSet && g.channels == 1
		f.grids, byName[uniqueName] = append(f.grids, g), g.owner
	}
	switch {
	case hasOffsets:
		in.take(end - int64(in.at))
	case unreadable != "":
		return false
	case g.owner == g:
		f.readTree(g, in)
	}
	return true
}

func (g *vdbGrid) describe(metadata map[string][]byte) {
	class, vectors := string(metadata["class"]), string(metadata["vector_type"])
	g.levelSet = class == "level set" || class != "fog volume" && slices.Contains([]string{"surface", "sdf", "phi"}, strings.ToLower(g.name))
	g.directions = class == "staggered" || vectors != "" && vectors != "invariant"
	least, greatest := vdbBytes{data: metadata["file_bbox_min"]}, vdbBytes{data: metadata["file_bbox_max"]}
	if a, b := least.index(), greatest.index(); least.err == nil && greatest.err == nil && a[0] <= b[0] {
		g.extent = [][3]int32{a, b}
	}
}

// readTransform returns why the grid cannot be placed, if it cannot.
func (g *vdbGrid) readTransform(in *vdbBytes) (unreadable string) {
	const derivedBytes = 4 * 24 // four vectors that follow from the scale
	translation, scale := origin.Point{}, origin.Point{1, 1, 1}
	kind := in.text()
	if kind == "NonlinearFrustumMap" {
		g.frustum = new(vdbFrustum)
		g.frustum.read(in)
		kind = in.text()
	}
	switch kind = strings.TrimPrefix(kind, "Uniform"); kind {
	case "AffineMap", "UnitaryMap":
		in.doubles(g.transform[:])
	case "ScaleMap", "TranslationMap", "ScaleTranslateMap":
		if kind != "ScaleMap" {
			in.doubles(translation[:])
		}
		if kind != "TranslationMap" {
			in.doubles(scale[:])
			in.take(derivedBytes)
		}
		g.transform = origin.Compose(translation, [4]float64{}, scale)
	default:
		return fmt.Sprintf("its transform is a %.60q; resample it to a linear one", kind)
	}
	if g.frustum != nil {
		g.transform = g.transform.Mul(g.frustum.linear())
	}
	if slices.ContainsFunc(g.transform[:], func(v float64) bool { return !(math.Abs(v) < 1e18) }) {
		return "its transform is not finite"
	}
	return ""
}

func (f *vdbFile) readTree(g *vdbGrid, in *vdbBytes) {
	tree := vdbTree{vdbGrid: g, in: in, file: f}
	tree.read()
	if in.err != nil {
		in.err = fmt.Errorf("the grid %.80q: %w", g.name, in.err)
	}
	g.treeAt, g.damage = 0, in.err
}

// blocksOf returns the voxels of a grid that is no instance, and reads them only once.
func (f *vdbFile) blocksOf(g *vdbGrid) ([]scene.VolumeBlock, error) {
	if g.treeAt > 0 {
		f.readTree(g, &vdbBytes{data: f.data, at: g.treeAt})
	}
	return g.blocks, g.damage
}

// decode returns a grid's voxels, in a space whose zero is at a point of the file's. It returns nil for a nil grid.
func (f *vdbFile) decode(g *vdbGrid, zero origin.Point) (*scene.VolumeGrid, error) {
	if g == nil {
		return nil, nil
	}
	blocks, err := f.blocksOf(g.owner)
	transform := origin.Translate(origin.Sub(origin.Point{}, zero)).Mul(g.transform)
	if g.frustum == nil {
		blocks, transform = nearZero(blocks, transform)
	} else if err == nil {
		outside := make([]float32, g.channels)
		if g.levelSet {
			outside[0] = g.owner.background[0]
		}
		// A small file gets little room, so that a damaged one is refused quickly.
		room := min(vdbMaxValues-f.values, 32*f.values+1<<21) - f.resampled
		blocks, err = g.frustum.resample(blocks, outside, room/(g.channels*leafVoxels))
		f.resampled += len(blocks) * g.channels * leafVoxels
	}
	return &scene.VolumeGrid{Transform: transform.Round(), Channels: g.channels, Blocks: blocks}, err
}

// nearZero renumbers voxels whose indices are too large for float32 to place them.
func nearZero(blocks []scene.VolumeBlock, transform origin.Matrix) ([]scene.VolumeBlock, origin.Matrix) {
	const far = 1 << 14
	if len(blocks) == 0 {
		return blocks, transform
	}
	var first [3]int32
	for axis, index := range blocks[0].Corner {
		first[axis] = index / far * far
	}
	if first == [3]int32{} {
		return blocks, transform
	}
	blocks = slices.Clone(blocks) // an instance shares them
	for i := range blocks {
		for axis, index := range first {
			blocks[i].Corner[axis] -= index
		}
	}
	return blocks, transform.Mul(origin.Translate(origin.Point{float64(first[0]), float64(first[1]), float64(first[2])}))
}

// extentOf returns the least and the greatest index of a tree, or nil if it is empty. Not every program writes them down.
func (f *vdbFile) extentOf(g *vdbGrid) [][3]int32 {
	if g.extent != nil {
		return g.extent
	}
	blocks, _ := f.blocksOf(g) // decoding reports the error
	for _, b := range blocks {
		if g.extent == nil {
			g.extent = [][3]int32{b.Corner, b.Corner}
		}
		for axis, least := range b.Corner {
			g.extent[0][axis], g.extent[1][axis] = min(g.extent[0][axis], least), max(g.extent[1][axis], least+b.Side-1)
		}
	}
	return g.extent
}

// corners returns those of the box round an extent, which may be nil.
func (g *vdbGrid) corners(extent [][3]int32) (points []origin.Point) {
	for i := 0; i < 8 && extent != nil; i++ {
		var index origin.Point
		for axis := range index {
			end := i >> axis & 1
			index[axis] = float64(extent[end][axis]) + float64(2*end-1)
		}
		for axis := 0; axis < 2 && g.frustum != nil; axis++ {
			index[axis] = (index[axis] - g.frustum.middle(axis)) * g.frustum.stretch(int32(index[2]))
		}
		placed := g.transform.Mul(origin.Translate(index))
		points = append(points, origin.Point(placed[12:]))
	}
	return points
}
