package renderer

import (
	"image"
	"maps"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/light"
	"github.com/multum/multum/renderer/internal/raster"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/vk"
)

// skyShadows is the renderer's part in the shadows that the sky casts, on the scene and on the ground.
type skyShadows struct {
	raster.SkyShadows
	sky    *light.SkyMap  // nil if the options ask for no such shadow
	ground *raster.Ground // nil if there is none
}

func (o *Options) drawsSkyShadows() bool {
	return o.Method == Raster && o.View == ViewShaded && (o.SkyShadows || o.Ground != GroundOff)
}

func (r *Renderer) configureSkyShadows() (err error) {
	s, o := &r.skyShadows, &r.options
	s.sky, s.ground = nil, nil
	if !o.drawsSkyShadows() {
		s.Close()
		return nil
	}
	s.Reset()
	if o.Ground != GroundOff {
		// The ground stays where the first frame has it, so that a model that jumps leaves it.
		r.model.MoveTo(o.Animation, 0)
		if outline := r.model.Outline().Union(r.voxels.Bounds()).Union(r.fog.Bounds()); !outline.Empty() && outline.Size().Length() > 0 {
			s.ground = raster.GroundUnder(outline, o.Ground == GroundGrid)
		}
	}
	r.main.Lighting = view.Lighting{
		Args: maps.Clone(r.main.Lighting.Args), Constants: gpu.Merged(r.main.Lighting.Constants, pipeline.Constants{"hasSkyShadows": o.SkyShadows}),
	}
	s.sky, err = r.environment.Map(r.ctx)
	return err
}

// recordSkyShadows tells the main view how much of the sky each pixel sees.
func (r *Renderer) recordSkyShadows(cmd *vk.Commands, casters raster.Casters, time float64, estimate bool) {
	s := &r.skyShadows
	if s.sky == nil {
		return
	}
	// The shadows are averaged over a few pixels, which would be much of a thumbnail.
	const fewestRows, mostTimes = 300, 5
	times := min(max(fewestRows/max(r.options.Height, r.options.Width/2), 1), mostTimes)
	scene := raster.SkyScene{Sky: s.sky, Casters: casters, Ground: s.ground, Size: image.Pt(r.options.Width, r.options.Height).Mul(times)}
	if scene.Time = r.casterTime(time); len(r.model.Placements)+len(r.voxels.Placed) > 0 || s.ground != nil {
		scene.Casters.OtherBounds = casters.OtherBounds.Union(r.fog.Bounds())
	}
	r.main.Lighting.Args["skyOpenness"] = s.Record(cmd, r.rasteriser, &r.main, scene, estimate)
}

// casterTime returns the time if anything that casts a shadow moves, and else 0.
func (r *Renderer) casterTime(time float64) float64 {
	if _, moving := r.effects.ShadowBounds(); moving || r.model.Moves(r.options.Animation) {
		return time
	}
	return 0
}
