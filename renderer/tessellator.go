package renderer

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/vk"
)

// detailBlock is Detail in tess_detail.glsl.
type detailBlock struct {
	WorldToClip          geom.Mat4
	Eye                  geom.Vec3
	Spacing, OrthoHeight float32

	Reach, Bulge, Texels float32
	PatchCount           uint32

	FirstJob, FirstChunk, Lanes uint32
	JobCount, ChunkCount        uint32
	SpareVertices, KeepsUnseen  uint32
}

// tessellator subdivides and displaces meshes.
type tessellator struct {
	path  Tessellation // never auto
	cache patchCache

	// What the cache holds, and the commands that put it there.
	detail   detailBlock
	recorded *vk.Commands

	count *vk.Buffer // the triangles in view, where the host can read them
}

func (t *tessellator) configure(r *Renderer) error {
	info := r.device.Info()
	t.path, t.recorded, t.cache.jobs = r.options.Tessellation, nil, nil
	switch {
	case t.path == TessellationHardware && !info.Tessellation:
		return fmt.Errorf("%s has no tessellation shaders: use tessellation %v instead of %v", info.Name, TessellationCompute, t.path)
	case t.path == TessellationAuto && info.Tessellation:
		t.path = TessellationHardware
	case t.path == TessellationAuto:
		t.path = TessellationCompute
	}
	return nil
}

// edgePixels is how long the edges of tessellated triangles are in the finished
// picture: 6 pixels at 720 rows, and more slowly than the picture beyond that.
func edgePixels(o Options) float32 { return float32(max(2, 6*math.Sqrt(float64(o.Height)/720))) }

// detailFor returns the camera's half of the block.
func (r *Renderer) detailFor(v *view, keepUnseen bool) detailBlock {
	height := 2 * v.block.HalfHeight
	return detailBlock{
		WorldToClip: v.block.WorldToClip, Eye: v.block.Eye, OrthoHeight: height * float32(v.block.Orthographic),
		Spacing: edgePixels(r.options) * height / float32(r.options.Height), KeepsUnseen: boolBit(keepUnseen),
	}
}

// record runs before any pass of a frame, with the main view aimed. It does nothing while nothing has moved.
func (t *tessellator) record(cmd *vk.Commands, r *Renderer, v *view) {
	if t.path == TessellationOff {
		return
	}
	detail := r.detailFor(v, len(r.shadows.casters)+len(r.cameraViews) > 0)
	jobs := chooseJobs(detail, r.model.placements, r.effects.placements(v))
	if t.recorded != nil && t.recorded.Err() == nil && detail == t.detail && slices.Equal(jobs, t.cache.jobs) {
		return
	}
	if t.detail, t.recorded, t.cache.jobs = detail, cmd, nil; len(jobs) == 0 {
		return
	}
	if t.count == nil {
		var err error
		if t.count, err = r.device.NewBuffer(vk.BufferDesc{Label: "triangle count", Size: 4, Host: true}); err != nil {
			cmd.Fail(err)
			return
		}
		clear(t.count.Bytes())
	}
	cmd.Time("tessellation", func() {
		if t.path == TessellationCompute {
			t.cache.fill(cmd, r, detail, jobs)
		} else {
			t.cache.count(cmd, r, detail, jobs)
		}
		cmd.Copy(t.count.All(), t.cache.work.Range(0, 4))
	})
}

// patchInputs returns what displace.glsl needs for a part, beyond its material. It completes detail.
func (r *Renderer) patchInputs(cmd *vk.Commands, p *part, detail *detailBlock) (pipeline.Constants, vk.Args) {
	heights, texels, err := r.heightView(p)
	cmd.Fail(err)
	detail.Reach, detail.Bulge, detail.Texels = p.patches.reach(r.options.DisplacementGain), p.patches.mesh.Bulge, texels
	detail.PatchCount = uint32(p.triangles())
	how := &p.patches.relief
	return pipeline.Constants{"displaces": how.displacement != 0, "rounds": how.rounding > 0, "heightUVSet": how.heights.UVSet},
		vk.Args{"detail": detail, "patches": p.patches.buffer, "heights": heights}
}

// draw draws a batch displaced, and reports whether it did. Desc and args are those for drawing it undisplaced.
func (t *tessellator) draw(pass *vk.Pass, r *Renderer, b *batch, desc pipeline.Graphics, args []vk.Args) bool {
	p := b.part()
	if p.patches == nil || t.path == TessellationOff {
		return false
	}
	variant := ".shaded"
	if desc.Fragment == "" {
		variant = ".depth"
	}
	uncut := []vk.Draw{{Instances: len(b.placements), FirstInstance: b.first}}
	if t.path == TessellationCompute {
		desc.Vertex = "tess_cached" + variant + ".vert"
		if uncut = t.cache.draw(pass, r, b, desc, args, t.looksFromMain(args)); len(uncut) == 0 {
			return true
		}
	}
	constants, own := r.patchInputs(pass.Commands(), p, new(t.detail))
	desc.Vertex, desc.Buffers, desc.Constants = "displace"+variant+".vert", nil, merged(desc.Constants, constants)
	vertices := 3 * p.triangles()
	step := vertices
	if t.path == TessellationHardware && t.recorded != nil {
		step = 3 * patchesPerDraw(r.device.Info())
		desc.Vertex, desc.Control, desc.Evaluation = "tess.vert", "tess.tesc", "tess"+variant+".tese"
	}
	r.library.Bind(pass, desc, append(slices.Clip(args), own)...)
	for _, draw := range uncut {
		for ; draw.First < vertices; draw.First += step {
			draw.Count = min(step, vertices-draw.First)
			pass.Draw(draw)
		}
	}
	return true
}

// patchesPerDraw keeps lavapipe from joining the wrong vertices, as it does once a draw has made 65,536 of them.
func patchesPerDraw(device vk.DeviceInfo) int {
	if isLavapipe(device) {
		return (1 << 16) / maxPatchVertices
	}
	return 1 << 28
}

// looksFromMain reports whether a pass sees no more than the camera that chose the detail.
func (t *tessellator) looksFromMain(args []vk.Args) bool {
	frame, ok := args[0]["frame"].(*frameBlock)
	return ok && frustumOf(frame.WorldToClip) == frustumOf(t.detail.WorldToClip)
}

// triangles counts what a view draws after tessellation. The GPU's part is that of
// the last frame to have finished, so that asking never waits.
func (t *tessellator) triangles(list *drawList) int {
	count := list.triangles
	if len(t.cache.jobs) == 0 || t.count.Bytes() == nil {
		return count
	}
	for _, p := range list.visible {
		if _, counted := t.cache.numbers[jobOf(p)]; counted {
			count -= p.part.triangles()
		}
	}
	return count + int(binary.NativeEndian.Uint32(t.count.Bytes()))
}

func (t *tessellator) close() {
	t.cache.close()
	t.count.Close()
}
