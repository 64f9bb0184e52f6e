// Package rehearsal lets lavapipe compile on a second core.
//
// That driver compiles a shader when it first runs, on the one thread of its device's queue, so a first picture
// waits for its shaders one after another. It also keeps each on disk. A rehearsal draws a miniature of the
// scene on a second device while the first is busy with textures, the sky and shadows, and that one then
// finds its largest shaders ready. No picture depends on it.
package rehearsal

import (
	"os"
	"runtime"
	"strconv"

	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// With fewer texels to mip and fewer kinds of primitive, the two devices would compile the same shaders at the same time.
const leastTexels, leastKinds = 2048 * 2048, 3

// Start rehearses a scene in the background, if that helps the device. It keeps no reference to the scene.
// Nothing waits for it, so that a program that is done, fails or is stopped can end at once.
func Start(main vk.DeviceInfo, s *scene.Scene, options renderer.Options) {
	keepsNothing, _ := strconv.ParseBool(os.Getenv("MESA_SHADER_CACHE_DISABLE"))
	if !seam.IsLavapipe(main.Driver) || keepsNothing || runtime.GOMAXPROCS(0) < 2 || options.Method != renderer.Raster || len(s.Volumes) > 0 {
		return
	}
	small, texels := miniature(s)
	if kinds := len(small.Nodes[0].Mesh.Primitives); kinds == 0 || kinds < leastKinds && texels < leastTexels {
		return
	}
	options.Width, options.Height = smallSide(options.Width, pictureSide), smallSide(options.Height, pictureSide)
	options.Animation, options.Warn = nil, nil
	go func() {
		// A fault that matters is met, and reported, by the first device.
		if device, err := vk.Open(vk.DeviceOptions{Name: main.Name}); err == nil {
			_ = draw(device, small, options)
			_ = device.Close()
		}
	}()
}

func draw(device *vk.Device, s *scene.Scene, options renderer.Options) error {
	r, err := renderer.New(device, s, options)
	if err != nil {
		return err
	}
	defer r.Close()
	return device.Run(func(cmd *vk.Commands) error {
		r.Record(cmd, renderer.Frame{})
		return nil
	})
}
