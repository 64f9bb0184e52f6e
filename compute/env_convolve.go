package compute

import (
	"math"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

const (
	// cellOpening is the widest cell that is summed whole, as a share of the distance over
	// which the lobe changes. Time goes with its inverse square.
	cellOpening = 0.45
	// gridDensity is how many directions are convolved across a lobe's radius, 2α.
	// Those of a finer level are interpolated.
	gridDensity = 3
	// minGridSize resolves the crease where a sun meets the horizon of a wide lobe.
	minGridSize = 32
	gridBorder  = 2
	// maxBlocks bounds the blocks of 2x2 directions in one dispatch, far below what a driver's watchdog allows.
	maxBlocks = 1 << 15

	topDepth     = 2 // TOP_DEPTH in env_tree.glsl
	cellParts    = 3 // texels a cell
	cellsPerRow  = 256
	minLeafDepth = 5
	maxLeafDepth = 8 // 25 MB of cells
)

// skyTree is the quadtree that env_tree.glsl describes.
type skyTree struct {
	cells     *vk.Image
	leafDepth int
}

func specularAlpha(level, levels int) float32 {
	roughness := SpecularRoughness(level, levels)
	return roughness * roughness
}

// recordTree builds a tree whose leaves are small enough for the narrowest lobe. The caller closes its cells.
func (p *Prefilter) recordTree(cmd *vk.Commands, env *Environment) skyTree {
	skyboxDepth := env.Skybox.Desc().Levels - 1
	wanted := ceilLog2(int(math.Ceil(1 / float64(cellOpening*specularAlpha(1, env.Specular.Desc().Levels)))))
	leafDepth := min(max(wanted, minLeafDepth), maxLeafDepth, skyboxDepth)
	cells, err := p.device.NewImage(vk.ImageDesc{
		Label: "sky tree", Shape: texture.Shape{Width: cellParts * cellsPerRow, Height: 8 << (2 * leafDepth) / cellsPerRow}, Format: texture.RGBA32F, Usage: vk.Storage,
	})
	cmd.Fail(err)
	for depth, children := leafDepth, int32(0); depth >= topDepth; depth, children = depth-1, 4 {
		p.dispatch(cmd, "env_tree.comp", vk.Threads{6 << (2 * depth)}, vk.Args{
			"skybox": env.Skybox.Level(0), "tree": cells,
			"params": struct{ Depth, Children, Parts, SkyboxDepth int32 }{int32(depth), children, cellParts, int32(skyboxDepth)},
		})
	}
	return skyTree{cells, leafDepth}
}

func (p *Prefilter) recordSpecular(cmd *vk.Commands, env *Environment, tree skyTree) {
	p.recordResize(cmd, env.Specular.Level(0), levelOfSize(env.Skybox, max(minSkyboxSize, faceSize(env.Specular, 0))))
	levels := env.Specular.Desc().Levels
	for level := 1; level < levels; level++ {
		p.recordConvolution(cmd, env.Specular, level, tree, specularAlpha(level, levels))
	}
}

// recordConvolution fills a level of a cube with the sky under a GGX lobe.
func (p *Prefilter) recordConvolution(cmd *vk.Commands, cube *vk.Image, level int, tree skyTree, alpha float32) {
	size, gridSize := faceSize(cube, level), max(minGridSize, int(gridDensity/alpha))
	side := gridSize + 2*gridBorder
	if size <= side {
		p.recordDirections(cmd, cube.Level(level), size, 0, tree, alpha)
		return
	}
	room := 1 << ceilLog2(side) // lavapipe would compile the kernel again for a side that is not a power of two
	grid, err := p.device.NewImage(vk.ImageDesc{
		Label: "convolved sky", Shape: texture.Shape{Width: room, Height: room, Layers: 6}, Format: texture.RGBA16F, Usage: vk.Storage,
	})
	if err != nil {
		cmd.Fail(err)
		return
	}
	defer grid.Close()
	p.recordDirections(cmd, grid.All(), gridSize, gridBorder, tree, alpha)
	p.dispatch(cmd, "env_enlarge.comp", vk.Threads{size, size, 6}, vk.Args{
		"grid": grid, "target": cube.Level(level), "params": struct{ GridSize, Size int32 }{int32(gridSize), int32(size)},
	})
}

type convolveParams struct {
	Size, Border, FirstRow, LeafDepth int32
	Alpha, Opening                    float32
}

// recordDirections convolves at every texel of six faces of a size, and of a border beyond their edges.
func (p *Prefilter) recordDirections(cmd *vk.Commands, faces vk.View, size, border int, tree skyTree, alpha float32) {
	side := size + 2*border
	blocks := (side + 1) / 2
	rows := maxBlocks / (6 * blocks) &^ 3 // whole workgroups
	for first := 0; first < blocks; first += rows {
		p.dispatch(cmd, "env_convolve.comp", vk.Threads{blocks, min(rows, blocks-first), 6}, vk.Args{
			"tree": tree.cells, "target": faces,
			"params": convolveParams{int32(size), int32(border), int32(first), int32(tree.leafDepth), alpha, cellOpening},
		})
	}
}
