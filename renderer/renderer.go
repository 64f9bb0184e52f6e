// Package renderer draws a [scene.Scene] into an image.
//
// A [Renderer] belongs to one goroutine at a time. Several may share a device.
package renderer

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/vk"
)

// Renderer holds one scene on the GPU and draws it.
type Renderer struct {
	device  *vk.Device
	scene   *scene.Scene
	options Options
	library *pipeline.Library
	mipper  *compute.Mipper
	warned  sync.Map

	environment environment
	textures    textures
	materials   map[*scene.Material]*material
	model       *model
	lights      lights
	shadows     shadows
	filters     filters
	tessellator tessellator
	effects     effects
	tracer      tracer

	main        view
	cameraViews []*cameraView
	outputs     []*vk.Image // the picture, then its AOVs
	ready       bool
}

// Frame says which picture of the scene to draw. The same frame always gives the same picture.
type Frame struct {
	Time float64 // seconds
	// Jitter moves the point that each pixel samples, in pixels to the right and down.
	Jitter geom.Vec2
	Camera *Camera // nil means that of [Renderer.CameraAt]
}

// New uploads a scene, builds its mip chains and prefilters its environment.
// The scene must not change until the renderer is closed.
func New(device *vk.Device, s *scene.Scene, options Options) (*Renderer, error) {
	if s == nil {
		return nil, errors.New("the scene is nil")
	}
	options, err := options.withDefaults()
	if err = errors.Join(err, s.Validate()); err != nil {
		return nil, err
	}
	r := &Renderer{
		device: device, scene: s, options: options, materials: map[*scene.Material]*material{},
		library: pipeline.NewLibrary(device, spirv.Files), mipper: compute.NewMipper(device),
	}
	if err = r.load(); err == nil {
		err = r.Configure(options)
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

func (r *Renderer) load() error {
	skyDone := make(chan error, 1)
	go func() { skyDone <- r.environment.load(r.device, r.scene.Environment) }()
	up := newUploader(r.device)
	err := r.loadScene(up)
	return firstError(err, up.finish(), <-skyDone)
}

func (r *Renderer) loadScene(up *uploader) (err error) {
	if err = r.textures.load(r, up); err != nil {
		return err
	}
	if r.model, err = r.newModel(up, r.scene.Nodes); err != nil {
		return err
	}
	if err = r.lights.load(r, up); err != nil {
		return err
	}
	return r.effects.load(r, up)
}

// Configure changes the options. After an error the renderer draws nothing until it is configured again.
func (r *Renderer) Configure(options Options) (err error) {
	r.ready = false
	if options, err = options.withDefaults(); err != nil {
		return err
	}
	if options.Animation != nil && !slices.Contains(r.scene.Animations, options.Animation) {
		return errors.New("the animation is not one of the scene's")
	}
	r.options = options
	for _, configure := range []func(*Renderer) error{
		r.tessellator.configure, (*Renderer).configureMaterials, (*Renderer).configureTargets, r.shadows.configure, r.tracer.configure,
	} {
		if err := configure(r); err != nil {
			return err
		}
	}
	r.ready = true
	return nil
}

// Record adds a frame to cmd and returns the image that will hold it: RGBA with
// straight alpha, 8-bit sRGB unless the options say Linear. The image belongs to
// the renderer, and the next frame overwrites it. Each pass is timed by name.
func (r *Renderer) Record(cmd *vk.Commands, frame Frame) *vk.Image {
	if cmd.Fail(r.check(frame)); cmd.Err() != nil {
		return nil
	}
	r.model.moveTo(r.options.Animation, frame.Time)
	r.model.flush(cmd)
	r.lights.place(r.model.pose.Lights)
	if frame.Camera == nil {
		frame.Camera = new(r.CameraAt(frame.Time, 0))
	}
	r.aim(&r.main, *frame.Camera, frame.Time)
	r.main.shift(geom.Vec2{frame.Jitter[0] / float32(r.options.Width), frame.Jitter[1] / float32(r.options.Height)})

	if r.options.Method == Trace {
		r.tracer.record(cmd, r, &r.main)
	} else {
		r.tessellator.record(cmd, r, &r.main)
		r.effects.simulate(cmd, r, frame.Time)
		r.shadows.record(cmd, r, &r.main)
		r.recordCameraViews(cmd, frame.Time)
		r.recordView(cmd, &r.main)
	}
	r.recordTonemap(cmd)
	r.effects.recordSprites(cmd, r, r.outputs[0], frame.Time)
	r.filters.recordLabels(cmd, r, r.outputs[0])
	return r.outputs[0]
}

// recordView rasterises the scene as one camera sees it.
func (r *Renderer) recordView(cmd *vk.Commands, v *view) {
	v.drawList.fill(cmd, v.block.WorldToClip, r.model.placements, r.effects.placements(v))
	r.recordOpaque(cmd, v)
	r.effects.recordSolid(cmd, r, v)
	r.recordSky(cmd, v)
	r.recordBlended(cmd, v)
	r.effects.recordBlended(cmd, r, v)
}

func (r *Renderer) check(frame Frame) error {
	switch {
	case !r.ready:
		return errors.New("the renderer is closed, or its options were refused")
	case math.IsNaN(frame.Time) || math.IsInf(frame.Time, 0):
		return fmt.Errorf("time %v is not a finite number", frame.Time)
	case frame.Camera != nil:
		return frame.Camera.check()
	}
	return nil
}

// AOV returns the image that [Renderer.Record] fills for Options.AOVs[i].
func (r *Renderer) AOV(i int) *vk.Image { return r.outputs[1+i] }

// Moves reports whether the picture depends on the time.
func (r *Renderer) Moves() bool { return r.model.moves(r.options.Animation) || r.effects.move() }

// Stats describes the load of a scene.
type Stats struct {
	Triangles     int   // in the last frame's view, after tessellation; that part lags while frames are in flight
	Draws         int   // of meshes, in the last frame's view
	TextureMemory int64 // bytes, with mips
}

// Stats describes the load of the scene.
func (r *Renderer) Stats() Stats {
	memory := r.textures.memory() + r.filters.memory(r) + r.effects.textureMemory()
	return Stats{Triangles: r.tessellator.triangles(&r.main.drawList), Draws: len(r.main.drawList.batches), TextureMemory: memory}
}

// Close releases what the renderer holds, once the GPU has finished with it.
func (r *Renderer) Close() {
	r.ready = false
	r.tracer.close()
	r.effects.close()
	r.tessellator.close()
	r.filters.close()
	r.shadows.close()
	r.closeTargets()
	r.model.close()
	r.textures.close()
	r.environment.close()
	r.mipper.Close()
	r.library.Close()
}

// warnf passes on a warning the first time that it arises.
func (r *Renderer) warnf(format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if _, repeated := r.warned.LoadOrStore(message, nil); !repeated && r.options.Warn != nil {
		r.options.Warn(message)
	}
}

// firstError keeps a failure to one line, where later errors only follow from the first.
func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
