package volume

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/origin"
)

// LoadVDB reads an OpenVDB file. Each density grid becomes one of the scene's volumes, with the
// file's colour and temperature, and the surfaces of its level sets become a node. If the file is one
// of a numbered sequence, the volumes play all of that in a loop, and this file is frame 0.
// The scene has passed [scene.Scene.Validate]; an error names the file.
func LoadVDB(path string, opts scene.LoadOptions) (*scene.Scene, error) {
	return assets.Load(path, opts, func(data []byte, path string, files *assets.Loader) (*scene.Scene, error) {
		return decodeVDB(data, findSequence(path, opts), files)
	})
}

func decodeVDB(data []byte, sequence *vdbSequence, files *assets.Loader) (*scene.Scene, error) {
	path, plays := sequence.paths[0], len(sequence.paths) > 1
	f, err := parseVDB(data)
	if err != nil {
		return nil, err
	}
	fullest, corners := sequence.survey(f)
	s := &scene.Scene{}
	_, s.Origin = origin.Shift(corners)
	if err := f.addTo(s, filepath.Base(path), sequence.material); err != nil {
		return nil, err
	}
	if plays {
		sequence.animate(s, f, fullest, corners)
	} else {
		for i, v := range s.Volumes {
			shareGrids(v, s.Volumes[:i])
		}
	}
	if len(s.Volumes)+len(s.Nodes) == 0 {
		return nil, fmt.Errorf("there is nothing to draw: %s", append(f.skipped, "it has no density, temperature, colour or level set")[0])
	}
	for _, why := range f.skipped {
		files.Warnf("%s: %s", path, why)
	}
	if !slices.ContainsFunc(s.Volumes, func(v *scene.Volume) bool { return v.Surface == nil }) {
		s.Preferred.Ground = "auto"
	}
	if plays {
		files.Notef("%s is one of %d frames, which play at %d a second", path, len(sequence.paths), vdbFPS)
	} else if isEmpty(s) {
		files.Warnf("%s: its grids are empty", path)
	}
	return s, s.Validate()
}

func isEmpty(s *scene.Scene) bool {
	return !slices.ContainsFunc(s.Nodes, func(n *scene.Node) bool { return n.Mesh != nil }) &&
		!slices.ContainsFunc(s.Volumes, func(v *scene.Volume) bool { return !v.Grids.Bounds().Empty() })
}

// addTo gives a scene that has only its origin the file's volumes, and a node for its surfaces.
func (f *vdbFile) addTo(s *scene.Scene, name string, material *scene.Material) error {
	fogs, surfaces := f.roles()
	if len(surfaces) > 0 {
		mesh, err := f.surfaceMesh(surfaces, s.Origin, material)
		if err != nil {
			return err
		}
		s.Nodes = []*scene.Node{{Name: surfaces[0].name, Mesh: mesh}}
	}
	for _, fog := range fogs {
		grids, err := f.fogGrids(fog, s.Origin)
		if err != nil {
			return err
		}
		v := scene.NewVolume(grids)
		if v.Name = name; len(fogs) > 1 {
			v.Name += ": " + fog.grids()[0].name
		}
		calibrateGlow(v)
		s.Volumes = append(s.Volumes, v)
	}
	return nil
}

// shareGrids makes an instance of an earlier volume's density a copy of that volume, so that the GPU holds them once.
func shareGrids(v *scene.Volume, earlier []*scene.Volume) {
	voxels := func(g *scene.VolumeGrids) *scene.VolumeBlock {
		if g.Color != nil || g.Temperature != nil || len(g.Density.Blocks) == 0 {
			return nil
		}
		return &g.Density.Blocks[0]
	}
	for _, other := range earlier {
		if own := voxels(v.Grids); own != nil && own == voxels(other.Grids) {
			v.Transform, v.Grids = v.Grids.Density.Transform.Mul(other.Grids.Density.Transform.Inverse()), other.Grids
			return
		}
	}
}

// drawn returns the grids that have a role.
func (f *vdbFile) drawn() []*vdbGrid {
	fogs, grids := f.roles()
	for _, fog := range fogs {
		grids = append(grids, fog.grids()...)
	}
	return grids
}

