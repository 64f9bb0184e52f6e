package pixels

import (
	"encoding/binary"
	"image"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/internal/parallel"
)

// Range is the span of codes that luma and chroma use.
type Range int

// The ranges.
const (
	FullRange   Range = iota // 0 to 255, as in JPEG
	StudioRange              // luma from 16 to 235, as in WebP
)

// FromYCbCr converts by the matrix of ITU-R BT.601. Chroma samples lie in the
// middle of the texels that they cover, and are interpolated linearly.
func FromYCbCr(m *image.YCbCr, codes Range) (*texture.Texture, error) {
	t, err := Picture{Width: m.Rect.Dx(), Height: m.Rect.Dy(), Channels: 3}.New(0, 0)
	if err != nil {
		return nil, err
	}
	stepX, stepY := chromaStep(m.SubsampleRatio)
	columns, rows := (t.Width+stepX-1)/stepX, (t.Height+stepY-1)/stepY
	matrix := newYCbCrMatrix(codes)
	parallel.Spans(t.Height, t.Width, func(from, to int) {
		narrow, cb, cr := make([]int32, columns+2), make([]int32, (columns+1)*stepX), make([]int32, (columns+1)*stepX)
		for y := from; y < to; y++ {
			near, far := y/stepY, y/stepY
			if stepY == 2 {
				far = min(max(near+y%2*2-1, 0), rows-1)
			}
			near, far = near*m.CStride, far*m.CStride
			matrix.row(t.Levels[0][4*y*t.Width:], m.Y[y*m.YStride:][:t.Width],
				upsample(cb, narrow, m.Cb[near:][:columns], m.Cb[far:], stepX),
				upsample(cr, narrow, m.Cr[near:][:columns], m.Cr[far:], stepX))
		}
	})
	return t, nil
}

func chromaStep(ratio image.YCbCrSubsampleRatio) (x, y int) {
	switch ratio {
	case image.YCbCrSubsampleRatio422:
		return 2, 1
	case image.YCbCrSubsampleRatio420:
		return 2, 2
	case image.YCbCrSubsampleRatio440:
		return 1, 2
	case image.YCbCrSubsampleRatio411:
		return 4, 1
	case image.YCbCrSubsampleRatio410:
		return 4, 2
	}
	return 1, 1
}

// upsample returns a full row of chroma about zero, in 32nds of a code.
func upsample(wide, narrow []int32, near, far []byte, step int) []int32 {
	inner, far := narrow[1:][:len(near)], far[:len(near)]
	for i, v := range near {
		inner[i] = 3*int32(v) + int32(far[i]) - 4*128
	}
	narrow[0], narrow[len(near)+1] = inner[0], inner[len(inner)-1]
	switch step {
	case 1:
		for i, v := range inner {
			wide[i] = 8 * v
		}
	case 2:
		for i, b := range narrow[1:] {
			a := narrow[i]
			wide[2*i], wide[2*i+1] = 6*a+2*b, 2*a+6*b
		}
	default:
		for i, b := range narrow[1:] {
			a := narrow[i]
			*(*[4]int32)(wide[4*i:]) = [4]int32{7*a + b, 5*a + 3*b, 3*a + 5*b, a + 7*b}
		}
	}
	return wide[step/2:]
}

// yCbCrMatrix gives codes with 20 bits of fraction.
type yCbCrMatrix struct{ luma, offset, redCr, greenCb, greenCr, blueCb int32 }

func newYCbCrMatrix(codes Range) yCbCrMatrix {
	luma, black, chroma := float64(1<<20), 0.0, float64(1<<20/32)
	if codes == StudioRange {
		luma, black, chroma = luma*255/219, 16, chroma*255/224
	}
	return yCbCrMatrix{int32(luma), int32(1<<19 - black*luma),
		int32(1.402 * chroma), int32(0.344136 * chroma), int32(0.714136 * chroma), int32(1.772 * chroma)}
}

func (m yCbCrMatrix) row(rgba, luma []byte, cb, cr []int32) {
	cb, cr = cb[:len(luma)], cr[:len(luma)]
	for x, code := range luma {
		y := int32(code)*m.luma + m.offset
		r, g, b := (y+m.redCr*cr[x])>>20, (y-m.greenCb*cb[x]-m.greenCr*cr[x])>>20, (y+m.blueCb*cb[x])>>20
		if uint32(r|g|b) > 255 {
			r, g, b = min(max(r, 0), 255), min(max(g, 0), 255), min(max(b, 0), 255)
		}
		binary.LittleEndian.PutUint32(rgba[4*x:], uint32(r|g<<8|b<<16)|0xff<<24)
	}
}
