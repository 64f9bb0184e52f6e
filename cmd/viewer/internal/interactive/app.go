package interactive

import (
	"errors"
	"image"
	"time"

	"github.com/multum/multum/vk"
	"github.com/multum/multum/window"
	"github.com/multum/multum/window/input"
)

// app is the state of one window.
type app struct {
	Config
	device  *vk.Device
	screen  Screen
	painter *painter
	pacer   pacer
	loader  *loader
	watcher *watcher // nil without Watch

	view      view       // nil until the first load succeeds
	showing   request    // what made the view
	files     versions   // that it was made from
	waiting   *sceneView // while the view is an inspector of one of its images
	inspected string     // the name of that image
	leaving   bool       // the panel has asked to go back to the scene
	siblings  siblings
	picture   *vk.Image
	window    image.Point
	port      viewport
	dirty     change

	side                 side
	showHelp             bool
	notices              []notice
	progress             progress
	loadError, drawError error
}

func newApp(screen Screen, config Config) *app {
	device := screen.Device()
	if config.Present == nil {
		config.Present = (*vk.Commands).Present
	}
	return &app{
		Config: config, device: device, screen: screen, dirty: pictureChanged,
		painter: newPainter(device), pacer: pacer{frames: device.NewFrames()}, loader: newLoader(device, screen.Wake),
	}
}

func (a *app) close() error {
	if a.watcher != nil {
		a.watcher.close()
	}
	err := a.pacer.frames.Wait()
	if a.leaveInspector(); a.view != nil {
		a.view.close()
	}
	a.painter.close()
	return err
}

func (a *app) touch(c change) { a.dirty = max(a.dirty, c) }

// step follows what has happened, and draws if that shows.
func (a *app) step(f *window.Frame) error {
	a.fit(image.Pt(f.Width, f.Height), f.Scale)
	for _, e := range f.Events {
		a.handle(e)
	}
	if result, done := a.loader.poll(); done {
		if err := a.adopt(result); err != nil {
			return err
		}
	}
	if a.watcher != nil && !a.loader.busy() && a.watcher.takeChange() {
		a.reload()
	}
	a.followSide()
	a.tick()
	if a.dirty == nothing {
		return nil
	}
	return a.draw()
}

// moving is false during a load, which has better use for the device.
func (a *app) moving() bool {
	return a.view != nil && a.drawError == nil && !a.loader.busy() && a.view.moving()
}

// timeout returns how long nothing will change by itself: for ever, if it is negative.
func (a *app) timeout() time.Duration {
	var deadlines []time.Time
	if a.dirty != nothing || a.moving() {
		deadlines = append(deadlines, a.pacer.retryAt)
	}
	if a.loader.busy() {
		deadlines = append(deadlines, time.Now().Add(progressPeriod))
	}
	if a.pacer.coarse && !a.pacer.dragging {
		deadlines = append(deadlines, a.pacer.restsAt)
	}
	for _, n := range a.notices {
		deadlines = append(deadlines, n.until)
	}
	timeout := time.Duration(-1)
	for _, deadline := range deadlines {
		if left := max(0, time.Until(deadline)); timeout < 0 || left < timeout {
			timeout = left
		}
	}
	return timeout
}

// tick notes what the passing of time has changed.
func (a *app) tick() {
	if a.moving() || a.pacer.coarse && !a.pacer.hurried() {
		a.touch(pictureChanged)
	}
	if now := a.loader.progress(); a.loader.busy() && now != a.progress {
		a.progress = now
		a.touch(panelsChanged)
	}
	if n, ok := a.view.(*inspector); ok && n.poll() {
		a.touch(pictureChanged)
	}
	for _, warning := range a.loader.takeWarnings() {
		a.notify(notice{text: warning, warning: true})
	}
	a.expireNotices()
}

func (a *app) handle(e input.Event) {
	switch e.Kind {
	case input.Expose:
		a.touch(panelsChanged)
	case input.Drop:
		a.drop(e.Paths)
	case input.KeyDown, input.Text:
		a.press(shortcut(e), e.Shift)
	case input.Move, input.Leave, input.Press, input.Release, input.Click, input.Scroll:
		a.point(e)
	}
}

func (a *app) open(r request) {
	a.leaveInspector()
	if len(r.dropped) == 0 && a.view == nil {
		a.showing = r // so that it can be tried again
	}
	if v, ok := a.view.(*sceneView); ok {
		r.look = v.look()
	}
	r.port = a.port
	a.screen.SetTitle(Title(r.name()))
	a.loader.start(r)
}

func (a *app) reload() { a.open(a.showing) }

func (a *app) drop(paths []string) {
	if len(paths) == 0 {
		return
	}
	a.leaveInspector()
	r := a.showing
	_, r.takesSky = a.view.(*sceneView)
	r.dropped, r.droppedSetup = paths, a.Dropped
	a.open(r)
}

// adopt shows what was loaded. After a failure it keeps the last good view.
func (a *app) adopt(result loaded) error {
	if errors.Is(result.err, vk.ErrDeviceLost) || result.err != nil && a.view == nil && !a.Watch {
		return result.err
	}
	if result.sky != nil {
		a.adoptSky(result)
		return nil
	}
	if result.subject != nil {
		a.enterInspector(result)
		return nil
	}
	same := result.input == a.showing.input
	first := a.view == nil
	a.touch(panelsChanged)
	if a.loadError = result.err; result.err == nil {
		a.replaceView(result, same)
	} else {
		a.Report(result.err.Error())
		if same { // the cure may lie in a file of this version, or of the last good one
			for path := range a.files {
				result.files.add(path)
			}
			a.files = result.files
		}
	}
	if a.watcher != nil {
		a.watcher.watch(a.files)
	}
	a.showTitle()
	if first && result.preview != nil && a.device.Info().Kind == vk.CPU { // the full picture may take seconds
		defer a.touch(pictureChanged)
		a.picture = result.preview
		return a.present(false)
	}
	return nil
}

func (a *app) showTitle() {
	title := displayName(a.showing.input) + titleSuffix
	if a.waiting != nil {
		title = a.inspected + " in " + title
	} else if a.loadError != nil {
		title = "Error - " + title
	}
	a.screen.SetTitle(title)
}

func (a *app) replaceView(result loaded, sameInput bool) {
	if a.view != nil {
		old, wasScene := a.view.(*sceneView)
		if v, isScene := result.view.(*sceneView); isScene && wasScene {
			v.keepLook(old.look()) // again, since the keys and the panel work during a load
		}
		if sameInput {
			result.view.follow(a.view)
		}
		a.view.close()
	}
	a.view, a.showing, a.files, a.siblings, a.picture = result.view, result.request, result.files, result.siblings, nil
	a.pacer.forget()
	a.touch(pictureChanged)
}
