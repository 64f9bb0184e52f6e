package panel

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/internal/gpu/ui"
	"github.com/multum/multum/scene"
)

// The timeline of what moves without end, such as particles, shows this many seconds at a time.
const endlessSpan = 10

func (p *Panel) animationSection(s *Stage) {
	if !s.Moves && len(s.Scene.Animations) == 0 {
		p.Row(8)
		p.Note("Nothing in this scene moves.")
		return
	}
	p.Heading("Timeline")
	start, length := s.span()
	p.timeline(s, start, length)
	p.transport(s, start, length)
	p.Slider("Speed", &s.Clock.Speed, ui.Range{Min: 0.1, Max: 3, Step: 0.05, Rest: 1, Format: "%.2f×"})
	if len(s.Scene.Animations) > 0 {
		p.Text(p.Heading("Animations"), Grouped(len(s.Scene.Animations)), ui.Small.At(ui.Right))
		p.clips(s)
	}
}

// loop returns the seconds after which the scene repeats, or 0.
func (s *Stage) loop() float64 {
	if length := pose.Duration(s.Options.Animation); length > 0 {
		return length
	}
	return pose.SequenceDuration(s.Scene.Volumes)
}

// span returns the stretch of time that the timeline shows: the loop that the clock is in.
func (s *Stage) span() (start, length float64) {
	length = cmp.Or(s.loop(), endlessSpan)
	return length * math.Floor(s.Clock.Time/length), length
}

func (p *Panel) timeline(s *Stage, start, length float64) {
	area := p.Row(48)
	travel := p.Pad(area, 10, 0)
	if t := p.Sense("timeline", area); t.Dragged {
		const justShort = 1 - 1e-6 // the very end is the start of the next loop
		s.Clock.Time, s.Clock.Paused, s.changes.Picture = start+length*min(max(float64(t.Along(travel)), 1-justShort), justShort), true, true
	}
	x := func(seconds float64) int { return travel.Min.X + int(seconds/length*float64(travel.Dx())) }
	head := x(s.Clock.Time - start)
	p.Box(area, ui.Well, ui.Corner)
	p.Box(image.Rect(travel.Min.X, area.Max.Y-p.Px(20), head, area.Max.Y-p.Px(6)), ui.Selection, 0)
	const minorTicks = 5
	step := roundStep(length * float64(p.Px(44)) / float64(max(1, travel.Dx())))
	for i := 0; float64(i)*step/minorTicks <= length; i++ {
		seconds, major := float64(i)*step/minorTicks, i%minorTicks == 0
		tick := image.Rect(x(seconds), area.Max.Y-p.Px(ui.If[float32](major, 20, 12)), x(seconds)+p.Px(1), area.Max.Y-p.Px(6))
		p.Box(tick, ui.If(major, ui.Dim, ui.Faint), 0)
		if text := fmt.Sprintf("%.4g", seconds+ui.If(s.loop() == 0, start, 0)); major {
			p.Text(ui.Centered(image.Pt(tick.Min.X, area.Min.Y+p.Px(17)), p.Px(40), p.Px(14)), text, ui.Small.At(ui.Middle))
		}
	}
	p.Box(ui.Centered(image.Pt(head, overlay.Center.Of(area).Y), p.Px(2), area.Dy()-p.Px(4)), ui.Accent, 1)
	p.Box(ui.Centered(image.Pt(head, area.Min.Y+p.Px(5)), p.Px(10), p.Px(10)), ui.Accent, 5)
}

// roundStep returns the first of 1, 2 and 5 times a power of ten that is no less than least.
func roundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, step := range []float64{power, 2 * power, 5 * power} {
		if step >= least {
			return step
		}
	}
	return 10 * power
}

func (p *Panel) transport(s *Stage, start, length float64) {
	row := p.Pad(p.Row(40), 0, 6)
	if p.IconButton(ui.CutLeft(&row, row.Dy()), rewindIcon, "Go to the start") {
		s.Clock.Time, s.changes.Picture = 0, true
	}
	ui.CutLeft(&row, p.Px(4))
	button := ui.CutLeft(&row, p.Px(44))
	p.Box(button, ui.Selection, ui.Corner)
	if p.IconButton(button, ui.If(s.Clock.Paused, playIcon, pauseIcon), "Play or pause (Space)") {
		s.Clock.Paused, s.changes.Picture = !s.Clock.Paused, true
	}
	text := fmt.Sprintf("%.2f s", s.Clock.Time)
	if s.loop() > 0 {
		text = fmt.Sprintf("%.2f / %.2f s", s.Clock.Time-start, length)
	}
	p.Text(row, text, ui.Value.At(ui.Right))
}

// clips lists the rest pose and each animation. A click plays one from its start.
func (p *Panel) clips(s *Stage) {
	all, height := s.Scene.Animations, p.Px(26)
	chosen := 1 + slices.Index(all, s.Options.Animation)
	area := p.Take(min((1+len(all))*height, max(p.Room().Y-p.Px(ui.Margin), 4*height)))
	p.List("clips", p.Pad(area, -6, 0), 1+len(all), height, func(i int, row image.Rectangle) {
		var clip *scene.Animation
		name := "Rest pose"
		if i > 0 {
			clip, name = all[i-1], nameOr(all[i-1].Name, "Animation", i-1)
		}
		type clipRow int
		t := p.Sense(clipRow(i), row)
		if t.Clicked {
			s.Options.Animation, s.Clock.Time, s.Clock.Paused, s.changes.Options = clip, 0, false, true
		}
		if t.Over || i == chosen {
			p.Box(row, ui.If(i == chosen, ui.Selection, ui.Rule), ui.Corner-1)
		}
		if row = p.Pad(row, 8, 0); clip != nil {
			p.Text(ui.CutRight(&row, p.Px(56)), fmt.Sprintf("%.2f s", pose.Duration(clip)), ui.Small.In(ui.Plain).At(ui.Right))
		}
		p.Text(row, name, ui.Value)
	})
}
