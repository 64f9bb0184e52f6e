package dag

import (
	"math"
	"math/bits"
	"sync"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// picture is an image that can be sampled quickly.
type picture struct {
	use
	exact  *texture.Texture // in place of texels
	finest level
	mips   func() []level // made when a voxel first covers several texels
	linear [256]float32   // of each code of red, green and blue
}

type level struct {
	width, height int
	texels        []byte // RGBA
}

func newPicture(t *texture.Texture, u use) (*picture, error) {
	p := &picture{use: u, finest: level{width: t.Width, height: t.Height}}
	if u.exact {
		p.exact = t
		return p, nil
	}
	plain, err := t.Plane(0, 0).Convert(texture.RGBA8.WithSRGB(u.color))
	if err != nil {
		return nil, err
	}
	for code := range p.linear {
		if p.linear[code] = float32(code) / 255; u.color {
			p.linear[code] = texture.DecodeSRGB(p.linear[code])
		}
	}
	p.finest.texels = plain.Levels[0]
	p.mips = sync.OnceValue(func() (mips []level) {
		for l := p.finest; ; l = p.halve(&l) {
			if mips = append(mips, l); l.width*l.height == 1 {
				return mips
			}
		}
	})
	return p, nil
}

func (p *picture) texel(l *level, x, y int) geom.Vec4 {
	if p.exact != nil {
		return p.exact.At(0, 0, x, y)
	}
	t := l.texels[4*(y*l.width+x):][:4]
	return geom.Vec4{p.linear[t[0]], p.linear[t[1]], p.linear[t[2]], float32(t[3]) * (1.0 / 255)}
}

// halve averages squares of four texels.
func (p *picture) halve(l *level) level {
	half, srgb := level{width: (l.width + 1) / 2, height: (l.height + 1) / 2}, srgbCodes()
	half.texels = make([]byte, 0, 4*half.width*half.height)
	for y := range half.height {
		for x := range half.width {
			var sum geom.Vec3
			var alpha, weights float32
			for i := range 4 {
				texel, weight := p.texel(l, min(2*x+i&1, l.width-1), min(2*y+i>>1, l.height-1)), float32(1)
				if p.covered {
					weight = texel[3] + 1e-4
				}
				sum, alpha, weights = sum.Add(texel.Vec3().Scale(weight)), alpha+texel[3], weights+weight
			}
			for _, v := range sum.Scale(1 / weights) {
				if p.color {
					half.texels = append(half.texels, srgb[quantize(v, srgbSteps)])
				} else {
					half.texels = append(half.texels, byte(quantize(v, 255)))
				}
			}
			half.texels = append(half.texels, byte(quantize(alpha/4, 255)))
		}
	}
	return half
}

// sample filters the level whose texels are nearest under a footprint, which is in texels of the finest.
func (p *picture) sample(sampler *scene.Sampler, u, v, footprint float32, blocky bool) (sum geom.Vec4) {
	l := &p.finest
	if footprint >= 2 && p.exact == nil {
		mips := p.mips()
		l, blocky = &mips[min(bits.Len(uint(min(footprint, 1<<20)))-1, len(mips)-1)], false
	}
	x, y := float64(u)*float64(l.width)-0.5, float64(v)*float64(l.height)-0.5
	if blocky {
		x, y = math.Floor(x+0.5), math.Floor(y+0.5)
	}
	left, top := math.Floor(x), math.Floor(y)
	columns := [2]int{wrapped(int(left), l.width, sampler.Wrap[0]), wrapped(int(left)+1, l.width, sampler.Wrap[0])}
	rows := [2]int{wrapped(int(top), l.height, sampler.Wrap[1]), wrapped(int(top)+1, l.height, sampler.Wrap[1])}
	across, down := [2]float32{float32(1 - x + left), float32(x - left)}, [2]float32{float32(1 - y + top), float32(y - top)}
	for i := range 4 {
		texel, weight := sampler.Border, across[i&1]*down[i>>1]
		if columns[i&1]|rows[i>>1] >= 0 {
			texel = p.texel(l, columns[i&1], rows[i>>1])
		}
		sum = geom.Vec4{sum[0] + weight*texel[0], sum[1] + weight*texel[1], sum[2] + weight*texel[2], sum[3] + weight*texel[3]}
	}
	return sum
}

// wrapped returns the texel that an index stands for, or -1 for the border.
func wrapped(i, size int, wrap texture.Wrap) int {
	switch {
	case i >= 0 && i < size:
		return i
	case wrap == texture.WrapRepeat:
		return (i%size + size) % size
	case wrap == texture.WrapMirror:
		i = wrapped(i, 2*size, texture.WrapRepeat)
		return min(i, 2*size-1-i)
	case wrap == texture.WrapClamp:
		return min(max(i, 0), size-1)
	}
	return -1
}
