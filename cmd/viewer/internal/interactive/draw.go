package interactive

import (
	"errors"
	"image"
	"math"
	"time"

	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

const (
	// Where a picture takes longer than this, a smaller one follows the pointer.
	quickFrame    = 50 * time.Millisecond
	maxCoarseness = 4
	// The wheel has no release, so a pause this long counts as one.
	restPeriod = 250 * time.Millisecond
	// A window that took no frame is tried again this much later.
	retryPeriod = 50 * time.Millisecond
	// Figures that change faster cannot be read.
	timingsPeriod = 250 * time.Millisecond

	fullPicture, coarsePicture = "picture", "coarse picture" // names of timings
)

// pacer knows how long pictures take, and when to draw small ones.
type pacer struct {
	frames   *vk.Frames
	timings  []vk.Timing // of a recent full picture, which is the first
	timedAt  time.Time
	retryAt  time.Time
	restsAt  time.Time
	dragging bool
	coarse   bool // the picture on the screen is a small one
}

func (p *pacer) hurry(dragging bool) {
	if p.dragging = dragging; !dragging {
		p.restsAt = time.Now().Add(restPeriod)
	}
}

func (p *pacer) hurried() bool { return p.dragging || time.Now().Before(p.restsAt) }

func (p *pacer) forget() { p.timings = nil }

func (p *pacer) slow() bool { return len(p.timings) > 0 && p.timings[0].Duration > quickFrame }

func (p *pacer) coarseness() int {
	if !p.hurried() || len(p.timings) == 0 {
		return 1
	}
	return clamp(int(math.Round(math.Sqrt(float64(p.timings[0].Duration)/float64(quickFrame)))), 1, maxCoarseness)
}

// takeTimings reports whether there are new ones.
func (p *pacer) takeTimings(moving bool) bool {
	timings := p.frames.Timings()
	if len(timings) == 0 || timings[0].Name != fullPicture || moving && time.Since(p.timedAt) < timingsPeriod {
		return false
	}
	p.timings, p.timedAt = timings, time.Now()
	return true
}

// draw presents a frame. A picture that cannot be drawn is reported in the window; any other failure ends it.
func (a *app) draw() error {
	fresh, began := a.dirty == pictureChanged && a.view != nil, time.Now()
	err := a.present(fresh)
	a.side.Stalled(time.Since(began))
	if err == nil || !fresh || errors.Is(err, vk.ErrDeviceLost) {
		return err
	}
	a.Report(err.Error())
	a.picture, a.drawError, a.dirty, a.pacer.coarse = nil, err, panelsChanged, false
	return nil
}

func (a *app) present(fresh bool) error {
	cmd := a.pacer.frames.Begin()
	if fresh {
		a.recordPicture(cmd, a.port, a.pacer.coarseness())
	}
	shown, err := a.Present(cmd, func(target *vk.Image) {
		room := sizeOf(target)
		if a.port.beside {
			room.X = min(room.X, a.port.size.X)
		}
		a.painter.paint(cmd, target, a.picture, room, a.sideShapes(), a.panels(image.Rectangle{Max: room}))
	})
	// On the CPU, a second frame in flight would gain nothing and double the lag.
	moving := a.moving()
	if err != nil || !moving || a.device.Info().Kind == vk.CPU {
		if waitErr := a.pacer.frames.Wait(); err == nil {
			err = waitErr
		}
	}
	a.dirty = nothing
	if fresh && a.pacer.takeTimings(moving) && !moving && a.showsFigures() {
		a.dirty = panelsChanged
	}
	if !shown {
		a.dirty, a.pacer.retryAt = panelsChanged, time.Now().Add(retryPeriod)
	}
	return err
}

func (a *app) recordPicture(cmd *vk.Commands, port viewport, coarseness int) {
	name := fullPicture
	if coarseness > 1 {
		name = coarsePicture
	}
	cmd.Time(name, func() { a.picture = a.view.record(cmd, port, coarseness) })
	a.drawError, a.pacer.coarse = nil, coarseness > 1
}

// screenshot saves the picture at full size, without the panels or the selection's outline.
func (a *app) screenshot() (message string) {
	if a.view == nil {
		return ""
	}
	a.followSide()
	var picture *texture.Texture
	err := a.device.Run(func(cmd *vk.Commands) error {
		v, isScene := a.view.(*sceneView)
		if a.picture == nil || a.dirty == pictureChanged || a.pacer.coarse || isScene && v.stage.Selected() != nil {
			a.touch(pictureChanged)
			a.recordPicture(cmd, viewport{size: a.port.size, scale: a.port.scale}, 1)
		}
		picture = cmd.Download(a.picture)
		return nil
	})
	var path string
	if err == nil {
		path, err = saveScreenshot(a.Screenshots, a.showing.input, picture)
	}
	if err != nil {
		a.warn(err)
		return ""
	}
	a.Report("saved " + path)
	return "Saved " + path
}
