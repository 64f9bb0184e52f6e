package interactive

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/multum/multum/cmd/viewer/internal/panel"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/load"
	"github.com/multum/multum/texture/texfile"
	"github.com/multum/multum/vk"
)

// request says what to load.
type request struct {
	input     string
	setup     Setup
	isTexture bool // as found by loading it
	port      viewport
	look      *look          // if a scene is showing
	siblings  siblings       // found by loading it, unless it was stepped to
	subject   *subject       // if set, an image of the scene that is showing, and input only names it
	sky       *panel.NextSky // if set, a sky for that scene, likewise

	// Dropped paths replace the input, or only its sky. Telling which takes reading them.
	dropped      []string
	droppedSetup Setup
	takesSky     bool
}

func (r request) name() string {
	if len(r.dropped) > 0 {
		return r.dropped[0]
	}
	return r.input
}

// withDropped returns the request that the dropped paths amount to.
func (r request) withDropped() request {
	var others []string
	sky := ""
	for _, path := range r.dropped {
		if isSky(path) {
			sky = path
		} else {
			others = append(others, path)
		}
	}
	if len(others) == 0 && !r.takesSky {
		others, sky = r.dropped, ""
	}
	if len(others) > 0 {
		r.input, r.setup, r.siblings = mainInput(others), r.droppedSetup.underSkyOf(r.setup), siblings{}
	}
	if sky != "" {
		r.setup.Load.Environment, r.setup.Load.EnvironmentLayout, r.setup.Inspect = sky, scene.SkyAuto, false
		if r.look != nil {
			r.look = &look{options: r.look.options, chosen: r.look.chosen} // the new sky shows as it is
		}
	}
	r.dropped = nil
	return r
}

func (s Setup) underSkyOf(other Setup) Setup {
	s.Load.Environment, s.Load.EnvironmentLayout = other.Load.Environment, other.Load.EnvironmentLayout
	return s
}

// mainInput picks a model from among its own files. Several textures stand for their folder.
func mainInput(paths []string) string {
	if i := slices.IndexFunc(paths, func(path string) bool { return hasExtension(path, ".toml") || isModel(path) }); i >= 0 {
		return paths[i]
	}
	if len(paths) > 1 && !slices.ContainsFunc(paths, func(path string) bool { return !texfile.IsTexture(path) }) {
		return filepath.Dir(paths[0])
	}
	return paths[0]
}

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

// isSky accepts a baked folder, a cube map, and a high-dynamic-range picture twice as wide as it is high.
func isSky(path string) bool {
	if _, err := os.Stat(filepath.Join(path, "env.json")); err == nil {
		return true
	}
	if !texfile.IsTexture(path) || hasExtension(path, ".png", ".jpg", ".jpeg", ".webp") { // those are neither, and slow to read
		return false
	}
	t, err := texfile.Load(path)
	return err == nil && (t.Cube || t.Format.IsFloat() && t.Width == 2*t.Height && t.Planes() == 1)
}

func (l *loader) load(r request) (result loaded) {
	if r.sky != nil {
		return loaded{request: r, err: l.prefilter(r.sky)}
	}
	if r.subject != nil {
		result.request = r
		result.view, result.err = l.inspect(*r.subject, r.setup.Load.Warn)
		return result
	}
	l.reach(reading, "Reading")
	if len(r.dropped) > 0 {
		r = r.withDropped()
	}
	result = loaded{request: r, files: versions{}}
	if r.siblings.inputs == nil {
		found := make(chan siblings, 1)
		go func() { found <- siblingsOf(r.input) }() // beside the load, since a folder may be large or far away
		defer func() { result.siblings = <-found }()
	}
	isDemo := strings.HasPrefix(r.input, "demo:")
	if result.isTexture = !isDemo && texfile.IsTexture(r.input); !isDemo {
		result.files.add(r.input)
	}
	if r.setup.Inspect && !isDemo {
		// What is not a texture, or is a broken one, is left for the scene loader to explain.
		if t, err := texfile.LoadWith(r.input, texfile.LoadOptions{Warn: l.alsoShown(r.setup.Load.Warn)}); err == nil {
			result.isTexture = true
			result.view, result.err = l.inspect(fileSubject(r.input, t), r.setup.Load.Warn)
			return result
		}
	}
	result.view, result.preview, result.err = l.loadScene(r, result.files)
	return result
}

func (l *loader) loadScene(r request, files versions) (_ view, preview *vk.Image, err error) {
	var mu sync.Mutex
	options := r.setup.Load
	options.Warn = l.alsoShown(options.Warn)
	options.Read = func(path string) {
		mu.Lock()
		defer mu.Unlock()
		files.add(path)
		l.reach(reading, "Reading "+filepath.Base(path))
	}
	s, err := load.Input(r.input, options)
	if err != nil {
		return nil, nil, err
	}
	l.reach(uploading, "Making mips and lighting")
	v, err := newSceneView(l.device, s, r, l.alsoShown)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", r.input, err)
	}
	// The first picture compiles the shaders, which would freeze the window. A small one will do.
	l.reach(compiling, "Compiling shaders")
	err = l.device.Run(func(cmd *vk.Commands) error {
		preview = v.record(cmd, r.port, maxCoarseness)
		return nil
	})
	if err != nil {
		v.close()
		return nil, nil, fmt.Errorf("%s: %w", r.input, err)
	}
	v.drawnAt = time.Time{} // the clock starts with the first picture that is seen
	return v, preview, nil
}
