package dag

import (
	"fmt"
	"math/bits"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// maxBricks keeps scattered voxels from taking a hundred times the memory of their list.
const maxBricks = 1 << 22

// brick is a 4³ cube of a grid that has some voxels.
type brick struct {
	corner    [3]uint16
	voxels    uint64
	materials [64]uint8
}

// gridSource is a grid as bricks.
type gridSource struct {
	bricks  map[[3]uint16]*brick
	palette []values
}

// FromGrid builds the model of a valid grid. Its colours are kept exactly.
func FromGrid(grid *scene.VoxelGrid) (*Model, error) {
	m, g := &Model{ToSource: geom.Identity()}, &gridSource{bricks: map[[3]uint16]*brick{}}
	low, high := [3]uint16{scene.MaxVoxelSide, scene.MaxVoxelSide, scene.MaxVoxelSide}, [3]uint16{}
	var used [256]bool
	for _, v := range grid.Voxels {
		low, high = [3]uint16{min(low[0], v.X), min(low[1], v.Y), min(low[2], v.Z)}, [3]uint16{max(high[0], v.X), max(high[1], v.Y), max(high[2], v.Z)}
		if !used[v.Material] {
			glow := grid.Palette[v.Material].Emissive
			used[v.Material], m.Glow = true, max(m.Glow, glow[0], glow[1], glow[2])
		}
	}
	if len(grid.Voxels) == 0 {
		return m, nil
	}
	for axis := range m.Size {
		m.Size[axis], m.ToSource[12+axis] = int(high[axis]-low[axis])+1, float32(low[axis])
	}
	m.Figures.DenseBytes = 4 * int64(m.Size[0]) * int64(m.Size[1]) * int64(m.Size[2])
	for _, p := range grid.Palette {
		g.palette = append(g.palette, values{Color: p.BaseColor, Finish: {p.Roughness, p.Metallic}, Emission: p.Emissive.Scale(1 / max(m.Glow, 1e-30))})
	}
	bricks, err := g.gather(grid.Voxels, low)
	if err != nil {
		return nil, err
	}
	return m, (&builder[*brick]{source: g}).build(m, bricks)
}

func (g *gridSource) gather(voxels []scene.Voxel, low [3]uint16) (bricks []*brick, err error) {
	var b *brick
	for _, v := range voxels {
		x, y, z := v.X-low[0], v.Y-low[1], v.Z-low[2]
		if corner := [3]uint16{x &^ 3, y &^ 3, z &^ 3}; b == nil || b.corner != corner {
			if b = g.bricks[corner]; b == nil {
				if len(bricks) == maxBricks {
					return nil, fmt.Errorf("its voxels are spread over more than %d blocks of 4×4×4", maxBricks)
				}
				b = &brick{corner: corner}
				g.bricks[corner], bricks = b, append(bricks, b)
			}
		}
		i := voxelIndex(int(x&3), int(y&3), int(z&3))
		b.voxels, b.materials[i] = b.voxels|1<<i, v.Material
	}
	return bricks, nil
}

func (*gridSource) split(bricks []*brick, _ [3]int, level int, children *[8][]*brick) {
	for _, b := range bricks {
		i := b.corner[0]>>level&1 | b.corner[1]>>level&1<<1 | b.corner[2]>>level&1<<2
		children[i] = append(children[i], b)
	}
}

// voxelPlace is the inverse of voxelIndex.
func voxelPlace(i int) [3]int { return [3]int{i&1 | i>>2&2, i>>1&1 | i>>3&2, i>>2&1 | i>>4&2} }

// fill samples only the voxels that have a bare face, so that a model's inside does not tint it from afar.
func (g *gridSource) fill(bricks []*brick, _ [3]int, into *leaf) {
	b := bricks[0]
	into.voxels = b.voxels
	var beside [6]uint64
	for face := range beside {
		corner := b.corner
		corner[face/2] += uint16(face%2*8 - 4)
		if other := g.bricks[corner]; other != nil {
			beside[face] = other.voxels
		}
	}
	for rest := b.voxels; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros64(rest)
		var outwards geom.Vec3
		bare := false
		for face := range beside {
			at, step, voxels := voxelPlace(i), face%2*2-1, b.voxels
			if at[face/2] += step; at[face/2]&^3 != 0 {
				voxels = beside[face]
			}
			if voxels>>voxelIndex(at[0]&3, at[1]&3, at[2]&3)&1 == 0 {
				outwards[face/2], bare = outwards[face/2]+float32(step), true
			}
		}
		if bare {
			v := g.palette[b.materials[i]]
			v[Normal] = normalValue(outwards.Normalize())
			into.samples[i].add(&v, 1)
		}
	}
}
