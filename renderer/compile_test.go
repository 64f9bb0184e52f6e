package renderer

import (
	"path/filepath"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
)

// Lavapipe can compile a shader again behind a pipeline's back. Each compilation leaves a file in its cache.
func TestAMovingCameraCompilesNothing(t *testing.T) {
	gputest.Slow(t)
	cache := t.TempDir()
	t.Setenv("MESA_SHADER_CACHE_DIR", cache)
	compiledAfter := func(eyes ...geom.Vec3) int {
		t.Run("", func(t *testing.T) { // the files are whole once the device is closed
			r := newRenderer(t, gputest.Device(t), sceneOf(t, 1, wall(noiseRelief(t, 0.2))), coverageOptions(16, TessellationCompute))
			for _, eye := range eyes {
				mustRender(t, r, Frame{Camera: &Camera{Eye: eye}})
			}
		})
		files, _ := filepath.Glob(filepath.Join(cache, "*", "??", "*"))
		return len(files)
	}
	before := compiledAfter(geom.Vec3{1, 0, 4}, geom.Vec3{2, 0, 3})
	if before == 0 {
		t.Skip("this driver keeps no compiled shaders")
	}
	if after := compiledAfter(geom.Vec3{3, 1, 2}, geom.Vec3{-1, 2, 5}); after != before {
		t.Errorf("two more views compiled %d shaders", after-before)
	}
}
