package volume

import (
	"regexp"
	"slices"
	"strings"
)

// The names of grids, in lower case and the likeliest first.
var (
	// A flame comes before a temperature, because Blender's smoke has one even where nothing burns.
	vdbTemperatures = []string{"flame", "flames", "fire", "temperature", "temp", "heat", "emission"}
	vdbColors       = []string{"cd", "color", "colour", "albedo", "rgb", "scattering"}
	// vdbHelpers are what a simulation keeps for its own use.
	vdbHelpers = regexp.MustCompile(`^(v|vel|velocity|n|normal|rest2?|force|curl|vorticity|gradient|fuel|burn|react|pressure|divergence|` +
		`shadow|flags|active|mask|collision|collisionvel|phi_.*|.*_inflow|.*_previous)$`)
	// vdbSuffix marks a component of a vector, or a grid that Blender has refined.
	vdbSuffix = regexp.MustCompile(`(\..*|_[xyz]|_noise)$`)
)

// vdbFog is the grids of one volume. Any may be nil.
type vdbFog struct{ density, color, temperature *vdbGrid }

// grids returns those that are not nil.
func (fog vdbFog) grids() []*vdbGrid {
	return slices.DeleteFunc([]*vdbGrid{fog.density, fog.color, fog.temperature}, func(g *vdbGrid) bool { return g == nil })
}

// stem returns a name as the lists have it.
func (g *vdbGrid) stem() string { return vdbSuffix.ReplaceAllString(strings.ToLower(g.name), "") }

func (g *vdbGrid) isHelper() bool {
	name := g.stem()
	return vdbHelpers.MatchString(name) || g.directions && g.channels == 3 && !slices.Contains(vdbColors, name)
}

// roles decides what each grid is for. There is a volume for each density. Where colours or temperatures of one name
// are several, each density takes the next. Otherwise all have the colour, and the first has the temperature.
func (f *vdbFile) roles() (fogs []vdbFog, surfaces []*vdbGrid) {
	var densities, scalars, vectors []*vdbGrid
	for _, g := range f.grids {
		switch {
		case len(f.grids) > 1 && g.isHelper():
		case g.levelSet:
			surfaces = append(surfaces, g)
		case g.channels == 3:
			vectors = append(vectors, g)
		case strings.Contains(g.stem(), "density"):
			densities = append(densities, g)
		default:
			scalars = append(scalars, g)
		}
	}
	colors, temperatures := vdbNamed(vectors, vdbColors), vdbNamed(scalars, vdbTemperatures)
	if len(densities) == 0 {
		densities = slices.DeleteFunc(scalars, func(g *vdbGrid) bool { return slices.Contains(vdbTemperatures, g.stem()) })
	}
	if len(densities)+len(colors) == 0 {
		colors = vectors
	}
	if len(densities) == 0 && (len(temperatures) > 0 || len(colors) > 0 && len(surfaces) == 0) {
		densities = []*vdbGrid{nil}
	}
	for i, density := range densities {
		fog := vdbFog{density: density}
		if len(colors) > 0 {
			fog.color = colors[min(i, len(colors)-1)]
		}
		if i < len(temperatures) {
			fog.temperature = temperatures[i]
		}
		fogs = append(fogs, fog)
	}
	return fogs, surfaces
}

// vdbNamed returns the grids that have the earliest of some names that any has.
func vdbNamed(grids []*vdbGrid, names []string) []*vdbGrid {
	for _, name := range names {
		if named := slices.DeleteFunc(slices.Clone(grids), func(g *vdbGrid) bool { return g.stem() != name }); len(named) > 0 {
			return named
		}
	}
	return nil
}
