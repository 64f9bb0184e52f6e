package panel

import "github.com/multum/multum/internal/gpu/ui"

// Inspector is what the panel offers for a texture, in place of the sections.
type Inspector struct {
	Settings []Setting
	Exposure *float32 // stops
	Zoom     func(fit bool)
	Changed  func() // after any of those
	Back     func() // to the scene that the texture belongs to; it may be nil
}

// Setting is a choice among Count values. One that has a single value is left out.
type Setting struct {
	Name          string
	Chosen, Count int
	Label         func(i int) string
	Choose        func(i int)
}

func (p *Panel) inspectorPage(n *Inspector, figures []string) {
	if n.Back != nil {
		p.Row(10)
		if p.Button(p.Row(26), "Back to the model", true) {
			n.Back()
		}
	}
	p.Heading("View")
	changed, row := false, p.Field("Zoom")
	for i, name := range []string{"Fit", "1:1"} {
		if p.Button(ui.Column(row, i, 2, p.Px(6)), name, false) {
			n.Zoom(i == 0)
			changed = true
		}
	}
	for _, s := range n.Settings {
		if s.Count > 1 && ui.Choice(&p.Context, s.Name, &s.Chosen, s.Count, s.Label) {
			s.Choose(s.Chosen)
			changed = true
		}
	}
	if p.Slider("Exposure", n.Exposure, ui.Range{Min: -10, Max: 10, Step: 0.1, Format: "%+.1f"}) || changed {
		n.Changed()
	}
	p.Heading("Texture")
	p.figures(figures)
	p.Row(ui.Margin)
}
