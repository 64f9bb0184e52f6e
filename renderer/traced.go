package renderer

import (
	"cmp"
	"slices"

	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/trace"
	"github.com/multum/multum/vk"
)

func (r *Renderer) configureTracer() {
	o := &r.options
	if o.Method == Raster {
		r.tracer.Close()
		return
	}
	samples, bounces := 16, 10
	if o.Method == Path {
		samples, bounces = 64, 16
	} else if o.AA == NoAA {
		samples = 1
	}
	r.tracer.Configure(trace.Settings{
		Samples: cmp.Or(o.Samples, samples), Bounces: cmp.Or(o.Bounces, bounces), Outputs: len(r.outputs), Linear: o.Linear,
		Paths: o.tracesPaths(), Denoise: o.Denoise,
	})
	r.warnOfUntraced()
}

// tracesPaths is false for a view of a property, which has no light to bounce.
func (o *Options) tracesPaths() bool { return o.Method == Path && o.View == ViewShaded }

func (r *Renderer) warnOfUntraced() {
	warn := func(present bool, what string) {
		if present {
			r.ctx.Warnf("the ray tracer does not draw %s", what)
		}
	}
	warn(!r.options.tracesPaths() && len(r.scene.Emitters) > 0, "particles")
	warn(!r.options.tracesPaths() && len(r.scene.Billboards) > 0, "billboards")
	for _, p := range r.model.Parts {
		warn(p.Triangles() == 0, "lines and points")
	}
}

// recordTraced adds samples to the main view. Cameras' textures are rasterised even so.
func (r *Renderer) recordTraced(cmd *vk.Commands, time float64) {
	traced := trace.Scene{
		Placements: func() []mesh.Placement { return slices.Concat(r.model.Placements, r.effects.AllPlacements()) },
		Lights:     &r.lights, Voxels: r.voxels.Placed, Sky: &r.environment, Fog: &r.fog.Fog, Pose: r.model.Version,
		Timed: len(r.cameraViews) > 0 && r.Moves(), // only a camera's texture can show what moves outside the model
	}
	if !r.options.tracesPaths() || len(r.cameraViews) > 0 {
		r.lightFog(cmd, nil, time)
	}
	if len(r.cameraViews) > 0 && !r.tracer.Continues(&r.main, traced) {
		r.recordCasters(cmd, time)
		r.recordCameraViews(cmd, time)
	}
	r.tracer.Record(cmd, &r.main, traced)
	if r.options.tracesPaths() && len(r.scene.Emitters)+len(r.scene.Billboards) > 0 {
		r.recordBillboardsOver(cmd, traced.Placements(), time)
	}
}

// recordBillboardsOver rasterises particles and billboards into a traced picture, behind the meshes that hide them.
func (r *Renderer) recordBillboardsOver(cmd *vk.Commands, meshes []mesh.Placement, time float64) {
	v := &r.main
	r.tessellator.Record(cmd, v, false, meshes)
	r.effects.Simulate(cmd, time)
	v.DrawList.Fill(cmd, v.Block.WorldToClip, meshes)
	r.rasteriser.Depth(cmd, v)
	r.voxels.RecordDepth(cmd, v)
	r.effects.RecordCutOuts(cmd, v)
	r.effects.RecordBlended(cmd, v)
}
