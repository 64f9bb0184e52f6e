// Package effects draws particles, billboards, impostors and sprites.
package effects

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Effects draws particles, billboards, impostors and sprites.
type Effects struct {
	ctx       *gpu.Context
	textures  *material.Textures
	loadModel ModelLoader
	seen      seen

	quads          quads
	sheets         sheets
	solid, blended []*billboardGroup
	emitters       []*emitter // those that show

	impostors []*impostorGroup
	near      map[*view.View]nearCopies

	sprites []*spriteLayer

	bounds geom.Box
	moves  bool
}

// loadGroups sorts the billboards and the emitters into groups, and uploads those.
func (e *Effects) loadGroups(up *gpu.Uploader) error {
	for _, g := range e.groups() {
		g.close()
	}
	e.solid, e.blended = nil, nil
	for i := range e.seen.batches {
		batch := &e.seen.batches[i].Value
		if len(batch.Items) == 0 {
			continue
		}
		group, look, err := e.join(up, &batch.Look, len(batch.Items))
		if err != nil {
			return err
		}
		group.batches = append(group.batches, groupBatch{batch, look, batchBounds(batch)})
	}
	for _, emitter := range e.emitters {
		group, look, err := e.join(up, &emitter.source.Look, emitter.schedule.capacity)
		if err != nil {
			return err
		}
		emitter.look, group.emitters = look, append(group.emitters, emitter)
	}
	for _, g := range e.groups() {
		if err := g.upload(e.ctx, up); err != nil {
			return err
		}
	}
	return nil
}

func plays(s scene.Sheet) bool { return s.FPS > 0 && frameCount(s) > 1 }

// join finds a group with room for count billboards of a look, and returns the look's index in it.
func (e *Effects) join(up *gpu.Uploader, look *scene.Look, count int) (*billboardGroup, int, error) {
	sheet, err := e.sheet(up, keyOfLook(look))
	if err != nil {
		return nil, 0, err
	}
	groups := &e.solid
	if translucent(look) {
		groups = &e.blended
	}
	i := slices.IndexFunc(*groups, func(g *billboardGroup) bool { return g.takes(look, sheet, count) })
	if i < 0 {
		i, *groups = len(*groups), append(*groups, &billboardGroup{translucent: translucent(look)})
	}
	if len(e.blended) > 1 {
		e.ctx.Warnf("some blended billboards and particles may overlap in the wrong order: one sort takes %d textures and %d of them", MaxGroupSheets, maxGroupBillboards)
	}
	return (*groups)[i], (*groups)[i].add(look, sheet, count), nil
}

func (e *Effects) groups() []*billboardGroup { return slices.Concat(e.solid, e.blended) }

// Bounds returns the space that the effects take, for framing.
func (e *Effects) Bounds() geom.Box { return e.bounds }

// Move reports whether any effect depends on the time.
func (e *Effects) Move() bool { return e.moves }

// Simulate brings the particles and the sheets to a time.
func (e *Effects) Simulate(cmd *vk.Commands, time float64) {
	if groups := e.groups(); len(groups) > 0 {
		cmd.Time("simulate", func() {
			for _, g := range groups {
				g.simulate(cmd, e.ctx, time)
			}
		})
	}
}

// ShadowCasters returns what draws the effects into a shadow map, in a frame with this main view.
func (e *Effects) ShadowCasters(main *view.View) func(*vk.Pass, geom.Mat4) {
	return func(pass *vk.Pass, worldToClip geom.Mat4) { e.drawShadows(pass, main, worldToClip) }
}

// ShadowBounds returns the space that the effects with shadows take, and whether any of those may move.
func (e *Effects) ShadowBounds() (bounds geom.Box, moving bool) {
	if len(e.solid)+len(e.impostors) == 0 {
		return geom.EmptyBox(), false
	}
	return e.Bounds(), e.moves && len(e.solid) > 0
}

// drawShadows draws the solid billboards and the distant impostors into a shadow map.
func (e *Effects) drawShadows(pass *vk.Pass, main *view.View, worldToClip geom.Mat4) {
	if len(e.solid)+len(e.impostors) == 0 {
		return
	}
	light := cameraOfLight(worldToClip)
	for _, g := range e.solid {
		g.drawShadow(pass, e, &light)
	}
	for _, g := range e.impostors {
		g.draw(pass, e, &main.Block, pipeline.Graphics{Fragment: "impostor_depth.shadow.frag", Depth: pipeline.DepthWrite}, vk.Args{"frame": &light})
	}
}

// cameraOfLight recovers from a shadow map's projection what a billboard needs to turn to it.
func cameraOfLight(worldToClip geom.Mat4) view.Frame {
	b := view.Frame{WorldToClip: worldToClip, Right: worldToClip.Row(0).Vec3().Normalize(), Up: worldToClip.Row(1).Vec3().Normalize().Scale(-1)}
	b.Forward = b.Up.Cross(b.Right)
	if worldToClip.Row(3).Vec3() == (geom.Vec3{}) {
		b.Orthographic = 1
	} else {
		eye := worldToClip.Inverse().Column(2)
		b.Eye, b.Up = eye.Vec3().Scale(1/eye[3]), geom.Vec3{0, 1, 0} // the same for all six maps of a point light
	}
	return b
}

// RecordCutOuts draws the billboards that write depth.
func (e *Effects) RecordCutOuts(cmd *vk.Commands, v *view.View) {
	e.recordGroups(cmd, v, e.solid, v.SolidPass(), "cull", "cut-outs")
}

// RecordBlended draws the translucent billboards, in the views that can show them.
func (e *Effects) RecordBlended(cmd *vk.Commands, v *view.View) {
	if slices.Contains([]view.Kind{view.Shaded, view.BaseColor, view.Emissive, view.Wireframe}, v.Shows[0]) {
		e.recordGroups(cmd, v, e.blended, v.OverlayPass(), "sort", "billboards")
	}
}

func (e *Effects) recordGroups(cmd *vk.Commands, v *view.View, groups []*billboardGroup, desc vk.PassDesc, sorting, drawing string) {
	if len(groups) == 0 {
		return
	}
	cmd.Time(sorting, func() {
		for _, g := range groups {
			g.sort(cmd, e.ctx, v)
		}
	})
	cmd.Time(drawing, func() {
		cmd.Render(desc, func(pass *vk.Pass) {
			for _, g := range groups {
				g.draw(pass, e, v)
			}
		})
	})
}

// TextureMemory returns the bytes of the sheets' cells and the impostors' atlases.
func (e *Effects) TextureMemory() (bytes int64) {
	for _, image := range e.sheets {
		bytes += gpu.ImageBytes(image)
	}
	for _, g := range e.impostors {
		for _, image := range g.atlas.images {
			bytes += gpu.ImageBytes(image)
		}
	}
	return bytes
}

// Close releases the buffers and images.
func (e *Effects) Close() {
	for _, g := range e.groups() {
		g.close()
	}
	for _, g := range e.impostors {
		g.close()
	}
	for _, layer := range e.sprites {
		layer.items.Close()
	}
	e.sheets.drop(func(sheetKey) bool { return true })
	e.quads.indices.Close()
}
