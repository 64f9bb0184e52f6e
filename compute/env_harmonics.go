package compute

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// harmonicsSize is the largest face that is projected. It places a sun to a fifth of a degree.
const harmonicsSize = 256

// Harmonics returns the sky's radiance as RGB coefficients of the nine real, orthonormal
// spherical harmonics of bands 0 to 2, in the order 1, y, z, x, xy, yz, 3z²−1, xz, x²−y².
// [Environment.Scale] is already applied. It waits for the GPU.
func (p *Prefilter) Harmonics(env *Environment) (harmonics [9]geom.Vec3, err error) {
	skybox := levelOfSize(env.Skybox, harmonicsSize)
	size := faceSize(env.Skybox, skybox.Level)
	sums, err := p.device.NewImage(vk.ImageDesc{
		Label: "harmonics by row", Shape: texture.Shape{Width: len(harmonics), Height: 6 * size}, Format: texture.RGBA32F, Usage: vk.Storage,
	})
	if err != nil {
		return harmonics, err
	}
	defer sums.Close()
	var rows *texture.Texture
	err = p.device.Run(func(cmd *vk.Commands) error {
		p.dispatch(cmd, "env_harmonics.comp", vk.Threads{size, 6}, vk.Args{"skybox": skybox, "sums": sums})
		rows = cmd.Download(sums)
		return nil
	})
	if err != nil {
		return harmonics, err
	}
	for i := range harmonics {
		var sum [3]float64
		for row := range rows.Height {
			value := rows.At(0, 0, i, row)
			for channel := range sum {
				sum[channel] += float64(value[channel])
			}
		}
		harmonics[i] = geom.Vec3{float32(sum[0]), float32(sum[1]), float32(sum[2])}.Scale(env.Scale)
	}
	return harmonics, nil
}
