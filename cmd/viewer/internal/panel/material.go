package panel

import (
	"image"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/slots"
	"github.com/multum/multum/internal/gpu/ui"
	"github.com/multum/multum/scene"
)

// emission is a material's light as the panel edits it.
type emission struct {
	color    geom.Vec3
	strength float32
}

// editor makes the rows of one material. A double click on a slider returns to the file's value.
type editor struct {
	*Panel
	m, file *scene.Material
	changed bool
}

func (e *editor) note(changed bool) { e.changed = e.changed || changed }

func (e *editor) number(label string, value *float32, inFile, most float32) {
	e.note(e.Slider(label, value, ui.Range{Max: most, Rest: inFile}))
}

func (e *editor) color(label string, color *geom.Vec3) {
	e.note(e.colors.Row(&e.Context, label, color))
}

func (p *Panel) materialSection(s *Stage) {
	if len(s.fogs) > 0 {
		p.fogRows(s)
	}
	if p.Row(8); len(s.materials) > 0 {
		p.materialRows(s)
	} else if len(s.fogs) == 0 {
		p.Note("Only meshes and fog have materials to edit, and this scene has neither.")
	}
}

func (p *Panel) materialRows(s *Stage) {
	m := s.materials[s.material]
	file, edited := s.originals[m]
	if !edited {
		file = *m
	}
	e := editor{Panel: p, m: m, file: &file}
	row := p.Pad(p.Row(ui.RowHeight), 0, 2)
	if edited {
		if p.IconButton(ui.CutRight(&row, row.Dy()), undoIcon, "Return to the file's values") {
			*m, s.changes.Materials = file, append(s.changes.Materials, m)
			delete(s.originals, m)
		}
		ui.CutRight(&row, p.Px(4))
	}
	ui.ChoiceIn(&p.Context, row, "material", &s.material, len(s.materials), s.materialName)
	p.maps(s, m)
	e.surface(&s.emission)
	if e.transparency(); !m.Unlit {
		e.layers()
	}
	if e.changed {
		if s.originals[m] = file; !slices.Contains(s.changes.Materials, m) {
			s.changes.Materials = append(s.changes.Materials, m)
		}
	}
}

func (s *Stage) materialName(i int) string { return nameOr(s.materials[i].Name, "Material", i) }

func (p *Panel) maps(s *Stage, m *scene.Material) {
	filled := filledSlots(m)
	if len(filled) == 0 {
		return
	}
	p.Heading("Maps")
	p.Grid(len(filled), 64, 1, func(i int, tile, caption image.Rectangle) {
		slot := filled[i]
		t := p.Sense(slot.Map, tile.Union(caption))
		if t.Over {
			p.Hint = "Inspect " + ImageName(slot.Map.Image)
		}
		if t.Clicked {
			s.changes.Inspect = slot.Map.Image
		}
		picture := s.thumbnail(slot.Map.Image)
		if picture.Opaque = slot.Role != slots.CoveredColor; slot.Role == slots.Value {
			picture.Channel = 1 + int(slot.Map.Channel)
		}
		p.Thumbnail(tile, picture, t.Over)
		p.Text(caption, sentence(slotName(slot)), ui.Small.In(ui.Plain).At(ui.Middle))
	})
}

func (e *editor) surface(light *emission) {
	m, file := e.m, e.file
	e.Heading("Surface")
	e.color("Base colour", (*geom.Vec3)(m.BaseColor[:3]))
	if e.note(e.Switch("Unlit", &m.Unlit)); m.Unlit {
		return
	}
	e.number("Metallic", &m.Metallic, file.Metallic, 1)
	e.number("Roughness", &m.Roughness, file.Roughness, 1)
	if m.NormalMap.Image != nil {
		e.number("Normal", &m.NormalScale, file.NormalScale, 4)
	}
	if m.OcclusionMap.Image != nil {
		e.number("Occlusion", &m.OcclusionStrength, file.OcclusionStrength, 1)
	}
	if size := max(file.Displacement, -file.Displacement); m.HeightMap.Image != nil && size > 0 {
		e.note(e.Slider("Height", &m.Displacement, ui.Range{Min: min(0, 4*file.Displacement), Max: max(0, 4*file.Displacement), Rest: file.Displacement, Format: "%.2g"}))
	}
	strengthOf := func(emissive geom.Vec3) float32 { return max(1, emissive[0], emissive[1], emissive[2]) }
	if light.strength == 0 || light.color.Scale(light.strength) != m.Emissive {
		light.strength = strengthOf(m.Emissive)
		light.color = m.Emissive.Scale(1 / light.strength)
	}
	changed := e.colors.Row(&e.Context, "Emission", &light.color)
	if inFile := strengthOf(file.Emissive); light.color != (geom.Vec3{}) {
		changed = e.Slider("Strength", &light.strength, ui.Range{Min: 0.1, Max: max(10, 2*inFile), Step: 0.1, Rest: inFile, Format: "%.1f"}) || changed
	}
	if changed {
		m.Emissive, e.changed = light.color.Scale(light.strength), true
	}
}

func (e *editor) transparency() {
	m, file := e.m, e.file
	e.Heading("Transparency")
	e.note(ui.Choice(&e.Context, "Alpha", &m.Alpha, Count[scene.AlphaMode](), label))
	if m.Alpha != scene.AlphaOpaque {
		e.number("Opacity", &m.BaseColor[3], file.BaseColor[3], 1)
	}
	if m.Alpha == scene.AlphaMask {
		e.number("Cutoff", &m.AlphaCutoff, file.AlphaCutoff, 1)
	}
	if !m.Unlit {
		e.number("Transmission", &m.Transmission, file.Transmission, 1)
		e.note(e.Slider("IOR", &m.IOR, ui.Range{Min: 1, Max: 3, Step: 0.01, Rest: file.IOR}))
	}
	e.note(e.Switch("Double sided", &m.DoubleSided))
}

func (e *editor) layers() {
	m, file := e.m, e.file
	e.Heading("Layers")
	e.number("Specular", &m.Specular, file.Specular, 1)
	if e.number("Clear coat", &m.Clearcoat, file.Clearcoat, 1); m.Clearcoat > 0 {
		e.number("Coat rough.", &m.ClearcoatRoughness, file.ClearcoatRoughness, 1)
	}
	if e.color("Sheen", &m.SheenColor); m.SheenColor != (geom.Vec3{}) {
		e.number("Sheen rough.", &m.SheenRoughness, file.SheenRoughness, 1)
	}
	e.number("Iridescence", &m.Iridescence, file.Iridescence, 1)
	e.number("Anisotropy", &m.Anisotropy, file.Anisotropy, 1)
}
