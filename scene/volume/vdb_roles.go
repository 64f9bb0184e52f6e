package volume

import (
	"cmp"
	"slices"
	"strings"
)

// The names of grids, in lower case and the likeliest first.
var (
	vdbTemperatures = []string{"temperature", "temp", "flame", "flames", "fire", "heat", "emission"}
	vdbColors       = []string{"cd", "color", "colour", "albedo", "rgb", "scattering"}
	// vdbHelpers are what a simulation keeps for its own use.
	vdbHelpers = []string{
		"v", "vel", "velocity", "n", "normal", "rest", "rest2", "force", "curl", "vorticity", "gradient",
		"fuel", "burn", "react", "pressure", "divergence", "shadow", "flags", "active", "mask", "collision", "collisionvel", "phi",
	}
)

// vdbFog is the grids of one volume. Any may be nil.
type vdbFog struct{ density, color, temperature *vdbGrid }

// grids returns those that are not nil.
func (fog vdbFog) grids() []*vdbGrid {
	return slices.DeleteFunc([]*vdbGrid{fog.density, fog.color, fog.temperature}, func(g *vdbGrid) bool { return g == nil })
}

// stem returns a name as the lists have it, without a component such as ".x".
func (g *vdbGrid) stem() string {
	name, _, _ := strings.Cut(strings.ToLower(g.name), ".")
	return strings.TrimSuffix(strings.TrimSuffix(strings.TrimSuffix(name, "_x"), "_y"), "_z")
}

// roles decides what each grid is for. There is a volume for each density, and the first has the temperature.
func (f *vdbFile) roles() (fogs []vdbFog, surfaces []*vdbGrid) {
	var densities, scalars, vectors []*vdbGrid
	for _, g := range f.grids {
		switch name := g.stem(); {
		case len(f.grids) > 1 && (g.directions && g.channels == 3 || slices.Contains(vdbHelpers, name)):
		case g.levelSet:
			surfaces = append(surfaces, g)
		case g.channels == 3:
			vectors = append(vectors, g)
		case strings.Contains(name, "density"):
			densities = append(densities, g)
		default:
			scalars = append(scalars, g)
		}
	}
	color, temperature := vdbNamed(vectors, vdbColors), vdbNamed(scalars, vdbTemperatures)
	if len(densities) == 0 {
		densities = slices.DeleteFunc(scalars, func(g *vdbGrid) bool { return slices.Contains(vdbTemperatures, g.stem()) })
	}
	if len(vectors) > 0 && len(densities) == 0 {
		color = cmp.Or(color, vectors[0])
	}
	if len(densities) == 0 && (temperature != nil || color != nil && len(surfaces) == 0) {
		densities = []*vdbGrid{nil}
	}
	for _, density := range densities {
		fogs, temperature = append(fogs, vdbFog{density, color, temperature}), nil
	}
	return fogs, surfaces
}

// vdbNamed returns the grid that has the earliest of some names, or nil.
func vdbNamed(grids []*vdbGrid, names []string) *vdbGrid {
	for _, name := range names {
		if i := slices.IndexFunc(grids, func(g *vdbGrid) bool { return g.stem() == name }); i >= 0 {
			return grids[i]
		}
	}
	return nil
}
