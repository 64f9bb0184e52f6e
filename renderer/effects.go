package renderer

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// effects draws particles, billboards, impostors and sprites.
type effects struct {
	quads          quads
	sheets         sheets
	solid, blended []*billboardGroup

	impostors []*impostorGroup
	near      map[*view]nearCopies
	gain      *float32 // of displacement

	sprites      []*spriteLayer
	underSprites *vk.Image // only for a picture with a transparent background

	boxes []geom.Box // of each emitter, batch and group of impostors
	moves bool
}

func (e *effects) load(r *Renderer, up *uploader) error {
	s := r.scene
	if len(s.Emitters)+len(s.Billboards)+len(s.Sprites)+len(s.Impostors) == 0 {
		return nil
	}
	e.sheets, e.near, e.gain = sheets{}, map[*view]nearCopies{}, &r.options.DisplacementGain
	for _, load := range []func(*Renderer, *uploader) error{e.loadBatches, e.loadEmitters, e.uploadGroups, e.loadImpostors, e.loadSprites} {
		if err := load(r, up); err != nil {
			return err
		}
	}
	return e.quads.load(r.device, up)
}

func (e *effects) loadBatches(r *Renderer, up *uploader) error {
	for _, batch := range r.scene.Billboards {
		if len(batch.Items) == 0 {
			continue
		}
		group, look, err := e.join(r, up, &batch.Look, len(batch.Items))
		if err != nil {
			return err
		}
		group.batches = append(group.batches, groupBatch{batch, look})
		e.boxes, e.moves = append(e.boxes, batchBounds(batch)), e.moves || plays(batch.Look.Sheet)
	}
	return nil
}

func plays(s scene.Sheet) bool { return s.FPS > 0 && frameCount(s) > 1 }

func (e *effects) loadEmitters(r *Renderer, up *uploader) error {
	for _, source := range r.scene.Emitters {
		emitter := newEmitter(source)
		if emitter.schedule.capacity == 0 {
			continue
		}
		group, look, err := e.join(r, up, &source.Look, emitter.schedule.capacity)
		if err != nil {
			return err
		}
		emitter.look, group.emitters = look, append(group.emitters, emitter)
		e.boxes, e.moves = append(e.boxes, emitter.bounds()), true
	}
	return nil
}

// join finds a group with room for count billboards of a look, and returns the look's index in it.
func (e *effects) join(r *Renderer, up *uploader, look *scene.Look, count int) (*billboardGroup, int, error) {
	sheet, err := e.sheets.get(r, up, look.Sheet, look.Alpha, cutoffOf(look))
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
		r.warnf("some blended billboards and particles may overlap in the wrong order: one sort takes %d textures and %d of them", maxGroupSheets, maxGroupBillboards)
	}
	return (*groups)[i], (*groups)[i].add(look, sheet, count), nil
}

func (e *effects) groups() []*billboardGroup { return slices.Concat(e.solid, e.blended) }

func (e *effects) uploadGroups(r *Renderer, up *uploader) error {
	for _, g := range e.groups() {
		if err := g.upload(r, up); err != nil {
			return err
		}
	}
	return nil
}

// bounds returns the space that the effects take, for framing.
func (e *effects) bounds() geom.Box {
	bounds := geom.EmptyBox()
	for _, box := range e.boxes {
		bounds = bounds.Union(box)
	}
	return bounds
}

// move reports whether any effect depends on the time.
func (e *effects) move() bool { return e.moves }

// simulate brings the particles and the sheets to a time. The first frame also fills the impostors' atlases.
func (e *effects) simulate(cmd *vk.Commands, r *Renderer, time float64) {
	for _, g := range e.impostors {
		g.atlas.bake(cmd, r, g.model)
	}
	if groups := e.groups(); len(groups) > 0 {
		cmd.Time("simulate", func() {
			for _, g := range groups {
				g.simulate(cmd, r, time)
			}
		})
	}
}

