package renderer

import (
	"errors"
	"fmt"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/post"
	"github.com/multum/multum/renderer/internal/raster"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Frame says which picture of the scene to draw. The same frame always gives the same picture.
type Frame struct {
	Time float64 // seconds
	// Jitter moves the point that each pixel samples, in pixels to the right and down.
	Jitter geom.Vec2
	Camera *Camera // nil means that of [Renderer.CameraAt]
	// Outlined, if not nil, is a node to draw a line round, with those under it, as an editor shows its selection.
	Outlined *scene.Node
}

// Record adds a frame to cmd and returns the image that will hold it: RGBA with
// straight alpha, 8-bit sRGB unless the options say Linear. The image belongs to
// the renderer, and the next frame overwrites it. Each pass is timed by name.
func (r *Renderer) Record(cmd *vk.Commands, frame Frame) *vk.Image {
	if cmd.Fail(r.check(frame)); cmd.Err() != nil {
		return nil
	}
	o, picture := &r.options, r.outputs[0]
	r.pose(cmd, frame)
	if o.Method != Raster {
		r.recordTraced(cmd, frame.Time)
	} else {
		casters := r.recordCasters(cmd, frame.Time)
		r.shadows.Record(cmd, r.rasteriser, &r.main, &r.lights, casters)
		r.recordSkyShadows(cmd, casters, frame.Time, true)
		r.lightFog(cmd, &casters, frame.Time)
		r.recordCameraViews(cmd, frame.Time)
		r.recordView(cmd, &r.main, r.skyShadows.ground)
	}
	post.Tonemap(r.ctx, cmd, r.outputs, &r.main, o.curve())
	r.recordOutline(cmd, picture, frame.Outlined)
	r.effects.RecordSprites(cmd, picture, &r.main, frame.Time)
	r.labels.Record(cmd, picture, &r.main, o.Compare)
	return picture
}

// pose brings the materials, the meshes, the lights and the main view to how a frame has them.
func (r *Renderer) pose(cmd *vk.Commands, frame Frame) {
	if r.placeFog(cmd, frame.Time); r.state == failed {
		return
	}
	r.model.MoveTo(r.options.Animation, frame.Time)
	r.materials.Animate(cmd, r.model.Pose.Materials)
	r.flush(cmd)
	r.lights.Place(r.model.Pose.Lights)
	if frame.Camera == nil {
		frame.Camera = new(r.CameraAt(frame.Time, 0))
	}
	r.aim(&r.main, *frame.Camera, frame.Time)
	r.main.Shift(geom.Vec2{frame.Jitter[0] / float32(r.options.Width), frame.Jitter[1] / float32(r.options.Height)})
}

// flush skins and morphs the meshes whose pose has changed, and fits their patches.
func (r *Renderer) flush(cmd *vk.Commands) {
	r.model.Flush(cmd)
	r.effects.Flush(cmd)
	r.tessellator.Flush(cmd)
}

func (r *Renderer) recordTessellation(cmd *vk.Commands) {
	keepUnseen := r.shadows.Any() || len(r.cameraViews) > 0 || r.options.drawsSkyShadows()
	r.tessellator.Record(cmd, &r.main, keepUnseen, r.model.Placements, r.effects.Placements(&r.main))
}

// recordCasters readies all that casts shadows, and returns it.
func (r *Renderer) recordCasters(cmd *vk.Commands, time float64) raster.Casters {
	v := &r.main
	casters := raster.Casters{Placements: [][]mesh.Placement{r.model.Placements, r.effects.Placements(v)}, Bounds: r.bounds(), Others: r.effects.ShadowCasters(v)}
	casters.OtherBounds, _ = r.effects.ShadowBounds()
	r.voxels.AddTo(&casters)
	r.recordTessellation(cmd)
	r.effects.BakeAtlases(cmd, r.rasteriser, v)
	r.effects.Simulate(cmd, time)
	return casters
}

// recordView rasterises the scene as one camera sees it. The ground may be nil.
func (r *Renderer) recordView(cmd *vk.Commands, v *view.View, ground *raster.Ground) {
	v.DrawList.Fill(cmd, v.Block.WorldToClip, r.model.Placements, r.effects.Placements(v))
	r.rasteriser.Opaque(cmd, v)
	r.voxels.Record(cmd, v)
	r.effects.RecordImpostors(cmd, v)
	r.effects.RecordCutOuts(cmd, v)
	backdrop := r.rasteriser.Backdrop(cmd, v)
	r.rasteriser.Sky(cmd, v)
	r.rasteriser.Ground(cmd, v, ground)
	r.fog.Record(cmd, v, backdrop)
	r.rasteriser.Blended(cmd, v, backdrop)
	r.effects.RecordBlended(cmd, v)
}

func (r *Renderer) checkState() error {
	switch r.state {
	case closed:
		return errors.New("the renderer is closed")
	case failed:
		return errors.New("the renderer's last update failed: mend the scene and update it again")
	}
	return nil
}

func (r *Renderer) check(frame Frame) error {
	switch {
	case r.state != loaded:
		return r.checkState()
	case !r.ready:
		return errors.New("the renderer's options were refused")
	case math.IsNaN(frame.Time) || math.IsInf(frame.Time, 0):
		return fmt.Errorf("time %v is not a finite number", frame.Time)
	case frame.Camera != nil:
		return frame.Camera.check()
	}
	return nil
}
