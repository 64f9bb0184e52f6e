package renderer

import (
	"fmt"
	"testing"

	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/scenefile"
)

// BenchmarkFog draws a cloud with its light kept, and with its light worked out again as in a sequence.
func BenchmarkFog(b *testing.B) {
	for _, voxels := range []int{128, 256} {
		s, err := scenefile.Decode(fmt.Appendf(nil, "version = 1\n[[volumes]]\npattern = 'cloud'\nvoxels = %d", voxels), "cloud.toml", scene.LoadOptions{})
		if err != nil {
			b.Fatal(err)
		}
		r := newRenderer(b, gputest.Device(b), s, Options{Width: 640, Height: 360})
		mustRender(b, r, Frame{})
		for _, change := range []float32{0, 0.01} {
			b.Run(fmt.Sprintf("voxels=%d/relit=%v", voxels, change > 0), func(b *testing.B) {
				for b.Loop() {
					s.Volumes[0].Density += change
					mustRender(b, r, Frame{})
				}
				b.ReportMetric(float64(r.fog.Memory())/(1<<20), "MiB")
			})
		}
	}
}
