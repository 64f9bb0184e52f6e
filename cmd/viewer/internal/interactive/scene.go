package interactive

import (
	"cmp"
	"image"
	"slices"
	"time"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window"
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

	time    float64   // of the last picture
	drawnAt time.Time // zero if the clock has not run since
	paused  bool
	camera  renderer.Camera
	framed  image.Point   // the size that the camera was chosen for; zero to choose it again
	orbit   *window.Orbit // nil until the user moves the camera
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
		v.camera, v.framed, v.orbit = old.camera, old.framed, old.orbit
		// The zero of a far model moves with its bounds.
		var moved geom.Vec3
		for axis := range moved {
			moved[axis] = float32(old.scene.Origin[axis] - v.scene.Origin[axis])
		}
		if v.camera.Eye, v.camera.Target = v.camera.Eye.Add(moved), v.camera.Target.Add(moved); v.orbit != nil && moved != (geom.Vec3{}) {
			v.orbit = window.NewOrbit(v.camera)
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
	orbit := v.steerable()
	if !orbit.Handle(e, port.size.Y) {
		return nothing
	}
	v.steer(orbit)
	return pictureChanged
}

// steerable returns the camera as an orbit, without yet taking it over from the scene.
func (v *sceneView) steerable() *window.Orbit {
	if v.orbit == nil {
		return window.NewOrbit(v.camera)
	}
	return v.orbit
}

// steer gives the camera to an orbit.
func (v *sceneView) steer(orbit *window.Orbit) { v.orbit, v.camera = orbit, orbit.Camera() }
