package tess

import (
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/vk"
)

// madeOffset is where madeTriangles and madeVertices lie in Work of tess_plan.glsl.
const madeOffset = 16

// Cut is some placements tessellated in compute with no culling, for rays to search. They wind as their parts do, so a
// mirrored one is inside out. The triangles stay on the GPU. The zero value is ready for use.
type Cut struct {
	Placements []*mesh.Placement // in the order of their jobs' numbers

	detail detailBlock
	cache  patchCache
	made   *vk.Buffer
	count  counter
}

// Size counts triangles and vertices.
type Size struct{ Triangles, Vertices int }

// Choose picks the placements to tessellate for a view that is aimed. The others are drawn as they are.
func (c *Cut) Choose(t *Tessellator, v *view.View, placements []mesh.Placement) {
	if c.Placements = nil; t != nil && t.settings.Path != Off {
		c.detail = t.detailFor(v, true)
		c.Placements = choose(c.detail, placements)
	}
}

// Record tessellates the placements, of which there must be some, with no more detail than there is room for.
// It returns the most that this can make.
func (c *Cut) Record(cmd *vk.Commands, t *Tessellator, room Size) Size {
	jobs := jobsOf(c.Placements)
	patches := patchesOf(jobs)
	// Each vertex beyond a patch's corners adds two triangles at most.
	spare := max(0, min(t.settings.spareVertices(patches), (room.Triangles-patches)/2, room.Vertices-3*patches))
	cmd.Time("tessellation", func() { c.cache.fill(cmd, t, c.detail, jobs, spare) })
	cmd.Fail(gpu.Reserve(t.ctx.Device, &c.made, "tessellated counts", 8))
	cmd.Copy(c.made.All(), c.cache.work.Range(madeOffset, 8))
	c.count.copyFrom(cmd, c.made.Range(0, 4))
	return Size{patches + 2*spare, 3*patches + spare}
}

// Args returns what Record makes: the CachedVertex of tess_vertex.glsl, the indices, and the numbers of triangles and of vertices.
func (c *Cut) Args() vk.Args {
	return vk.Args{"cutVertices": c.cache.vertices, "cutIndices": c.cache.indices, "made": c.made}
}

// Triangles returns how many the last frame to have finished made, so that asking never waits.
func (c *Cut) Triangles() int {
	if len(c.Placements) == 0 {
		return 0
	}
	return c.count.last()
}

// Close releases the buffers.
func (c *Cut) Close() {
	c.cache.close()
	c.made.Close()
	c.count.buffer.Close()
}
