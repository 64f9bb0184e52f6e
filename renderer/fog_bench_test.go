package renderer

import (
	"fmt"
	"testing"

	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/scenefile"
)

// BenchmarkFog draws a cloud with its light kept, and with its light worked out again, as it is when the fog changes.
func BenchmarkFog(b *testing.B) {
	for _, voxels := range []int{128, 256} {
		for name, change := range map[string]float32{"kept": 0, "relit": 0.01} {
			b.Run(fmt.Sprintf("%d-%s", voxels, name), func(b *testing.B) {
				s, err := scenefile.Decode(fmt.Appendf(nil, "version = 1\n[[volumes]]\npattern = 'cloud'\nvoxels = %d", voxels), "cloud.toml", scene.LoadOptions{})
				if err != nil {
					b.Fatal(err)
				}
				r := newRenderer(b, gputest.Device(b), s, Options{Width: 640, Height: 360})
				mustRender(b, r, Frame{})
				for b.Loop() {
					s.Volumes[0].Density += change
					mustRender(b, r, Frame{})
				}
				b.ReportMetric(float64(r.fog.Memory())/(1<<20), "MiB")
			})
		}
	}
}
