package renderer

import (
	"slices"

	"github.com/multum/multum/renderer/internal/effects"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/raster"
	"github.com/multum/multum/renderer/internal/tess"
	"github.com/multum/multum/renderer/internal/trace"
	"github.com/multum/multum/scene"
)

// load uploads the scene while its sky is prefiltered.
func (r *Renderer) load() error {
	skyDone := make(chan error, 1)
	var skyWarnings []string // held back, so that the caller hears all warnings on its own goroutine
	go func() {
		skyDone <- r.environment.Load(r.ctx.Device, r.scene.Environment, func(message string) { skyWarnings = append(skyWarnings, message) })
	}()
	r.uploader = gpu.NewUploader(r.ctx.Device)
	err := gpu.FirstError(r.loadScene(r.uploader), r.uploader.Finish(), <-skyDone)
	for _, message := range skyWarnings {
		r.ctx.Warnf("%s", message)
	}
	if err == nil && r.materials.HasSheen() {
		err = r.environment.AddSheen(r.ctx.Device)
	}
	return err
}

func (r *Renderer) loadScene(up *gpu.Uploader) (err error) {
	if r.materials, err = material.NewSet(r.ctx, up); err != nil {
		return err
	}
	r.animations = slices.Clone(r.scene.Animations)
	r.materials.Expect(r.animations)
	r.tessellator = tess.New(r.ctx, r.materials)
	r.rasteriser, r.tracer = raster.New(r.ctx, r.tessellator), trace.New(r.ctx, r.materials, r.tessellator)
	if r.model, err = r.loadModel(up, r.scene.Nodes); err != nil {
		return err
	}
	if _, err = r.voxels.Load(r.ctx, up, r.scene.VoxelModels); err != nil {
		return err
	}
	if _, err = r.fogShape.Load(r.ctx, up, r.materials.Textures, &r.scene.Fog); err != nil {
		return err
	}
	r.lights.Check(r.ctx, r.model.Pose.Lights)
	if _, err = r.lights.LoadVolume(r.ctx, up, r.materials.Textures, r.scene.LightVolume); err != nil {
		return err
	}
	if err = r.fog.Load(r.ctx, up, r.scene.Volumes); err != nil {
		return err
	}
	r.effects = effects.New(r.ctx, r.materials.Textures, r.loadModel)
	if err = r.effects.Read(up, r.scene); err != nil {
		return err
	}
	r.listCameraViews()
	r.flush(up.Commands(0))
	return nil
}

func (r *Renderer) loadModel(up *gpu.Uploader, roots []*scene.Node) (*mesh.Model, error) {
	return mesh.NewModel(r.ctx, up, r.materials, r.tessellator, roots, r.options.DisplacementGain)
}

// unload releases all but the pipelines.
func (r *Renderer) unload() {
	r.ready = false
	_ = r.uploader.Finish() // what failed is closed with the rest
	r.tracer.Close()
	r.effects.Close()
	r.voxels.Close()
	r.fog.Close()
	r.model.Close()
	r.rasteriser.Close()
	r.tessellator.Close()
	r.labels.Close()
	r.outlined.Close()
	r.shadows.Close()
	r.skyShadows.Close()
	r.closeTargets()
	r.materials.Close()
	r.environment.Close()
}
