package tess

import (
	"cmp"
	"reflect"
	"slices"
	"unsafe"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/driver/sizes"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/vk"
)

// cachedVertex is CachedVertex in tess_vertex.glsl.
type cachedVertex struct {
	Position       geom.Vec3
	NormalXY       uint32
	Local          geom.Vec3
	NormalZAndJob  uint32
	UV             geom.Vec4
	Tangent, Color [2]uint32
}

var cachedBuffers = []pipeline.VertexBuffer{{Of: reflect.TypeFor[cachedVertex]()}}

// indexedDraw is VkDrawIndexedIndirectCommand.
type indexedDraw struct{ Count, Instances, First, BaseVertex, FirstInstance uint32 }

// jobDraws is Job in tess_layout.comp.
type jobDraws struct {
	Seen, All indexedDraw
	Chunks    uint32
}

const (
	indexedDrawBytes  = int(unsafe.Sizeof(indexedDraw{}))
	jobDrawsBytes     = int(unsafe.Sizeof(jobDraws{}))
	cachedVertexBytes = int(unsafe.Sizeof(cachedVertex{}))
)

const (
	maxCachedVertices = 128 << 20 / cachedVertexBytes // the storage block that every device allows
	maxCachedPatches  = 1 << 19                       // their corners take three quarters of that
	maxJobs           = 4096                          // keeps tess_layout.comp within lavapipe's 65535 turns of a loop
	maxPatchVertices  = 3072                          // at the highest factor
)

// job is one copy of a part in one pose.
type job struct {
	part    *mesh.Part
	version int
	world   geom.Mat4
}

func jobOf(p *mesh.Placement) job { return job{p.Part, p.Part.Version, p.World} }

func jobsOf(placements []*mesh.Placement) (jobs []job) {
	for _, p := range placements {
		jobs = append(jobs, jobOf(p))
	}
	return jobs
}

// choose lists the placements to tessellate, by part. If there are too many,
// it leaves out those whose triangles already look smallest.
func choose(detail detailBlock, sources ...[]mesh.Placement) (chosen []*mesh.Placement) {
	planes, patchCount := mesh.FrustumOf(detail.WorldToClip), 0
	for _, placements := range sources {
		for i := range placements {
			if p := &placements[i]; p.Part.Slack != nil && (detail.KeepsUnseen != 0 || planes.Touches(p.Bounds)) {
				chosen, patchCount = append(chosen, p), patchCount+p.Part.Triangles()
			}
		}
	}
	if len(chosen) > maxJobs || patchCount > maxCachedPatches {
		chosen = coarsest(chosen, detail.Eye, planes)
	}
	slices.SortStableFunc(chosen, func(a, b *mesh.Placement) int { return a.Part.Order - b.Part.Order })
	return chosen
}

// coarsest returns as many placements as the cache can take, those in view and with the largest triangles first.
func coarsest(placements []*mesh.Placement, eye geom.Vec3, planes mesh.Frustum) (kept []*mesh.Placement) {
	needs := make(map[*mesh.Placement]float32, len(placements))
	for _, p := range placements {
		size := p.Bounds.Size().Length()
		apparent := size / max(p.Bounds.Center().Sub(eye).Length(), size/2)
		if needs[p] = apparent * apparent / float32(p.Part.Triangles()); !planes.Touches(p.Bounds) {
			needs[p] /= 64
		}
	}
	slices.SortStableFunc(placements, func(a, b *mesh.Placement) int { return cmp.Compare(needs[b], needs[a]) })
	room := maxCachedPatches
	for _, p := range placements {
		if len(kept) < maxJobs && p.Part.Triangles() <= room {
			kept, room = append(kept, p), room-p.Part.Triangles()
		}
	}
	return kept
}

// patchCache is the compute tessellator. It keeps its triangles, in world space, for every pass to draw.
type patchCache struct {
	jobs    []job
	numbers map[job]int

	instances, draws, work, vertices, indices *vk.Buffer
}

