// Package rehearsal lets lavapipe compile on a second core.
//
// That driver compiles a shader when it first runs, on the one thread of its device's queue, so a first picture
// waits for its shaders one after another. It also keeps each on disk. A rehearsal draws a miniature of the
// scene on a second device, ahead of the first, which then finds the shaders ready. No picture depends on it.
package rehearsal

import (
	"os"
	"runtime"
	"strconv"
	"strings"

	"github.com/multum/multum/internal/gpu/envmap"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Rehearsal is the work on the second device. A nil one does nothing.
type Rehearsal struct {
	plays chan play
	done  chan struct{}
}

type play struct {
	scene   *scene.Scene
	options renderer.Options
}

// Start begins with the shaders that prefilter a sky, which every scene needs. It returns nil where nothing is to be gained.
func Start(main vk.DeviceInfo) *Rehearsal {
	keepsNothing, _ := strconv.ParseBool(os.Getenv("MESA_SHADER_CACHE_DISABLE"))
	if !strings.Contains(main.Driver, "llvmpipe") || keepsNothing || runtime.GOMAXPROCS(0) < 2 {
		return nil
	}
	r := &Rehearsal{plays: make(chan play, 1), done: make(chan struct{})}
	go func() {
		defer close(r.done)
		_ = r.run(main.Name) // the first device meets the same fault, and reports it
	}()
	return r
}

func (r *Rehearsal) run(name string) error {
	device, err := vk.Open(vk.DeviceOptions{Name: name})
	if err != nil {
		return err
	}
	defer device.Close()
	sky, err := envmap.FromTexture(device, "sky", tinySky(), envmap.Options{})
	if err != nil {
		return err
	}
	sky.Close()
	if p, ok := <-r.plays; ok {
		return p.draw(device)
	}
	return nil
}

// draw stops at the first estimate of the sky's shadows, which has used all of their shaders.
func (p play) draw(device *vk.Device) error {
	r, err := renderer.New(device, p.scene, p.options)
	if err != nil {
		return err
	}
	defer r.Close()
	return device.Run(func(cmd *vk.Commands) error {
		r.Record(cmd, renderer.Frame{})
		return nil
	})
}

// Draw goes on to the shaders that rasterise a scene. It keeps no reference to the scene, and may be called once.
func (r *Rehearsal) Draw(s *scene.Scene, options renderer.Options) {
	if r == nil || options.Method != renderer.Raster {
		return
	}
	if small := miniature(s); small != nil {
		options.Width, options.Height = smallSide(options.Width, pictureSide), smallSide(options.Height, pictureSide)
		options.Animation, options.Warn = nil, nil
		r.plays <- play{small, options}
	}
}

// Close waits for the rehearsal to end.
func (r *Rehearsal) Close() {
	if r != nil {
		close(r.plays)
		<-r.done
	}
}
