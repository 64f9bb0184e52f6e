package renderer

import (
	"errors"
	"image"
	"slices"

	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/post"
	"github.com/multum/multum/renderer/internal/tess"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/vk"
)

// Configure changes the options. After an error the renderer draws nothing until it is configured again.
func (r *Renderer) Configure(options Options) (err error) {
	r.ready = false
	if options, err = options.withDefaults(); err != nil {
		return err
	}
	if options.Animation != nil && !slices.Contains(r.scene.Animations, options.Animation) {
		return errors.New("the animation is not one of the scene's")
	}
	r.options, r.ctx.Warn = options, options.Warn
	for _, configure := range []func() error{r.checkState, r.configureMeshes, r.configureMaterials, r.configureViews} {
		if err := configure(); err != nil {
			return err
		}
	}
	r.ready = true
	return nil
}

// configureViews fits the views and their passes to the options and the scene, and starts their pictures again.
func (r *Renderer) configureViews() error {
	for _, configure := range []func() error{r.configureTargets, r.configureLighting, r.configureSkyShadows} {
		if err := configure(); err != nil {
			return err
		}
	}
	r.configureTracer()
	return nil
}

func (r *Renderer) configureMeshes() error {
	o := &r.options
	r.model.Measure(o.DisplacementGain)
	r.effects.SetGain(o.DisplacementGain)
	return r.tessellator.Configure(o.tessellation())
}

func (o *Options) tessellation() tess.Settings {
	path := tess.Path(o.Tessellation)
	if path == tess.Auto && o.drawsSkyShadows() {
		path = tess.Compute // it keeps its triangles for all of the shadow maps
	}
	return tess.Settings{Path: path, Size: image.Pt(o.Width, o.Height), Gain: o.DisplacementGain, Filter: o.Filter}
}

func (r *Renderer) configureMaterials() error {
	o := &r.options
	return r.materials.Configure(material.Settings{
		Filter: o.Filter, Compare: o.Compare, Wrap: o.Wrap, DisplacementGain: o.DisplacementGain, Traced: o.Method != Raster,
	})
}

// configureLighting puts together what every view's shaders see beside its camera.
func (r *Renderer) configureLighting() error {
	shadowed := r.lights.Placed
	if r.options.Method != Raster || r.options.View != ViewShaded {
		shadowed = nil
	}
	if err := r.shadows.Configure(r.ctx, shadowed); err != nil {
		return err
	}
	unshadowed := vk.Args{"skyOpenness": r.materials.Textures.White}
	r.main.Lighting = view.Lighting{
		Args: gpu.Merged(r.environment.Args, r.lights.Args(), r.shadows.Args(), r.fogShape.Args(), unshadowed), Constants: gpu.Merged(r.lights.Constants(), r.fogShape.Constants()),
	}
	for _, c := range r.cameraViews {
		c.view.Lighting = r.main.Lighting
	}
	return nil
}

func (o *Options) curve() post.Curve {
	if o.Linear {
		return post.CurveLinear
	}
	return post.Curve(o.Tonemap)
}
