package effects

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/snapshot"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
)

// seen is the scene's effects as they were last read. What is drawn points into it, never into the scene.
type seen struct {
	emitters  snapshot.List[scene.Emitter]
	batches   snapshot.List[scene.BillboardBatch]
	layers    snapshot.List[scene.SpriteLayer]
	impostors snapshot.List[scene.Impostors]
}

// ModelLoader uploads the meshes under some nodes.
type ModelLoader func(up *gpu.Uploader, roots []*scene.Node) (*mesh.Model, error)

// New returns effects that hold nothing until they have read a scene.
func New(ctx *gpu.Context, textures *material.Textures, loadModel ModelLoader) Effects {
	return Effects{ctx: ctx, textures: textures, loadModel: loadModel, sheets: sheets{}, near: map[*view.View]nearCopies{}, bounds: geom.EmptyBox()}
}

// Changed returns a scene with those of s's lists of effects that differ from what was last read, and whether any does.
func (e *Effects) Changed(s *scene.Scene) (lists scene.Scene, found bool) {
	if e.seen.emitters.Differs(s.Emitters) {
		lists.Emitters, found = s.Emitters, true
	}
	if e.seen.batches.Differs(s.Billboards) {
		lists.Billboards, found = s.Billboards, true
	}
	if e.seen.layers.Differs(s.Sprites) {
		lists.Sprites, found = s.Sprites, true
	}
	if e.seen.impostors.Differs(s.Impostors) {
		lists.Impostors, found = s.Impostors, true
	}
	return lists, found
}

// Read uploads those of a scene's effects that are new or have changed. They are valid.
func (e *Effects) Read(up *gpu.Uploader, s *scene.Scene) (err error) {
	if e.seen.impostors.Differs(s.Impostors) {
		e.seen.impostors = snapshot.TakeList(s.Impostors)
		err = e.loadImpostors(up)
	}
	regroup := e.seen.batches.Differs(s.Billboards)
	if regroup {
		e.seen.batches = snapshot.TakeList(s.Billboards)
	}
	if e.seen.emitters.Differs(s.Emitters) {
		e.seen.emitters = snapshot.TakeList(s.Emitters)
		regroup = !e.readEmitters() || regroup
	}
	if err == nil && regroup {
		err = e.loadGroups(up)
	}
	if err == nil && e.seen.layers.Differs(s.Sprites) {
		e.seen.layers = snapshot.TakeList(s.Sprites)
		err = e.loadSprites(up)
	}
	return gpu.FirstError(err, e.settle(up))
}

// readEmitters reports whether the groups still suit the emitters, as they do when those have only moved.
func (e *Effects) readEmitters() (suit bool) {
	var emitters []*emitter
	for i := range e.seen.emitters {
		if source := &e.seen.emitters[i].Value; !source.Hidden {
			if made := newEmitter(source); made.schedule.capacity > 0 {
				emitters = append(emitters, made)
			}
		}
	}
	suit = slices.EqualFunc(e.emitters, emitters, func(a, b *emitter) bool {
		return a.source.Look == b.source.Look && a.schedule.capacity == b.schedule.capacity
	})
	if !suit {
		e.emitters = emitters
		return false
	}
	for i, made := range emitters {
		made.look = e.emitters[i].look
		*e.emitters[i] = *made
	}
	return true
}

// Follow takes in changes to the impostors' models and to the sheets' images, and reports whether there were any.
func (e *Effects) Follow(up *gpu.Uploader, c *mesh.Changes) (changed bool, err error) {
	for _, g := range e.impostors {
		stale, err := g.model.Update(up, []*scene.Node{g.source.Model}, c)
		if err == nil && stale {
			changed, err = true, g.fit(e.ctx, up)
		}
		if err != nil {
			return true, err
		}
	}
	if len(c.Images) > 0 && slices.ContainsFunc(e.Images(), func(image *scene.Image) bool { return slices.Contains(c.Images, image) }) {
		e.sheets.drop(func(key sheetKey) bool { return slices.Contains(c.Images, key.image) })
		changed, err = true, gpu.FirstError(e.loadGroups(up), e.loadSprites(up))
	}
	if changed && err == nil {
		err = e.settle(up)
	}
	return changed, err
}

// Survey is [mesh.Model.Survey] for the impostors' models.
func (e *Effects) Survey(c *mesh.Changes) {
	for _, g := range e.impostors {
		g.model.Survey(c)
	}
}

// Images lists those that the effects show.
func (e *Effects) Images() (images []*scene.Image) {
	for i := range e.seen.emitters {
		images = append(images, e.seen.emitters[i].Value.Look.Sheet.Image)
	}
	for i := range e.seen.batches {
		images = append(images, e.seen.batches[i].Value.Look.Sheet.Image)
	}
	for _, layer := range e.sprites {
		images = append(images, layer.source.Sheet.Image)
	}
	return images
}

// settle measures the effects, and closes the sheets that none of them has.
func (e *Effects) settle(up *gpu.Uploader) error {
	clear(e.near)
	e.bounds, e.moves = geom.EmptyBox(), len(e.emitters) > 0
	used := map[sheetKey]bool{}
	for i := range e.seen.emitters {
		key := keyOfLook(&e.seen.emitters[i].Value.Look) // a hidden one's stays ready
		if _, err := e.sheet(up, key); err != nil {
			return err
		}
		used[key] = true
	}
	for _, emitter := range e.emitters {
		e.bounds = e.bounds.Union(emitter.bounds())
	}
	for _, g := range e.groups() {
		for _, batch := range g.batches {
			e.bounds, e.moves, used[keyOfLook(&batch.source.Look)] = e.bounds.Union(batch.bounds), e.moves || plays(batch.source.Look.Sheet), true
		}
	}
	for _, layer := range e.sprites {
		e.moves, used[keyOf(layer.source.Sheet, scene.AlphaBlend, 0)] = e.moves || plays(layer.source.Sheet), true
	}
	for _, g := range e.impostors {
		e.bounds = e.bounds.Union(g.bounds)
	}
	e.sheets.drop(func(key sheetKey) bool { return !used[key] })
	if len(used)+len(e.impostors) == 0 {
		e.quads.indices.Close()
		e.quads.indices = nil
	} else if e.quads.indices == nil {
		return e.quads.load(e.ctx.Device, up)
	}
	return nil
}
