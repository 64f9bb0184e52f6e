package trace

import (
	"math"
	"math/bits"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/vk"
)

// A submission is to take a fraction of a second, far from where a driver's watchdog resets the GPU. Rays
// bound it, and so do these: each material takes a dispatch and a barrier at each bounce, however few rays meet it.
const (
	MaxBatchesPerFrame    = 16
	MaxDispatchesPerFrame = 4096
)

// step is a part of a batch after which a submission may end.
type step struct {
	dispatches int
	rays       int // from the camera, that are finished with it
	record     func(*vk.Commands)
}

// dispatchesPerBounce returns the most that one bounce takes.
func (p *tracePass) dispatchesPerBounce() int {
	return 5 + len(p.surfaces) + p.lights/LightsPerDispatch
}

// appendSteps plans one sample of some pixels, with no more than some bounces, and its addition to their means.
func (p *tracePass) appendSteps(steps []step, q *traceQueues, batch traceBatch, bounces uint32) []step {
	if batch.BinCount = uint32(q.bins); p.shows == view.Mip || p.shows == view.Wireframe {
		batch.Footprint = float32(batch.Block) // these show sizes in pixels
	}
	eachPixel := func(kernel *vk.Pipeline) step {
		return step{dispatches: 1, record: func(cmd *vk.Commands) {
			cmd.Dispatch(kernel, vk.Threads{int(batch.PixelCount)}, p.args, vk.Args{"batch": &batch})
		}}
	}
	bounce := func(number uint32) step {
		own := batch
		own.Bounce = number
		return step{dispatches: p.dispatchesPerBounce(), record: func(cmd *vk.Commands) { p.recordBounce(cmd, q, own) }}
	}
	steps = append(steps, eachPixel(p.camera))
	for number := range min(bounces, p.bounces) + 1 {
		steps = append(steps, bounce(number))
	}
	if p.bounces > 0 && !p.paths {
		steps = append(steps, bounce(p.bounces+1)) // the rays that are left see the sky
	}
	if p.guides != nil && batch.Block == 1 {
		steps = append(steps, eachPixel(p.guides))
	}
	return append(steps, eachPixel(p.gather))
}

func (p *tracePass) recordBounce(cmd *vk.Commands, q *traceQueues, batch traceBatch) {
	own := vk.Args{"batch": &batch}
	if p.metering && batch.Bounce == 0 { // the first kernel has made the hits
		batch.EndLight = uint32(p.lights)
		cmd.DispatchIndirect(p.light, q.groups(binHits), p.args, own)
		return
	}
	cmd.DispatchIndirect(p.intersect, q.buffers["live"].Range(0, 12), p.args, own)
	p.crossFog(cmd, q, own)
	cmd.Dispatch(p.plan, vk.Threads{1}, p.args, own)
	cmd.DispatchIndirect(p.sort, q.groups(binRays), p.args, own)
	if p.miss != nil {
		cmd.DispatchIndirect(p.miss, q.groups(binMisses), p.args, own)
	}
	p.scatterInFog(cmd, q, batch)
	if batch.Bounce > p.bounces { // every ray has missed
		return
	}
	for i, surface := range p.surfaces {
		batch.Bin = uint32(binMaterials + i)
		cmd.DispatchIndirect(surface.pipeline, q.groups(binMaterials+i), p.args, surface.material, surface.box, own)
	}
	for ; p.addLights != nil && int(batch.FirstLight)+LightsPerDispatch < p.lights; batch.FirstLight = batch.EndLight {
		batch.EndLight = batch.FirstLight + LightsPerDispatch
		cmd.DispatchIndirect(p.addLights, q.groups(binHits), p.args, own)
	}
	batch.EndLight = uint32(p.lights)
	cmd.DispatchIndirect(p.light, q.groups(binHits), p.args, own)
}

// plan returns the steps of one batch, for every output.
func (t *Tracer) plan(batch traceBatch, first, count int, bounces uint32) (steps []step) {
	batch.SlotStride, batch.FirstPixel, batch.PixelCount = uint32(t.queues.pixels), uint32(first), uint32(count)
	for i := range t.passes {
		steps = t.passes[i].appendSteps(steps, &t.queues, batch, bounces)
	}
	steps[len(steps)-1].rays = count
	return steps
}

// wholeBatches returns how many batches fit in one frame, which is none if one has too many dispatches.
func (t *Tracer) wholeBatches() int {
	dispatches := 0
	for _, s := range t.plan(traceBatch{Block: 1}, 0, 0, math.MaxUint32) {
		dispatches += s.dispatches
	}
	return min(MaxDispatchesPerFrame/dispatches, MaxBatchesPerFrame)
}

// sketch fills the whole picture coarsely with at most some rays, so that a moving camera or scene never shows a stale part.
func (t *Tracer) sketch(cmd *vk.Commands, v *view.View, rays int) {
	blocks := func(side int) int { return ((v.Size.X + side - 1) / side) * ((v.Size.Y + side - 1) / side) }
	side := 2
	for blocks(side) > rays {
		side++
	}
	centre := geom.Vec2{0.5, 0.5}
	batch := traceBatch{Lattice: centre, Jitter: centre, Block: uint32(side), Footprint: float32(side)}
	bounces := max(0, MaxDispatchesPerFrame/len(t.passes)/t.passes[0].dispatchesPerBounce()-2)
	for first := 0; first < blocks(side); first += t.queues.pixels {
		for _, s := range t.plan(batch, first, min(t.queues.pixels, blocks(side)-first), uint32(bounces)) {
			s.record(cmd)
		}
	}
}

// Refine adds the next samples to the picture, if any are left. It may stop within a batch, and go on there the next time.
func (t *Tracer) Refine(cmd *vk.Commands, v *view.View) {
	pixels, end := t.pixels(v), min(t.done+t.queues.raysPerFrame, t.total)
	t.recorded = cmd
	cmd.Time("trace", func() {
		for batches, dispatches := 0, 0; t.done < end && batches < MaxBatchesPerFrame; t.steps = t.steps[1:] {
			if len(t.steps) == 0 {
				sample, first := t.done/pixels, t.done%pixels
				t.steps = t.plan(sampleBatch(sample, t.settings.Samples), first, min(pixels-first, end-t.done, t.queues.pixels), math.MaxUint32)
			}
			next := t.steps[0]
			if dispatches > 0 && dispatches+next.dispatches > MaxDispatchesPerFrame {
				return
			}
			next.record(cmd)
			t.done, dispatches, batches = t.done+next.rays, dispatches+next.dispatches, batches+min(next.rays, 1)
		}
	})
}

// sampleBatch places one of a pixel's samples on a rank-1 lattice, in an order in which the first
// 2ⁿ are a lattice too. Cools, Kuo and Nuyens, "Constructing Embedded Lattice Rules", 2006.
func sampleBatch(index, samples int) traceBatch {
	const generator = 182667
	x := bits.Reverse32(uint32(index))
	point := geom.Vec2{float32(x) / (1 << 32), float32(x*generator) / (1 << 32)}
	levels := bits.Len(uint(samples - 1))
	centring := 0.5 * gpu.Exp2(-float32(levels))
	return traceBatch{
		Lattice: point, Jitter: point.Add(geom.Vec2{centring, centring}), Block: 1, SamplesBefore: uint32(index),
		// Each sample filters its own share of the pixel, and their mean does the rest.
		Footprint: max(gpu.Exp2(-0.5*float32(levels)), 1.0/8),
	}
}
