package scene

import (
	"cmp"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene/internal/field"
)

// Volume is fog whose density varies through space, such as a cloud, smoke or fire. Start from [NewVolume].
type Volume struct {
	Name      string
	Transform geom.Mat4 // from the volume's own space to the world
	Hidden    bool

	// Grids holds the voxels. They must not change once they are drawn: to show others, point to new grids.
	Grids *VolumeGrids
	// Sequence, if it is not nil, plays in place of Grids.
	Sequence *VolumeSequence
	// Surface, if it is not nil, is a node of the scene. A renderer draws each frame's surface there, in place of the node's own mesh.
	Surface *Node

	// Density multiplies the density grid, to give the extinction per world unit.
	Density float32
	// Color is the share of the stopped light that is scattered and not absorbed. The colour grid multiplies it.
	Color geom.Vec3
	// Anisotropy is the mean cosine of the angle that scattering turns light by, from -0.95 to 0.95.
	Anisotropy float32
	// Kelvin multiplies the temperature grid, to give kelvins.
	Kelvin float32
	// Glow is the red light that a world unit of fog emits at 2000 K. It rises as the fourth power of the temperature.
	Glow float32
}

// NewVolume returns white fog that does not glow.
func NewVolume(grids *VolumeGrids) *Volume {
	return &Volume{Transform: geom.Identity(), Grids: grids, Density: 1, Color: geom.Vec3{0.95, 0.95, 0.95}, Anisotropy: 0.4, Kelvin: 1}
}

// VolumeGrids is a volume at one moment. Any grid may be nil, and each has voxels of its own size.
type VolumeGrids struct {
	Density     *VolumeGrid // one channel; if it is nil, the colour's largest channel stands for it
	Color       *VolumeGrid // three channels, linear
	Temperature *VolumeGrid // one channel

	Surface *Mesh // of a level set; see [Volume.Surface]
}

// VolumeSequence is an animated volume. It loops, and only the frame that is shown and the next are in memory.
type VolumeSequence struct {
	Frames int
	FPS    float32
	Bounds geom.Box // of the frames, in the volume's space; a camera that frames the scene shows this
	// Read returns a frame, from 0. It is called from other goroutines than the renderer's.
	Read func(frame int) (*VolumeGrids, error)
}

// VolumeGrid is a sparse grid of voxels. It is zero outside its blocks, and linear between the voxels' middles.
type VolumeGrid struct {
	Transform geom.Mat4 // from a voxel's index to its middle in the volume's space
	Channels  int
	Blocks    []VolumeBlock // they must not overlap
}

// VolumeBlock is a cube of voxels: 8³ different ones, or any number that are alike.
type VolumeBlock struct {
	Corner [3]int32 // the least index, a multiple of Side
	Side   int32    // a power of two from 8 to 4096
	// Values holds one value for each channel or, if Side is 8, may hold 512 for each: one channel after
	// another, with X changing fastest and then Y. What is negative or not finite counts as zero.
	Values []float32
}

// Bounds returns a box, in the volume's space, round all that the grids show.
func (g *VolumeGrids) Bounds() geom.Box {
	return cmp.Or(g.Density, g.Color).Bounds().Union(g.Temperature.Bounds())
}

// Bounds returns a box, in the volume's space, that holds every voxel that is above zero. The grid may be nil.
func (g *VolumeGrid) Bounds() geom.Box {
	box := geom.EmptyBox()
	if g == nil {
		return box
	}
	for _, b := range g.Blocks {
		corner := geom.Vec3{float32(b.Corner[0]), float32(b.Corner[1]), float32(b.Corner[2])}
		far := corner.Add(geom.Vec3{1, 1, 1}.Scale(float32(b.Side - 1)))
		if corner.Min(box.Min) == box.Min && far.Max(box.Max) == box.Max {
			continue
		}
		for i, value := range b.Values {
			if value > 0 && len(b.Values) == g.Channels {
				box = box.Union(geom.Box{Min: corner, Max: far})
			} else if value > 0 {
				box = box.Union(geom.BoxAround(corner.Add(geom.Vec3{float32(i & 7), float32(i >> 3 & 7), float32(i >> 6 & 7)})))
			}
		}
	}
	if box.Empty() {
		return box
	}
	return box.Grow(1).Transform(g.Transform)
}

// Validate reports the first thing that would make the grids unsafe to draw.
func (g *VolumeGrids) Validate() error {
	if g == nil {
		return field.Errorf("grids", "must not be nil")
	}
	return cmp.Or(g.Density.check("density grid", 1), g.Color.check("colour grid", 3), g.Temperature.check("temperature grid", 1))
}

func (g *VolumeGrid) check(key string, channels int) error {
	const largestSide, leafVoxels = 4096, 512
	if g == nil {
		return nil
	}
	if g.Channels != channels {
		return field.Errorf(key, "must have %d channels, not %d", channels, g.Channels)
	}
	for i, b := range g.Blocks {
		if b.Side < 8 || b.Side > largestSide || (b.Side|b.Corner[0]|b.Corner[1]|b.Corner[2])&(b.Side-1) != 0 {
			return field.Errorf(key, "has a side of %d at %v in block %d: it must be a power of two from 8 to %d that divides the corner", b.Side, b.Corner, i, largestSide)
		}
		if len(b.Values) != channels && (b.Side != 8 || len(b.Values) != channels*leafVoxels) {
			return field.Errorf(key, "has %d values in block %d, which is not one for each channel or for each voxel", len(b.Values), i)
		}
	}
	return checkInvertible(key, g.Transform)
}

func checkInvertible(key string, m geom.Mat4) error {
	inverse := m.Inverse()
	if !finite(m[:]...) || !finite(inverse[:]...) || m.Row(3) != (geom.Vec4{3: 1}) || !(math.Abs(float64(inverse.Mul(m)[0]-1)) < 0.5) {
		return field.Errorf(key, "must have a finite transform that flattens nothing")
	}
	return nil
}

func (v *Volume) check() error {
	err := cmp.Or(
		checkInvertible("scale", v.Transform),
		fieldFinite("density", v.Density), fieldFinite("color", v.Color[:]...), fieldFinite("kelvin", v.Kelvin), fieldFinite("glow", v.Glow),
		fieldNotNegative("density", v.Density), fieldNotNegative("color", v.Color[:]...), fieldNotNegative("kelvin", v.Kelvin), fieldNotNegative("glow", v.Glow),
	)
	switch s := v.Sequence; {
	case err != nil:
		return err
	case !(v.Anisotropy >= -0.95 && v.Anisotropy <= 0.95):
		return field.Errorf("anisotropy", "must be from -0.95 to 0.95, not %v", v.Anisotropy)
	case s == nil:
		return v.Grids.Validate()
	case s.Frames < 1 || s.Read == nil:
		return field.Errorf("sequence", "must have frames, and a function that reads them")
	case !(s.FPS >= 0) || !finite(s.FPS):
		return field.Errorf("fps", "must be finite and 0 or more, not %v", s.FPS)
	case !s.Bounds.Empty():
		return cmp.Or(fieldFinite("bounds", s.Bounds.Min[:]...), fieldFinite("bounds", s.Bounds.Max[:]...))
	}
	return nil
}
