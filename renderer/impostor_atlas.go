package renderer

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

const (
	impostorCutoff = 0.5  // IMPOSTOR_CUTOFF in impostor.glsl
	impostorMargin = 1.04 // leaves empty texels round each view

	// Where the atlas's camera stands and what it sees, in radii of the model.
	bakeEye, bakeNear, bakeFar = 2, 0.5, 4
)

// bakeShows is the pictures of impostor_pack.comp, four to a pass.
var bakeShows = [][]View{{ViewBaseColor, ViewNormal, ViewDepth, ViewRoughness}, {ViewMetallic, ViewOcclusion, ViewEmissive, ViewMetallic}}

// packParams is Params in impostor_pack.comp.
type packParams struct {
	Layer            int32
	EyeDistance, Far float32
}

// impostorAtlas is a model's surface as seen from many directions, a layer for each. See impostor.glsl.
type impostorAtlas struct {
	views, viewSize int
	center          geom.Vec3
	// How far the model reaches: from its upright axis, above its centre, and from its centre.
	across, above, radius float32

	glows    bool
	detailed bool        // it needs the second pass of bakeShows
	images   []*vk.Image // colour, shape, normal and, if it glows, emissive
	args     vk.Args
	bakedBy  *vk.Commands
}

func (a *impostorAtlas) load(r *Renderer, source *scene.Impostors, m *model) error {
	a.views, a.viewSize = cmp.Or(source.Views, 8), cmp.Or(source.ViewSize, 128)
	a.measure(m)
	for _, p := range m.parts {
		material := &p.material.source
		a.glows = a.glows || material.Emissive != geom.Vec3{}
		a.detailed = a.detailed || a.glows || material.Metallic > 0 || material.OcclusionMap.Image != nil
	}
	sampler, err := r.device.NewSampler(vk.SamplerDesc{Wrap: clamped})
	if err != nil {
		return err
	}
	a.args = vk.Args{}
	for _, name := range []string{"colorAtlas", "shapeAtlas", "normalAtlas", "emissiveAtlas"} {
		if name != "emissiveAtlas" || a.glows { // else the last image stands in for it
			image, err := r.newCells(name, texture.Shape{Width: a.viewSize, Height: a.viewSize, Layers: a.views * a.views})
			if err != nil {
				return err
			}
			a.images = append(a.images, image)
		}
		a.args[name] = a.images[len(a.images)-1].With(sampler)
	}
	return nil
}

func (a *impostorAtlas) measure(m *model) {
	a.center = m.bounds.Center()
	for _, p := range m.placements {
		reach := p.part.material.reach(*m.gain)
		for _, index := range p.part.shape.Indices {
			v := p.world.Point(p.part.shape.Positions[index]).Sub(a.center)
			a.across, a.above = max(a.across, geom.Vec3{v[0], 0, v[2]}.Length()+reach), max(a.above, v[1]+reach, reach-v[1])
			a.radius = max(a.radius, v.Length()+reach)
		}
	}
	a.radius *= impostorMargin
	thinnest := a.radius / 64
	a.across, a.above = max(a.across*impostorMargin, thinnest), max(a.above*impostorMargin, thinnest)
}

// camera returns the view of one layer, as impostor.vert expects it.
func (a *impostorAtlas) camera(layer int) frameBlock {
	onGrid := func(cell int) float64 { return 2*float64(cell)/float64(max(a.views-1, 1)) - 1 }
	u, v := onGrid(layer%a.views), onGrid(layer/a.views)
	x, z := (u+v)/2, (u-v)/2
	back := geom.Vec3{float32(x), float32(1 - math.Abs(x) - math.Abs(z)), float32(z)}.Normalize()
	right, level := geom.Vec3{1, 0, 0}, geom.Vec3{back[0], 0, back[2]}.Length()
	if level > 1e-3 {
		right = geom.Vec3{back[2], 0, -back[0]}.Normalize()
	}
	b := frameBlock{
		Eye: a.center.Add(back.Scale(bakeEye * a.radius)), Right: right, Up: back.Cross(right), Forward: back.Scale(-1), Orthographic: 1,
		HalfWidth: a.across, HalfHeight: min(a.above*level+a.across*back[1], a.radius), Near: bakeNear * a.radius, Far: bakeFar * a.radius,
		Size: geom.Vec2{float32(a.viewSize), float32(a.viewSize)}, Exposure: 1,
	}
	b.WorldToClip = geom.Orthographic(2*b.HalfWidth, 2*b.HalfHeight, b.Near, b.Far).Mul(geom.LookAt(b.Eye, a.center, b.Up))
	return b
}

// bake fills the atlas, unless earlier commands have.
func (a *impostorAtlas) bake(cmd *vk.Commands, r *Renderer, m *model) {
	if len(a.images) == 0 || a.bakedBy != nil && a.bakedBy.Err() == nil {
		return
	}
	a.bakedBy = cmd
	var views []*view
	var pictures []vk.View
	for _, shows := range bakeShows[:1+boolBit(a.detailed)] {
		v := &view{shows: shows, filters: []scene.Filter{r.options.Filter}}
		defer v.close()
		if cmd.Fail(v.resize(r.device, image.Pt(a.viewSize, a.viewSize), msaaSamples, vk.Target)); cmd.Err() != nil {
			return
		}
		v.drawList.fill(cmd, a.camera(0).WorldToClip, m.placements) // every view holds the whole model
		views = append(views, v)
		for _, color := range v.colors {
			pictures = append(pictures, color.All())
		}
	}
	pack := pipeline.Compute{Shader: "impostor_pack.comp", Constants: pipeline.Constants{"detailed": a.detailed, "glows": a.glows}}
	pictures = slices.Concat(pictures, pictures)[:7]
	cmd.Time("impostor atlas", func() {
		for layer := range a.views * a.views {
			for _, v := range views {
				v.block = a.camera(layer)
				r.recordCutOut(cmd, v)
			}
			r.library.Dispatch(cmd, pack, vk.Threads{a.viewSize, a.viewSize}, a.args,
				vk.Args{"pictures": pictures, "params": packParams{Layer: int32(layer), EyeDistance: bakeEye, Far: bakeFar}})
		}
		r.finishCells(cmd, a.images[0], impostorCutoff)
		for _, image := range a.images[1:] {
			cmd.Fail(r.mipper.Record(cmd, image, compute.MipOptions{Kind: compute.KindData, Tuning: tuningFor(image.Desc().Shape)}))
		}
	})
}

// recordCutOut clears a view and draws all of its surfaces as solid, cutting the blended ones out at their cutoff.
func (r *Renderer) recordCutOut(cmd *vk.Commands, v *view) {
	desc := v.solidPass()
	desc.Depth.Keep = false
	for i := range desc.Colors {
		desc.Colors[i].Keep = false
	}
	cmd.Render(desc, func(pass *vk.Pass) {
		draw := func(batches []batch, constants pipeline.Constants) {
			r.forEachStrip(pass, v, constants, func(d *surfaceDrawer) {
				for _, b := range batches {
					m := b.part().material
					d.draw(&b, pipeline.Graphics{Fragment: surfaceShader(m, len(v.colors)), Cull: m.cull(), Depth: pipeline.DepthWrite})
				}
			})
		}
		draw(v.drawList.opaque, nil)
		draw(v.drawList.blended, pipeline.Constants{"alphaMode": scene.AlphaMask})
	})
}

func (a *impostorAtlas) close() { closeAll(a.images) }
