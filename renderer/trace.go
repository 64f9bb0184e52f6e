package renderer

import (
	"errors"

	"github.com/multum/multum/vk"
)

// tracer draws the scene by tracing rays in compute shaders.
type tracer struct{}

func (t *tracer) configure(r *Renderer) error {
	if r.options.Method == Trace {
		return errors.New("there is no ray tracer")
	}
	return nil
}

// record fills v.colors with exposed, premultiplied radiance.
func (t *tracer) record(*vk.Commands, *Renderer, *view) {}

// Refining reports whether recording the same frame again would improve the picture.
func (r *Renderer) Refining() bool { return false }

func (t *tracer) close() {}