// corners returns points round all that the file draws.
func (f *vdbFile) corners() (points []origin.Point) {
	for _, g := range f.drawn() {
		points = append(points, g.corners(f.extentOf(g.owner))...)
	}
	return points
}

func (f *vdbFile) fogGrids(fog vdbFog, zero origin.Point) (*scene.VolumeGrids, error) {
	var grids scene.VolumeGrids
	var errs [3]error
	grids.Density, errs[0] = f.decode(fog.density, zero)
	grids.Color, errs[1] = f.decode(fog.color, zero)
	grids.Temperature, errs[2] = f.decode(fog.temperature, zero)
	if grids.Density != nil && grids.Color != nil {
		grids.Color = withBackground(grids.Color, fog.color.owner.background, grids.Density)
	}
	return &grids, cmp.Or(errs[:]...)
}

// withBackground gives a colour grid its background wherever it has no leaf for the fog. One that has no colour at all
// would turn the fog black, and so becomes nil.
func withBackground(color *scene.VolumeGrid, background vdbValue, density *scene.VolumeGrid) *scene.VolumeGrid {
	own := color.Blocks
	switch {
	case background == vdbValue{} && len(own) == 0:
		return nil
	case len(own) == 0:
		color.Transform = density.Transform
	case background == vdbValue{} || color.Transform != density.Transform:
		return color
	}
	color.Blocks = slices.Clip(own)
	index := newGridIndex(own, nil)
	for _, b := range density.Blocks {
		if len(own) == 0 || b.Side == leafSide && index.valuesAt(b.Corner) == nil {
			color.Blocks = append(color.Blocks, scene.VolumeBlock{Corner: b.Corner, Side: b.Side, Values: background[:]})
		}
	}
	return color
}

// surfaceMesh returns a primitive for each level set, or nil if none has a surface.
func (f *vdbFile) surfaceMesh(surfaces []*vdbGrid, zero origin.Point, material *scene.Material) (mesh *scene.Mesh, err error) {
	triangles := 0
	for _, g := range surfaces {
		grid, err := f.decode(g, zero)
		if err != nil {
			return nil, err
		}
		surface := levelSetSurface(grid, g.owner.background[0], vdbMaxTriangles-triangles)
		if triangles += len(surface.Indices) / 3; triangles > vdbMaxTriangles {
			return nil, fmt.Errorf("its surfaces are over the limit of %d triangles: resample it to larger voxels", vdbMaxTriangles)
		}
		if surface.Material = material; len(surface.Indices) > 0 {
			mesh = cmp.Or(mesh, &scene.Mesh{Name: g.name})
			mesh.Primitives = append(mesh.Primitives, surface)
		}
	}
	return mesh, nil
}

// calibrateGlow makes the hottest part of a volume look like a flame, and its smoke like soot. Programs agree on no unit
// of temperature, so a grid is in kelvins only if its values are as large as those.
func calibrateGlow(v *scene.Volume) {
	const (
		leastKelvin, firstGlow, dullRed, flame = 250, 800, 1500, 2400
		radiance                               = 6 // of the hottest part
	)
	grids := v.Grids
	hottest, _ := gridValues(grids.Temperature)
	size := grids.Temperature.Bounds().Size().Length()
	if hottest < 1e-12 || !(size > 1e-12) {
		return
	}
	if v.Kelvin = 1; hottest < leastKelvin {
		v.Kelvin = flame / hottest
	}
	if hottest*v.Kelvin >= firstGlow && grids.Color == nil {
		v.Color = geom.Vec3{0.3, 0.3, 0.3}
	}
	// One sees into a flame until it ends, or until the smoke hides it.
	_, extinction := gridValues(grids.Density)
	cooler := 2000 / max(hottest*v.Kelvin, dullRed)
	v.Glow = min(radiance*(6/size+extinction)*cooler*cooler*cooler*cooler, 1e30)
}

// gridValues returns the largest value that a grid stores, and the mean of those above zero.
func gridValues(grid *scene.VolumeGrid) (largest, mean float32) {
	if grid == nil {
		return 0, 0
	}
	sum, count := 0.0, 0.0
	for _, b := range grid.Blocks {
		for _, value := range b.Values {
			if value > 0 {
				largest, sum, count = max(largest, value), sum+float64(value), count+1
			}
		}
	}
	return largest, float32(sum / max(count, 1))
}
