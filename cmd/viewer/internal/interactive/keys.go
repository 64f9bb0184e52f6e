package interactive

func (a *app) press(name string, shift bool) {
	if name != "" && a.side.Dismiss() {
		if a.touch(panelsChanged); name == "Escape" {
			return
		}
	}
	b, key, found := findBinding(a.bindings(), name)
	if !found && a.view != nil {
		if b, key, found = findBinding(a.view.bindings(), name); found {
			a.touch(pictureChanged)
		}
	}
	if found {
		a.touch(panelsChanged)
		if message := b.press(key, shift); message != "" {
			a.notify(notice{text: message})
		}
	}
}

// bindings returns the keys that work in any view.
func (a *app) bindings() (bindings []binding) {
	do := func(action func()) func(int, bool) string {
		return func(int, bool) string { action(); return "" }
	}
	if a.showing.isTexture {
		bindings = append(bindings, binding{"Tab", "Flat, or on a shape", []string{"Tab"}, do(func() {
			other := a.showing
			other.setup.Inspect = !other.setup.Inspect
			a.open(other)
		})})
	}
	return append(bindings,
		binding{",  .", "Others in the folder", []string{",", "."}, func(key int, _ bool) string { a.stepModel(direction(key)); return "" }},
		binding{"S", "Save a screenshot", []string{"s"}, func(int, bool) string { return a.screenshot() }},
		binding{"F5", "Load again", []string{"F5"}, do(a.reload)},
		binding{"P", "Show or hide the panel", []string{"p"}, func(int, bool) string { return a.toggleSide() }},
		binding{"I", "Show or hide the figures", []string{"i"}, do(func() { a.side.ShowFigures = !a.side.ShowFigures })},
		binding{"H", "Show or hide this list", []string{"h", "?", "F1"}, do(func() { a.showHelp = !a.showHelp })},
		binding{"Esc", "Close this, go back, or quit", []string{"Escape"}, do(a.escape)},
	)
}

// escape closes what is on top, which in the end is the window.
func (a *app) escape() {
	switch {
	case a.showHelp:
		a.showHelp = false
	case a.waiting != nil:
		a.leaveInspector()
	case a.loadError != nil && a.view != nil:
		a.loadError = nil
		a.showTitle()
	default:
		a.screen.Quit()
	}
}
