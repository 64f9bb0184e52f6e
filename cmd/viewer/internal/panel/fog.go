package panel

import (
	"math"

	"github.com/multum/multum/internal/gpu/ui"
)

// fogRows edits one volume of fog. A double click on a slider returns to the file's value.
func (p *Panel) fogRows(s *Stage) {
	p.Heading("Fog")
	if len(s.fogs) > 1 {
		ui.Choice(&p.Context, "Volume", &s.fog, len(s.fogs), func(i int) string { return nameOr(s.fogs[i].Name, "Fog", i) })
	}
	v, file := s.fogs[s.fog], &s.fileFogs[s.fog]
	before := *v
	p.stops("Density", &v.Density, file.Density)
	p.colors.Row(&p.Context, "Colour", &v.Color)
	p.Slider("Scattering", &v.Anisotropy, ui.Range{Min: -0.95, Max: 0.95, Step: 0.05, Rest: file.Anisotropy, Format: "%+.2f"})
	if v.Sequence != nil || v.Grids.Temperature != nil {
		p.stops("Glow", &v.Glow, file.Glow)
	}
	s.changes.Surroundings = s.changes.Surroundings || *v != before
}

// stops is a slider that doubles or halves a file's value, since those of volumes differ a thousandfold.
func (p *Panel) stops(label string, value *float32, inFile float32) {
	if inFile <= 0 {
		return
	}
	stops := float32(math.Log2(float64(*value / inFile)))
	if p.Slider(label, &stops, ui.Range{Min: -8, Max: 8, Step: 0.125, Format: "%+.1f"}) {
		*value = inFile * float32(math.Exp2(float64(stops)))
	}
}
