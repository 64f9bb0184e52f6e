package interactive

import (
	"cmp"
	"image"
	"math"
	"slices"
	"time"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window/input"
)

// sceneView shows a scene through a camera that the user may take over.
type sceneView struct {
	device   *vk.Device
	scene    *scene.Scene
	setup    Setup
	renderer *renderer.Renderer
	options  renderer.Options
	ready    bool // the renderer has these options

	time     float64   // of the last picture
	drawnAt  time.Time // zero if the clock has not run since
	paused   bool
	camera   renderer.Camera
	framed   image.Point // the size that the camera was chosen for; zero to choose it again
	orbit    *orbit      // nil until the user moves the camera
	lensSize float32     // the camera's OrthoHeight when the orbit began
}

func newSceneView(device *vk.Device, s *scene.Scene, r request, alsoShown func(func(string)) func(string)) (*sceneView, error) {
	options, err := r.setup.Options(s)
	if err != nil {
		return nil, err
	}
	v := &sceneView{device: device, scene: s, setup: r.setup, options: options, time: *cmp.Or(r.setup.Time, &s.Time), paused: r.setup.Time != nil}
	v.options.Warn = alsoShown(options.Warn)
	v.options.Width, v.options.Height = shrunk(r.port.size, maxCoarseness)
	if r.look != nil {
		v.keepLook(r.look)
	}
	v.renderer, err = renderer.New(device, s, v.options)
	v.ready = true
	return v, err
}

func shrunk(size image.Point, coarseness int) (width, height int) {
	return max(1, size.X/coarseness), max(1, size.Y/coarseness)
}

// keepLook copies the options that keys change and that suit any scene.
func (v *sceneView) keepLook(from *renderer.Options) {
	o := &v.options
	o.Filter, o.Compare, o.View, o.Tonemap, o.Exposure = from.Filter, from.Compare, from.View, from.Tonemap, from.Exposure
	o.Tessellation, o.DisplacementGain, o.AA, o.Method = from.Tessellation, from.DisplacementGain, from.AA, from.Method
	v.ready = false
}

func (v *sceneView) follow(earlier view) {
	old, ok := earlier.(*sceneView)
	if !ok {
		return
	}
	v.keepLook(&old.options)
	v.options.Animation = nil
	if i := slices.Index(old.scene.Animations, old.options.Animation); i >= 0 && i < len(v.scene.Animations) {
		v.options.Animation = v.scene.Animations[i]
	}
	v.time, v.paused = old.time, old.paused
	// A camera in the file is the file's to change, until the user takes it over.
	if old.orbit != nil || v.scene.Camera == nil && old.scene.Camera == nil {
		v.camera, v.framed, v.orbit, v.lensSize = old.camera, old.framed, old.orbit, old.lensSize
		// The zero of a far model moves with its bounds.
		var moved geom.Vec3
		for axis := range moved {
			moved[axis] = float32(old.scene.Origin[axis] - v.scene.Origin[axis])
		}
		if v.camera.Eye, v.camera.Target = v.camera.Eye.Add(moved), v.camera.Target.Add(moved); v.orbit != nil {
			v.orbit.target = v.orbit.target.Add(moved)
		}
	}
}

func (v *sceneView) close() { v.renderer.Close() }

func (v *sceneView) playing() bool { return !v.paused && v.renderer.Moves() }

func (v *sceneView) moving() bool { return v.playing() || v.renderer.Refining() }

func (v *sceneView) configure() error {
	err := v.renderer.Configure(v.options)
	v.ready = err == nil
	return err
}

func (v *sceneView) record(cmd *vk.Commands, port viewport, coarseness int) *vk.Image {
	if width, height := shrunk(port.size, coarseness); !v.ready || width != v.options.Width || height != v.options.Height {
		v.options.Width, v.options.Height = width, height
		if cmd.Fail(v.configure()); cmd.Err() != nil {
			return nil
		}
	}
	v.advance()
	if v.orbit == nil && (v.framed != port.size || v.scene.Camera != nil) {
		if v.camera = v.setup.Camera(v.scene, v.renderer, v.time); coarseness == 1 {
			v.framed = port.size
		}
	}
	return v.renderer.Record(cmd, renderer.Frame{Time: v.time, Camera: new(v.camera)})
}

// advance runs the clock, but not through a time when nothing was drawn, as when the window was minimised.
func (v *sceneView) advance() {
	const longestStep = 2 * time.Second
	if !v.playing() {
		v.drawnAt = time.Time{}
		return
	}
	if !v.drawnAt.IsZero() {
		v.time += min(time.Since(v.drawnAt), longestStep).Seconds()
	}
	v.drawnAt = time.Now()
}

func (v *sceneView) point(e input.Event, port viewport) change {
	by := e.By.Scale(1 / float32(port.size.Y))
	switch {
	case e.Kind == input.Scroll:
		v.steer(func(o *orbit) { o.zoom(e.Steps) })
	case e.Kind != input.Move || e.Held == input.NoButton || by == geom.Vec2{}:
		return nothing
	case e.Held == input.Left && !e.Shift:
		v.steer(func(o *orbit) { o.turn(by) })
	default:
		v.steer(func(o *orbit) { o.pan(by.Scale(v.visibleHeight())) })
	}
	return pictureChanged
}

// visibleHeight is what the window spans at the target's depth.
func (v *sceneView) visibleHeight() float32 {
	if v.camera.OrthoHeight > 0 {
		return v.camera.OrthoHeight
	}
	return float32(2 * v.orbit.distance * math.Tan(float64(cmp.Or(v.camera.FOV, geom.Radians(40)))/2))
}

// steer moves the camera, taking it over first if need be.
func (v *sceneView) steer(move func(*orbit)) {
	if v.orbit == nil {
		v.orbit, v.lensSize = new(newOrbit(v.camera.Eye, v.camera.Target)), v.camera.OrthoHeight
	}
	move(v.orbit)
	v.camera = renderer.Camera{
		Eye: v.orbit.eye(), Target: v.orbit.target, FOV: v.camera.FOV, OrthoHeight: v.lensSize * float32(v.orbit.distance/v.orbit.start),
	}
}
