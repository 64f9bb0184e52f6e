package kernelcheck

import (
	"math"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/reference"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

const codes = "codes" // of 8 bits, in the worst texel

func mipCases() []Case {
	color := func(width, height int) texture.Texture { return flat(width, height, texture.RGBA8SRGB) }
	volume := texture.Texture{Shape: texture.Shape{Width: 9, Height: 8, Depth: 6}, Format: texture.R8}
	cube := texture.Texture{Shape: texture.Shape{Width: 16, Height: 16, Cube: true}, Format: texture.RGBA16F}
	wrap := [2]texture.Wrap{texture.WrapRepeat, texture.WrapMirror}
	return []Case{
		chainCase("mips/box-shared", color(256, 128), 1, compute.MipOptions{Tuning: compute.TuneForGPU}),
		chainCase("mips/box-registers", color(64, 48), 1, compute.MipOptions{Tuning: compute.TuneForCPU}),
		chainCase("mips/box-strips", color(75, 37), 1, compute.MipOptions{Tuning: compute.TuneForCPU}),
		chainCase("mips/box-odd-size", color(75, 37), 1, compute.MipOptions{Tuning: compute.TuneForStartup}),
		chainCase("mips/box-normals", flat(56, 24, texture.RGBA8), 1, compute.MipOptions{Kind: compute.KindNormal, Tuning: compute.TuneForStartup}),
		chainCase("mips/box-volume", volume, 1, compute.MipOptions{Kind: compute.KindData}),
		chainCase("mips/lanczos", color(64, 32), 1, compute.MipOptions{Filter: compute.MipLanczos, Wrap: wrap}),
		chainCase("mips/lanczos-strips", color(64, 32), 1, compute.MipOptions{Filter: compute.MipLanczos, Wrap: wrap, Tuning: compute.TuneForCPU}),
		chainCase("mips/mitchell-float-cube", cube, 0.2, compute.MipOptions{Filter: compute.MipMitchell}),
		{"mips/kaiser-resize", 1, codes, withMipper(resizeError)},
		{"mips/transparent-fill", 0, codes, withMipper(fillError)},
		{"mips/alpha-coverage", 1, "% of texels", withMipper(coverageError)},
		{"mips/roughness", 1, codes, roughnessError},
	}
}

func withMipper(measure func(*compute.Mipper) (float64, error)) func(*vk.Device) (float64, error) {
	return func(device *vk.Device) (float64, error) {
		mipper := compute.NewMipper(device)
		defer mipper.Close()
		return measure(mipper)
	}
}

func chainError(source, built *texture.Texture, options compute.MipOptions) float64 {
	off, _ := reference.Chain{Kind: options.Kind.String(), Filter: options.Filter.String(), Wrap: options.Wrap}.Error(source, built)
	return off
}

func chainCase(name string, like texture.Texture, limit float64, options compute.MipOptions) Case {
	return Case{name, limit, codes, withMipper(func(mipper *compute.Mipper) (float64, error) {
		source := reference.Noise(like)
		built, err := mipper.Build(source, options)
		if err != nil {
			return 0, err
		}
		return chainError(source, built, options), nil
	})}
}

func resizeError(mipper *compute.Mipper) (float64, error) {
	source, options := reference.Noise(flat(50, 31, texture.RGBA8)), compute.MipOptions{Kind: compute.KindData, Filter: compute.MipKaiser}
	built, err := mipper.Resize(source, texture.Shape{Width: 16, Height: 10}, options)
	if err != nil {
		return 0, err
	}
	built.Levels = built.Levels[:1] // the others are filtered from its rounded texels
	return chainError(source, built, options), nil
}

// fillError looks for any trace of the transparent green around a red sprite.
func fillError(mipper *compute.Mipper) (worst float64, err error) {
	built, err := mipper.Build(reference.Paint(flat(45, 30, texture.RGBA8SRGB), func(x, y, _ int) geom.Vec4 {
		if math.Hypot(float64(x-20), float64(y-13)) < 7 {
			return geom.Vec4{1, 0, 0, 1}
		}
		return geom.Vec4{0, 1, 0, 0}
	}), compute.MipOptions{Tuning: compute.TuneForStartup})
	if err != nil {
		return 0, err
	}
	for level := range built.Levels {
		for _, v := range reference.NewGrid(built, level).Texels {
			worst = max(worst, 255*max(1-v[0], v[1], v[2]))
		}
	}
	return worst, nil
}

func coverageError(mipper *compute.Mipper) (worst float64, err error) {
	const cutoff = 0.2
	built, err := mipper.Build(reference.Noise(flat(150, 131, texture.RGBA8SRGB)), compute.MipOptions{AlphaCutoff: cutoff, Tuning: compute.TuneForStartup})
	if err != nil {
		return 0, err
	}
	passing := func(level int) (percent float64) {
		texels := reference.NewGrid(built, level).Texels
		for _, v := range texels {
			if float32(v[3]) >= cutoff {
				percent += 100 / float64(len(texels))
			}
		}
		return percent
	}
	for level := 1; level <= 3; level++ { // later ones have too few texels to match a share
		worst = max(worst, math.Abs(passing(level)-passing(0)))
	}
	return worst, nil
}

func roughnessError(device *vk.Device) (worst float64, err error) {
	const roughness = 0.2
	like := flat(32, 32, texture.RGBA8)
	bumps := reference.Paint(like, func(x, y, _ int) geom.Vec4 {
		n := reference.Unit([4]float64{math.Sin(float64(x)) * float64(y) / 32, 0.3 * math.Cos(float64(y)/3), 1})
		return geom.Vec4{float32(n[0]+1) / 2, float32(n[1]+1) / 2, float32(n[2]+1) / 2, 1}
	})
	mipper, options := compute.NewMipper(device), compute.MipOptions{Kind: compute.KindData, Tuning: compute.TuneForStartup}
	defer mipper.Close()
	err = device.Run(func(cmd *vk.Commands) (err error) {
		options.Normals, err = mipper.Upload(cmd, "bumps", bumps, compute.MipOptions{Kind: compute.KindNormal, Tuning: compute.TuneForStartup})
		return err
	})
	defer options.Normals.Close()
	if err != nil {
		return 0, err
	}
	built, err := mipper.Build(reference.Paint(like, func(int, int, int) geom.Vec4 { return geom.Vec4{roughness, 0, 0, 1} }), options)
	if err != nil {
		return 0, err
	}
	means := reference.Chain{Kind: "normal"}.Values(bumps, 0)
	for level := 1; level < len(built.Levels); level++ {
		means = means.Halve("box", options.Wrap)
		for i, got := range reference.NewGrid(built, level).Texels {
			worst = max(worst, 255*math.Abs(got[0]-reference.Roughened(roughness, means.Texels[i])))
		}
	}
	return worst, nil
}

func normalCases() []Case { return []Case{{"normals/from-height", 1, codes, normalsError}} }

func normalsError(device *vk.Device) (worst float64, err error) {
	mapper := compute.NewNormalMapper(device)
	defer mapper.Close()
	heights, wrap := reference.Noise(flat(40, 9, texture.R8)), [2]texture.Wrap{texture.WrapRepeat, texture.WrapClamp}
	built, err := mapper.Build(heights, compute.NormalMapOptions{Strength: 2, Wrap: wrap})
	if err != nil {
		return 0, err
	}
	want := reference.NewGrid(heights, 0).Normals(2*40/20, wrap) // strength is in twentieths of the width
	for i, got := range reference.NewGrid(built, 0).Texels {
		for axis, n := range want.Texels[i][:3] {
			worst = max(worst, 255*math.Abs(got[axis]-(n+1)/2))
		}
	}
	return worst, nil
}
