package volume

import (
	"cmp"
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

const (
	brickCells  = 8
	brickVoxels = brickCells * brickCells * brickCells
)

// brickKey is a voxel's index over 8.
type brickKey [3]int32

func (k brickKey) plus(corner int32) brickKey {
	return brickKey{k[0] + corner&1, k[1] + corner>>1&1, k[2] + corner>>2}
}

func (k brickKey) over(bits int) brickKey { return brickKey{k[0] >> bits, k[1] >> bits, k[2] >> bits} }

func (k brickKey) corner() geom.Vec3 {
	return geom.Vec3{float32(k[0]), float32(k[1]), float32(k[2])}.Scale(brickCells)
}

func voxelOffset(voxel int) geom.Vec3 {
	return geom.Vec3{float32(voxel & 7), float32(voxel >> 3 & 7), float32(voxel >> 6)}
}

// fogLayer is one channel of a grid. A brick has 512 values, or one that stands for them all.
type fogLayer map[brickKey][]float32

func voxelOf(values []float32, voxel int) float32 {
	if len(values) == 0 {
		return 0
	}
	return values[voxel&(len(values)-1)]
}

func isAboveZero(v float32) bool { return v > 0 }

// layerOf returns a grid's channel with voxels that are 2^shift times as wide. It shares what values it can.
func layerOf(grid *scene.VolumeGrid, channel, shift int) fogLayer {
	layer := fogLayer{}
	for level := 0; level <= shift; level++ {
		if level > 0 {
			layer = layer.halved()
		}
		for _, b := range grid.Blocks {
			count := len(b.Values) / grid.Channels
			across := b.Side >> level / brickCells
			if across == 1 || across > 1 && level == shift {
				layer.fill(brickKey(b.Corner).over(3+level), across, b.Values[channel*count:][:count])
			}
		}
	}
	return layer
}

// fill gives a cube of bricks the same values, unless they are all zero.
func (l fogLayer) fill(first brickKey, across int32, values []float32) {
	spoilt := func(v float32) bool { return !(v >= 0 && v <= math.MaxFloat32) }
	if slices.ContainsFunc(values, spoilt) {
		values = slices.Clone(values)
		for i, v := range values {
			if spoilt(v) {
				values[i] = 0
			}
		}
	}
	if !slices.ContainsFunc(values, isAboveZero) {
		return
	}
	for i := range across * across * across {
		l[brickKey{first[0] + i%across, first[1] + i/across%across, first[2] + i/across/across}] = values
	}
}

// shiftFor returns how often a grid must be halved for its tiles to make no more than some bricks.
func shiftFor(grid *scene.VolumeGrid, bricks float64) (shift int) {
	var tiled float64
	for _, b := range grid.Blocks {
		if b.Side > brickCells && slices.ContainsFunc(b.Values, isAboveZero) {
			tiled += math.Pow(float64(b.Side/brickCells), 3)
		}
	}
	for ; tiled > bricks; tiled /= 8 {
		shift++
	}
	return shift
}

// widened returns the transform from the indices of voxels 2^shift times as wide to those of the original.
func widened(shift int) geom.Mat4 {
	side := float32(math.Exp2(float64(shift)))
	return geom.Compose(geom.Vec3{1, 1, 1}.Scale((side-1)/2), geom.Quat{}, geom.Vec3{side, side, side})
}

// halved returns the means of each 2³ voxels.
func (l fogLayer) halved() fogLayer {
	half := fogLayer{}
	for key := range l {
		parent := key.over(1)
		if half[parent] != nil {
			continue
		}
		children, alike := l.eightFrom(brickKey{2 * parent[0], 2 * parent[1], 2 * parent[2]})
		if half[parent] = children[0]; alike {
			continue
		}
		means := make([]float32, brickVoxels)
		for i, child := range children {
			first := i&1<<2 | i&2<<4 | i&4<<6
			for voxel := 0; voxel < brickVoxels && child != nil; voxel++ {
				means[first+voxel>>1&0o333] += child[voxel&(len(child)-1)] / 8
			}
		}
		half[parent] = means
	}
	return half
}

// eightFrom returns the 2³ bricks that begin at one, and whether one value, or none, fills them all.
func (l fogLayer) eightFrom(first brickKey) (bricks [8][]float32, alike bool) {
	alike = true
	for i := range int32(8) {
		bricks[i] = l[first.plus(i)]
		alike = alike && len(bricks[i]) <= 1 && voxelOf(bricks[i], 0) == voxelOf(bricks[0], 0)
	}
	return bricks, alike
}

func (l fogLayer) largest() (largest float32) {
	for _, values := range l {
		largest = max(largest, slices.Max(values))
	}
	return largest
}

// joined returns a layer with this one's bricks, whose values come from its own and those of another, which may be nil.
func (l fogLayer) joined(other fogLayer, join func(own, other float32) float32) fogLayer {
	result := make(fogLayer, len(l))
	for key, own := range l {
		others := other[key]
		values := make([]float32, max(len(own), len(others)))
		for i := range values {
			values[i] = join(voxelOf(own, i), voxelOf(others, i))
		}
		result[key] = values
	}
	return result
}

// reach returns the bricks of another grid that a layer's voxels touch, or false if they are too many or too far.
func (l fogLayer) reach(toOther geom.Mat4, most int) (fogLayer, bool) {
	const farthest = 1 << 30
	touched, visits := fogLayer{}, float32(0)
	for key := range l {
		box := geom.Box{Min: key.corner(), Max: key.corner().Add(voxelOffset(brickVoxels - 1))}.Grow(1).Transform(toOther)
		size := box.Size().Scale(1.0 / brickCells).Add(geom.Vec3{1, 1, 1})
		if visits += size[0] * size[1] * size[2]; !(visits < float32(8*(most+len(l))) && box.Center().Length() < farthest) {
			return nil, false
		}
		first, last := floorOf(box.Min.Add(geom.Vec3{1, 1, 1})).over(3), floorOf(box.Max).over(3)
		for z := first[2]; z <= last[2]; z++ {
			for y := first[1]; y <= last[1]; y++ {
				for x := first[0]; x <= last[0]; x++ {
					touched[brickKey{x, y, z}] = nil
				}
			}
		}
	}
	return touched, len(touched) <= max(most, len(l))
}

func floorOf(p geom.Vec3) brickKey {
	return brickKey{int32(math.Floor(float64(p[0]))), int32(math.Floor(float64(p[1]))), int32(math.Floor(float64(p[2])))}
}

// resampled returns the layer's values in some bricks of another grid.
func (l fogLayer) resampled(bricks fogLayer, fromOther geom.Mat4) fogLayer {
	result := fogLayer{}
	for key := range bricks {
		values := make([]float32, brickVoxels)
		var first brickKey
		var around [8][]float32
		for voxel := range values {
			p := fromOther.Point(key.corner().Add(voxelOffset(voxel)))
			cell := floorOf(p)
			if voxel == 0 || cell.over(3) != first {
				first = cell.over(3)
				around, _ = l.eightFrom(first)
			}
			for corner := range int32(8) {
				at, weight := brickKey{cell[0] & 7, cell[1] & 7, cell[2] & 7}.plus(corner), float32(1)
				for axis := range at {
					weight *= 1 - float32(math.Abs(float64(p[axis]-float32(cell[axis]+corner>>axis&1))))
				}
				values[voxel] += weight * voxelOf(around[at[0]>>3|at[1]>>3<<1|at[2]>>3<<2], int(at[0]&7|at[1]&7<<3|at[2]&7<<6))
			}
		}
		result.fill(key, 1, values)
	}
	return result
}

// fogLayers is a volume's grids on the voxels of one of them.
type fogLayers struct {
	// The density; then, if there are such, the colour times the density, and the fourth power of the
	// temperature over the hottest. Means of these are right, as those of the grids' own values are not.
	channels  []fogLayer
	colored   bool
	hottest   float32
	transform geom.Mat4 // from an index to the volume's space
	shift     int       // how often the voxels were halved
}

// layersOf halves the voxels until tiles, and grids with larger voxels, make no more than some bricks.
func layersOf(grids *scene.VolumeGrids, bricks int) fogLayers {
	base := cmp.Or(grids.Density, grids.Color, grids.Temperature, &scene.VolumeGrid{Transform: geom.Identity()})
	l := fogLayers{shift: shiftFor(base, float64(bricks)), colored: grids.Color != nil}
	// onBase returns a grid's channel in some bricks, or in all that it touches if they are nil.
	onBase := func(grid *scene.VolumeGrid, channel int, within fogLayer) (layer fogLayer, ok bool) {
		shift := shiftFor(grid, float64(bricks))
		if grid.Transform == base.Transform && shift <= l.shift {
			return layerOf(grid, channel, l.shift), true
		}
		layer, own := layerOf(grid, channel, shift), grid.Transform.Mul(widened(shift))
		if ok = true; within == nil {
			within, ok = layer.reach(l.transform.Inverse().Mul(own), bricks)
		}
		if !ok {
			return nil, false
		}
		return layer.resampled(within, own.Inverse().Mul(l.transform)), true
	}
	const mostShift = 30
	var heat fogLayer
	for ok := false; !ok && l.shift <= mostShift; {
		if l.transform, ok = base.Transform.Mul(widened(l.shift)), true; grids.Temperature != nil {
			heat, ok = onBase(grids.Temperature, 0, nil)
		}
		if !ok {
			l.shift++
		}
	}
	l.channels = []fogLayer{{}}
	if grids.Density != nil {
		l.channels[0] = layerOf(base, 0, l.shift)
	}
	for c := 0; l.colored && c < 3; c++ {
		color, _ := onBase(grids.Color, c, l.channels[0])
		if grids.Density != nil {
			color = l.channels[0].joined(color, func(density, share float32) float32 { return density * min(share, 1) })
		} else {
			for key, values := range color.joined(l.channels[0], func(a, b float32) float32 { return max(a, b) }) {
				l.channels[0][key] = values
			}
		}
		l.channels = append(l.channels, color)
	}
	if l.hottest = heat.largest(); grids.Temperature != nil {
		l.channels = append(l.channels, heat.joined(nil, func(t, _ float32) float32 { t /= l.hottest; return t * t * t * t }))
	}
	return l
}
