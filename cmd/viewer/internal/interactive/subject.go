package interactive

import (
	"errors"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/cmd/viewer/internal/panel"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/internal/content/mapname"
	"github.com/multum/multum/internal/content/normalcode"
	"github.com/multum/multum/internal/content/slots"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// subject is what the inspector is to show: a texture file, or one of a scene's images.
type subject struct {
	scene.Image
	kind compute.Kind
}

func fileSubject(path string, t *texture.Texture) subject {
	s := subject{Image: scene.Image{Name: path, Texture: t, Tagged: true}}
	switch role := mapname.Identify(path, t).Role; {
	case role.IsNormal():
		s.kind = compute.KindNormal
	case role.IsData(), t.Format.IsCompressed() && t.Format.Channels() == 1:
		s.kind = compute.KindData
	}
	return s
}

// kindIn returns what the first material that uses an image takes it for. Any other use is as colour.
func kindIn(s *scene.Scene, image *scene.Image) compute.Kind {
	for _, material := range slots.Materials(s) {
		for _, slot := range slots.Maps(material) {
			used := slot.Map.Image
			if used == image || used != nil && used.UDIM != nil && slices.Contains(slices.Collect(maps.Values(used.UDIM.Tiles)), image) {
				return compress.KindOf(slot.Role)
			}
		}
	}
	return compute.KindColor
}

func (l *loader) inspect(s subject, warn func(string)) (_ view, err error) {
	debug.FreeOSMemory() // the driver cannot reuse what reading has left on the heap
	l.reach(uploading, "Uploading")
	t := s.Texture
	if s.Procedural != nil {
		generator := compute.NewGenerator(l.device)
		defer generator.Close()
		t, err = generator.Build(*s.Procedural)
	} else if t == nil {
		err = errors.New("it has no texels of its own")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name, err)
	}
	meaning := func(picture *texture.Texture) *texture.Texture { return picture }
	switch {
	case s.kind == compute.KindNormal:
		t, meaning = t.WithSRGB(false), normalcode.ForViewing(t).Decode
	case s.kind == compute.KindData:
		t = t.WithSRGB(false)
	case s.Tagged:
		var once sync.Once // every picture of it has the same profile
		meaning = func(picture *texture.Texture) *texture.Texture {
			return picture.AsColor(func(message string) { once.Do(func() { l.alsoShown(warn)(s.Name + ": " + message) }) })
		}
	case s.Procedural == nil:
		t = t.WithSRGB(true)
	}
	n, err := newInspector(l.device, t, s.kind, meaning, l.wake)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name, err)
	}
	n.formats() // which reads every texel, and so is better done here than in the window's first frame
	return n, nil
}

// inspectImage opens one of the scene's images in the inspector. The scene waits as it is, until leaveInspector.
func (a *app) inspectImage(image *scene.Image) {
	a.leaveInspector()
	if v, ok := a.view.(*sceneView); ok && !a.loader.busy() {
		s := &subject{*image, kindIn(v.scene, image)}
		s.Name = panel.ImageName(image)
		if drawn := v.renderer.Textures()[image].Image; image.View != nil && drawn != nil { // as its camera last saw it
			a.warn(a.device.Run(func(cmd *vk.Commands) error {
				s.Texture = cmd.Download(drawn)
				return nil
			}))
		}
		a.loader.start(request{input: s.Name, setup: a.showing.setup, subject: s})
		a.touch(panelsChanged)
	}
}

// enterInspector shows what inspectImage asked for.
func (a *app) enterInspector(result loaded) {
	if result.err != nil {
		a.warn(result.err)
		return
	}
	a.waiting, a.inspected = a.view.(*sceneView), displayName(result.input)
	a.switchTo(result.view)
	a.notify(notice{text: "B compares block formats. Esc goes back to the scene."})
}

// leaveInspector goes back to the scene, if one is waiting.
func (a *app) leaveInspector() {
	if a.waiting == nil {
		return
	}
	a.view.close()
	back := a.waiting
	back.drawnAt, a.waiting = time.Time{}, nil // its clock has stood still
	a.switchTo(back)
}

func (a *app) switchTo(v view) {
	a.view, a.picture = v, nil
	a.showTitle()
	a.pacer.forget()
	a.touch(pictureChanged)
}
