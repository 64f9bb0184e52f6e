package material

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/scene"
)

// features are the constants of features.glsl.
var features = []struct {
	name  string
	layer bool // it fills fields of Surface that trace_shading.glsl stores only on demand
	in    func(*Material) bool
}{
	{"hasOcclusion", false, func(m *Material) bool { return m.Source.OcclusionMap.Image != nil }},
	{"hasClearcoat", false, func(m *Material) bool { return m.Source.Clearcoat > 0 }},
	{"hasTransmission", false, func(m *Material) bool { return m.Source.Transmission > 0 }},
	{"hasInterior", true, (*Material).hasInterior},
	{"hasDispersion", true, func(m *Material) bool { return m.Solid() && m.Source.Dispersion > 0 }},
	{"hasDiffuseTransmission", true, func(m *Material) bool { return m.Source.DiffuseTransmission > 0 }},
	{"hasSheen", true, (*Material).hasSheen},
	{"hasIridescence", true, func(m *Material) bool { return m.Source.Iridescence > 0 }},
	{"hasAnisotropy", true, func(m *Material) bool { return m.Source.Anisotropy > 0 }},
	{"hasBakedLight", false, func(m *Material) bool { return m.Source.LightMapReplaces && m.Source.LightMap.Image != nil }},
}

// Features returns the constants that let one shader light all of the materials, and whether any has a layer beyond a coat and thin glass.
func Features(materials ...*Material) (constants pipeline.Constants, layered bool) {
	constants = pipeline.Constants{}
	for _, feature := range features {
		used := slices.ContainsFunc(materials, feature.in)
		constants[feature.name], layered = used, layered || used && feature.layer
	}
	return constants, layered
}

func (m *Material) hasInterior() bool {
	return m.Source.Solid && (m.Source.Transmission > 0 || m.Source.DiffuseTransmission > 0)
}

func (m *Material) hasSheen() bool { return m.Source.SheenColor != geom.Vec3{} }

// HasSheen reports whether any material needs the sky to be prefiltered for sheen.
func (set *Set) HasSheen() bool {
	for _, m := range set.materials {
		if m.hasSheen() {
			return true
		}
	}
	return false
}

// UsesBox reports whether a material may need its mesh's bounding box.
func UsesBox(m *scene.Material) bool {
	return m.Projection != scene.ProjectionNone || m.VolumeMap.Image != nil || m.Solid && m.Thickness <= 0
}

// Shadow reports whether any of the material stops light in a shadow map, and whether shadow.frag must find which parts do.
func (m *Material) Shadow() (casts, cut bool) {
	s := &m.Source
	mapped := s.TransmissionMap.Image != nil || s.MetallicMap.Image != nil
	clearest := s.Transmission
	if s.MetallicMap.Image == nil {
		clearest *= 1 - s.Metallic
	}
	glass := clearest > 0.5
	return !m.Sheer() && (!glass || mapped), s.Alpha != scene.AlphaOpaque || glass
}

// Sheer reports whether it is a glow or a label, which stop no light.
func (m *Material) Sheer() bool {
	s := &m.Source
	return s.Alpha == scene.AlphaAdditive || s.Alpha == scene.AlphaBlend && s.Unlit
}
