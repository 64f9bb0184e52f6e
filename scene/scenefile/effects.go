package scenefile

import (
	"cmp"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// The ranges of the numbers read here are checked by [scene.Scene.Validate].

func (r *reader) sheet(t *table) scene.Sheet {
	sheet := scene.Sheet{
		Image:   r.image(t.get("texture")),
		Columns: t.get("columns").count(), Rows: t.get("rows").count(), Frames: t.get("frames").count(),
		FPS: t.get("fps").number(0),
	}
	if sheet.Image != nil && sheet.Image.Procedural != nil {
		side := gridSide(sheet.Image.Procedural.Frames)
		sheet.Columns, sheet.Rows = cmp.Or(sheet.Columns, side), cmp.Or(sheet.Rows, side)
	}
	return sheet
}

func (r *reader) look(t *table) scene.Look {
	look := scene.Look{
		Sheet: r.sheet(t), Axis: t.get("axis").direction(geom.Vec3{0, 1, 0}), Stretch: t.get("stretch").number(0),
		Alpha: scene.AlphaBlend, AlphaCutoff: t.get("alpha_cutoff").between(0.001, 1, 0.5),
		Softness: t.get("softness").number(0), Lit: t.get("lit").flag(false),
	}
	t.get("orientation").choice(&look.Orientation)
	t.get("alpha").choice(&look.Alpha)
	return look
}

func (r *reader) emitter(t *table) {
	spin := t.get("spin").interval(0, 0)
	e := &scene.Emitter{
		Name: t.get("name").text(), Look: r.look(t),
		Position: t.get("position").vec3(geom.Vec3{}), Radius: t.get("radius").number(0), Extent: t.get("extent").vec3(geom.Vec3{}),
		Direction: t.get("direction").direction(geom.Vec3{0, 1, 0}), Spread: geom.Radians(t.get("spread").between(0, 180, 0)),
		Rate: t.get("rate").number(0), Capacity: t.get("capacity").count(), Seed: t.get("seed").seed(),
		Lifetime: t.get("lifetime").interval(1, 1), Speed: t.get("speed").interval(1, 1),
		Spin:    [2]float32{geom.Radians(spin[0]), geom.Radians(spin[1])},
		Gravity: t.get("gravity").vec3(geom.Vec3{}), Drag: t.get("drag").number(0),
		Turbulence: t.get("turbulence").number(0), TurbulenceScale: t.get("turbulence_scale").positive(1),
		Colors: t.get("colors").colors(),
	}
	t.get("shape").choice(&e.Shape)
	for _, size := range t.get("sizes").items() {
		e.Sizes = append(e.Sizes, size.number(0))
	}
	t.get("bursts").tables("a burst", func(t *table) {
		e.Bursts = append(e.Bursts, scene.Burst{Time: t.get("time").number(0), Count: t.need("count").count(), Every: t.get("every").number(0)})
	})
	if !t.get("rate").present() && len(e.Bursts) == 0 {
		t.lacks("a rate or bursts")
	}
	r.scene.Emitters = append(r.scene.Emitters, e)
}

func (r *reader) billboards(t *table) {
	batch := &scene.BillboardBatch{Name: t.get("name").text(), Look: r.look(t)}
	common := billboard(t, scene.Billboard{Size: geom.Vec2{1, 1}, Tint: white})
	t.get("items").tables("a billboard", func(t *table) {
		item := billboard(t, common)
		item.Position = t.need("position").vec3(geom.Vec3{})
		batch.Items = append(batch.Items, item)
	})
	t.get("scatter").table("a scatter of billboards", func(t *table) {
		rotation, frame, tints := t.get("rotation").interval(0, 0), t.get("frame").interval(0, 0), t.get("tints").items()
		palette := []geom.Vec4{common.Tint}
		if len(tints) > 0 {
			palette = nil
		}
		for _, tint := range tints {
			palette = append(palette, tint.tint(white))
		}
		for spot := range r.scatter(t) {
			item := common
			item.Position, item.Size = spot.position, common.Size.Scale(spot.scale)
			item.Rotation += geom.Radians(spot.dice.between(rotation))
			item.Frame += frame[0] + float32(spot.dice.below(int(frame[1]-frame[0])+1))
			item.Tint = palette[spot.dice.below(len(palette))]
			batch.Items = append(batch.Items, item)
		}
	})
	if !t.get("items").present() && !t.get("scatter").present() {
		t.lacks("items or a scatter")
	}
	r.scene.Billboards = append(r.scene.Billboards, batch)
}

// billboard reads the keys that a batch sets for all its items and an item for itself.
func billboard(t *table, b scene.Billboard) scene.Billboard {
	b.Size, b.Pivot, b.Velocity = t.get("size").scale2(b.Size), t.get("pivot").vec2(b.Pivot), t.get("velocity").vec3(b.Velocity)
	b.Tint, b.Frame = t.get("tint").tint(b.Tint), t.get("frame").nonNegative(b.Frame)
	if v := t.get("rotation"); v.present() {
		b.Rotation = v.angle()
	}
	return b
}

func (r *reader) sprites(t *table) {
	layer := &scene.SpriteLayer{Name: t.get("name").text(), Sheet: r.sheet(t)}
	t.need("items").tables("a sprite", func(t *table) {
		layer.Items = append(layer.Items, scene.Sprite{
			Anchor: t.get("anchor").vec2(geom.Vec2{}), Offset: t.get("offset").vec2(geom.Vec2{}), Scale: t.get("scale").positive(1),
			Tint: t.get("tint").tint(white), Frame: t.get("frame").number(0),
		})
	})
	r.scene.Sprites = append(r.scene.Sprites, layer)
}

func (r *reader) impostors(t *table) {
	group := &scene.Impostors{
		Name: t.get("name").text(), Model: &scene.Node{Rotation: geom.Quat{3: 1}},
		Distance: t.get("distance").number(0), Views: t.get("views").count(), ViewSize: t.get("view_size").count(),
	}
	switch model := t.need("model"); {
	case is[string](model):
		group.Model.Children = r.model(model, nil, value{data: false}, value{}, value{})
	case model.isArray():
		group.Model.Children = r.objects(model)
	default:
		model.expected("a file, or objects as [[impostors.model]] makes")
	}
	t.get("copies").tables("a copy", func(t *table) {
		group.Copies = append(group.Copies, scene.ImpostorCopy{
			Position: t.need("position").vec3(geom.Vec3{}), Yaw: t.get("yaw").angle(), Scale: t.get("scale").positive(1),
		})
	})
	t.get("scatter").table("a scatter of impostors", func(t *table) {
		yaw := t.get("yaw").interval(0, 360)
		for spot := range r.scatter(t) {
			group.Copies = append(group.Copies, scene.ImpostorCopy{Position: spot.position, Yaw: geom.Radians(spot.dice.between(yaw)), Scale: spot.scale})
		}
	})
	if !t.get("copies").present() && !t.get("scatter").present() {
		t.lacks("copies or a scatter")
	}
	r.scene.Impostors = append(r.scene.Impostors, group)
}
