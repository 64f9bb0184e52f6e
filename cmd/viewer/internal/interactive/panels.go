package interactive

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strings"
	"time"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

const (
	margin         = 10 // round the panels, in the desktop's units
	noticePeriod   = 2 * time.Second
	warningPeriod  = 8 * time.Second
	maxWarnings    = 4
	progressPeriod = 200 * time.Millisecond
)

var (
	errorTint   = geom.Vec4{0.2, 0.008, 0.008, 0.95}
	warningTint = geom.Vec4{0.1, 0.045, 0.002, 0.95}
)

// notice is a line that shows for a while.
type notice struct {
	text    string
	warning bool
	until   time.Time
}

// notify shows a notice in place of the last one. Warnings stay beside it.
func (a *app) notify(n notice) {
	if n.until = time.Now().Add(noticePeriod); n.warning {
		n.until = time.Now().Add(warningPeriod)
	}
	a.notices = append(slices.DeleteFunc(a.notices, func(old notice) bool { return !old.warning || old.text == n.text }), n)
	a.notices = a.notices[max(0, len(a.notices)-maxWarnings):]
	a.touch(panelsChanged)
}

func (a *app) expireNotices() {
	before := len(a.notices)
	if a.notices = slices.DeleteFunc(a.notices, func(n notice) bool { return !time.Now().Before(n.until) }); len(a.notices) < before {
		a.touch(panelsChanged)
	}
}

func (a *app) panels(target image.Rectangle) (panels []overlay.Panel) {
	gap := int(margin * a.port.scale)
	inner := target.Inset(gap)
	add := func(p overlay.Panel) {
		p.At, p.Room, p.Scale = p.Anchor.Of(inner), target, a.port.scale
		if p.Anchor == overlay.Bottom { // these stack upwards
			inner.Max.Y = a.painter.overlay.Bounds(target, p).Min.Y - gap/2
		}
		panels = append(panels, p)
	}
	if a.side.ShowFigures && !a.side.Shown() && a.view != nil {
		add(overlay.Panel{Text: strings.Join(a.status(), "\n")})
	}
	if a.showHelp {
		help := a.helpPanel(inner)
		box := a.painter.overlay.Bounds(target, help)
		panels = append(slices.DeleteFunc(panels, func(p overlay.Panel) bool { return a.painter.overlay.Bounds(target, p).Overlaps(box) }), help)
	}
	if a.loader.busy() {
		add(progressPanel(a.progress, a.view == nil))
	} else if err := cmp.Or(a.loadError, a.drawError); err != nil {
		add(overlay.Panel{Anchor: overlay.Bottom, Text: err.Error(), Tint: errorTint})
	}
	for _, n := range a.notices {
		p := overlay.Panel{Anchor: overlay.Bottom, Text: n.text}
		if n.warning {
			p.Tint = warningTint
		}
		add(p)
	}
	return panels
}

// helpPanel shrinks a little to fit a low window.
func (a *app) helpPanel(inner image.Rectangle) overlay.Panel {
	var bindings []binding
	if a.view != nil {
		bindings = a.view.bindings()
	}
	p := overlay.Panel{At: overlay.TopRight.Of(inner), Anchor: overlay.TopRight, Scale: a.port.scale, Text: helpText(append(bindings, a.bindings()...))}
	for p.Scale > 0.7 && a.painter.overlay.Bounds(inner, p).Dy() > inner.Dy() {
		p.Scale -= 0.05
	}
	return p
}

func (a *app) status() []string {
	lines := append([]string{"Device\t" + shortName(a.device.Info().Name)}, a.view.status()...)
	if _, isScene := a.view.(*sceneView); isScene {
		lines = append(lines, timingLines(a.pacer.timings)...)
	}
	return lines
}

// shortName leaves out the details that drivers put in brackets at the end.
func shortName(device string) string {
	name, _, _ := strings.Cut(device, " (")
	return name
}

// timingLines lists the whole picture, then its passes, adding up those of one name.
func timingLines(timings []vk.Timing) (lines []string) {
	var names []string
	totals := map[string]time.Duration{}
	for _, t := range timings {
		name := "    " + t.Name
		if t.Depth == 0 {
			name = "GPU time"
		} else if t.Depth > 1 {
			continue
		}
		if _, seen := totals[name]; !seen {
			names = append(names, name)
		}
		totals[name] += t.Duration
	}
	for _, name := range names {
		lines = append(lines, fmt.Sprintf("%s\t%.2f ms", name, totals[name].Seconds()*1000))
	}
	return lines
}

func progressPanel(p progress, alone bool) overlay.Panel {
	bar := &texture.Texture{Shape: texture.Shape{Width: int(stageCount), Height: 1}, Format: texture.RGBA8SRGB, Levels: [][]byte{nil}}
	for s := range stageCount {
		color := [][]byte{{110, 170, 255, 255}, {75, 105, 150, 255}, {60, 63, 70, 255}}[1+cmp.Compare(s, p.stage)] // done, under way, to come
		bar.Levels[0] = append(bar.Levels[0], color...)
	}
	panel := overlay.Panel{
		Anchor: overlay.Bottom, Picture: bar, PictureSize: image.Pt(320, 4),
		Text: fmt.Sprintf("Loading %s, %d s\n%s", p.name, p.seconds, p.detail),
	}
	if alone {
		panel.Anchor = overlay.Center
	}
	return panel
}
