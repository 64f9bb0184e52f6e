package renderer

import (
	"bytes"
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
)

// overNothing are exact options with a transparent black background.
func overNothing(side int) Options {
	options := exact(side)
	options.Background = &geom.Vec4{}
	return options
}

// overBlack are exact options whose pixels hold premultiplied colour.
func overBlack(side int) Options {
	options := exact(side)
	options.Background = &geom.Vec4{3: 1}
	return options
}

func emitterScene(t testing.TB, emitters ...*scene.Emitter) *scene.Scene {
	s := sceneOf(t, 0)
	s.Emitters = emitters
	return s
}

func swarmOf(count int) *scene.Emitter {
	return &scene.Emitter{
		Look: scene.Look{Alpha: scene.AlphaBlend, Softness: 0.1}, Shape: scene.EmitSphere, Radius: 0.5, Spread: math.Pi,
		Rate: float32(count / 2), Lifetime: [2]float32{2, 2}, Speed: [2]float32{0.05, 0.2}, Gravity: geom.Vec3{0, -0.05, 0}, Drag: 0.3, Turbulence: 0.1,
		Sizes: []float32{0.008}, Colors: []geom.Vec4{{1, 0.5, 0, 0.5}, {0, 0.5, 1, 0.5}},
	}
}

func TestSameTimeGivesSameParticles(t *testing.T) {
	device, swarm := gputest.Device(t), swarmOf(3000)
	swarm.Sizes = []float32{0.1}
	r := newRenderer(t, device, emitterScene(t, swarm), overBlack(32))
	at := func(r *Renderer, time float64) []byte {
		return mustRender(t, r, Frame{Time: time, Camera: faceOn().Camera}).Levels[0]
	}
	first := at(r, 7.3)
	for _, time := range []float64{3600, -1, 7.2} {
		if bytes.Equal(at(r, time), first) {
			t.Errorf("%g s looks like 7.3 s", time)
		}
	}
	if !bytes.Equal(at(r, 7.3), first) || !r.Moves() {
		t.Error("the picture depends on the frames before it, or claims not to move")
	}
	wantPixel(t, mustRender(t, r, Frame{Time: -1, Camera: faceOn().Camera}), 16, 16, gray(0), 0)

	reseeded := *swarm
	reseeded.Seed = 1
	if bytes.Equal(at(newRenderer(t, device, emitterScene(t, &reseeded), overBlack(32)), 7.3), first) {
		t.Error("the seed changes nothing")
	}
}

func TestAMillionParticles(t *testing.T) {
	gputest.Slow(t)
	const count = 1_000_000
	device, swarm := gputest.Device(t), swarmOf(count)
	swarm.Turbulence = 0
	r := newRenderer(t, device, emitterScene(t, swarm), overNothing(64))
	picture := mustRender(t, r, Frame{Time: 10.0000005, Camera: faceOn().Camera})
	if middle, corner := picture.At(0, 0, 32, 32), picture.At(0, 0, 0, 0); middle[3] < 0.95 || corner[3] != 0 {
		t.Errorf("the middle is %v and the corner %v, want a dense ball", middle, corner)
	}
}
