package compute

import (
	"github.com/multum/multum/geom"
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
	rows := make([][9]geom.Vec4, 6*size)
	buffer, err := p.device.NewBuffer(vk.BufferDesc{Label: "harmonics by row", Size: len(vk.Bytes(rows))})
	if err != nil {
		return harmonics, err
	}
	defer buffer.Close()
	err = p.device.Run(func(cmd *vk.Commands) error {
		p.dispatch(cmd, "env_harmonics.comp", vk.Threads{size, 6}, vk.Args{"skybox": skybox, "rows": buffer})
		cmd.Read(vk.Bytes(rows), buffer.All())
		return nil
	})
	for i := range harmonics {
		for channel := range 3 {
			var sum float64
			for row := range rows {
				sum += float64(rows[row][i][channel])
			}
			harmonics[i][channel] = float32(sum) * env.Scale
		}
	}
	return harmonics, err
}
