package scene

import (
	"errors"
	"fmt"

	"github.com/multum/multum/geom"
)

// Fog fades surfaces to a colour with distance.
type Fog struct {
	Color   geom.Vec3
	Density float32 // a surface keeps exp(-Density × distance) of its light; 0 is no fog

	// Above the level Height, the density falls by a factor of e with each Falloff of rise.
	// At a Falloff of 0 it is the same at every height.
	Height, Falloff float32

	Map FogMap
}

// FogMap makes fog differ from place to place over the ground. It is absent if Image is nil.
// The image is data: its red sets the density and its green the height, so a grey one sets both.
type FogMap struct {
	Image    *Image
	Min, Max geom.Vec2 // the X and Z of its top left and bottom right corners
	Clamp    bool      // its edges go on for ever; otherwise it repeats

	Density [2]float32 // multiplies the fog's where red is 0, and where it is 1
	Height  [2]float32 // adds to the fog's where green is 0, and where it is 1
}

func (f *Fog) check() error {
	m, size := &f.Map, f.Map.Max.Sub(f.Map.Min)
	switch {
	case !finite(f.Color[0], f.Color[1], f.Color[2], f.Density) || f.Density < 0:
		return errors.New("the fog needs a finite colour and a density of 0 or more")
	case !finite(f.Height, f.Falloff) || f.Falloff < 0:
		return errors.New("the fog needs a finite height and a falloff of 0 or more")
	case m.Image == nil:
		return nil
	case !finite(size[0], size[1], 1/size[0], 1/size[1]):
		return errors.New("the fog's map needs corners that differ in both X and Z")
	case !finite(m.Density[0], m.Density[1], m.Height[0], m.Height[1]) || min(m.Density[0], m.Density[1]) < 0 || m.Density == [2]float32{}:
		return errors.New("the fog's map needs finite heights, and densities of 0 or more that are not both 0")
	case m.Image.View != nil:
		return errors.New("the fog's map cannot be drawn by a camera")
	}
	if err := checkImage(m.Image); err != nil {
		return fmt.Errorf("the fog's map: %w", err)
	}
	return nil
}
