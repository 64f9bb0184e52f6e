package interactive

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/multum/multum/cmd/viewer/internal/panel"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window"
)

// apply tells the renderer what the panel has changed. Options that it refuses are taken back.
func (v *sceneView) apply(c panel.Changes) (err error) {
	if c.Surroundings {
		err = v.renderer.Update()
	}
	if len(c.Nodes) > 0 {
		err = cmp.Or(err, v.renderer.UpdateNodes(c.Nodes...))
	}
	if len(c.Materials) > 0 {
		err = cmp.Or(err, v.renderer.UpdateMaterials(c.Materials...))
	}
	if c.Surroundings || len(c.Nodes)+len(c.Materials) > 0 {
		v.stage.SetTextures(v.renderer.Textures())
	}
	if c.Options {
		err = cmp.Or(err, v.tryOptions())
	}
	switch {
	case c.Camera:
		v.resetCamera()
	case c.Frame != nil:
		v.fill(v.renderer.Bounds(c.Frame, v.clock.Time))
	case c.FrameBox != nil:
		v.fill(*c.FrameBox)
	}
	return err
}

// resetCamera goes back to the camera that the flags or the panel chose.
func (v *sceneView) resetCamera() {
	v.orbit, v.framed, v.camera = nil, image.Point{}, v.ownCamera() // the pointer may steer it before the next frame
}

func (v *sceneView) ownCamera() renderer.Camera {
	if v.stage.CameraChosen {
		return v.renderer.CameraAt(v.clock.Time, 0)
	}
	return v.setup.Camera(v.scene, v.renderer, v.clock.Time)
}

// fill moves the camera, without turning it, until the sphere around a box fills the picture. It only centres a point.
func (v *sceneView) fill(box geom.Box) {
	if box.Empty() {
		return
	}
	camera := v.camera
	back := camera.Eye.Sub(camera.Target)
	if radius := box.Size().Length() / 2; radius > 1e-5*box.Center().Length() {
		narrowness := min(1, float64(v.options.Width)/float64(v.options.Height))
		halfAngle := math.Atan(narrowness * math.Tan(float64(cmp.Or(camera.FOV, geom.Radians(40)))/2))
		if back = back.Normalize().Scale(radius / float32(math.Sin(halfAngle))); camera.OrthoHeight > 0 {
			camera.OrthoHeight = 2 * radius / float32(narrowness)
		}
	}
	camera.Eye, camera.Target, camera.Near = box.Center().Add(back), box.Center(), 0
	v.steer(window.NewOrbit(camera))
}

// pick selects what lies under a pixel of the viewport, and frames it after a double click. The last picture may have been a small one.
func (v *sceneView) pick(at geom.Vec2, port viewport, double bool) error {
	if !v.ready {
		return nil
	}
	x, y := int(at[0])*v.options.Width/port.size.X, int(at[1])*v.options.Height/port.size.Y
	hit, err := v.renderer.Pick(renderer.Frame{Time: v.clock.Time, Camera: &v.camera}, x, y)
	if hit.VoxelModel != nil {
		hit.Node = v.stage.NodeOf(hit.VoxelModel)
	}
	if err == nil && double {
		v.stage.Focus(hit.Node, hit.Material)
	} else if err == nil {
		v.stage.Select(hit.Node, hit.Material)
	}
	return err
}

// describe tells the stage what only the renderer knows, and returns one line of figures.
func (v *sceneView) describe(timings []vk.Timing) string {
	v.stage.Moves, v.stage.Sides = v.renderer.Moves(), [2]time.Duration{}
	for _, t := range timings {
		if side := slices.Index([]string{"left side", "right side"}, t.Name); side >= 0 && v.untimed == 0 {
			v.stage.Sides[side] = t.Duration
		}
	}
	stats := v.renderer.Stats()
	var figures []string
	if stats.Triangles > 0 {
		figures = append(figures, panel.Counted(stats.Triangles, "triangle"))
	} else if stats.Voxels.Count > 0 {
		figures = append(figures, panel.Counted(int(stats.Voxels.Count), "voxel"))
	}
	if stats.TextureMemory > 0 {
		figures = append(figures, memory.InUnits(stats.TextureMemory))
	}
	if len(timings) > 0 {
		figures = append(figures, durationText(timings[0].Duration))
	}
	return strings.Join(figures, "  ·  ")
}

func durationText(d time.Duration) string {
	if d >= time.Second {
		return fmt.Sprintf("%.1f s", d.Seconds())
	}
	return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
}
