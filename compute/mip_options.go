package compute

import (
	"fmt"
	"math"

	"github.com/multum/multum/internal/base/enum"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Kind says what a texture's values mean, and so how they are averaged.
// Whether they lie on the sRGB curve is for the texture's format to say.
type Kind int

// The kinds.
const (
	// KindColor is weighted by alpha. Fully transparent texels, in level 0 too,
	// take a neighbour's colour, so that bilinear sampling shows no fringe.
	KindColor Kind = iota
	// KindData averages each channel by itself. It also suits colour whose alpha is not coverage.
	KindData
	// KindNormal holds directions as 0.5 + 0.5 n, never on the sRGB curve, and
	// keeps them unit length. With two channels, Z is taken to be positive.
	KindNormal
)

var kindNames = enum.New[Kind]("kind", "color", "data", "normal")

// String returns the name that flags use.
func (k Kind) String() string { return kindNames.String(k) }

// UnmarshalText sets k from its name.
func (k *Kind) UnmarshalText(text []byte) error { return kindNames.Parse(k, text) }

// MipFilter is the filter that makes a level from the one above.
type MipFilter int

// The filters. Their radii are in texels of the smaller level.
const (
	MipBox      MipFilter = iota // the exact area average
	MipKaiser                    // sinc under a Kaiser window of radius 3 and α = 4
	MipLanczos                   // radius 3
	MipMitchell                  // the cubic with B = C = 1/3, of radius 2
)

var mipFilterNames = enum.New[MipFilter]("mip filter", "box", "kaiser", "lanczos", "mitchell")

// String returns the name that flags use.
func (f MipFilter) String() string { return mipFilterNames.String(f) }

// UnmarshalText sets f from its name.
func (f *MipFilter) UnmarshalText(text []byte) error { return mipFilterNames.Parse(f, text) }

// MipTuning chooses between box kernels that give the same result at different speeds.
type MipTuning int

// The tunings.
const (
	TuneForDevice  MipTuning = iota // by the kind of the device
	TuneForCPU                      // up to four levels a dispatch, in registers; on lavapipe, both axes of a wide filter at once
	TuneForGPU                      // up to five levels a dispatch, in shared memory
	TuneForStartup                  // one or two levels a dispatch, which compiles soonest: for textures that are made once
)

// MipOptions says how a mip chain is made. The zero value is a box filter for colour that repeats.
type MipOptions struct {
	Kind   Kind
	Filter MipFilter

	// Wrap says what lies beyond the edges along U and V. The border is transparent
	// black. A volume's W follows V, and a cube's faces continue into each other.
	Wrap [2]texture.Wrap

	// AlphaCutoff, unless it is 0, rescales the alpha of each level and layer so that
	// the same share of texels as in level 0 has an alpha of at least the cutoff.
	// The one channel of a linear [KindData] texture counts as its alpha.
	AlphaCutoff float32

	// Rebuild replaces the levels that a texture supplies. Otherwise they are
	// kept, and only those missing below them are made.
	Rebuild bool

	// Normals, unless it is nil, is a normal map of any size over the same surface. The bumps
	// that each level averages away are added to its perceptual roughness, which is in
	// channel RoughnessChannel (0 for red). Only level 0 of Normals is read.
	Normals          *vk.Image
	RoughnessChannel int
	// BumpGain scales what is added, and 0 means 1. For a shader that multiplies the
	// normals' slopes by s and the roughness by f, it is s²/f⁴.
	BumpGain float32

	Tuning MipTuning
}

func (o MipOptions) check() error {
	switch {
	case !kindNames.Has(o.Kind):
		return fmt.Errorf("%v is unknown", o.Kind)
	case !mipFilterNames.Has(o.Filter):
		return fmt.Errorf("%v is unknown", o.Filter)
	case !(o.AlphaCutoff >= 0 && o.AlphaCutoff <= 1):
		return fmt.Errorf("alpha cutoff %v is not between 0 and 1", o.AlphaCutoff)
	case o.Tuning < TuneForDevice || o.Tuning > TuneForStartup:
		return fmt.Errorf("tuning %d is unknown", o.Tuning)
	case !(o.BumpGain >= 0 && o.BumpGain <= math.MaxFloat32):
		return fmt.Errorf("bump gain %v is negative or not finite", o.BumpGain)
	case o.RoughnessChannel < 0 || o.RoughnessChannel > 3:
		return fmt.Errorf("roughness channel %d is not between 0 and 3", o.RoughnessChannel)
	}
	return checkWrap(o.Wrap)
}

func checkWrap(wrap [2]texture.Wrap) error {
	for _, mode := range wrap {
		if mode < texture.WrapRepeat || mode > texture.WrapBorder {
			return fmt.Errorf("%v is unknown", mode)
		}
	}
	return nil
}
