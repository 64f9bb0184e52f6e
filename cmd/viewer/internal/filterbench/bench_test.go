package filterbench

import (
	"math"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/timing"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/load"
	"github.com/multum/multum/texture"
)

func TestAnisotropicFiltersBeatTrilinearOnTheFloor(t *testing.T) {
	s, err := load.Input("demo:filters", load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	black, err := texture.New(texture.Shape{Width: 2, Height: 1}, texture.RGBA32F, 1)
	if err != nil {
		t.Fatal(err)
	}
	s.Environment.Image = &scene.Image{Texture: black}
	device := gputest.Device(t)
	options := renderer.Options{Width: 160, Height: 90, Background: &geom.Vec4{0.5, 0.5, 0.5, 1}}
	r, err := renderer.New(device, s, options)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	modes := []scene.Filter{scene.FilterNearest, scene.FilterAniso2, scene.FilterAniso4, scene.FilterAniso16, scene.FilterRipmap, scene.FilterFeline, scene.FilterEWA}
	report, err := Run(t.Context(), device, s, r, Config{Options: options, Modes: modes, Runs: 1})
	if err != nil {
		t.Fatal(err)
	}
	beats := func(better, worse scene.Filter, by float64) {
		if gain := report.Find(better).PSNR - report.Find(worse).PSNR; !(gain > by) {
			t.Errorf("%v beats %v by %.2f dB, want over %g", better, worse, gain, by)
		}
	}
	beats(scene.FilterFeline, scene.FilterTrilinear, 2)
	beats(scene.FilterEWA, scene.FilterTrilinear, 2)
	beats(scene.FilterRipmap, scene.FilterTrilinear, 0)
	ignoresLevel := strings.Contains(report.Table(), "ignores the anisotropy level")
	if lavapipe22 := strings.Contains(device.Info().Driver, "llvmpipe Mesa 22."); lavapipe22 != ignoresLevel {
		t.Errorf("on %s the notes are %q", device.Info().Driver, report.Notes)
	}
	if strings.Contains(device.Info().Name, "SwiftShader") {
		beats(scene.FilterAniso16, scene.FilterTrilinear, 2)
		beats(scene.FilterAniso4, scene.FilterTrilinear, 0)
		beats(scene.FilterAniso16, scene.FilterAniso4, 0)
	}
	nearest, trilinear, ripmap := report.Find(scene.FilterNearest), report.Find(scene.FilterTrilinear), report.Find(scene.FilterRipmap)
	if nearest.Shimmer < 2*trilinear.Shimmer || ripmap.TextureBytes < 3*trilinear.TextureBytes || trilinear.Ratio != 1 {
		t.Errorf("implausible report:\n%s", report.Table())
	}
}

func uniform(value float32) *picture {
	p := newPicture(4, 4)
	for i := range p.rgb {
		p.rgb[i] = value
	}
	return p
}

func TestMetrics(t *testing.T) {
	for name, c := range map[string][2]float64{
		"psnr":                   {psnr(uniform(0.6), uniform(0.5)), 20},
		"shimmer of still error": {shimmer(uniform(0.6), uniform(0.5), uniform(0.3), uniform(0.2)), 0},
		"shimmer":                {shimmer(uniform(0.6), uniform(0.5), uniform(0.1), uniform(0.2)), 51},
	} {
		if math.Abs(c[0]-c[1]) > 1e-4 {
			t.Errorf("%s = %v, want %v", name, c[0], c[1])
		}
	}
}

func TestNamesInThePageStayText(t *testing.T) {
	const hostile = `</title><script>alert("x")</script>`
	report := &Report{Setup: timing.Setup{Device: hostile, Input: hostile}, Reference: Reference{still: uniform(0)},
		Results: []Result{{Name: "trilinear", mode: scene.FilterTrilinear, GPU: 1, Ratio: 1, PSNR: 30, picture: uniform(1)}}}
	var page strings.Builder
	if err := report.WriteHTML(&page); err != nil {
		t.Fatal(err)
	}
	if text := page.String(); strings.Contains(text, "<script") || strings.Count(text, "&lt;script&gt;") != 3 || !strings.Contains(text, "<circle") {
		t.Errorf("the page is:\n%s", text)
	}
}
