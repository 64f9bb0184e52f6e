package trace

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/volume"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// voxelPart stands for every voxel model where a search asks about a material: it is opaque, and may be smooth.
var voxelPart = &mesh.Part{Material: &material.Material{Source: scene.Material{BaseColor: geom.Vec4{1, 1, 1, 1}, IOR: 1.5}}}

// tracedVoxels is the voxel models as rays search them. Each is placed as a sphere is, by the box from -1 to 1.
type tracedVoxels struct {
	placed []volume.PlacedVoxels
	trees  []*volume.VoxelTree // in the buffer, in order
	starts []uint32            // of those, in words
}

// addVoxels gives each tree a kind, after those of the meshes, and each model a copy.
func (g *traceGeometry) addVoxels(cmd *vk.Commands, copies []tracedCopy) []tracedCopy {
	var trees []*volume.VoxelTree
	firstKind := len(g.kinds)
	for i := range g.voxels.placed {
		p := &g.voxels.placed[i]
		if !slices.Contains(trees, p.VoxelTree) {
			trees, g.kinds = append(trees, p.VoxelTree), append(g.kinds, traceKind{material: voxelPart.Material, form: formVoxels, voxels: p.VoxelTree})
		}
		half := p.Block.Size.Scale(0.5)
		box := &mesh.Placement{Part: voxelPart, World: p.ToWorld.Mul(geom.Compose(half, geom.Quat{}, half))}
		copies = append(copies, tracedCopy{Placement: box, kind: firstKind + slices.Index(trees, p.VoxelTree), voxels: p})
	}
	if !slices.Equal(trees, g.voxels.trees) {
		cmd.Fail(g.voxels.join(cmd, &g.buffers, trees))
	}
	return copies
}

// join copies the trees' shapes into one buffer, as voxel_crossing.glsl reads it.
func (v *tracedVoxels) join(cmd *vk.Commands, buffers *traceBuffers, trees []*volume.VoxelTree) error {
	const headerWords = 5
	v.trees, v.starts = trees, []uint32{0}
	for i, tree := range trees {
		v.starts = append(v.starts, v.starts[i]+headerWords+uint32(tree.Shapes.Size()/4))
	}
	if _, err := buffers.reserve(cmd.Device(), "tracedVoxels", 4*int(v.starts[len(trees)])); err != nil {
		return err
	}
	for i, tree := range trees {
		b, joined, start := &tree.Block, (*buffers)["tracedVoxels"], 4*int(v.starts[i])
		cmd.Write(joined.From(start), vk.Bytes([]uint32{uint32(b.Size[0]), uint32(b.Size[1]), uint32(b.Size[2]), b.Root, uint32(b.Depth)}))
		cmd.Copy(joined.Range(start+4*headerWords, tree.Shapes.Size()), tree.Shapes.All())
	}
	return nil
}

// pack makes a placement take rays into the space of a model's voxels.
func (v *tracedVoxels) pack(p *tracePlacement, model *volume.PlacedVoxels) {
	p.ToMesh, p.ToWorld = mesh.InstanceOf(model.ToWorld.Inverse()), mesh.InstanceOf(model.ToWorld)
	p.FirstNode, p.Flags = v.starts[slices.Index(v.trees, model.VoxelTree)], placementVoxels
}
