package filterbench

import (
	"image"
	"image/color"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// picture is RGB, either in linear light or clipped and on the sRGB curve.
type picture struct {
	width, height int
	rgb           []float32
}

func newPicture(width, height int) *picture {
	return &picture{width, height, make([]float32, 3*width*height)}
}

func pictureOf(t *texture.Texture) *picture {
	p := newPicture(t.Width, t.Height)
	floats, _ := t.Convert(texture.RGBA32F) // both are plain formats
	texels := make([]geom.Vec4, t.Width*t.Height)
	copy(vk.Bytes(texels), floats.Levels[0])
	for i, texel := range texels {
		for c := range 3 {
			p.rgb[3*i+c] = texel[c] * texel[3]
		}
	}
	return p
}

// blend moves the picture a share of the way to another.
func (p *picture) blend(other *picture, share float32) {
	for i, v := range other.rgb {
		p.rgb[i] += share * (v - p.rgb[i])
	}
}

// halved averages blocks of 2×2 that start offset pixels to the right and down.
func (p *picture) halved(offset int) *picture {
	half := newPicture(p.width/2, p.height/2)
	for i := range half.rgb {
		x, y := i/3%half.width, i/3/half.width
		for k := range 4 {
			half.rgb[i] += p.rgb[3*(min(2*y+offset+k/2, p.height-1)*p.width+min(2*x+offset+k%2, p.width-1))+i%3] / 4
		}
	}
	return half
}

// encoded returns the picture as a display shows it, which is where errors are measured.
func (p *picture) encoded() *picture {
	out := newPicture(p.width, p.height)
	for i, v := range p.rgb {
		out.rgb[i] = texture.EncodeSRGB(min(max(v, 0), 1))
	}
	return out
}

// rms leaves out the last row and column, where the moved truth runs off its picture.
func (p *picture) rms(difference func(i int) float32) float64 {
	var sum float64
	width, height := max(1, p.width-1), max(1, p.height-1)
	for y := range height {
		for i := 3 * y * p.width; i < 3*(y*p.width+width); i++ {
			d := float64(difference(i))
			sum += d * d
		}
	}
	return math.Sqrt(sum / float64(3*width*height))
}

// exactPSNR is that of equal pictures, so that they still make valid JSON.
const exactPSNR = 100

func psnr(p, truth *picture) float64 {
	return min(exactPSNR, -20*math.Log10(p.rms(func(i int) float32 { return p.rgb[i] - truth.rgb[i] })))
}

func shimmer(still, truth, moved, movedTruth *picture) float64 {
	return 255 * still.rms(func(i int) float32 { return (moved.rgb[i] - movedTruth.rgb[i]) - (still.rgb[i] - truth.rgb[i]) })
}

func (p *picture) crop(area image.Rectangle) image.Image {
	out := image.NewNRGBA(area)
	code := func(v float32) uint8 { return uint8(v*255 + 0.5) }
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			rgb := p.rgb[3*(y*p.width+x):]
			out.SetNRGBA(x, y, color.NRGBA{code(rgb[0]), code(rgb[1]), code(rgb[2]), 255})
		}
	}
	return out
}

// mostDifferent returns the area of a size, on a coarse grid, where two pictures differ the most.
func mostDifferent(a, b *picture, size image.Point) (best image.Rectangle) {
	size = image.Pt(min(size.X, a.width), min(size.Y, a.height))
	most := float32(-1)
	for top := 0; top+size.Y <= a.height; top += max(1, size.Y/2) {
		for left := 0; left+size.X <= a.width; left += max(1, size.X/2) {
			var sum float32
			for y := top; y < top+size.Y; y++ {
				for i := 3 * (y*a.width + left); i < 3*(y*a.width+left+size.X); i++ {
					sum += (a.rgb[i] - b.rgb[i]) * (a.rgb[i] - b.rgb[i])
				}
			}
			if sum > most {
				most, best = sum, image.Rectangle{Max: size}.Add(image.Pt(left, top))
			}
		}
	}
	return best
}
