// Package raster has the passes that rasterise meshes, their shadows and the sky.
package raster

import (
	"image"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/tess"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

var topologies = map[scene.Topology]pipeline.Topology{scene.Triangles: pipeline.Triangles, scene.Lines: pipeline.Lines, scene.Points: pipeline.Points}

// Rasteriser draws meshes and the sky into views.
type Rasteriser struct {
	ctx         *gpu.Context
	tessellator *tess.Tessellator
	scratch     gpu.Scratch
}

// New returns a rasteriser that leaves displaced meshes to a tessellator.
func New(ctx *gpu.Context, tessellator *tess.Tessellator) *Rasteriser {
	return &Rasteriser{ctx: ctx, tessellator: tessellator}
}

// Close releases its buffers. It does nothing to a nil rasteriser.
func (r *Rasteriser) Close() {
	if r != nil {
		r.scratch.Close()
	}
}

// surfaceDrawer draws batches in one pass, and binds only when the pipeline or its arguments change.
type surfaceDrawer struct {
	r         *Rasteriser
	pass      *vk.Pass
	args      vk.Args
	constants pipeline.Constants
	dense     *denseDraw // if set, the one batch is a dense mesh
	filter    scene.Filter
	area      image.Rectangle // its strip of the picture
	bound     surfaceState
}

// surfaceState is all that tells one binding from another within a drawer.
type surfaceState struct {
	material          *material.Material // nil for plain depth
	layout            *mesh.Layout
	box               mesh.BoxBlock
	topology          scene.Topology
	tangents, normals bool
	mirrored          bool
	cull              pipeline.Cull
	fragment          string
}

// draw draws a batch. Desc has the fragment shader, if any, and the state that the pass decides.
func (d *surfaceDrawer) draw(b *mesh.Batch, desc pipeline.Graphics) {
	p := b.Part()
	if d.dense != nil && d.dense.shading != nil {
		d.shadeDense(p, desc)
		return
	}
	state := surfaceState{p.Material, p.Layout, p.Box, p.Rest.Topology, len(p.Rest.Tangents) > 0, len(p.Rest.Normals) > 0, b.Mirrored(), desc.Cull, desc.Fragment}
	if displaced := p.Material.Source.HeightMap.Image != nil || p.Material.Source.Rounding > 0; displaced || state != d.bound {
		binding := p.Material.Binding(d.filter)
		desc.Vertex, desc.Buffers, desc.Topology, desc.Clockwise = p.Layout.Shader, p.Layout.Buffers, topologies[p.Rest.Topology], b.Mirrored()
		if desc.Fragment == "" {
			desc.Vertex = "surface.depth.vert"
		}
		if desc.Fragment != "" || displaced {
			desc.Constants = gpu.Merged(binding.Constants, p.Constants(), d.constants)
		}
		args := []vk.Args{d.args, binding.Args, {"box": &p.Box, "instances": b.Instances}}
		if displaced && d.r.tessellator.Draw(d.pass, b, desc, args) {
			d.bound = surfaceState{}
			return
		}
		d.r.ctx.Library.Bind(d.pass, desc, args...)
		d.bound = state
	}
	vertices := []vk.Range{p.Vertices, b.Instances.All()}
	if d.dense == nil {
		d.pass.Draw(vk.Draw{Vertices: vertices, Indices: p.Indices, Count: len(p.Rest.Indices), Instances: len(b.Placements), FirstInstance: b.First})
		return
	}
	for _, left := range d.dense.draws {
		left.Vertices = vertices
		d.pass.Draw(left)
	}
}

// forEachStrip calls draw once for each filter of a view, confined to that filter's part of the picture.
func (r *Rasteriser) forEachStrip(pass *vk.Pass, v *view.View, constants pipeline.Constants, draw func(*surfaceDrawer)) {
	for i := range v.Filters {
		draw(r.stripDrawer(pass, v, constants, i))
	}
}

func (r *Rasteriser) stripDrawer(pass *vk.Pass, v *view.View, constants pipeline.Constants, strip int) *surfaceDrawer {
	area := v.Strip(v.Size, strip)
	pass.SetScissor(area)
	return &surfaceDrawer{r: r, pass: pass, args: v.Args(), constants: gpu.Merged(v.Constants(), constants), filter: v.Filters[strip], area: area}
}

// surfaceShader returns the variant of surface.frag for a material in a pass with this many colour attachments.
func surfaceShader(m *material.Material, outputs int) string {
	switch {
	case outputs > 1:
		return "surface.aov.frag"
	case m.Source.Alpha == scene.AlphaMask:
		return "surface.cutout.frag"
	}
	return "surface.solid.frag"
}
