// Package tess subdivides and displaces meshes, with tessellation shaders or in compute.
package tess

import (
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// detailBlock is Detail in tess_detail.glsl.
type detailBlock struct {
	_                    [4]uint32 // UNREAD_BYTES
	WorldToClip          geom.Mat4
	Eye                  geom.Vec3
	Spacing, OrthoHeight float32

	Reach, Bulge, Texels float32
	PatchCount           uint32

	FirstJob, FirstChunk, Lanes uint32
	JobCount, ChunkCount        uint32
	SpareVertices, KeepsUnseen  uint32
}

// Path says what subdivides meshes.
type Path int

// The paths.
const (
	Auto Path = iota
	Hardware
	Compute
	Off
)

// Settings is what the options say of tessellation.
type Settings struct {
	Path   Path
	Size   image.Point  // of the finished picture
	Gain   float32      // of displacement
	Filter scene.Filter // one that the materials are bound for
	Budget int          // vertices beyond the patches' corners; 0 suits the picture
}

// Tessellator subdivides and displaces meshes.
type Tessellator struct {
	ctx       *gpu.Context
	materials *material.Set
	settings  Settings // its path is never auto
	patches   map[*mesh.Part]*patches
	welded    []*weldedMesh
	cache     patchCache

	// What the cache holds, and the commands that put it there.
	detail   detailBlock
	recorded *vk.Commands

	count counter // of the triangles in view
}

// New returns a tessellator that knows no model yet.
func New(ctx *gpu.Context, materials *material.Set) *Tessellator {
	return &Tessellator{ctx: ctx, materials: materials, patches: map[*mesh.Part]*patches{}}
}

// Configure changes the settings.
func (t *Tessellator) Configure(settings Settings) error {
	info := t.ctx.Device.Info()
	t.settings, t.recorded, t.cache.jobs = settings, nil, nil
	switch {
	case t.settings.Path == Hardware && !info.Tessellation:
		return fmt.Errorf("%s has no tessellation shaders: use tessellation compute instead of hardware", info.Name)
	case t.settings.Path == Auto && info.Tessellation:
		t.settings.Path = Hardware
	case t.settings.Path == Auto:
		t.settings.Path = Compute
	}
	return nil
}

// EdgePixels is how long the edges of tessellated triangles are in the finished
// picture: 6 pixels at 720 rows, and more slowly than the picture beyond that.
func EdgePixels(rows int) float32 { return float32(max(2, 6*math.Sqrt(float64(rows)/720))) }

// detailFor returns the camera's half of the block.
func (t *Tessellator) detailFor(v *view.View, keepUnseen bool) detailBlock {
	height := 2 * v.Block.HalfHeight
	return detailBlock{
		WorldToClip: v.Block.WorldToClip, Eye: v.Block.Eye, OrthoHeight: height * float32(v.Block.Orthographic),
		Spacing: EdgePixels(t.settings.Size.Y) * height / float32(t.settings.Size.Y), KeepsUnseen: gpu.BoolBit(keepUnseen),
	}
}

// Record runs before any pass of a frame, with the main view aimed. It does nothing while nothing has moved.
// KeepUnseen is for frames in which a light or another camera sees what the view does not.
func (t *Tessellator) Record(cmd *vk.Commands, v *view.View, keepUnseen bool, placements ...[]mesh.Placement) {
	if t.settings.Path == Off {
		return
	}
	detail := t.detailFor(v, keepUnseen)
	jobs := jobsOf(choose(detail, placements...))
	if t.recorded != nil && t.recorded.Err() == nil && detail == t.detail && slices.Equal(jobs, t.cache.jobs) {
		return
	}
	if t.detail, t.recorded, t.cache.jobs = detail, cmd, nil; len(jobs) == 0 {
		return
	}
	cmd.Time("tessellation", func() {
		if t.settings.Path == Compute {
			t.cache.fill(cmd, t, detail, jobs, t.settings.spareVertices(patchesOf(jobs)))
		} else {
			t.cache.count(cmd, t, detail, jobs)
		}
		t.count.copyFrom(cmd, t.cache.work.Range(0, 4))
	})
}

// patchInputs returns what displace.glsl needs for a part, beyond its material. It completes detail.
func (t *Tessellator) patchInputs(cmd *vk.Commands, p *mesh.Part, detail *detailBlock) (pipeline.Constants, vk.Args) {
	heights, texels, err := t.materials.HeightView(p.Material)
	cmd.Fail(err)
	detail.Reach, detail.Bulge, detail.Texels = p.Slack.Reach*gpu.Abs(t.settings.Gain), p.Slack.Bulge, texels
	detail.PatchCount = uint32(p.Triangles())
	how := &t.patches[p].relief
	return pipeline.Constants{"displaces": how.displacement != 0, "rounds": how.rounding > 0, "heightUVSet": how.heights.UVSet},
		vk.Args{"detail": detail, "patches": t.patches[p].buffer, "heights": heights}
}

// Draw draws a batch displaced, and reports whether it did. Desc and args are those for drawing it undisplaced.
func (t *Tessellator) Draw(pass *vk.Pass, b *mesh.Batch, desc pipeline.Graphics, args []vk.Args) bool {
	p := b.Part()
	if p.Slack == nil || t.settings.Path == Off {
		return false
	}
	variant := ".shaded"
	if desc.Fragment == "" {
		variant = ".depth"
	}
	uncut := []vk.Draw{{Instances: len(b.Placements), FirstInstance: b.First}}
	if t.settings.Path == Compute {
		desc.Vertex = "tess_cached" + variant + ".vert"
		if uncut = t.cache.draw(pass, t.ctx, b, desc, args, t.looksFromMain(args)); len(uncut) == 0 {
			return true
		}
	}
	constants, own := t.patchInputs(pass.Commands(), p, new(t.detail))
	desc.Vertex, desc.Buffers, desc.Constants = "displace"+variant+".vert", nil, gpu.Merged(desc.Constants, constants)
	vertices := 3 * p.Triangles()
	step := vertices
	if t.settings.Path == Hardware && t.recorded != nil {
		step = 3 * patchesPerDraw(t.ctx.Device.Info())
		desc.Vertex, desc.Control, desc.Evaluation = "tess.vert", "tess.tesc", "tess"+variant+".tese"
	}
	t.ctx.Library.Bind(pass, desc, append(slices.Clip(args), own)...)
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
	if gpu.IsLavapipe(device) {
		return (1 << 16) / maxPatchVertices
	}
	return 1 << 28
}

// looksFromMain reports whether a pass sees no more than the camera that chose the detail.
func (t *Tessellator) looksFromMain(args []vk.Args) bool {
	frame, ok := args[0]["frame"].(*view.Frame)
	return ok && mesh.FrustumOf(frame.WorldToClip) == mesh.FrustumOf(t.detail.WorldToClip)
}

// Triangles counts what a view draws after tessellation. The GPU's part is that of
// the last frame to have finished, so that asking never waits.
func (t *Tessellator) Triangles(list *mesh.DrawList) int {
	count := list.Triangles
	if len(t.cache.jobs) == 0 {
		return count
	}
	for _, p := range list.Visible {
		if p.Part == nil {
			continue // it has left the scene since
		}
		if _, counted := t.cache.numbers[jobOf(p)]; counted {
			count -= p.Part.Triangles()
		}
	}
	return count + t.count.last()
}

// Close releases the buffers. It does nothing to a nil tessellator.
func (t *Tessellator) Close() {
	if t == nil {
		return
	}
	for _, m := range t.welded {
		m.vertices.Close()
		m.recipe.Close()
	}
	for _, p := range t.patches {
		p.buffer.Close()
	}
	t.cache.close()
	t.count.buffer.Close()
}

// Reset makes the next frame tessellate again, even if nothing has moved.
func (t *Tessellator) Reset() { t.recorded = nil }
