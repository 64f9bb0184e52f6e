package renderer

import (
	"cmp"
	"fmt"
	"image"
	"math/bits"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// The limits of Options.Samples and Options.Bounces.
const (
	MaxSamples = 1 << 16
	MaxBounces = 63
)

const (
	defaultSamples = 16
	defaultBounces = 10
)

// tracer draws the scene by tracing rays in compute shaders, a bounded share of the samples in each frame.
type tracer struct {
	geometry traceGeometry
	masks    traceMasks
	queues   traceQueues
	means    []*vk.Image // of the samples so far, for each output
	passes   []tracePass // for each output
	samples  int

	subject     traceSubject
	recorded    *vk.Commands // the last to have added to the picture; nil if it must start again
	done, total int          // camera rays
	cubesReady  bool
}

// traceSubject is all that, beside the options, tells one picture from another.
type traceSubject struct {
	frame string  // the bytes of its block, which equal themselves even if one is NaN
	pose  float64 // the time at which the model last moved
}

func (t *tracer) configure(r *Renderer) error {
	o := &r.options
	t.recorded, t.done, t.total = nil, 0, 0
	if o.Samples < 0 || o.Samples > MaxSamples {
		return fmt.Errorf("%d samples must be from 1 to %d", o.Samples, MaxSamples)
	}
	if o.Bounces < 0 || o.Bounces > MaxBounces {
		return fmt.Errorf("%d bounces must be from 1 to %d", o.Bounces, MaxBounces)
	}
	if o.Method != Trace {
		t.close()
		return nil
	}
	if t.samples = cmp.Or(o.Samples, defaultSamples); o.Samples == 0 && o.AA == NoAA {
		t.samples = 1
	}
	warnOfUntraced(r)
	mean := vk.ImageDesc{Label: "mean of samples", Shape: texture.Shape{Width: o.Width, Height: o.Height}, Format: texture.RGBA32F, Usage: vk.Storage}
	return remakeAll(r.device, &t.means, len(r.outputs), mean)
}

func warnOfUntraced(r *Renderer) {
	warn := func(present bool, what string) {
		if present {
			r.warnf("the ray tracer does not draw %s", what)
		}
	}
	warn(len(r.scene.Emitters) > 0, "particles")
	warn(len(r.scene.Billboards) > 0, "billboards")
	for _, p := range r.model.parts {
		warn(p.triangles() == 0, "lines and points")
	}
}

// Refining reports whether recording the same frame again would improve the picture.
func (r *Renderer) Refining() bool { return r.ready && r.tracer.done < r.tracer.total }

// record fills v.colors with exposed, premultiplied radiance.
func (t *tracer) record(cmd *vk.Commands, r *Renderer, v *view) {
	frame := v.block
	if len(r.cameraViews) == 0 || !r.Moves() {
		frame.Time = 0 // only a camera's texture can show what moves outside the model
	}
	subject := traceSubject{string(vk.Bytes([]frameBlock{frame})), r.model.time}
	if t.recorded != nil && t.recorded.Err() != nil {
		t.close() // its uploads may never have run
		cmd.Fail(t.configure(r))
	}
	if t.recorded != nil && subject == t.subject {
		t.refine(cmd, v)
		return
	}
	cmd.Fail(t.start(cmd, r, v, subject))
	t.subject, t.recorded = subject, cmd
	switch {
	case cmd.Err() != nil:
	case v.size.X*v.size.Y > t.queues.raysPerFrame:
		cmd.Time("trace", func() { t.sketch(cmd, v) })
	default:
		t.refine(cmd, v)
	}
}

// start readies the scene for a new picture.
func (t *tracer) start(cmd *vk.Commands, r *Renderer, v *view, subject traceSubject) (err error) {
	if t.recorded == nil || subject.pose != t.subject.pose || t.geometry.followsCamera {
		if err = t.geometry.update(cmd, r, v); err != nil {
			return err
		}
		if err = t.masks.update(cmd, r, t.geometry.kinds); err != nil {
			return err
		}
	}
	if len(r.cameraViews) > 0 {
		r.tessellator.record(cmd, r, v)
		r.effects.simulate(cmd, r, float64(v.block.Time))
		r.recordCameraViews(cmd, float64(v.block.Time))
	}
	if !t.cubesReady {
		t.cubesReady = true
		cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: v.colors[0].All()}}}, func(pass *vk.Pass) {
			pass.SetScissor(image.Rect(0, 0, 1, 1))
			r.drawFullscreen(pass, pipeline.Graphics{Fragment: "trace_cubes.frag"}, r.environment.args)
		})
	}
	if err = t.queues.reserve(cmd, r, v, t.geometry.kinds); err != nil {
		return err
	}
	t.passes = make([]tracePass, len(t.means))
	for i := range t.passes {
		if t.passes[i], err = t.newPass(r, v, i); err != nil {
			return err
		}
	}
	t.done, t.total = 0, t.samples*v.size.X*v.size.Y
	return nil
}

