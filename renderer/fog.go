package renderer

import (
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/raster"
	"github.com/multum/multum/renderer/internal/volume"
	"github.com/multum/multum/vk"
)

// fog is the renderer's part in volumes of fog.
type fog struct {
	volume.Fog
	lighting volume.FogLighting
}

// placeFog brings the volumes to how a frame has them, and starts again what was gathering an older picture of them.
func (r *Renderer) placeFog(cmd *vk.Commands, time float64) {
	f := &r.fog
	if f.Place(cmd, time) {
		r.skyShadows.Reset()
		r.configureTracer()
	}
	if nodes := r.model.Pose.Swap(f.Surfaces()); len(nodes) > 0 {
		// Not UpdateNodes, which may load the scene again in the middle of the frame.
		if err := r.follow(&mesh.Changes{Nodes: nodes}, false, false); err != nil {
			cmd.Fail(err)
			r.state, r.ready = failed, false
		}
	}
	if cmd.Err() != nil {
		return
	}
	f.Attach(r.main.Lighting)
	for _, c := range r.cameraViews {
		f.Attach(c.view.Lighting)
	}
	if f.Shown() {
		sky, err := r.environment.Map(r.ctx)
		f.lighting = volume.FogLighting{Sky: sky, Lights: &r.lights, Rasteriser: r.rasteriser, Traced: r.options.Method != Raster}
		cmd.Fail(err)
	}
}

// lightFog comes after the lights' shadows. The casters block the sky, unless they are nil.
func (r *Renderer) lightFog(cmd *vk.Commands, casters *raster.Casters, time float64) {
	f := &r.fog
	if !f.Shown() || r.options.View != ViewShaded && len(r.cameraViews) == 0 || cmd.Err() != nil {
		return
	}
	if r.options.SkyShadows && casters != nil {
		f.lighting.Casters, f.lighting.Time = casters, r.casterTime(time)
	}
	f.Light(cmd, &r.main, f.lighting)
}
