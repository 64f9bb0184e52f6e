package scene

import (
	"cmp"
	"fmt"
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene/internal/field"
	"github.com/multum/multum/texture"
)

const (
	maxEffectItems   = 1 << 20 // of a batch of billboards, sprites or impostors
	maxLifeStops     = 8
	maxBursts        = 16
	maxSheetSide     = 256
	maxSheetFrames   = 2048
	maxImpostorViews = 32
	maxImpostorAtlas = 4096
)

// validateEffects checks the emitters, billboards, sprites and impostors.
func (s *Scene) validateEffects(v *validator) error {
	particles := 0.0
	return cmp.Or(
		checkEffects("emitter", "emitters", s.Emitters, func(e *Emitter) (string, error) {
			particles += e.mostAlive()
			return e.Name, cmp.Or(e.check(), e.checkRoom(particles))
		}),
		checkEffects("billboard batch", "billboards", s.Billboards, func(b *BillboardBatch) (string, error) { return b.Name, b.check() }),
		checkEffects("sprite layer", "sprites", s.Sprites, func(l *SpriteLayer) (string, error) { return l.Name, l.check() }),
		checkEffects("volume", "volumes", s.Volumes, func(fog *Volume) (string, error) { return fog.Name, fog.check() }),
		checkEffects("impostor group", "impostors", s.Impostors, func(i *Impostors) (string, error) { return i.Name, i.check(v) }),
	)
}

func checkEffects[T any](what, key string, effects []*T, check func(*T) (name string, err error)) error {
	for i, effect := range effects {
		if effect == nil {
			return fmt.Errorf("%s %d is nil", what, i+1)
		}
		if name, err := check(effect); err != nil {
			label := fmt.Sprintf("%s %d", what, i+1)
			if name != "" {
				label = fmt.Sprintf("%s %q", what, name)
			}
			return &field.InItem{List: key, Index: i, Label: label, Err: err}
		}
	}
	return nil
}

func (e *Emitter) check() error {
	err := cmp.Or(
		e.Look.check(),
		fieldNamed("shape", emitterShapeNames.Has(e.Shape)),
		fieldFinite("position", e.Position[:]...), fieldFinite("direction", e.Direction[:]...),
		fieldFinite("gravity", e.Gravity[:]...), fieldFinite("speed", e.Speed[:]...), fieldFinite("spin", e.Spin[:]...),
		fieldNotNegative("radius", e.Radius), fieldNotNegative("extent", e.Extent[:]...), fieldNotNegative("spread", e.Spread),
		fieldNotNegative("rate", e.Rate), fieldNotNegative("lifetime", e.Lifetime[:]...), fieldNotNegative("drag", e.Drag),
		fieldNotNegative("turbulence", e.Turbulence), fieldNotNegative("turbulence_scale", e.TurbulenceScale),
		fieldNotNegative("sizes", e.Sizes...),
		fieldWithin("capacity", e.Capacity, MaxParticles),
		fieldShort("colors", len(e.Colors), maxLifeStops), fieldShort("sizes", len(e.Sizes), maxLifeStops),
		fieldShort("bursts", len(e.Bursts), maxBursts),
	)
	for _, color := range e.Colors {
		err = cmp.Or(err, fieldNotNegative("colors", color[:]...))
	}
	return cmp.Or(err, checkItems("burst", "bursts", e.Bursts, func(b *Burst) error {
		return cmp.Or(fieldNotNegative("time", b.Time), fieldNotNegative("every", b.Every), fieldWithin("count", b.Count, MaxParticles))
	}))
}

// mostAlive bounds the particles that the emitter holds at once.
func (e *Emitter) mostAlive() float64 {
	if e.Capacity > 0 {
		return float64(e.Capacity)
	}
	life := float64(max(e.Lifetime[0], e.Lifetime[1]))
	alive := math.Ceil(float64(e.Rate) * life)
	for _, burst := range e.Bursts {
		overlap := 1.0
		if burst.Every > 0 {
			overlap = math.Ceil(life / float64(burst.Every))
		}
		alive += overlap * float64(burst.Count)
	}
	return alive
}

func (e *Emitter) checkRoom(particles float64) error {
	if particles <= MaxParticles {
		return nil
	}
	key := "bursts"
	if e.Capacity > 0 {
		key = "capacity"
	} else if e.Rate > 0 {
		key = "rate"
	}
	return field.Errorf(key, "would bring the scene to %.0f live particles, over the limit of %d: emit fewer or set a lower capacity", particles, MaxParticles)
}

func (l *Look) check() error {
	return cmp.Or(
		l.Sheet.check(),
		fieldNamed("orientation", orientationNames.Has(l.Orientation)), fieldNamed("alpha", alphaModeNames.Has(l.Alpha)),
		fieldFinite("axis", l.Axis[:]...), fieldNotNegative("stretch", l.Stretch),
		fieldNotNegative("alpha_cutoff", l.AlphaCutoff), fieldNotNegative("softness", l.Softness),
	)
}