// sketch fills the whole picture coarsely, so that a moving camera or scene never shows a stale part.
func (t *tracer) sketch(cmd *vk.Commands, v *view) {
	blocks := func(side int) int { return ((v.size.X + side - 1) / side) * ((v.size.Y + side - 1) / side) }
	side := 2
	for blocks(side) > t.queues.raysPerFrame {
		side++
	}
	centre := geom.Vec2{0.5, 0.5}
	t.recordPixels(cmd, traceBatch{Lattice: centre, Jitter: centre, Block: uint32(side), Footprint: float32(side)}, 0, blocks(side))
}

// refine adds the next samples to the picture, if any are left.
func (t *tracer) refine(cmd *vk.Commands, v *view) {
	pixels, end := v.size.X*v.size.Y, min(t.done+t.queues.raysPerFrame, t.total)
	t.recorded = cmd
	cmd.Time("trace", func() {
		for batches := 0; t.done < end && batches < maxBatchesPerFrame; batches++ {
			sample, first := t.done/pixels, t.done%pixels
			count := min(pixels-first, end-t.done)
			t.recordPixels(cmd, sampleBatch(sample, t.samples), first, count)
			t.done += count
		}
	})
}

func (t *tracer) recordPixels(cmd *vk.Commands, batch traceBatch, first, count int) {
	batch.SlotStride = uint32(t.queues.pixels)
	for end := first + count; first < end; first += t.queues.pixels {
		batch.FirstPixel, batch.PixelCount = uint32(first), uint32(min(t.queues.pixels, end-first))
		for i := range t.passes {
			t.passes[i].record(cmd, &t.queues, batch)
		}
	}
}

// sampleBatch places one of a pixel's samples on a rank-1 lattice, in an order in which the first
// 2ⁿ are a lattice too. Cools, Kuo and Nuyens, "Constructing Embedded Lattice Rules", 2006.
func sampleBatch(index, samples int) traceBatch {
	const generator = 182667
	x := bits.Reverse32(uint32(index))
	point := geom.Vec2{float32(x) / (1 << 32), float32(x*generator) / (1 << 32)}
	levels := bits.Len(uint(samples - 1))
	centring := 0.5 * exp2(-float32(levels))
	return traceBatch{
		Lattice: point, Jitter: point.Add(geom.Vec2{centring, centring}), Block: 1, SamplesBefore: uint32(index),
		// Each sample filters its own share of the pixel, and their mean does the rest.
		Footprint: max(exp2(-0.5*float32(levels)), 1.0/8),
	}
}

// tracedFilter replaces the anisotropic samplers, which may take their gradients from neighbouring threads
// as if those were neighbouring pixels. A pixel's many narrow cones do their work.
func tracedFilter(f scene.Filter) scene.Filter {
	if f == scene.FilterDefault || f >= scene.FilterAniso2 && f <= scene.FilterAniso16 {
		return scene.FilterTrilinear
	}
	return f
}

func (t *tracer) close() {
	t.geometry.close()
	t.masks.close()
	t.queues.close()
	closeAll(t.means)
	*t = tracer{}
}
