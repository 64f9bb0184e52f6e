// Package trace draws a scene by tracing rays in compute shaders.
package trace

import (
	"image"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/light"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/tess"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/renderer/internal/volume"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Settings is what the options say of tracing.
type Settings struct {
	Samples, Bounces int
	Outputs          int  // the view's first pictures, which are traced
	Linear           bool // the picture is not tone mapped, so its samples are not bounded
	Paths            bool // light bounces, where Whitted's tracer only follows mirrors and glass
	Denoise          bool
}

// Scene is what rays meet.
type Scene struct {
	Placements func() []mesh.Placement // called only when the pose has changed
	Voxels     []volume.PlacedVoxels
	Lights     *light.Lights
	Sky        *light.Environment
	Fog        *volume.Fog // may be nil; Whitted's tracer needs it lit
	Pose       int         // rises whenever the placements change
	Timed      bool        // the time changes the picture in some other way
}

// traceSubject is all that, beside the settings, tells one picture from another.
type traceSubject struct {
	frame string // the bytes of its block, which equal themselves even if one is NaN
	pose  int
}

func subjectOf(v *view.View, s Scene) traceSubject {
	frame := v.Block
	if !s.Timed {
		frame.Time = 0
	}
	return traceSubject{string(vk.Bytes([]view.Frame{frame})), s.Pose}
}

// Tracer draws the scene by tracing rays in compute shaders, a bounded share of the samples in each frame.
type Tracer struct {
	ctx         *gpu.Context
	materials   *material.Set
	tessellator *tess.Tessellator
	settings    Settings

	geometry traceGeometry
	masks    traceMasks
	queues   traceQueues
	means    []*vk.Image // of the samples so far, for each output
	passes   []tracePass // for each output
	paths    *vk.Image   // the path tracer's picture, before it is denoised or drawn over
	scratch  gpu.Scratch
	meter    meter

	subject     traceSubject
	recorded    *vk.Commands // the last to have added to the picture; nil if it must start again
	done, total int          // camera rays
	steps       []step       // that are left of a batch
	cubesReady  bool
}

// New returns a tracer that holds nothing on the GPU until it records.
func New(ctx *gpu.Context, materials *material.Set, tessellator *tess.Tessellator) *Tracer {
	return &Tracer{ctx: ctx, materials: materials, tessellator: tessellator, geometry: traceGeometry{ctx: ctx, device: newDeviceSearch(ctx.Device)}}
}

// Configure changes the settings, and starts the picture again.
func (t *Tracer) Configure(settings Settings) {
	t.settings, t.recorded, t.done, t.total, t.cubesReady = settings, nil, 0, 0, false
}

// Progress returns the share of the picture's samples that are recorded. It is 1 when there is no picture.
func (t *Tracer) Progress() float64 {
	if t.done >= t.total {
		return 1
	}
	return float64(t.done) / float64(t.total)
}

// DisplacedTriangles returns how many the last frame to have finished made.
func (t *Tracer) DisplacedTriangles() int { return t.geometry.displaced.cut.Triangles() }

// Continues reports whether recording would add to the last picture, and not start another.
func (t *Tracer) Continues(v *view.View, s Scene) bool {
	return t.recorded != nil && t.recorded.Err() == nil && subjectOf(v, s) == t.subject
}

// Record fills the view's colours with exposed, premultiplied radiance.
func (t *Tracer) Record(cmd *vk.Commands, v *view.View, s Scene) {
	if t.Continues(v, s) {
		t.Refine(cmd, v)
	} else {
		t.begin(cmd, v, s)
	}
	if cmd.Err() == nil && t.passes[0].paths {
		t.show(cmd, v)
	}
}

// begin records the first frame of a new picture.
func (t *Tracer) begin(cmd *vk.Commands, v *view.View, s Scene) {
	if sent := t.geometry.sentIn; t.recorded != nil && t.recorded.Err() != nil || sent != nil && sent.Err() != nil {
		t.Close() // its uploads may never have run
	}
	cmd.Fail(t.start(cmd, v, s))
	if t.subject, t.recorded = subjectOf(v, s), cmd; cmd.Err() != nil {
		return
	}
	batches := t.wholeBatches()
	if rays := min(t.queues.raysPerFrame, max(batches, 1)*t.queues.pixels); t.meter.points == 0 && (batches == 0 || v.Size.X*v.Size.Y > rays) {
		cmd.Time("trace", func() { t.sketch(cmd, v, rays) })
	} else {
		t.Refine(cmd, v)
	}
}

// start readies the scene for a new picture.
func (t *Tracer) start(cmd *vk.Commands, v *view.View, s Scene) (err error) {
	mean := vk.ImageDesc{Label: "mean of samples", Shape: v.Colors[0].Desc().Shape, Format: texture.RGBA32F, Usage: vk.Storage}
	if err = gpu.RemakeAll(t.ctx.Device, &t.means, t.settings.Outputs, mean); err != nil {
		return err
	}
	if t.geometry.forPaths = t.settings.Paths; t.settings.Paths {
		t.paths = t.image(cmd, v, "traced paths", texture.RGBA16F)
	}
	if t.recorded == nil || s.Pose != t.subject.pose || t.geometry.followsCamera && !t.geometry.follow(cmd, t.tessellator, v) {
		t.geometry.voxels.placed = s.Voxels
		if err = t.geometry.update(cmd, t.tessellator, v, s.Placements()); err != nil {
			return err
		}
		if err = t.masks.update(cmd, t.ctx, t.materials, t.geometry.kinds); err != nil {
			return err
		}
	}
	if !t.cubesReady {
		t.cubesReady = true
		cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: v.Colors[0].All()}}}, func(pass *vk.Pass) {
			pass.SetScissor(image.Rect(0, 0, 1, 1))
			t.ctx.DrawFullscreen(pass, pipeline.Graphics{Fragment: "trace_cubes.frag"}, v.Args())
		})
	}
	if err = t.queues.reserve(cmd, v, len(s.Lights.Placed), &t.geometry); err != nil {
		return err
	}
	t.passes = make([]tracePass, len(t.means))
	for i := range t.passes {
		if t.passes[i], err = t.newPass(cmd, v, s, i); err != nil {
			return err
		}
	}
	t.rewind(v)
	return nil
}

// Close releases what the tracer holds on the GPU. It may record again afterwards. It does nothing to a nil tracer.
func (t *Tracer) Close() {
	if t == nil {
		return
	}
	t.geometry.close()
	t.scratch.Close()
	t.masks.close()
	t.queues.close()
	gpu.CloseAll(t.means)
	settings := t.settings
	*t = *New(t.ctx, t.materials, t.tessellator)
	t.settings = settings
}
