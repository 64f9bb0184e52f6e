package volume

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"runtime"
	"slices"

	"github.com/x448/float16"
	"golang.org/x/sync/errgroup"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// These are those of fog.glsl, which describes the layout.
const (
	brickTexels  = brickCells + 1
	fogNodeBits  = 3
	fogNodeWords = 1 << (3 * fogNodeBits)
	fogFullScale = 16384 // what the largest value is stored as, so that half floats keep the faint ones
)

const (
	fogMostDepth  = 5       // of a tree: 2¹⁸ voxels across, where float32 still has 32 steps in each
	fogMostNodes  = 1 << 13 // so that the trees of all atlases fit the least storage buffer
	fogMostBricks = (512 << 20) / (2 * brickTexels * brickTexels * brickTexels)
	fogMostLit    = 1 << 13 // bricks of a level that light can be kept for
)

// fogBricks is a volume's grids as the GPU takes them.
type fogBricks struct {
	transform geom.Mat4 // from an index of the first level to the volume's space
	bounds    geom.Box  // of the indices that are above zero
	depth     int
	levels    []brickLevel
	table     []uint32 // the root of each level, the other nodes, and then the corners of the bricks that can be lit

	layout brickAtlas
	texels []uint16
	slots  int // of one channel

	colored, glows   bool
	densest, hottest float32
	shift            int // how often the voxels were halved to fit
}

// brickLevel is one mip level.
type brickLevel struct {
	channels []fogLayer
	keys     []brickKey // of the bricks that are not empty
	slots    []uint32   // for each of those, from the level's first
	stored   []brickKey // for each slot: bricks of one value may share one
	first    int        // slot
	corners  int        // where the table lists the bricks; 0 if they are too many
}

// brickAtlas lays out cubes in a 3D image, 2^bits of them along X and along Y.
type brickAtlas struct {
	bits  int
	shape texture.Shape
}

func newBrickAtlas(count, side int) brickAtlas {
	b := bits.Len(uint(count)) / 3
	return brickAtlas{b, texture.Shape{Width: side << b, Height: side << b, Depth: side * ((max(count, 1)-1)>>(2*b) + 1)}}
}

func (a brickAtlas) texelSize() geom.Vec3 {
	return geom.Vec3{1 / float32(a.shape.Width), 1 / float32(a.shape.Height), 1 / float32(a.shape.Depth)}
}

// packBricks builds the mips of some grids, and leaves out the finest until all fit in some bricks.
func packBricks(grids *scene.VolumeGrids, mostBricks int) *fogBricks {
	layers := layersOf(grids, mostBricks)
	b := &fogBricks{colored: layers.colored, glows: grids.Temperature != nil, hottest: layers.hottest}
	channels, corner := fromCorner(layers.channels)
	for len(b.levels) == 0 || len(b.levels[len(b.levels)-1].keys) > 8 {
		b.levels, channels = append(b.levels, newBrickLevel(channels)), slices.Clone(channels)
		for c := range channels {
			channels[c] = channels[c].halved()
		}
	}
	for !b.buildTrees(mostBricks) && len(b.levels) > 1 {
		b.levels, b.shift = b.levels[1:], b.shift+1
	}
	b.transform = layers.transform.Mul(geom.Compose(corner, geom.Quat{}, geom.Vec3{1, 1, 1})).Mul(widened(b.shift))
	b.shift += layers.shift
	b.densest, b.bounds = b.levels[0].channels[0].largest(), b.levels[0].bounds()
	b.fillAtlas()
	return b
}

// fromCorner moves layers so that their least brick is 0, 0, 0, and returns the index that that had.
func fromCorner(layers []fogLayer) (moved []fogLayer, corner geom.Vec3) {
	least := brickKey{math.MaxInt32, math.MaxInt32, math.MaxInt32}
	for _, layer := range layers {
		for key := range layer {
			least = brickKey{min(least[0], key[0]), min(least[1], key[1]), min(least[2], key[2])}
			corner = least.corner()
		}
	}
	for c, layer := range layers {
		moved = append(moved, make(fogLayer, len(layer)))
		for key, values := range layer {
			moved[c][brickKey{key[0] - least[0], key[1] - least[1], key[2] - least[2]}] = values
		}
	}
	return moved, corner
}

