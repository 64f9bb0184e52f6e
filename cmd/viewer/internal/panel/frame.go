package panel

import (
	"cmp"
	"image"
	"strings"

	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/internal/gpu/ui"
)

var sections = []struct {
	name   string
	icon   *overlay.Icon
	layOut func(p *Panel, s *Stage, area image.Rectangle)
}{
	{"Scene", cubeIcon, (*Panel).sceneSection},
	{"Material", ballIcon, page((*Panel).materialSection)},
	{"Textures", pictureIcon, (*Panel).texturesSection},
	{"Light", sunIcon, page((*Panel).lightSection)},
	{"Filter", splitIcon, page((*Panel).filterSection)},
	{"Animation", filmIcon, page((*Panel).animationSection)},
}

// page makes a section of rows that scroll together.
func page(rows func(*Panel, *Stage)) func(*Panel, *Stage, image.Rectangle) {
	return func(p *Panel, s *Stage, area image.Rectangle) {
		p.Page(p.section, area, func() {
			rows(p, s)
			p.Row(ui.Margin)
		})
	}
}

// layOut is the whole panel, from the top down.
func (p *Panel) layOut(content Content) {
	if !p.Shown() {
		return
	}
	area := p.area()
	if content.Stage != nil {
		p.splitHandle(content.Stage, image.Rect(0, 0, area.Min.X, area.Max.Y))
	}
	p.Box(area, ui.Surface, 0)
	p.Box(ui.CutLeft(&area, p.Px(1)), ui.Rule, 0)
	p.Within(area, func() {
		p.header(content)
		footer := p.Px(ui.RowHeight)
		if content.Stage == nil {
			p.rule()
			if area := p.Take(p.Room().Y - footer); content.Inspector != nil {
				p.Page("inspector", area, func() { p.inspectorPage(content.Inspector, content.Figures) })
			}
			p.footer(content.Summary, false)
			return
		}
		p.tabs()
		figures := 0
		if p.ShowFigures {
			figures = min(p.Px(19)*len(content.Figures)+p.Px(14), p.Room().Y*3/5)
		}
		sections[p.section].layOut(p, content.Stage, p.Take(p.Room().Y-figures-footer))
		drawer := p.Take(figures)
		p.Box(drawer, ui.Well, 0)
		p.Page("figures", drawer, func() {
			p.Row(10)
			p.figures(content.Figures)
		})
		p.footer(content.Summary, true)
	})
}

func (p *Panel) rule() { p.Box(p.Row(1), ui.Rule, 0) }

func (p *Panel) header(content Content) {
	row := p.Pad(p.Row(42), 8, 8)
	ui.CutLeft(&row, p.Px(ui.Margin-8))
	if content.Help != nil && p.IconButton(ui.CutRight(&row, row.Dy()), helpIcon, "List the keys (H). P hides this panel.") {
		content.Help()
	}
	if content.Step != nil {
		if p.IconButton(ui.CutRight(&row, row.Dy()), ui.ChevronRight, "Next in the folder (.)") {
			content.Step(1)
		}
		if p.Room().X >= p.Px(roomy) {
			p.Text(ui.CutRight(&row, p.Width(content.Place, ui.Small)+p.Px(4)), content.Place, ui.Small.At(ui.Middle))
		}
		if p.IconButton(ui.CutRight(&row, row.Dy()), ui.ChevronLeft, "Previous in the folder (,)") {
			content.Step(-1)
		}
	}
	p.Text(row, content.Title, ui.Title)
}

// tabs has icons alone where it is short of room.
func (p *Panel) tabs() {
	style := ui.Style{Size: 10.5, Align: ui.Middle}
	named := p.Room().X >= p.Px(roomy) && p.Room().Y > p.Px(360)
	row := p.Pad(p.Row(ui.If[float32](named, 46, 30)), 6, 0)
	nameWidth := func(i int) int { return ui.If(named, p.Width(sections[i].name, style), 0) }
	spare := row.Dx()
	for i := range sections {
		spare -= nameWidth(i)
	}
	for i, section := range sections {
		tab := ui.CutLeft(&row, nameWidth(i)+spare/len(sections))
		t := p.Sense([1]string{section.name}, tab)
		if t.Clicked {
			p.section = i
		}
		if t.Over && !named {
			p.Hint = section.name
		}
		color, icon := ui.If(i == p.section || t.Over, ui.Bright, ui.Dim), tab
		if named {
			icon.Max.Y = tab.Min.Y + p.Px(24)
			p.Text(image.Rect(tab.Min.X, icon.Max.Y-p.Px(2), tab.Max.X, tab.Max.Y-p.Px(6)), section.name, style.In(color))
		}
		p.Icon(icon, section.icon, ui.If(i == p.section, ui.Accent, color))
		if tab.Min.Y = tab.Max.Y - p.Px(2); i == p.section {
			p.Box(p.Pad(tab, 4, 0), ui.Accent, 1)
		}
	}
	p.rule()
}

func (p *Panel) figures(lines []string) {
	for _, line := range lines {
		name, value, _ := strings.Cut(line, "\t")
		p.Figure(name, strings.ReplaceAll(value, "\t", "  "))
	}
}

// footer gives way to a hint about what is under the pointer.
func (p *Panel) footer(summary string, opensFigures bool) {
	row := p.Row(ui.RowHeight)
	p.Box(row, ui.Well, 0)
	if opensFigures {
		t := p.Sense("footer", row)
		p.ShowFigures = p.ShowFigures != t.Clicked
		p.Icon(ui.CutRight(&row, row.Dy()), ui.If(p.ShowFigures, ui.ChevronDown, chevronUpIcon), ui.If(t.Over, ui.Bright, ui.Dim))
	}
	ui.CutLeft(&row, p.Px(ui.Margin))
	p.Text(row, cmp.Or(p.Hint, summary), ui.Small.In(ui.If(p.Hint == "", ui.Dim, ui.Plain)))
}
