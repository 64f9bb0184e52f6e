package renderer

import (
	"maps"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

var topologies = map[scene.Topology]pipeline.Topology{scene.Triangles: pipeline.Triangles, scene.Lines: pipeline.Lines, scene.Points: pipeline.Points}

// surfaceDrawer draws batches in one pass, and binds only when the pipeline or its arguments change.
type surfaceDrawer struct {
	r         *Renderer
	pass      *vk.Pass
	args      vk.Args
	constants pipeline.Constants
	filter    scene.Filter
	bound     surfaceState
}

// surfaceState is all that tells one binding from another within a drawer.
type surfaceState struct {
	material          *material // nil for plain depth
	box               boxBlock
	topology          scene.Topology
	tangents, normals bool
	mirrored          bool
	cull              pipeline.Cull
	fragment          string
}

// draw draws a batch. Desc has the fragment shader, if any, and the state that the pass decides.
func (d *surfaceDrawer) draw(b *batch, desc pipeline.Graphics) {
	p := b.part()
	state := surfaceState{p.material, p.box, p.rest.Topology, len(p.rest.Tangents) > 0, len(p.rest.Normals) > 0, b.mirrored(), desc.Cull, desc.Fragment}
	if displaced := p.material.source.HeightMap.Image != nil || p.material.source.Rounding > 0; displaced || state != d.bound {
		binding := p.material.bindings[d.filter]
		desc.Vertex, desc.Buffers, desc.Topology, desc.Clockwise = "surface.shaded.vert", surfaceBuffers, topologies[p.rest.Topology], b.mirrored()
		if desc.Fragment == "" {
			desc.Vertex = "surface.depth.vert"
		}
		if desc.Fragment != "" || displaced {
			desc.Constants = merged(binding.constants, p.constants(), d.constants)
		}
		args := []vk.Args{d.args, binding.args, {"box": &p.box, "instances": b.instances}}
		if displaced && d.r.tessellator.draw(d.pass, d.r, b, desc, args) {
			d.bound = surfaceState{}
			return
		}
		d.r.library.Bind(d.pass, desc, args...)
		d.bound = state
	}
	d.pass.Draw(vk.Draw{
		Vertices: []vk.Range{p.vertices, b.instances.All()}, Indices: p.indices,
		Count: len(p.rest.Indices), Instances: len(b.placements), FirstInstance: b.first,
	})
}

func merged(sets ...pipeline.Constants) pipeline.Constants {
	all := pipeline.Constants{}
	for _, set := range sets {
		maps.Copy(all, set)
	}
	return all
}

// forEachStrip calls draw once for each filter of a view, confined to that filter's part of the picture.
func (r *Renderer) forEachStrip(pass *vk.Pass, v *view, constants pipeline.Constants, draw func(*surfaceDrawer)) {
	for i, filter := range v.filters {
		pass.SetScissor(strip(v.size, i, len(v.filters)))
		draw(&surfaceDrawer{r: r, pass: pass, args: r.viewArgs(v), constants: merged(r.viewConstants(v), constants), filter: filter})
	}
}

// surfaceShader returns the variant of surface.frag for a material in a pass with this many colour attachments.
func surfaceShader(m *material, outputs int) string {
	switch {
	case outputs > 1:
		return "surface.aov.frag"
	case m.source.Alpha == scene.AlphaMask:
		return "surface.cutout.frag"
	}
	return "surface.solid.frag"
}

func (m *material) cull() pipeline.Cull {
	if m.source.DoubleSided {
		return pipeline.CullNone
	}
	return pipeline.CullBack
}
