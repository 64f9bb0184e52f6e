package scene

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/enum"
	"github.com/multum/multum/internal/base/floats"
	"github.com/multum/multum/texture"
)

// meshSummary is what the nodes that use a mesh need to know of it.
type meshSummary struct {
	vertices float64 // that are drawn
	reach    float64 // the largest coordinate
	joints   int     // that a skin must have
}

func (v *validator) mesh(m *Mesh) (meshSummary, error) {
	sum, seen := v.meshes[m]
	if seen {
		return sum, nil
	}
	for i, p := range m.Primitives {
		part, seen := v.primitives[p]
		if !seen {
			var err error
			if part, err = v.primitive(p); err != nil {
				return sum, fmt.Errorf("primitive %d: %w", i, err)
			}
			v.primitives[p] = part
		}
		sum = meshSummary{sum.vertices + part.vertices, max(sum.reach, part.reach), max(sum.joints, part.joints)}
	}
	v.meshes[m] = sum
	return sum, nil
}

func (v *validator) primitive(p *Primitive) (sum meshSummary, err error) {
	if p == nil {
		return sum, errors.New("it is nil")
	}
	if err := checkIndices(p); err != nil {
		return sum, err
	}
	if err := checkAttributes(p); err != nil {
		return sum, err
	}
	if m := p.Material; m != nil && !v.materials[m] {
		v.materials[m] = true
		if err := checkMaterial(m); err != nil {
			return sum, fmt.Errorf("%s: %w", label("material", m.Name, -1), err)
		}
	}
	for _, set := range append([]JointSet{{p.Joints, p.Weights}}, p.MoreJoints...) {
		for i, joints := range set.Joints {
			for k, joint := range joints {
				if set.Weights[i][k] != 0 {
					sum.joints = max(sum.joints, int(joint)+1)
				}
			}
		}
	}
	sum.vertices, sum.reach = float64(max(len(p.Indices), len(p.Positions))), float64(floats.Reach(p.Positions))
	return sum, nil
}

func checkIndices(p *Primitive) error {
	if p.Topology < Triangles || p.Topology > Points {
		return fmt.Errorf("unknown topology %d", p.Topology)
	}
	if p.Exact < ExactNone || p.Exact > ExactPlane {
		return fmt.Errorf("unknown exact surface %d", p.Exact)
	}
	corners := [...]int{Triangles: 3, Lines: 2, Points: 1}[p.Topology]
	if count := cmp.Or(len(p.Indices), len(p.Positions)); count%corners != 0 {
		return fmt.Errorf("it draws %d vertices, which is not a multiple of %d", count, corners)
	}
	for i, index := range p.Indices {
		if int64(index) >= int64(len(p.Positions)) {
			return fmt.Errorf("index %d is %d, but there are %d vertices", i, index, len(p.Positions))
		}
	}
	return nil
}

func checkAttributes(p *Primitive) error {
	n := len(p.Positions)
	err := cmp.Or(
		checkAttribute("position", p.Positions, n), checkAttribute("normal", p.Normals, n), checkAttribute("tangent", p.Tangents, n),
		checkAttribute("UV", p.UVs[0], n), checkAttribute("second UV", p.UVs[1], n),
		checkAttribute("colour", p.Colors, n), checkAttribute("joint weight", p.Weights, n))
	if err != nil {
		return err
	}
	if len(p.Joints) != len(p.Weights) {
		return fmt.Errorf("%d vertices have joints, but %d have weights", len(p.Joints), len(p.Weights))
	}
	for i, set := range p.MoreJoints {
		if len(set.Joints) != len(p.Joints) || len(set.Weights) != len(p.Joints) {
			return fmt.Errorf("%d vertices have joints, but further set %d has joints for %d and weights for %d", len(p.Joints), i, len(set.Joints), len(set.Weights))
		}
		if err := checkAttribute("joint weight", set.Weights, n); err != nil {
			return err
		}
	}
	for i, t := range p.Targets {
		err := cmp.Or(checkAttribute("position", t.Positions, n), checkAttribute("normal", t.Normals, n), checkAttribute("tangent", t.Tangents, n))
		if err != nil {
			return fmt.Errorf("morph target %d: %w", i, err)
		}
	}
	return nil
}

