package volume

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/x448/float16"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/driver/sizes"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// texel follows the trees as fog.glsl does, to a corner of a cell. It reads it from the brick of that cell.
func (b *fogBricks) texel(level, channel int, cell brickKey, corner int32) float32 {
	cell = brickKey{cell[0] + 8, cell[1] + 8, cell[2] + 8}
	word := uint32(level * fogNodeWords)
	for bits := 3 * b.depth; bits >= 3; bits -= 3 {
		child := cell.over(bits)
		if word = b.table[word+uint32(child[0]&7|child[1]&7<<3|child[2]&7<<6)]; word == 0 || (cell[0]|cell[1]|cell[2])>>(3*b.depth+3) != 0 {
			return 0
		}
	}
	slot, last, at := int(word)-1+channel*b.slots, 1<<b.layout.bits-1, brickKey{cell[0] & 7, cell[1] & 7, cell[2] & 7}.plus(corner)
	x, y, z := 9*(slot&last)+int(at[0]), 9*(slot>>b.layout.bits&last)+int(at[1]), 9*(slot>>(2*b.layout.bits))+int(at[2])
	return float16.Frombits(b.texels[x+b.layout.shape.Width*(y+b.layout.shape.Height*z)]).Float32() / fogFullScale
}

// valueAt returns a channel at the voxel of the first level that is nearest to a point.
func (b *fogBricks) valueAt(channel int, p geom.Vec3) float32 {
	return b.texel(0, channel, floorOf(b.transform.Inverse().Point(p).Add(geom.Vec3{0.5, 0.5, 0.5})), 0)
}

func tileGrid(transform geom.Mat4, side int32, values ...float32) *scene.VolumeGrid {
	return &scene.VolumeGrid{Transform: transform, Channels: len(values), Blocks: []scene.VolumeBlock{{Side: side, Values: values}}}
}

