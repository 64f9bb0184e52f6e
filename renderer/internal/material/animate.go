package material

import (
	"cmp"
	"maps"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/slots"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Expect tells the set which properties of which materials animations will change.
// It returns the materials that must be read again for that.
func (set *Set) Expect(animations []*scene.Animation) (stale []*scene.Material) {
	before := set.driven
	set.driven = map[*scene.Material][]string{}
	for _, animation := range animations {
		for _, c := range animation.Channels {
			if c.Material != nil && c.Property == scene.PropertyPointer && !slices.Contains(set.driven[c.Material], c.Pointer) {
				set.driven[c.Material] = append(set.driven[c.Material], c.Pointer)
			}
		}
	}
	return slices.AppendSeq(slices.Collect(maps.Keys(before)), maps.Keys(set.driven))
}

// sourceAt returns one state of a material as the renderer takes it. An animated factor is kept a hair
// inside its range, so that the material has the same features, and so the same pipelines, throughout.
func (set *Set) sourceAt(original, state *scene.Material) scene.Material {
	const hair = 1e-6
	source := *state
	if pointers := set.driven[original]; pointers != nil {
		for _, factor := range slots.Factors(&source) {
			if !slices.Contains(pointers, factor.GLTF) {
				continue
			}
			switch value := factor.Value.(type) {
			case *float32:
				if factor.Range == slots.Fraction {
					*value = max(hair, min(*value, 1-hair))
				} else if value == &source.AlphaCutoff || value == &source.Thickness {
					*value = max(hair, *value)
				}
				source.Solid = source.Solid || value == &source.Thickness
			case *geom.Vec3:
				*value = value.Max(geom.Vec3{hair, hair, hair})
			}
		}
	}
	if source.Alpha == scene.AlphaMask && source.AlphaCutoff <= 0 {
		source.Alpha = scene.AlphaOpaque // nothing is cut, so the colour under zero alpha shows
	}
	return source
}

// Animate gives each material that animations drive its changed state, or else its state at rest.
func (set *Set) Animate(cmd *vk.Commands, changed map[*scene.Material]*scene.Material) {
	for original := range set.driven {
		m := set.materials[original]
		if m == nil || m.shown == cmp.Or(changed[original], &m.rest) {
			continue
		}
		m.shown = cmp.Or(changed[original], &m.rest)
		m.Source = set.sourceAt(original, m.shown)
		for _, slot := range append(slots.Maps(&m.Source), slots.Slot{Map: &m.Source.NormalMap, Name: lostBumpsName}) {
			if bound := m.Find(slot.Name); bound != nil {
				bound.Transform = slot.Map.Transform
			}
		}
		cmd.Fail(set.bind(cmd, m))
	}
}
