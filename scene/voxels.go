package scene

import (
	"errors"
	"fmt"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene/internal/field"
)

// MaxVoxelSide is the most voxels along a side of a [VoxelModel].
const MaxVoxelSide = 8192

// VoxelModel is a model of small cubes: one of Grid and Meshes. The renderer keeps it as a tree in which equal
// parts are stored once. Models with the same Grid, or the same Meshes and Resolution, share that tree.
// To change the voxels, point to another Grid or Meshes.
type VoxelModel struct {
	Name      string
	Transform geom.Mat4 // to the world; all zero means none
	Hidden    bool

	Grid *VoxelGrid

	// Meshes is a tree of nodes whose surfaces, lines and points become voxels, as they are at rest.
	Meshes     *Node
	Resolution int // voxels along the longest side of Meshes
}

// VoxelGrid is a list of cubes of side 1.
type VoxelGrid struct {
	Voxels  []Voxel // of two in one place, the later counts
	Palette []VoxelMaterial
}

// Voxel is the cube from (X, Y, Z) to (X+1, Y+1, Z+1).
type Voxel struct {
	X, Y, Z  uint16
	Material uint8 // an index of the palette
}

// VoxelMaterial is what a voxel is made of. Its fields mean what those of [Material] do.
type VoxelMaterial struct {
	BaseColor, Emissive geom.Vec3
	Metallic, Roughness float32
}

func (s *Scene) validateVoxels(v *validator) error {
	checked := map[*VoxelGrid]bool{}
	return checkEffects("voxel model", "voxel_models", s.VoxelModels, func(m *VoxelModel) (string, error) {
		switch {
		case !finite(m.Transform[:]...):
			return m.Name, errors.New("its transform is not finite")
		case (m.Grid == nil) == (m.Meshes == nil):
			return m.Name, errors.New("it needs one of a grid and meshes")
		case m.Meshes != nil:
			return m.Name, m.checkMeshes(v)
		case checked[m.Grid]:
			return m.Name, nil
		}
		checked[m.Grid] = true
		return m.Name, m.Grid.check()
	})
}

func (m *VoxelModel) checkMeshes(v *validator) error {
	if m.Resolution < 1 || m.Resolution > MaxVoxelSide {
		return field.Errorf("resolution", "must be from 1 to %d, not %d", MaxVoxelSide, m.Resolution)
	}
	_, err := v.children([]*Node{m.Meshes}, nil, 1)
	return err
}

func (g *VoxelGrid) check() error {
	for i, m := range g.Palette {
		if !finite(m.BaseColor[:]...) || !finite(m.Emissive[:]...) || !finite(m.Metallic, m.Roughness) {
			return fmt.Errorf("material %d of its palette has a number that is not finite", i)
		}
	}
	for i, voxel := range g.Voxels {
		if int(voxel.Material) >= len(g.Palette) {
			return fmt.Errorf("voxel %d has material %d, and the palette has %d", i, voxel.Material, len(g.Palette))
		}
		if max(voxel.X, voxel.Y, voxel.Z) >= MaxVoxelSide {
			return fmt.Errorf("voxel %d is at %d, %d, %d, beyond the limit of %d a side", i, voxel.X, voxel.Y, voxel.Z, MaxVoxelSide)
		}
	}
	return nil
}