func wantNear(t *testing.T, what string, got, want float32) {
	t.Helper()
	if !(math.Abs(float64(got-want)) <= 1e-3) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestBricksMatchTheDenseGridAtEveryLevel(t *testing.T) {
	random, grid, dense := rand.New(rand.NewPCG(1, 2)), &scene.VolumeGrid{Transform: geom.Identity(), Channels: 1}, map[brickKey]float32{}
	for i := range int32(125) {
		if i > 0 && random.IntN(3) > 0 {
			continue
		}
		block := scene.VolumeBlock{Corner: [3]int32{i%5*8 - 24, i/5%5*8 - 24, i/25*8 - 24}, Side: 8, Values: []float32{1}}
		if i%2 == 1 {
			block.Values = make([]float32, 512)
			for range 1 + random.IntN(30) {
				block.Values[random.IntN(512)] = random.Float32()
			}
		}
		for voxel := range int32(512) {
			dense[brickKey{block.Corner[0] + 24 + voxel&7, block.Corner[1] + 24 + voxel>>3&7, block.Corner[2] + 24 + voxel>>6}] = voxelOf(block.Values, int(voxel))
		}
		grid.Blocks = append(grid.Blocks, block)
	}
	b := packBricks(&scene.VolumeGrids{Density: grid}, fogMostBricks)
	if len(b.levels) < 3 || b.transform.Point(geom.Vec3{}) != (geom.Vec3{-24, -24, -24}) {
		t.Fatalf("got %d levels, placed by %v", len(b.levels), b.transform)
	}
	for level := range b.levels {
		side := int32(40>>level + 2)
		for i := range 8 * side * side * side {
			cell := brickKey{i/8%side - 1, i/8/side%side - 1, i/8/side/side - 1}
			wantNear(t, "a texel", b.texel(level, 0, cell, i%8), dense[cell.plus(i%8)])
		}
		half := map[brickKey]float32{}
		for voxel, value := range dense {
			half[voxel.over(1)] += value / 8
		}
		dense = half
	}
}

func TestFogStructsMatchTheShaders(t *testing.T) {
	if err := sizes.Match[fogData]("fog_light.direct.comp", "fogs"); err != nil {
		t.Error(err)
	}
	var lights fogLightsBlock
	if got, want := len(vk.Bytes([]fogLightsBlock{lights})), sizes.Block("fog_light.direct.comp", "fogLights").Bytes(len(lights.At)); got != want {
		t.Errorf("the lights take %d bytes, and %d in the shader", got, want)
	}
}

func TestBricksStaySparse(t *testing.T) {
	grid := tileGrid(geom.Identity(), 8, 1)
	grid.Blocks = append(grid.Blocks, scene.VolumeBlock{Corner: [3]int32{200000, 200000, -200000}, Side: 8, Values: []float32{0.5}})
	b := packBricks(&scene.VolumeGrids{Density: grid}, fogMostBricks)
	if bytes := 2*len(b.texels) + 4*len(b.table); bytes > 1<<20 || b.shift != 0 {
		t.Errorf("two far blocks take %d bytes, halved %d times", bytes, b.shift)
	}
	wantNear(t, "the far block", b.valueAt(0, geom.Vec3{200003, 200003, -199997}), 0.5)
}

func TestTooManyBricksAreHalved(t *testing.T) {
	far := tileGrid(geom.Identity(), 8, 1)
	far.Blocks = append(far.Blocks, scene.VolumeBlock{Corner: [3]int32{math.MinInt32, 0, 0}, Side: 8, Values: []float32{1}}, scene.VolumeBlock{Corner: [3]int32{math.MaxInt32 - 7, 0, 0}, Side: 8, Values: []float32{1}})
	vast := tileGrid(geom.Compose(geom.Vec3{}, geom.Quat{}, geom.Vec3{1e6, 1e6, 1e6}), 8, 1)
	for name, grids := range map[string]*scene.VolumeGrids{
		"a large tile": {Density: tileGrid(geom.Identity(), 4096, 1)}, "far blocks": {Density: far}, "vast heat": {Density: tileGrid(geom.Identity(), 8, 1), Temperature: vast},
	} {
		if b := packBricks(grids, 300); b.shift == 0 || b.slots > 300 || b.depth > fogMostDepth {
			t.Errorf("%s: halved %d times, to %d bricks in a tree of depth %d", name, b.shift, b.slots, b.depth)
		} else if name == "a large tile" {
			wantNear(t, "its corner", b.transform.Point(geom.Vec3{-0.5, -0.5, -0.5})[0], -0.5)
			wantNear(t, "its middle", b.densest*b.valueAt(0, geom.Vec3{2000, 2000, 2000}), 1)
		}
	}
}

func TestGridsOfOtherSizesShareTheDensitysVoxels(t *testing.T) {
	double := geom.Compose(geom.Vec3{}, geom.Quat{}, geom.Vec3{2, 2, 2})
	nan := float32(math.NaN())
	b := packBricks(&scene.VolumeGrids{Density: tileGrid(geom.Identity(), 8, 4), Color: tileGrid(double, 8, 0.25, nan, 7), Temperature: tileGrid(double, 8, 900)}, fogMostBricks)
	for channel, want := range []float32{1, 0.25, 0, 1, 1} {
		wantNear(t, "a channel in the smoke", b.valueAt(channel, geom.Vec3{3, 3, 3}), want)
	}
	wantNear(t, "the heat beyond the smoke", b.valueAt(4, geom.Vec3{13, 3, 3}), 1)
	wantNear(t, "the heat at its rim", b.valueAt(4, geom.Vec3{15, 3, 3}), 1.0/16)

	b = packBricks(&scene.VolumeGrids{Color: tileGrid(double, 8, 1, 2, 0.5)}, fogMostBricks)
	for channel, want := range []float32{2, 1, 2, 0.5} {
		wantNear(t, "a channel of colour alone", b.densest*b.valueAt(channel, geom.Vec3{4, 4, 4}), want)
	}
}
