package effects

import (
	"image"
	"math"
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/reference"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// loadEmitters returns the effects of a scene that has only emitters.
func loadEmitters(t *testing.T, emitters ...*scene.Emitter) *Effects {
	t.Helper()
	ctx := gpu.NewContext(gputest.Device(t))
	t.Cleanup(ctx.Close)
	up, e := gpu.NewUploader(ctx.Device), new(Effects)
	materials, err := material.NewSet(ctx, up)
	t.Cleanup(materials.Close)
	*e = New(ctx, materials.Textures, nil)
	t.Cleanup(e.Close)
	if err = gpu.FirstError(err, e.Read(up, &scene.Scene{Emitters: emitters}), up.Finish()); err != nil {
		t.Fatal(err)
	}
	return e
}

// livingParticles reads back the particles of each emitter at a time, oldest first.
func livingParticles(t *testing.T, r *Effects, time float64) map[int][]billboardData {
	t.Helper()
	var all []billboardData
	gputest.Run(t, r.ctx.Device, func(cmd *vk.Commands) {
		r.Simulate(cmd, time)
		group := r.groups()[0]
		all = make([]billboardData, group.count)
		cmd.Read(vk.Bytes(all), group.billboards.All())
	})
	byEmitter := map[int][]billboardData{}
	for _, b := range all {
		if b.Size[0] != 0 {
			byEmitter[int(b.Look)] = append(byEmitter[int(b.Look)], b)
		}
	}
	return byEmitter
}

func particleVelocity(b billboardData) geom.Vec3 {
	return geom.Vec3{b.Velocity[0].Float32(), b.Velocity[1].Float32(), b.Velocity[2].Float32()}
}

func TestParticlesFollowTheClosedForm(t *testing.T) {
	var emitters []*scene.Emitter
	for _, c := range []struct{ drag, turbulence float32 }{{0, 0}, {0.001, 0}, {0.2, 0}, {3, 0}, {0, 1e-9}, {3, 1e-9}} {
		emitters = append(emitters, &scene.Emitter{
			Look: scene.Look{Alpha: scene.AlphaBlend}, Position: geom.Vec3{1, 2, 3}, Direction: geom.Vec3{3, 4, 0}, Speed: [2]float32{5, 5},
			Gravity: geom.Vec3{0, -9.8, 1}, Drag: c.drag, Turbulence: c.turbulence, Rate: 8, Lifetime: [2]float32{2, 2},
			Sizes: []float32{1, 3, 2}, Colors: []geom.Vec4{{8, 0, 0, 1}, {0, 0, 4, 0}},
		})
	}
	r := loadEmitters(t, emitters...)
	for _, time := range []float64{0.55, 3600.05, 1e9 + 0.05} {
		living := livingParticles(t, r, time)
		for i, e := range emitters {
			if want := min(16, int(time*8)+1); len(living[i]) != want {
				t.Fatalf("emitter %d has %d particles at %g s, want %d", i, len(living[i]), time, want)
			}
			for k, got := range living[i] {
				age := math.Mod(time, 0.125) + float64(len(living[i])-1-k)/8
				want := reference.Flight(reference.VectorOf(e.Position), reference.Vector{3, 4, 0}, reference.VectorOf(e.Gravity), float64(e.Drag), age)
				if miss := want.Plus(-1, reference.VectorOf(got.Position)); !(math.Sqrt(miss.Dot(miss)) < 1e-3) {
					t.Errorf("emitter %d at %g s, age %g: at %v, want %v", i, time, age, got.Position, want)
				}
				if size := min(1+2*age, 4-age); math.Abs(float64(got.Size[0])-size) > 1e-4 || math.Abs(float64(got.Tint[2].Float32())-2*age) > 4e-3 {
					t.Errorf("age %g: size %v and blue %v, want %g and %g", age, got.Size, got.Tint[2], size, 2*age)
				}
			}
		}
	}
}

func TestEmitterShapesAreFilledEvenly(t *testing.T) {
	const count, spread = 4000, 0.5
	// Each measure is 1 on the boundary, and uniform from 0 to 1 if the particles are spread evenly.
	cases := []struct {
		shape   scene.EmitterShape
		measure func(position, velocity geom.Vec3) float32
	}{
		{scene.EmitPoint, func(p, v geom.Vec3) float32 { return (1-v[2]/v.Length())/float32(1-math.Cos(spread)) + 1e6*p.Length() }},
		{scene.EmitPoint, func(_, v geom.Vec3) float32 { return (v.Length() - 1) / 2 }},
		{scene.EmitSphere, func(p, _ geom.Vec3) float32 { return p.Length() * p.Dot(p) / 8 }},
		{scene.EmitCone, func(p, v geom.Vec3) float32 {
			return p.Dot(p)/4 + 1e3*p[2]*p[2] + 1e3*max(0, -p.Dot(v)) // it lies in the base and leans outwards
		}},
		{scene.EmitBox, func(p, _ geom.Vec3) float32 {
			return float32(math.Pow(float64(max(p[0], -p[0], p[1]/2, -p[1]/2, p[2]/3, -p[2]/3)), 3))
		}},
	}
	var emitters []*scene.Emitter
	for i, c := range cases {
		emitters = append(emitters, &scene.Emitter{
			Look: scene.Look{Alpha: scene.AlphaBlend}, Shape: c.shape, Radius: 2, Extent: geom.Vec3{2, 4, 6}, Direction: geom.Vec3{0, 0, 1}, Spread: spread,
			Speed: [2]float32{1, 3}, Lifetime: [2]float32{1, 3}, Bursts: []scene.Burst{{Count: count}}, Seed: uint32(i),
		})
	}
	r := loadEmitters(t, emitters...)
	born := livingParticles(t, r, 0)
	for i, c := range cases {
		var measures []float32
		for _, b := range born[i] {
			measures = append(measures, c.measure(b.Position, particleVelocity(b)))
		}
		if slices.Sort(measures); len(measures) != count {
			t.Fatalf("case %d: %d particles, want %d", i, len(measures), count)
		}
		for rank, measure := range measures {
			if !(math.Abs(float64(measure)-float64(rank)/count) < 0.035) { // Kolmogorov-Smirnov at 1 in 10,000
				t.Fatalf("case %d, %v: rank %d of %d measures %g", i, c.shape, rank, count, measure)
			}
		}
	}
	later := livingParticles(t, r, 2)
	for i, e := range r.blended[0].emitters {
		if len(later[i]) < 0.46*count || len(later[i]) > 0.54*count {
			t.Errorf("case %d: %d of %d outlive the middle of their range of lifetimes", i, len(later[i]), count)
		}
		for _, b := range later[i] {
			if bounds := e.bounds(); bounds.Union(geom.BoxAround(b.Position)) != bounds {
				t.Fatalf("case %d: %v is outside the bounds %v", i, b.Position, bounds)
			}
		}
	}
}

func TestTurbulentParticlesKeepToOnePath(t *testing.T) {
	e := &scene.Emitter{Turbulence: 3, Lifetime: [2]float32{2, 2}, Bursts: []scene.Burst{{Time: 24, Count: 1}}}
	r := loadEmitters(t, e)
	const step = 0.05 // these moments cross the end of the turbulence's period
	last := livingParticles(t, r, 24)[0][0]
	for time := 24 + step; time < 25.9; time += step {
		next := livingParticles(t, r, time)[0][0]
		expected := last.Position.Add(particleVelocity(last).Add(particleVelocity(next)).Scale(step / 2))
		if miss := next.Position.Sub(expected).Length(); !(miss < 2e-3) {
			t.Errorf("at %g s the particle is %g from where its velocity leads", time, miss)
		}
		last = next
	}
	if last.Position.Length() < 0.3 {
		t.Errorf("the turbulence has only moved it to %v", last.Position)
	}
}

func TestAMillionParticlesAreCompactAndDrawnAtOnce(t *testing.T) {
	const count = 1_000_000
	r := loadEmitters(t, &scene.Emitter{Look: scene.Look{Alpha: scene.AlphaBlend}, Rate: count / 2, Lifetime: [2]float32{2, 2}})
	g := r.blended[0]
	if each := (g.billboards.Size() + g.lookBuffer.Size() + g.drawArgs.Size() + g.sorter.Bytes()) / count; each > 96 {
		t.Errorf("a particle takes %d bytes, want at most 96", each)
	}
	v, draw := view.View{Size: image.Pt(64, 64)}, make([]uint32, 2)
	v.Aim(view.Camera{Eye: geom.Vec3{0, 0, 4}, FOV: 1}, view.Surroundings{Bounds: r.Bounds()}, 0)
	gputest.Run(t, r.ctx.Device, func(cmd *vk.Commands) {
		r.Simulate(cmd, 10.0000005)
		g.sort(cmd, r.ctx, &v)
		cmd.Read(vk.Bytes(draw), g.drawArgs.All())
	})
	if want := []uint32{6 * quadsPerInstance, count/quadsPerInstance + 1}; !slices.Equal(draw, want) {
		t.Errorf("the draw has indices and instances %v, want %v", draw, want)
	}
}
