package renderer

import (
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// The sky is white above the horizon and black below. A mirror hides the right half of the picture.
func TestBlurSoftensTheBackdropAlone(t *testing.T) {
	const side = 64
	mirror := wall(materialWith(func(m *scene.Material) { m.BaseColor, m.Metallic, m.Roughness = gray(1), 1, 0 }))
	mirror.Translation = geom.Vec3{1, 0, -1}
	s := sceneOf(t, 0, mirror)
	s.Environment.Image = paint(t, texture.RGBA32F, 256, 128, func(_, y int) geom.Vec4 { return gray(float32(1 - y/64)) })
	frame := Frame{Camera: &Camera{Target: geom.Vec3{0, 0, -1}, FOV: 0.5}}
	options := exact(side)
	options.Samples = 1
	r := newRenderer(t, gputest.Device(t), s, options)
	for _, options.Method = range []Method{Raster, Trace, Path} {
		mustConfigure(t, r, options)
		s.Environment.Blur = 0
		sharp, steepest := mustRender(t, r, frame), 1.0
		for _, s.Environment.Blur = range []float32{0.15, 0.2, 0.3, 0.6, 1} {
			picture := mustRender(t, r, frame)
			at := func(y int) float64 { return float64(picture.At(0, 0, side/4, y)[0]) }
			var slope, bend float64
			for y := 1; y < side-1; y++ {
				slope, bend = max(slope, (at(y-1)-at(y+1))/2), max(bend, math.Abs(at(y-1)-2*at(y)+at(y+1)))
				wantPixel(t, picture, side*3/4, y, sharp.At(0, 0, side*3/4, y), 0.002)
			}
			if mean := (at(side/2-1) + at(side/2)) / 2; math.Abs(mean-0.5) > 0.05 || slope >= steepest {
				t.Errorf("%v, blur %v: the horizon is %v with a slope of %v, want 0.5 and less than %v", options.Method, s.Environment.Blur, mean, slope, steepest)
			}
			// A bilinear ramp would bend by its whole slope where it ends. The tracers jitter their rays.
			if options.Method == Raster && bend > slope/3 {
				t.Errorf("blur %v: the slope of %v changes by %v in one pixel", s.Environment.Blur, slope, bend)
			}
			steepest = slope
		}
	}
}
