package load

import (
	"fmt"
	"math"

	"github.com/multum/multum/scene"
)

// thicken applies the density of the options.
func (l *loader) thicken(s *scene.Scene) error {
	switch {
	case l.Density == nil:
		return nil
	case !(*l.Density >= 0 && *l.Density <= math.MaxFloat32):
		return fmt.Errorf("the density must be finite and 0 or more, not %v", *l.Density)
	case len(s.Volumes) == 0:
		l.files.Warnf("the scene has no volume of fog, so the density does nothing")
	}
	for _, v := range s.Volumes {
		v.Density *= *l.Density
	}
	return nil
}