// partRun is the jobs of one part, ready to dispatch.
type partRun struct {
	constants       pipeline.Constants
	args            []vk.Args
	patches, copies int
	lanes           int
}

// begin uploads the jobs and completes detail.
func (c *patchCache) begin(cmd *vk.Commands, t *Tessellator, detail *detailBlock, jobs []job) (runs []partRun) {
	c.jobs, c.numbers = jobs, make(map[job]int, len(jobs))
	rows, draws := make([]mesh.Instance, len(jobs)), make([]jobDraws, len(jobs))
	for i, j := range jobs {
		c.numbers[j], rows[i] = i, mesh.InstanceOf(j.world)
		chunkPatches := sizes.Workgroup("tess_measure.comp")[0]
		draws[i].Chunks = uint32((j.part.Triangles() + chunkPatches - 1) / chunkPatches)
	}
	cmd.Fail(gpu.Reserve(t.ctx.Device, &c.instances, "tessellated instances", len(vk.Bytes(rows))))
	cmd.Fail(gpu.Reserve(t.ctx.Device, &c.draws, "tessellated draws", len(vk.Bytes(draws))))
	cmd.Write(c.instances.All(), vk.Bytes(rows))
	cmd.Write(c.draws.All(), vk.Bytes(draws))

	detail.JobCount = uint32(len(jobs))
	for first, end := 0, 0; first < len(jobs); first = end {
		p, own := jobs[first].part, *detail
		own.FirstJob, own.FirstChunk = uint32(first), detail.ChunkCount
		for ; end < len(jobs) && jobs[end].part == p; end++ {
			detail.ChunkCount += draws[end].Chunks
		}
		own.Lanes = uint32(lanesFor(t.ctx.Device, p.Triangles()*(end-first)))
		constants, args := t.patchInputs(cmd, p, &own)
		binding := p.Material.Binding(t.settings.Filter)
		runs = append(runs, partRun{
			gpu.Merged(binding.Constants, constants), []vk.Args{binding.Args, args, {"box": &p.Box, "instances": c.instances}},
			p.Triangles(), end - first, int(own.Lanes),
		})
	}
	return runs
}

func patchesOf(jobs []job) (count int) {
	for _, j := range jobs {
		count += j.part.Triangles()
	}
	return count
}

// spareVertices is enough to cover the picture many times over, if the patches can use that many.
func (s *Settings) spareVertices(patchCount int) int {
	const layers, least = 48, 1 << 17
	edge := EdgePixels(s.Size.Y)
	wanted := max(least, int(layers*float32(s.Size.X*s.Size.Y)/(edge*edge)))
	return min(cmp.Or(s.Budget, wanted), 2*maxPatchVertices*patchCount, maxCachedVertices-3*patchCount)
}

// lanesFor returns how many threads share a patch. Each repeats the work on its corners, so it is as few as fill the device.
func lanesFor(device *vk.Device, patchCount int) int {
	threads := 1 << 18
	if device.Info().Kind == vk.CPU {
		threads = 1 << 11
	}
	return max(1, min(threads/patchCount, 64))
}

func (c *patchCache) measure(cmd *vk.Commands, t *Tessellator, runs []partRun, chunks int) {
	work := sizes.Block("tess_measure.comp", "work")
	cmd.Fail(gpu.Reserve(t.ctx.Device, &c.work, "tessellation plans", work.Bytes(max(1, chunks))))
	cmd.Fill(c.work.Range(0, work.Header), 0)
	for _, run := range runs {
		desc := pipeline.Compute{Shader: "tess_measure.comp", Constants: pipeline.Constants{"rounds": run.constants["rounds"], "countsOnly": chunks == 0}}
		t.ctx.Library.Dispatch(cmd, desc, vk.Threads{run.patches, run.copies}, append(run.args, vk.Args{"work": c.work})...)
	}
}