// drawShadows draws the solid billboards and the distant impostors into a shadow map.
func (e *effects) drawShadows(pass *vk.Pass, r *Renderer, main *view, worldToClip geom.Mat4) {
	if len(e.solid)+len(e.impostors) == 0 {
		return
	}
	light := cameraOfLight(worldToClip)
	for _, g := range e.solid {
		g.drawShadow(pass, r, &light)
	}
	for _, g := range e.impostors {
		g.draw(pass, r, &main.block, pipeline.Graphics{Fragment: "impostor_depth.shadow.frag", Depth: pipeline.DepthWrite}, vk.Args{"frame": &light})
	}
}

// cameraOfLight recovers from a shadow map's projection what a billboard needs to turn to it.
func cameraOfLight(worldToClip geom.Mat4) frameBlock {
	b := frameBlock{WorldToClip: worldToClip, Right: worldToClip.Row(0).Vec3().Normalize(), Up: worldToClip.Row(1).Vec3().Normalize().Scale(-1)}
	b.Forward = b.Up.Cross(b.Right)
	if worldToClip.Row(3).Vec3() == (geom.Vec3{}) {
		b.Orthographic = 1
	} else {
		eye := worldToClip.Inverse().Column(2)
		b.Eye, b.Up = eye.Vec3().Scale(1/eye[3]), geom.Vec3{0, 1, 0} // the same for all six maps of a point light
	}
	return b
}

// recordSolid draws what writes depth.
func (e *effects) recordSolid(cmd *vk.Commands, r *Renderer, v *view) {
	e.recordImpostors(cmd, r, v)
	r.recordGroups(cmd, v, e.solid, v.solidPass(), "cull", "cut-outs")
}

// recordBlended draws the translucent billboards, in the views that can show them.
func (e *effects) recordBlended(cmd *vk.Commands, r *Renderer, v *view) {
	if slices.Contains([]View{ViewShaded, ViewBaseColor, ViewEmissive, ViewWireframe}, v.shows[0]) {
		r.recordGroups(cmd, v, e.blended, v.overlayPass(), "sort", "billboards")
	}
}

func (r *Renderer) recordGroups(cmd *vk.Commands, v *view, groups []*billboardGroup, desc vk.PassDesc, sorting, drawing string) {
	if len(groups) == 0 {
		return
	}
	cmd.Time(sorting, func() {
		for _, g := range groups {
			g.sort(cmd, r, v)
		}
	})
	cmd.Time(drawing, func() {
		cmd.Render(desc, func(pass *vk.Pass) {
			for _, g := range groups {
				g.draw(pass, r, v)
			}
		})
	})
}

// solidPass describes a pass that adds to all of a view's pictures and to its depth.
func (v *view) solidPass() vk.PassDesc {
	desc := vk.PassDesc{Depth: vk.Attachment{View: v.depth.All(), Keep: true}}
	for _, color := range v.colors {
		desc.Colors = append(desc.Colors, vk.Attachment{View: color.All(), Keep: true})
	}
	return desc
}

// outputsVariant names the variant of a fragment shader that suits solidPass.
func (v *view) outputsVariant() string {
	if len(v.colors) > 1 {
		return "aov"
	}
	return "picture"
}

// textureMemory returns the bytes of the sheets' cells and the impostors' atlases.
func (e *effects) textureMemory() (bytes int64) {
	for _, image := range e.sheets {
		bytes += imageBytes(image)
	}
	for _, g := range e.impostors {
		for _, image := range g.atlas.images {
			bytes += imageBytes(image)
		}
	}
	return bytes
}

func (e *effects) close() {
	for _, g := range e.groups() {
		g.close()
	}
	for _, g := range e.impostors {
		g.close()
	}
	for _, layer := range e.sprites {
		layer.items.Close()
	}
	e.underSprites.Close()
	e.sheets.close()
	e.quads.indices.Close()
}
