package volume

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/dag"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Voxels holds a scene's voxel models on the GPU. The zero value has none.
type Voxels struct {
	ctx    *gpu.Context
	trees  map[voxelSource]*VoxelTree
	Placed []PlacedVoxels
}

// voxelSource is all that a tree depends on.
type voxelSource struct {
	grid       *scene.VoxelGrid
	meshes     *scene.Node
	resolution int
}

// VoxelTree is a sparse voxel DAG on the GPU.
type VoxelTree struct {
	Block  VoxelTreeBlock
	Shapes *vk.Buffer // nil if it has no voxels
	looks  *vk.Image

	toSource geom.Mat4
	figures  dag.Figures
	hulls    []mesh.Hull
}

// VoxelTreeBlock is VoxelTree in voxel_looks.glsl.
type VoxelTreeBlock struct {
	_               [4]uint32 // UNREAD_BYTES
	LookRoots       [4]uint32
	Size            geom.Vec3
	Root            uint32
	Depth, RowShift int32
	Glow            float32
}

// PlacedVoxels is a tree in the world.
type PlacedVoxels struct {
	*VoxelTree
	Model     *scene.VoxelModel
	ToWorld   geom.Mat4 // from the space of its voxels
	transform geom.Mat4 // from the space of its source
}

// Load makes the GPU hold these models, and reports whether they differ from the last.
// It keeps the trees that it has already, and changes nothing if it fails.
func (v *Voxels) Load(ctx *gpu.Context, up *gpu.Uploader, models []*scene.VoxelModel) (changed bool, err error) {
	next := Voxels{ctx: ctx, trees: map[voxelSource]*VoxelTree{}}
	for i, m := range models {
		source := voxelSource{m.Grid, m.Meshes, m.Resolution}
		tree := cmp.Or(next.trees[source], v.trees[source])
		if tree == nil {
			tree = &VoxelTree{}
			err = tree.load(ctx, up, source)
		}
		if next.trees[source] = tree; err != nil {
			next.closeAllBut(v)
			return false, fmt.Errorf("voxel model %s: %w", cmp.Or(m.Name, fmt.Sprint(i+1)), err)
		}
		transform := cmp.Or(m.Transform, geom.Identity())
		if toWorld := transform.Mul(tree.toSource); !m.Hidden && tree.Shapes != nil && toWorld.Inverse() != (geom.Mat4{}) {
			next.Placed = append(next.Placed, PlacedVoxels{tree, m, toWorld, transform})
		}
	}
	changed = !slices.Equal(v.Placed, next.Placed)
	v.closeAllBut(&next)
	*v = next
	return changed, nil
}

// Unchecked returns models without the voxels that are loaded already, which would take long to validate again.
func (v *Voxels) Unchecked(models []*scene.VoxelModel) []*scene.VoxelModel {
	models = slices.Clone(models)
	for i, m := range models {
		if m != nil && v.trees[voxelSource{m.Grid, m.Meshes, m.Resolution}] != nil {
			models[i] = &scene.VoxelModel{Name: m.Name, Transform: m.Transform, Grid: &scene.VoxelGrid{}}
		}
	}
	return models
}

func (v *Voxels) closeAllBut(kept *Voxels) {
	for source, tree := range v.trees {
		if kept.trees[source] != tree {
			tree.Shapes.Close()
			tree.looks.Close()
		}
	}
}

// Close releases the trees.
func (v *Voxels) Close() {
	v.closeAllBut(&Voxels{})
	*v = Voxels{}
}

func (source voxelSource) build(ctx *gpu.Context) (*dag.Model, error) {
	if source.grid != nil {
		return dag.FromGrid(source.grid)
	}
	generator := compute.NewGenerator(ctx.Device)
	defer generator.Close()
	return dag.FromMeshes(source.meshes, source.resolution, dag.Images{Generate: generator.Build, Warnf: ctx.Warnf})
}

func (t *VoxelTree) load(ctx *gpu.Context, up *gpu.Uploader, source voxelSource) error {
	m, err := source.build(ctx)
	if err != nil || m.Root == 0 {
		return err
	}
	t.toSource, t.figures, t.hulls = m.ToSource, m.Figures, source.hulls()
	t.Block = VoxelTreeBlock{
		LookRoots: m.LookRoots, Size: geom.Vec3{float32(m.Size[0]), float32(m.Size[1]), float32(m.Size[2])}, Root: m.Root,
		Depth: int32(m.Depth), RowShift: int32(bits.Len(uint(len(m.Looks)))+1) / 2, Glow: m.Glow,
	}
	if t.Shapes, err = ctx.Device.NewBuffer(vk.BufferDesc{Label: "voxels' shapes", Size: 4 * len(m.Shapes)}); err != nil {
		return err
	}
	up.Commands(4*len(m.Shapes)).Write(t.Shapes.All(), vk.Bytes(m.Shapes))

	shape := texture.Shape{Width: 1 << t.Block.RowShift, Height: len(m.Looks)>>t.Block.RowShift + 1}
	texels := vk.Bytes(append(m.Looks, make([]uint32, shape.Width*shape.Height-len(m.Looks))...))
	t.looks, err = up.Commands(len(texels)).Upload("voxels' looks", &texture.Texture{Shape: shape, Format: texture.RGBA8, Levels: [][]byte{texels}}, 0)
	return err
}

// Args returns the resources of voxel_looks.glsl and voxel_fragment.glsl.
func (t *VoxelTree) Args() vk.Args {
	return vk.Args{"voxelTree": &t.Block, "voxelLooks": t.looks, "voxelShapes": t.Shapes}
}

// Box returns the space that the voxels take, in their own.
func (t *VoxelTree) Box() geom.Box { return geom.Box{Max: t.Block.Size} }

// Bounds returns the space that all the models take.
func (v *Voxels) Bounds() geom.Box {
	bounds := geom.EmptyBox()
	for _, p := range v.Placed {
		bounds = bounds.Union(p.Box().Transform(p.ToWorld))
	}
	return bounds
}

// Figures sums the sizes of the trees.
func (v *Voxels) Figures() (sum dag.Figures) {
	for _, tree := range v.trees {
		f := tree.figures
		sum = dag.Figures{Count: sum.Count + f.Count, DAGBytes: sum.DAGBytes + f.DAGBytes, OctreeBytes: sum.OctreeBytes + f.OctreeBytes, DenseBytes: sum.DenseBytes + f.DenseBytes}
	}
	return sum
}