func (s *Sheet) check() error {
	if err := cmp.Or(fieldWithin("columns", s.Columns, maxSheetSide), fieldWithin("rows", s.Rows, maxSheetSide), fieldNotNegative("fps", s.FPS)); err != nil {
		return err
	}
	columns, rows := max(1, s.Columns), max(1, s.Rows)
	switch {
	case s.Frames < 0 || s.Frames > columns*rows:
		return field.Errorf("frames", "is %d, but a grid of %d columns and %d rows holds %d", s.Frames, columns, rows, columns*rows)
	case cmp.Or(s.Frames, columns*rows) > maxSheetFrames:
		return field.Errorf("frames", "is %d, over the limit of %d: use fewer of the grid's cells", cmp.Or(s.Frames, columns*rows), maxSheetFrames)
	case s.Image == nil:
		return nil
	}
	if err := checkImage(s.Image); err != nil {
		return fmt.Errorf("texture: %w", err)
	}
	switch {
	case s.Image.Texture != nil:
		return checkSheetGrid(s.Image.Texture.Shape, columns, rows)
	case s.Image.View != nil && columns*rows > 1:
		return field.Errorf("texture", "is a camera's picture, which cannot be cut into columns and rows")
	case s.Image.Procedural == nil:
		return nil
	case s.Image.Procedural.Volume:
		return field.Errorf("texture", "is a volume, but a sheet must be flat")
	}
	if frames := s.Image.Procedural.Frames; frames > 1 {
		if side := int(math.Ceil(math.Sqrt(float64(frames)))); columns != side || rows != side {
			return field.Errorf("columns", "and rows are %d and %d, but the pattern's %d frames lie on a grid of %d by %d", columns, rows, frames, side, side)
		}
	}
	return nil
}

func checkSheetGrid(shape texture.Shape, columns, rows int) error {
	switch {
	case shape.Planes() > 1:
		return field.Errorf("texture", "is a %v, but a sheet must be flat", shape)
	case shape.Width%columns != 0:
		return field.Errorf("columns", "is %d, which does not divide the sheet's width of %d texels", columns, shape.Width)
	case shape.Height%rows != 0:
		return field.Errorf("rows", "is %d, which does not divide the sheet's height of %d texels", rows, shape.Height)
	}
	return nil
}

func (b *BillboardBatch) check() error {
	return cmp.Or(b.Look.check(), checkItems("item", "items", b.Items, func(item *Billboard) error {
		return cmp.Or(
			fieldFinite("position", item.Position[:]...), fieldFinite("velocity", item.Velocity[:]...),
			fieldFinite("size", item.Size[:]...), fieldFinite("pivot", item.Pivot[:]...),
			fieldFinite("rotation", item.Rotation), checkTintAndFrame(item.Tint, item.Frame),
		)
	}))
}

func (l *SpriteLayer) check() error {
	return cmp.Or(l.Sheet.check(), checkItems("item", "items", l.Items, func(item *Sprite) error {
		return cmp.Or(
			fieldFinite("anchor", item.Anchor[:]...), fieldFinite("offset", item.Offset[:]...),
			fieldNotNegative("scale", item.Scale), checkTintAndFrame(item.Tint, item.Frame),
		)
	}))
}

func checkTintAndFrame(tint geom.Vec4, frame float32) error {
	return cmp.Or(fieldNotNegative("tint", tint[:]...), fieldNotNegative("frame", frame))
}

func (m *Impostors) check(v *validator) error {
	if m.Model == nil {
		return field.Errorf("model", "is missing")
	}
	if _, err := v.children([]*Node{m.Model}, nil, 1); err != nil {
		return fmt.Errorf("model: %w", err)
	}
	if err := cmp.Or(fieldNotNegative("distance", m.Distance), fieldWithin("views", m.Views, maxImpostorViews), fieldWithin("view_size", m.ViewSize, maxImpostorAtlas)); err != nil {
		return err
	}
	if side := cmp.Or(m.Views, 8) * cmp.Or(m.ViewSize, 128); side > maxImpostorAtlas {
		return field.Errorf("view_size", "times views makes an atlas of %d texels a side, over the limit of %d", side, maxImpostorAtlas)
	}
	return checkItems("copy", "copies", m.Copies, func(c *ImpostorCopy) error {
		return cmp.Or(fieldFinite("position", c.Position[:]...), fieldFinite("yaw", c.Yaw), fieldNotNegative("scale", c.Scale))
	})
}

func checkItems[T any](what, key string, items []T, check func(*T) error) error {
	for i := range items {
		if err := check(&items[i]); err != nil {
			return &field.InItem{List: key, Index: i, Label: fmt.Sprintf("%s %d", what, i+1), Err: err}
		}
	}
	return fieldShort(key, len(items), maxEffectItems)
}

func fieldFinite(key string, values ...float32) error {
	for _, value := range values {
		if !(math.Abs(float64(value)) <= math.MaxFloat32) {
			return field.Errorf(key, "must be finite, not %v", value)
		}
	}
	return nil
}

func fieldNotNegative(key string, values ...float32) error {
	for _, value := range values {
		if value < 0 {
			return field.Errorf(key, "must be 0 or more, not %v", value)
		}
	}
	return fieldFinite(key, values...)
}

func fieldWithin(key string, value, limit int) error {
	if value < 0 || value > limit {
		return field.Errorf(key, "must be from 0 to %d, not %d", limit, value)
	}
	return nil
}

func fieldShort(key string, length, limit int) error {
	if length > limit {
		return field.Errorf(key, "has %d entries, over the limit of %d", length, limit)
	}
	return nil
}

func fieldNamed(key string, known bool) error {
	if !known {
		return field.Errorf(key, "is none of its constants")
	}
	return nil
}
