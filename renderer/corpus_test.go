package renderer

import (
	"path/filepath"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/internal/test/testenv"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene/load"
)

func TestCorpusModelsDrawWithoutAValidationMessage(t *testing.T) {
	var paths []string
	// The generator's folders repeat one model with small changes, so two of each stand for the rest.
	for _, pattern := range []string{"gltf/*/*.gl*", "obj/*/*.obj", "gltf-generator/*/*_0[12].gltf"} {
		matches, err := filepath.Glob(testenv.Corpus(t, pattern))
		if err != nil || len(matches) == 0 {
			t.Fatalf("%s matches nothing: %v", pattern, err)
		}
		paths = append(paths, matches...)
	}
	ctx := gpu.NewContext(gputest.Device(t))
	t.Cleanup(ctx.Close)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			s, err := load.Input(path, load.Options{})
			if err != nil {
				t.Fatal(err)
			}
			s.Environment = uniformSky(t, 1)
			const side = 32
			options := Options{Width: side, Height: side, Linear: true, Background: &geom.Vec4{}}
			picture, covered := mustRender(t, sharingPipelines(t, ctx, s, options), Frame{}), 0
			for i := range side * side {
				pixel := picture.At(0, 0, i%side, i/side)
				if !(pixel.Vec3().Length() < 100) {
					t.Fatalf("pixel %d is %v", i, pixel)
				}
				if pixel[3] > 0 {
					covered++
				}
			}
			if covered < 10 || covered > side*side*9/10 {
				t.Errorf("the model covers %d of %d pixels", covered, side*side)
			}
		})
	}
}