func checkAttribute[V geom.Vec2 | geom.Vec3 | geom.Vec4](name string, values []V, vertices int) error {
	if len(values) != 0 && len(values) != vertices {
		return fmt.Errorf("it has %d %ss for %d vertices", len(values), name, vertices)
	}
	if floats.Finite(values) {
		return nil
	}
	for i := range values {
		for k := range len(values[i]) {
			if !finite(values[i][k]) {
				return fmt.Errorf("%s %d is %v, which is not finite", name, i, values[i])
			}
		}
	}
	return nil
}

func checkMaterial(m *Material) error {
	switch {
	case !finite(m.BaseColor[:]...) || slices.ContainsFunc(fieldsOf[geom.Vec3](m), func(color *geom.Vec3) bool { return !finite(color[:]...) }):
		return errors.New("it has a colour that is not finite")
	case slices.ContainsFunc(fieldsOf[float32](m), func(factor *float32) bool { return !finite(*factor) }):
		return errors.New("it has a factor that is not finite")
	case len(m.Layers) > MaxLayers:
		return fmt.Errorf("%d layers are over the limit of %d", len(m.Layers), MaxLayers)
	}
	err := cmp.Or(known(alphaModeNames, m.Alpha), known(normalSpaceNames, m.NormalSpace),
		known(projectionNames, m.Projection), known(sphereMappingNames, m.SphereMapping))
	for _, layer := range m.Layers {
		err = cmp.Or(err, known(combineNames, layer.Combine))
	}
	for _, used := range m.Maps() {
		err = cmp.Or(err, checkImage(used.Image))
		if mapErr := checkMap(used); err == nil && mapErr != nil {
			err = fmt.Errorf("the map of %s: %w", label("image", used.Image.Name, -1), mapErr)
		}
	}
	return err
}

func known[T ~int](names enum.Names[T], value T) error {
	if names.Has(value) {
		return nil
	}
	return fmt.Errorf("unknown %s", names.String(value))
}

func checkMap(m *Map) error {
	s, t := m.Sampler, m.Transform
	for _, wrap := range s.Wrap {
		if wrap < texture.WrapRepeat || wrap > texture.WrapBorder {
			return fmt.Errorf("unknown %v", wrap)
		}
	}
	switch {
	case m.UVSet != 0 && m.UVSet != 1:
		return fmt.Errorf("it uses UV set %d, but there are only 0 and 1", m.UVSet)
	case s.Magnify < MagnifyByFilter || s.Magnify > MagnifyLinear:
		return fmt.Errorf("unknown magnification %d", s.Magnify)
	case !finite(t.Offset[0], t.Offset[1], t.Rotation, t.Scale[0], t.Scale[1], s.LODBias) || !finite(s.Border[:]...):
		return errors.New("its transform or sampler has a number that is not finite")
	}
	return cmp.Or(known(filterNames, s.Filter), known(channelNames, m.Channel))
}

func checkImage(image *Image) error {
	var sources []error
	if image.Texture != nil {
		sources = append(sources, image.Texture.Validate())
	}
	if image.Procedural != nil {
		sources = append(sources, image.Procedural.Validate())
	}
	if view := image.View; view != nil {
		shape := texture.Shape{Width: view.Width, Height: view.Height}
		sources = append(sources, cmp.Or(checkCameraNode(view.Camera), shape.Check(texture.RGBA16F, 1)))
	}
	if image.External != nil {
		sources = append(sources, nil) // only a renderer can tell
	}
	if image.UDIM != nil {
		for number, tile := range image.UDIM.Tiles {
			if tile == nil || tile.UDIM != nil {
				return fmt.Errorf("%s: tile %d must be a plain image", label("image", image.Name, -1), number)
			}
			if err := checkImage(tile); err != nil {
				return err
			}
		}
	}
	if len(sources) != 1 {
		return fmt.Errorf("%s needs exactly one of a texture, a procedural pattern, a camera's view and an external image", label("image", image.Name, -1))
	}
	if sources[0] != nil {
		return fmt.Errorf("%s: %w", label("image", image.Name, -1), sources[0])
	}
	return nil
}