// newBrickLevel finds the bricks that hold anything. One also holds the first voxels of those after it.
func newBrickLevel(channels []fogLayer) brickLevel {
	needed := map[brickKey]bool{}
	for _, layer := range channels {
		for key, values := range layer {
			var onFaces [8]bool // by the axes on which a voxel is the first
			for voxel, value := range values {
				if value > 0 {
					onFaces[7^(min(voxel&7, 1)|min(voxel>>3&7, 1)<<1|min(voxel>>6, 1)<<2)] = true
				}
			}
			for back := range int32(8) {
				for faces := range int32(8) {
					if onFaces[faces] && back&^faces == 0 {
						needed[brickKey{key[0] - 1, key[1] - 1, key[2] - 1}.plus(7^back)] = true
						break
					}
				}
			}
		}
	}
	l := brickLevel{channels: channels, keys: slices.SortedFunc(maps.Keys(needed), func(a, b brickKey) int {
		return cmp.Or(cmp.Compare(a[2], b[2]), cmp.Compare(a[1], b[1]), cmp.Compare(a[0], b[0]))
	})}
	shared := map[[5]float32]uint32{}
	for _, key := range l.keys {
		var value [5]float32
		plain := len(l.keys) > fogMostLit // a brick that is lit needs a slot of its own
		for c := 0; plain && c < len(channels); c++ {
			around, alike := channels[c].eightFrom(key)
			value[c], plain = voxelOf(around[0], 0), alike
		}
		slot, known := shared[value]
		if !plain || !known {
			slot, l.stored = uint32(len(l.stored)), append(l.stored, key)
		}
		if l.slots = append(l.slots, slot); plain {
			shared[value] = slot
		}
	}
	return l
}

func (l *brickLevel) bounds() geom.Box {
	var grid scene.VolumeGrid
	grid.Transform, grid.Channels = geom.Identity(), 1
	for _, layer := range []fogLayer{l.channels[0], l.channels[len(l.channels)-1]} {
		for key, values := range layer {
			grid.Blocks = append(grid.Blocks, scene.VolumeBlock{Corner: [3]int32{key[0] << 3, key[1] << 3, key[2] << 3}, Side: brickCells, Values: values})
		}
	}
	return grid.Bounds()
}

// buildTrees fills the table, and reports whether the levels are within the limits.
func (b *fogBricks) buildTrees(mostBricks int) bool {
	var farthest int32
	for _, key := range b.levels[0].keys {
		farthest = max(farthest, key[0]+1, key[1]+1, key[2]+1)
	}
	b.depth = max(1, (bits.Len32(uint32(farthest))+fogNodeBits-1)/fogNodeBits)
	b.table, b.slots = make([]uint32, fogNodeWords*len(b.levels)), 0
	for i := range b.levels {
		l := &b.levels[i]
		if l.first, b.slots = b.slots, b.slots+len(l.stored); b.depth > fogMostDepth || b.slots*len(l.channels) > mostBricks {
			return false
		}
		for k, key := range l.keys {
			if b.insert(i*fogNodeWords, key.plus(7), uint32(l.first)+l.slots[k]); len(b.table) > fogMostNodes*fogNodeWords {
				return false
			}
		}
	}
	for i := range b.levels {
		if l := &b.levels[i]; len(l.keys) <= fogMostLit {
			l.corners = len(b.table)
			for _, key := range l.keys {
				b.table = append(b.table, uint32(key[0]+1), uint32(key[1]+1), uint32(key[2]+1))
			}
		}
	}
	return true
}

func (b *fogBricks) insert(node int, key brickKey, slot uint32) {
	for below := b.depth - 1; ; below-- {
		child := key.over(fogNodeBits * below)
		at := node + int(child[0]&7|child[1]&7<<3|child[2]&7<<6)
		if below == 0 {
			b.table[at] = slot + 1
			return
		}
		if b.table[at] == 0 {
			b.table[at] = uint32(len(b.table))
			b.table = append(b.table, make([]uint32, fogNodeWords)...)
		}
		node = int(b.table[at])
	}
}

// fillAtlas writes the texels, and lets go of the layers.
func (b *fogBricks) fillAtlas() {
	const batch = 256
	channels := len(b.levels[0].channels)
	b.layout = newBrickAtlas(b.slots*channels, brickTexels)
	b.texels = make([]uint16, b.layout.shape.Width*b.layout.shape.Height*b.layout.shape.Depth)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, l := range b.levels {
		for c, layer := range l.channels {
			largest := b.densest
			if b.glows && c == channels-1 {
				largest = 1
			}
			for first := 0; first < len(l.stored) && largest > 0; first += batch {
				group.Go(func() error {
					for k, key := range l.stored[first:min(first+batch, len(l.stored))] {
						b.fillBrick(c*b.slots+l.first+first+k, layer, key, largest)
					}
					return nil
				})
			}
		}
		b.levels[i].channels, b.levels[i].slots, b.levels[i].stored = nil, nil, nil
	}
	_ = group.Wait() // nothing fails
}

func (b *fogBricks) fillBrick(slot int, layer fogLayer, key brickKey, largest float32) {
	around, _ := layer.eightFrom(key)
	side, last := b.layout.shape.Width, 1<<b.layout.bits-1
	corner := brickTexels * (slot&last + side*(slot>>b.layout.bits&last) + side*side*(slot>>(2*b.layout.bits)))
	for z := range brickTexels {
		for y := range brickTexels {
			row := b.texels[corner+side*(y+side*z):][:brickTexels]
			for x := range row {
				if value := voxelOf(around[x>>3|y>>3<<1|z>>3<<2], x&7|y&7<<3|z&7<<6); value > 0 {
					row[x] = float16.Fromfloat32(value / largest * fogFullScale).Bits()
				}
			}
		}
	}
}