// count only finds how many triangles tessellation shaders will make.
func (c *patchCache) count(cmd *vk.Commands, t *Tessellator, detail detailBlock, jobs []job) {
	detail.SpareVertices = uint32(t.settings.spareVertices(patchesOf(jobs)))
	c.measure(cmd, t, c.begin(cmd, t, &detail, jobs), 0)
}

// fill tessellates the jobs. The host never learns how much that makes: the GPU fits it to the buffers.
func (c *patchCache) fill(cmd *vk.Commands, t *Tessellator, detail detailBlock, jobs []job, spareVertices int) {
	detail.SpareVertices = uint32(spareVertices)
	runs, room := c.begin(cmd, t, &detail, jobs), spareVertices+3*patchesOf(jobs)
	if room*cachedVertexBytes > c.vertices.Size() {
		cmd.Fail(c.resize(t.ctx.Device, min(max(room, 5*c.vertices.Size()/cachedVertexBytes/4), maxCachedVertices)))
	}
	c.measure(cmd, t, runs, int(detail.ChunkCount))
	buffers := vk.Args{"detail": &detail, "work": c.work, "jobs": c.draws, "vertices": c.vertices, "indices": c.indices}
	t.ctx.Library.Dispatch(cmd, pipeline.Compute{Shader: "tess_count.comp"}, vk.Threads{int(detail.ChunkCount)}, buffers)
	t.ctx.Library.Dispatch(cmd, pipeline.Compute{Shader: "tess_layout.comp"}, vk.Threads{1}, buffers)
	for _, run := range runs {
		threads, args := vk.Threads{run.patches * run.lanes, run.copies}, append([]vk.Args{buffers}, run.args...)
		t.ctx.Library.Dispatch(cmd, pipeline.Compute{Shader: "tess_vertices.comp", Constants: run.constants}, threads, args...)
		t.ctx.Library.Dispatch(cmd, pipeline.Compute{Shader: "tess_triangles.comp"}, threads, args...)
	}
}

// resize makes room for some vertices. A patch has fewer than two triangles for each.
func (c *patchCache) resize(device *vk.Device, vertices int) error {
	c.vertices.Close()
	c.indices.Close()
	c.vertices, c.indices = nil, nil
	if err := gpu.Reserve(device, &c.indices, "tessellated indices", 2*3*4*vertices); err != nil {
		return err
	}
	return gpu.Reserve(device, &c.vertices, "tessellated vertices", vertices*cachedVertexBytes)
}

// draw draws the copies in a batch that the cache holds, and returns the runs of instances that it does not.
func (c *patchCache) draw(pass *vk.Pass, ctx *gpu.Context, b *mesh.Batch, desc pipeline.Graphics, args []vk.Args, seenOnly bool) (missing []vk.Draw) {
	bound := false
	for i, p := range b.Placements {
		number, held := c.numbers[jobOf(p)]
		if !held || len(c.jobs) == 0 {
			if last := len(missing) - 1; last >= 0 && missing[last].FirstInstance+missing[last].Instances == b.First+i {
				missing[last].Instances++
			} else {
				missing = append(missing, vk.Draw{Instances: 1, FirstInstance: b.First + i})
			}
			continue
		}
		if !bound {
			desc.Buffers, bound = cachedBuffers, true
			ctx.Library.Bind(pass, desc, append(slices.Clip(args), vk.Args{"instances": c.instances})...)
		}
		at := number*jobDrawsBytes + int(gpu.BoolBit(!seenOnly))*indexedDrawBytes
		pass.Draw(vk.Draw{Vertices: []vk.Range{c.vertices.All()}, Indices: c.indices.All(), Indirect: c.draws.Range(at, indexedDrawBytes)})
	}
	return missing
}

func (c *patchCache) close() {
	for _, buffer := range []*vk.Buffer{c.instances, c.draws, c.work, c.vertices, c.indices} {
		buffer.Close()
	}
}
