package interactive

import (
	"cmp"
	"image"
	"slices"
	"time"

	"github.com/multum/multum/cmd/viewer/internal/panel"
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

	stage    *panel.Stage
	accepted renderer.Options // the last that the renderer took
	chosen   choices
	untimed  int // pictures to draw before the sides of a comparison are timed, since a driver may compile in the first

	clock   panel.Clock // as of the last picture
	drawnAt time.Time   // zero if the clock has not run since
	camera  renderer.Camera
	framed  image.Point   // the size that the camera was chosen for; zero to choose it again
	orbit   *window.Orbit // nil until the user moves the camera

	turntable turntable
}

func newSceneView(device *vk.Device, s *scene.Scene, r request, alsoShown func(func(string)) func(string)) (*sceneView, error) {
	options, err := r.setup.Options(s)
	if err != nil {
		return nil, err
	}
	if options.Animation == nil && len(s.Animations) > 0 {
		options.Animation = s.Animations[0]
	}
	v := &sceneView{device: device, scene: s, setup: r.setup, options: options}
	v.clock = panel.Clock{Time: *cmp.Or(r.setup.Time, &s.Time), Speed: 1, Paused: r.setup.Time != nil}
	v.options.Warn = alsoShown(options.Warn)
	v.options.Width, v.options.Height = shrunk(r.port.size, maxCoarseness)
	var sky panel.SkyEdit
	if r.look != nil {
		v.keepLook(r.look)
		sky = r.look.sky
	}
	v.stage = panel.NewStage(s, &v.options, &v.clock, sky)
	if v.renderer, err = renderer.New(device, s, v.options); err != nil {
		return nil, err
	}
	v.stage.Variant, v.accepted, v.ready = r.setup.Load.Variant, v.options, true
	v.stage.SetTextures(v.renderer.Textures())
	return v, nil
}

func shrunk(size image.Point, coarseness int) (width, height int) {
	return max(1, size.X/coarseness), max(1, size.Y/coarseness)
}

func (v *sceneView) follow(earlier view) {
	old, ok := earlier.(*sceneView)
	if !ok {
		return
	}
	v.stage.Follow(old.stage)
	v.options.Animation = nil
	if i := slices.Index(old.scene.Animations, old.options.Animation); i >= 0 && i < len(v.scene.Animations) {
		v.options.Animation = v.scene.Animations[i]
	}
	v.clock = old.clock
	// A camera in the file is the file's to change, until the user takes it over.
	if old.orbit != nil || v.scene.Camera == nil && old.scene.Camera == nil {
		v.camera, v.framed, v.orbit, v.turntable = old.camera, old.framed, old.orbit, old.turntable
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

func (v *sceneView) playing() bool { return !v.clock.Paused && v.renderer.Moves() }

func (v *sceneView) moving() bool {
	return v.playing() || v.turning() || v.renderer.Refining() || v.untimed > 0
}

func (v *sceneView) configure() error {
	err := v.renderer.Configure(v.options)
	if v.ready = err == nil; v.ready {
		v.noteChoices()
		if v.accepted, v.untimed = v.options, 0; len(v.options.Compare) == 2 && v.options.Method == renderer.Raster {
			v.untimed = 2
		}
	}
	return err
}

// tryOptions goes back to the last good options if the renderer refuses these.
func (v *sceneView) tryOptions() error {
	err := v.configure()
	if err != nil {
		animation := v.options.Animation // which a reload may have changed since
		v.options = v.accepted
		v.options.Animation = animation
	}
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
		if v.camera, v.turntable.applied = v.ownCamera(), 0; coarseness == 1 {
			v.framed = port.size
		}
	}
	v.turn()
	frame := renderer.Frame{Time: v.clock.Time, Camera: new(v.camera)}
	if v.untimed = max(0, v.untimed-1); port.beside {
		frame.Outlined = v.stage.Selected()
	}
	return v.renderer.Record(cmd, frame)
}

// advance runs the clock, but not through a time when nothing was drawn, as when the window was minimised.
func (v *sceneView) advance() {
	const longestStep = 2 * time.Second
	if !v.playing() {
		v.drawnAt = time.Time{}
		return
	}
	if !v.drawnAt.IsZero() {
		v.clock.Time += float64(v.clock.Speed) * min(time.Since(v.drawnAt), longestStep).Seconds()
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
