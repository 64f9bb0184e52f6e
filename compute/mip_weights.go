package compute

import "math"

// radius returns how far the filter reaches, in texels of the smaller level.
func (f MipFilter) radius() float64 {
	if f == MipMitchell {
		return 2
	}
	return 3
}

// at returns the unnormalised weight at a distance within the radius.
func (f MipFilter) at(x float64) float64 {
	switch f {
	case MipKaiser:
		return sinc(x) * besselI0(4*math.Sqrt(1-x*x/9))
	case MipLanczos:
		return sinc(x) * sinc(x/3)
	}
	// Mitchell and Netravali, "Reconstruction Filters in Computer Graphics", 1988, times 18.
	if x < 1 {
		return (21*x-36)*x*x + 16
	}
	return ((36-7*x)*x-60)*x + 32
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// besselI0 is exact to single precision for x up to 4.
func besselI0(x float64) float64 {
	sum := 1.0
	for k := 12.0; k > 0; k-- {
		sum = 1 + sum*x*x/(4*k*k)
	}
	return sum
}

// mipWeights is the table that mip_wide.comp walks one axis with. Texel i of the
// smaller level is the sum of the 2*sums texels of the larger from 2*i+first on.
type mipWeights struct {
	first, sums int
	uneven      bool      // each step has its own row in the table
	table       []float32 // a row holds two weights for each sum
}

// mipMostSums covers three texels becoming one, which stretches a filter furthest.
const mipMostSums = 10

func newMipWeights(filter MipFilter, above int) mipWeights {
	size, radius := max(1, above/2), int(filter.radius())
	w := mipWeights{first: 1 - 2*radius, sums: 2 * radius, uneven: above%2 == 1 && above > 1}
	switch {
	case w.uneven && size < 2*radius:
		w.first, w.sums = 1-mipMostSums, mipMostSums
	case w.uneven:
		w.sums++
	}
	distinct, rows := 1, 1
	if w.uneven {
		distinct, rows = size, size+w.sums-1
	}
	w.table = make([]float32, 2*w.sums*rows)
	scale, taps := float64(above)/float64(size), make([]float64, 2*w.sums)
	for i := range distinct {
		total := 0.0
		for tap := range taps {
			x := math.Abs((float64(2*i+w.first+tap)+0.5)/scale - (float64(i) + 0.5))
			if taps[tap] = 0; x < filter.radius() && (above > 1 || x == 0) {
				taps[tap] = filter.at(x)
			}
			total += taps[tap]
		}
		for tap, weight := range taps {
			// A sum meets its pairs of taps in successive steps, as it grows from newest to oldest.
			row, age := (i+tap/2)%rows, w.sums-1-tap/2
			w.table[2*(row*w.sums+age)+tap%2] = float32(weight / total)
		}
	}
	return w
}
