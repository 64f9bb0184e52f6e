// Package renderer draws a [scene.Scene] into an image.
//
// A [Renderer] belongs to one goroutine at a time. Several may share a device.
package renderer

import (
	"errors"

	"github.com/multum/multum/renderer/internal/effects"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/light"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/post"
	"github.com/multum/multum/renderer/internal/raster"
	"github.com/multum/multum/renderer/internal/tess"
	"github.com/multum/multum/renderer/internal/trace"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/renderer/internal/volume"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Renderer holds one scene on the GPU and draws it.
type Renderer struct {
	ctx     *gpu.Context
	scene   *scene.Scene
	options Options
	state   state

	uploader   *gpu.Uploader
	animations []*scene.Animation // as they were last read

	materials   *material.Set
	model       *mesh.Model
	environment light.Environment
	lights      light.Lights
	fogShape    light.FogShape

	tessellator *tess.Tessellator
	rasteriser  *raster.Rasteriser
	shadows     raster.Shadows
	skyShadows  skyShadows
	effects     effects.Effects
	voxels      volume.Voxels
	fog         fog
	tracer      *trace.Tracer
	labels      post.Labels
	outlined    mesh.DrawList

	main        view.View
	cameraViews []*cameraView
	outputs     []*vk.Image // the picture, then its AOVs
	ready       bool        // the options are applied
}

type state int

const (
	loaded state = iota
	failed       // an update has left the scene half read
	closed
)

// New uploads a scene, builds its mip chains and prefilters its environment.
// The renderer follows a later change to the scene only once it is told: see [Renderer.Update].
func New(device *vk.Device, s *scene.Scene, options Options) (*Renderer, error) {
	if s == nil {
		return nil, errors.New("the scene is nil")
	}
	options, err := options.withDefaults()
	if err = errors.Join(err, s.Validate()); err != nil {
		return nil, err
	}
	r := &Renderer{ctx: gpu.NewContext(device), scene: s, options: options}
	r.ctx.Warn = options.Warn
	if err = r.load(); err == nil {
		err = r.Configure(options)
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// AOV returns the image that [Renderer.Record] fills for Options.AOVs[i].
func (r *Renderer) AOV(i int) *vk.Image { return r.outputs[1+i] }

// Moves reports whether the picture depends on the time.
func (r *Renderer) Moves() bool {
	return r.state == loaded && (r.model.Moves(r.options.Animation) || r.effects.Move() || r.fog.Moves())
}

// Stats describes the load of a scene.
type Stats struct {
	Triangles     int   // in the last frame's view, after tessellation; that part lags while frames are in flight
	Draws         int   // of meshes, in the last frame's view
	TextureMemory int64 // bytes, with mips
	Voxels        VoxelStats
}

// Stats describes the load of the scene.
func (r *Renderer) Stats() Stats {
	if r.state == failed {
		return Stats{}
	}
	memory := r.materials.Memory() + r.effects.TextureMemory() + r.fog.Memory()
	return Stats{
		Triangles: r.tessellator.Triangles(&r.main.DrawList) + r.tracer.DisplacedTriangles(), Draws: len(r.main.DrawList.Batches),
		TextureMemory: memory, Voxels: VoxelStats(r.voxels.Figures()),
	}
}

// Close releases what the renderer holds, once the GPU has finished with it.
func (r *Renderer) Close() {
	r.state = closed
	r.unload()
	r.ctx.Close()
}
