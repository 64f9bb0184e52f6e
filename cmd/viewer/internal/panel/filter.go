package panel

import (
	"cmp"
	"fmt"
	"image"

	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/internal/gpu/ui"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// The split stays this share of the width from the edges, so that it can be found again.
const splitMargin = 0.02

func filterName(f scene.Filter) string {
	return ui.If(f == scene.FilterDefault, "The file's own", f.String())
}

func (p *Panel) filterSection(s *Stage) {
	o, c := s.Options, &p.Context
	p.Heading("Every map")
	if ui.Choice(c, "Filter", &o.Filter, Count[scene.Filter](), filterName) {
		o.Compare, s.changes.Options = nil, true
	}
	p.wrapChoices(s)

	p.Heading("Compare")
	if comparing := len(o.Compare) > 0; p.Switch("Split the picture", &comparing) {
		o.Compare, s.changes.Options = ui.If(comparing, []scene.Filter{scene.FilterTrilinear, scene.FilterEWA}, nil), true
	}
	if len(o.Compare) != 2 {
		return
	}
	sides, changed := [2]scene.Filter(o.Compare), false // the renderer has the old slice
	for i, name := range []string{"Left", "Right"} {
		changed = ui.Choice(c, name, &sides[i], Count[scene.Filter](), filterName) || changed
	}
	if p.Button(p.Field(""), "Swap sides", false) {
		sides[0], sides[1], changed = sides[1], sides[0], true
	}
	if changed {
		o.Compare, s.changes.Options = sides[:], true
	}
	if percent := 100 * cmp.Or(o.Split, 0.5); p.Slider("Split", &percent, ui.Range{Max: 100, Rest: 50, Format: "%.0f%%"}) {
		s.moveSplit(percent / 100)
	}
	p.sideTimes(s)
}

// wrapChoices sets both axes or neither, as the options do.
func (p *Panel) wrapChoices(s *Stage) {
	name := func(i int) string { return ui.If(i == 0, "The file's own", texture.Wrap(i-1).String()) }
	for axis, label := range []string{"Wrap U", "Wrap V"} {
		chosen, old := 0, s.Options.Wrap
		if old != nil {
			chosen = 1 + int(old[axis])
		}
		if !ui.Choice(&p.Context, label, &chosen, 1+Count[texture.Wrap](), name) {
			continue
		}
		wraps := [2]texture.Wrap{texture.Wrap(chosen - 1), texture.Wrap(chosen - 1)}
		if old != nil {
			wraps[1-axis] = old[1-axis]
		}
		s.Options.Wrap, s.changes.Options = ui.If(chosen == 0, nil, &wraps), true
	}
}

func (p *Panel) sideTimes(s *Stage) {
	p.Heading("GPU time")
	if s.Options.Method != renderer.Raster {
		p.Note("A tracer shades both sides together, so only the rasteriser can time them.")
		return
	}
	for i, took := range s.Sides {
		p.Figure(ui.If(i == 0, "Left, ", "Right, ")+s.Options.Compare[i].String(), ui.If(took > 0, fmt.Sprintf("%.2f ms", took.Seconds()*1000), "…"))
		bar := p.Pad(p.Row(10), 0, 3)
		p.Box(bar, ui.Control, 2)
		p.Box(ui.CutLeft(&bar, int(int64(bar.Dx())*int64(took)/int64(max(1, s.Sides[0], s.Sides[1])))), ui.Accent, 2)
	}
	p.Note("This is the time to draw the opaque surfaces on each side. The sides show different things, so swap them before you judge a filter.")
}

func (s *Stage) moveSplit(share float32) {
	share = min(max(share, splitMargin), 1-splitMargin)
	s.option(share != s.Options.Split)
	s.Options.Split = share
}

// splitHandle lets the line between two filters be dragged, anywhere along it. The renderer draws the line.
func (p *Panel) splitHandle(s *Stage, picture image.Rectangle) {
	if len(s.Options.Compare) != 2 {
		return
	}
	middle := overlay.Left.Of(picture).Add(image.Pt(int(cmp.Or(s.Options.Split, 0.5)*float32(picture.Dx())), 0))
	knob := ui.Centered(middle, p.Px(28), p.Px(28))
	t := p.Sense("split", ui.Centered(middle, knob.Dx(), picture.Dy()).Intersect(picture))
	if t.Dragged {
		s.moveSplit(t.Along(picture))
	}
	p.Box(knob, ui.If(t.Over || t.Held, ui.Accent, ui.White), 14)
	p.Icon(knob, gripIcon, ui.Surface)
}
