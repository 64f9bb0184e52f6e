package filterbench

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
)

const (
	// A pass draws the picture at twice the size with 2×2 samples a pixel.
	samplesPerPass          = 16
	leastPasses, mostPasses = 4, 256
	// Noise of this PSNR takes 0.1 dB from a mode that scores 39 dB, and less from a worse one.
	convergedPSNR = 55
)

// Reference is the true picture: the mean of many bilinear samples of level 0 over each pixel.
// It reads no mip and uses none of the filters that are there to stand in for that mean.
type Reference struct {
	Samples int `json:"samples"` // a pixel
	// PSNR is of the first half of the samples against them all, which bounds the noise that is left.
	PSNR float64 `json:"psnr_db"`

	still, moved *picture
}

// converge doubles the samples until that changes the picture by less than a PSNR.
func (b *bench) converge(ctx context.Context, r *renderer.Renderer, enough float64) (ref Reference, err error) {
	// The still and the moved picture both come from one of twice the size, in which half a pixel is a whole one.
	options := b.Options
	options.Width, options.Height, options.AA, options.Filter = 2*options.Width, 2*options.Height, renderer.SSAA2, scene.FilterBilinear
	if err := r.Configure(options); err != nil {
		return ref, fmt.Errorf("the reference is drawn at twice the size: %w", err)
	}
	mean, step := newPicture(options.Width, options.Height), b.Progress("drawing the reference, until it converges", mostPasses)
	for passes := 1; passes <= mostPasses && (passes <= leastPasses || ref.PSNR < enough); passes *= 2 {
		for pass := passes / 2; pass < passes; pass++ {
			if err := ctx.Err(); err != nil {
				return ref, err
			}
			at := sobol(uint32(pass))
			part, err := b.render(r, geom.Vec2{at[0] - 0.5, at[1] - 0.5}.Scale(0.5)) // anywhere in its sample's square
			if err != nil {
				return ref, err
			}
			mean.blend(part, 1/float32(pass+1))
			step()
		}
		before := ref.still
		if ref.Samples, ref.still = passes*samplesPerPass, mean.halved(0).encoded(); before != nil {
			ref.PSNR = psnr(before, ref.still)
		}
	}
	ref.moved = mean.halved(1).encoded()
	return ref, nil
}

// sobol returns a point of the unit square. Each run of 2ⁿ points covers it evenly: Kollig and Keller,
// "Efficient Multidimensional Sampling", 2002. The constants are arbitrary, and keep the points off its edges.
func sobol(index uint32) geom.Vec2 {
	x, y := bits.Reverse32(index)^0x6a09e667, uint32(0xbb67ae85)
	for column := uint32(1 << 31); index != 0; index, column = index>>1, column^column>>1 {
		y ^= column * (index & 1)
	}
	return geom.Vec2{float32(x), float32(y)}.Scale(1.0 / (1 << 32))
}
