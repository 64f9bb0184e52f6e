package panel

import (
	"image"
	"slices"
	"strconv"
	"strings"

	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/internal/gpu/ui"
	"github.com/multum/multum/scene"
)

func (p *Panel) sceneSection(s *Stage, area image.Rectangle) {
	var rest image.Rectangle
	p.Within(p.Pad(area, ui.Margin, 0), func() {
		p.Row(8)
		p.variantChoice(s)
		p.cameraChoice(s)
		p.nodeButtons(s, p.Pad(p.Row(ui.RowHeight), 0, 2))
		if p.Room().Y > p.Px(200) {
			p.Text(p.Heading("Nodes"), Grouped(len(s.tree.Branches)), ui.Small.At(ui.Right))
		} else {
			p.Row(4)
		}
		if len(s.tree.Branches) == 0 {
			p.Note("This scene is empty.")
		}
		rest = p.Take(max(0, p.Room().Y))
	})
	rest.Min.X, rest.Max.X = area.Min.X+p.Px(6), area.Max.X-p.Px(4)
	s.tree.Show(&p.Context, rest, s.selected, func(branch int, row image.Rectangle) { p.nodeRow(s, branch, row) })
}

func (p *Panel) variantChoice(s *Stage) {
	names := s.Scene.Variants
	if len(names) == 0 {
		return
	}
	chosen := 1 + slices.IndexFunc(names, func(name string) bool { return s.Variant != "" && strings.EqualFold(name, s.Variant) })
	if index, err := strconv.Atoi(s.Variant); chosen == 0 && err == nil && index >= 0 && index < len(names) {
		chosen = 1 + index
	}
	name := func(i int) string {
		if i == 0 {
			return "Default"
		}
		return nameOr(names[i-1], "Variant", i-1)
	}
	if !ui.Choice(&p.Context, "Variant", &chosen, 1+len(names), name) {
		return
	}
	switch s.changes.Variant = new(""); {
	case chosen == 0:
	case names[chosen-1] != "" && slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, names[chosen-1]) }) == chosen-1:
		*s.changes.Variant = names[chosen-1]
	default: // its name would find another, or none
		*s.changes.Variant = strconv.Itoa(chosen - 1)
	}
}

func (p *Panel) cameraChoice(s *Stage) {
	if len(s.cameras) == 0 {
		return
	}
	chosen := 1 + slices.Index(s.cameras, s.Scene.Camera)
	name := func(i int) string {
		if i == 0 {
			return "Whole scene"
		}
		return nameOr(s.cameras[i-1].Name, "Camera", i-1)
	}
	if ui.Choice(&p.Context, "Camera", &chosen, 1+len(s.cameras), name) {
		if s.Scene.Camera, s.CameraChosen, s.changes.Camera = nil, true, true; chosen > 0 {
			s.Scene.Camera = s.cameras[chosen-1]
		}
	}
}

func (p *Panel) nodeButtons(s *Stage, row image.Rectangle) {
	column := func(i int) image.Rectangle { return ui.Column(row, i, 3, p.Px(6)) }
	if p.Button(column(0), "Frame", false) {
		s.frame(s.selection())
		s.changes.Camera = s.selected < 0
	}
	if s.selected < 0 && s.isolated == nil {
		p.Box(column(1), ui.Rule, ui.Corner)
		p.Text(column(1), "Isolate", ui.Value.In(ui.Faint).At(ui.Middle))
	} else if p.Button(column(1), "Isolate", s.isolated != nil) {
		s.toggleIsolation()
	}
	if p.Button(column(2), "Show all", false) {
		s.showAll()
	}
}

func (p *Panel) nodeRow(s *Stage, branch int, row image.Rectangle) {
	type eyeOf int
	type nameOf int
	node := s.tree.Branches[branch].Item
	eyeArea := ui.CutRight(&row, p.Px(26))
	eye, name := p.Sense(eyeOf(branch), eyeArea), p.Sense(nameOf(branch), row)
	switch {
	case eye.Clicked:
		s.setHidden(node, !node.Hidden)
	case name.Double:
		s.frame(node)
	case name.Clicked:
		s.selectBranch(branch)
	}
	label := nameOr(node.Name, "Node", branch)
	if node.Name == "" && node.Mesh != nil {
		label = nameOr(node.Mesh.Name, "Mesh", branch)
	}
	unseen, selected := s.isUnseen(branch), branch == s.selected
	p.Icon(ui.CutLeft(&row, p.Px(16)), s.iconOf(node), ui.If(selected, ui.Bright, ui.If(unseen, ui.Faint, ui.Dim)))
	ui.CutLeft(&row, p.Px(6))
	p.Text(row, label, ui.Value.In(ui.If(unseen, ui.Dim, ui.Bright)))
	if node.Hidden || selected || eye.Over || name.Over {
		p.Icon(eyeArea, ui.If(node.Hidden, closedEyeIcon, eyeIcon), ui.If(eye.Over, ui.Bright, ui.Plain))
	} else {
		p.Icon(eyeArea, eyeIcon, ui.Faint)
	}
}

func (s *Stage) iconOf(node *scene.Node) *overlay.Icon {
	switch p, isProp := s.props[node]; {
	case isProp:
		return p.icon
	case node.Mesh != nil:
		return cubeIcon
	case node.Light != nil:
		return sunIcon
	case node.Camera != nil:
		return cameraIcon
	}
	return groupIcon
}
