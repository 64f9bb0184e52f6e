package volume

import (
	"errors"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/origin"
)

// vdbFrustum is a transform that makes voxels wider along Z, as a camera's pixels are. Each slice is resampled
// about its middle, to the voxels of the slice that is halfway.
type vdbFrustum struct {
	least, greatest origin.Point // indices
	taper, depth    float64      // the near end's width over the far end's, and the length in near widths
}

func (f *vdbFrustum) read(in *vdbBytes) {
	var shape [8]float64
	in.doubles(shape[:])
	*f = vdbFrustum{origin.Point(shape[:]), origin.Point(shape[3:]), shape[6], shape[7]}
}

// width returns that of a slice, where the near end's is 1.
func (f *vdbFrustum) width(z float64) float64 {
	return 1 + (1/f.taper-1)*(z-f.least[2])/(f.greatest[2]-f.least[2])
}

func (f *vdbFrustum) middle(axis int) float64 { return (f.least[axis] + f.greatest[axis]) / 2 }

// stretch returns how many resampled voxels one of a slice's own is across. Behind the apex there are none.
func (f *vdbFrustum) stretch(z int32) float64 {
	return max(f.width(float64(z))/f.width(f.middle(2)), 0)
}

// linear returns the transform of the resampled voxels, to the space that the file's affine map then places.
func (f *vdbFrustum) linear() origin.Matrix {
	size := origin.Sub(f.greatest, f.least)
	across, along := f.width(f.middle(2))/size[0], f.depth/size[2]
	return origin.Compose(origin.Point{2: -f.least[2] * along}, [4]float64{}, origin.Point{across, across, along})
}

// touched returns the corners of the resampled leaves that some blocks reach, unless they are more than some.
func (f *vdbFrustum) touched(blocks []scene.VolumeBlock, most int) (corners [][3]int32, err error) {
	seen, visits := map[[3]int32]bool{}, 0.0
	for _, b := range blocks {
		for slab := int32(0); slab < b.Side; slab += leafSide {
			z, box := b.Corner[2]+slab, geom.EmptyBox()
			for _, stretch := range []float64{f.stretch(z), f.stretch(z + leafSide - 1)} {
				for _, end := range []float64{-1, float64(b.Side)} {
					leaf := func(axis int) float32 {
						return float32(math.Floor((float64(b.Corner[axis]) + end - f.middle(axis)) * stretch / leafSide))
					}
					box = box.Union(geom.BoxAround(geom.Vec3{leaf(0), leaf(1)}))
				}
			}
			if visits += float64(box.Size()[0]+1) * float64(box.Size()[1]+1); !(visits <= 4*float64(most) && box.Center().Length() < 1<<20) || len(corners) > most {
				return nil, errors.New("its frustum makes too many voxels: resample it to a linear transform")
			}
			for y := int32(box.Min[1]); y <= int32(box.Max[1]); y++ {
				for x := int32(box.Min[0]); x <= int32(box.Max[0]); x++ {
					if corner := [3]int32{x * leafSide, y * leafSide, z}; !seen[corner] {
						seen[corner], corners = true, append(corners, corner)
					}
				}
			}
		}
	}
	return corners, nil
}

// resample returns a grid's voxels in at most some leaves. Outside is the value where it has no block.
func (f *vdbFrustum) resample(blocks []scene.VolumeBlock, outside []float32, most int) (leaves []scene.VolumeBlock, err error) {
	corners, err := f.touched(blocks, most)
	source, channels := newGridIndex(blocks, outside), len(outside)
	for _, corner := range corners {
		values := make([]float32, channels*leafVoxels)
		for i := range int32(leafVoxels) {
			z := corner[2] + i>>6
			stretch := max(f.stretch(z), 1e-3)
			x, y := float64(corner[0]+i&7)/stretch+f.middle(0), float64(corner[1]+i>>3&7)/stretch+f.middle(1)
			for tap := range 4 {
				nearX, nearY := math.Floor(x)+float64(tap&1), math.Floor(y)+float64(tap>>1)
				voxel, weight := [3]int32{int32(nearX), int32(nearY), z}, float32((1-math.Abs(x-nearX))*(1-math.Abs(y-nearY)))
				own := source.valuesAt(voxel)
				count := len(own) / channels
				for c := range channels {
					values[c*leafVoxels+int(i)] += weight * own[c*count+int(voxel[0]&7|voxel[1]&7<<3|z&7<<6)&(count-1)]
				}
			}
		}
		leaves = append(leaves, scene.VolumeBlock{Corner: corner, Side: leafSide, Values: values})
	}
	return leaves, err
}
