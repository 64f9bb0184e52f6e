package compute_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/internal/gputest"
	"github.com/multum/multum/internal/reference"
	"github.com/multum/multum/internal/testenv"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
	"github.com/multum/multum/vk"
)

// skyBaker prefilters skies for one test.
type skyBaker struct {
	device    *vk.Device
	prefilter *compute.Prefilter
}

func newSkyBaker(t *testing.T) skyBaker {
	t.Helper()
	device := gputest.Device(t)
	prefilter := compute.NewPrefilter(device)
	t.Cleanup(prefilter.Close)
	return skyBaker{device, prefilter}
}

func (b skyBaker) bake(t *testing.T, sky *texture.Texture, opts compute.PrefilterOptions) *compute.Environment {
	t.Helper()
	env, err := b.prefilter.Bake(sky, opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(env.Close)
	return env
}

// levels reads back every level of one of an environment's cubes.
func (b skyBaker) levels(t *testing.T, env *compute.Environment, cube *vk.Image) (levels []reference.Sky) {
	t.Helper()
	texels := gputest.Download(t, b.device, cube)
	for level := range texels.Levels {
		levels = append(levels, reference.NewSky(texels, level, float64(env.Scale)))
	}
	return levels
}

func sumOfChannels(v [3]float64) float64 { return v[0] + v[1] + v[2] }

// skyError estimates the sum of absolute differences over the sum of true values. Half of
// the samples are spread evenly and half by brightness, so the few texels round a sun count in full.
func skyError(got reference.Sky, samples int, truth func(reference.Direction) [3]float64) float64 {
	var total, differences, values float64
	for _, texel := range got {
		total += sumOfChannels(texel.Radiance)
	}
	due := rand.New(rand.NewPCG(1, 2)).Float64()
	for _, i := range rand.New(rand.NewPCG(3, 4)).Perm(len(got)) {
		chance := min(1, float64(samples)*(0.5/float64(len(got))+0.5*sumOfChannels(got[i].Radiance)/total))
		if due += chance; due < 1 {
			continue
		}
		due--
		for channel, want := range truth(got[i].Direction) {
			differences += math.Abs(got[i].Radiance[channel]-want) / chance
			values += want / chance
		}
	}
	return differences / values
}

// checkConvolutions compares every rough level and the irradiance with sums over all of the source.
func (b skyBaker) checkConvolutions(t *testing.T, source *texture.Texture, opts compute.PrefilterOptions, samples int, tolerance float64) {
	t.Helper()
	env, sky := b.bake(t, source, opts), reference.NewSky(source, 0, 1)
	specular := b.levels(t, env, env.Specular)
	var errors []float64
	for level := 1; level < len(specular); level++ {
		roughness := float64(level) / float64(len(specular)-1)
		errors = append(errors, 100*skyError(specular[level], samples, func(d reference.Direction) [3]float64 { return sky.Specular(d, roughness) }))
	}
	errors = append(errors, 100*skyError(b.levels(t, env, env.Irradiance)[0], samples, sky.Irradiance))
	t.Logf("error in percent, rough levels then irradiance: %.2f", errors)
	for _, percent := range errors {
		if !(percent <= 100*tolerance) {
			t.Errorf("an error of %.2f%% is over %g%%", percent, 100*tolerance)
		}
	}
}

func TestPrefilterMatchesTheIntegralOnRealSkies(t *testing.T) {
	folder := testenv.Corpus(t, "environments")
	baker := newSkyBaker(t)
	for _, name := range []string{"studio.hdr", "sky.hdr", "sunrise.hdr"} {
		t.Run(name, func(t *testing.T) {
			source, err := texfile.Load(folder + "/" + name)
			if err != nil {
				t.Fatal(err)
			}
			baker.checkConvolutions(t, source, compute.PrefilterOptions{}, 100, 0.01)
		})
	}
}
