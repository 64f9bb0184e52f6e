// Package mapset makes a material from a folder of maps, for the viewer and for texbake alike.
package mapset

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/tree"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/internal/content/channel"
	"github.com/multum/multum/internal/content/mapname"
	"github.com/multum/multum/scene"
)

const (
	displacement     = 0.05 // gentle relief on a shape 2 units across
	bumpDisplacement = 0.01
	// mirrorIOR makes a dielectric reflect all but everything, so that its specular colour alone says how much.
	mirrorIOR = 1000
)

// slot is a map of the material, with the roles that it may come from, best first.
type slot struct {
	use    string
	target *scene.Map
	roles  []mapname.Role

	role  mapname.Role
	files []*file // the chosen one first
}

func slotsOf(m *scene.Material) []*slot {
	of := func(use string, target *scene.Map, roles ...mapname.Role) *slot {
		return &slot{use: use, target: target, roles: roles}
	}
	return []*slot{
		of("base colour", &m.BaseColorMap, mapname.BaseColor),
		of("normal", &m.NormalMap, mapname.NormalGL, mapname.Normal, mapname.NormalDX),
		of("occlusion", &m.OcclusionMap, mapname.Occlusion),
		of("specular colour", &m.SpecularColorMap, mapname.Reflectance),
		of("metallic", &m.MetallicMap, mapname.Metallic),
		of("roughness", &m.RoughnessMap, mapname.Roughness, mapname.Gloss),
		of("height", &m.HeightMap, mapname.Height, mapname.Bump),
		of("emissive", &m.EmissiveMap, mapname.Emissive),
		of("opacity", &m.OpacityMap, mapname.Opacity),
	}
}

// Read returns the material of a folder, or of the manifest in one, and tells the loader which file took which role.
func Read(path string, loader *assets.Loader) (m *scene.Material, err error) {
	manifestPath := filepath.Join(path, ManifestName)
	if info, err := tree.Stat(loader.FS(), path); err == nil && !info.IsDir() {
		manifestPath, path = path, filepath.Dir(path)
	}
	manifest, err := readManifest(manifestPath, loader)
	if manifest != nil {
		m = manifest.material(path, loader)
	} else if err == nil {
		m, err = readByNames(path, loader)
	}
	if err == nil {
		m.Name = filepath.Base(path)
	}
	return m, err
}

func readByNames(path string, loader *assets.Loader) (*scene.Material, error) {
	files, err := list(loader.FS(), path, "")
	if err != nil {
		return nil, err
	}
	files = joinTiles(files)
	settleRoles(files, loader)
	findHiddenGloss(files, loader)
	m := scene.NewMaterial()
	slots := slices.DeleteFunc(slotsOf(m), func(s *slot) bool { return !s.choose(files) })
	switch {
	case len(files) == 0:
		return nil, fmt.Errorf("%s: the folder holds no texture files: name a folder of maps, or a model or scene file in it", path)
	case len(slots) == 0:
		return nil, fmt.Errorf("%s: no file's name tells its role: name one file, or end their names with _color, _normal, _roughness and so on", path)
	}
	for _, s := range slots {
		for _, f := range s.files {
			f.decode(loader)
		}
	}
	loader.Wait()
	for _, s := range slots {
		s.fill(m, loader)
	}
	color := m.BaseColorMap.Image
	setFactors(m, m.OpacityMap.Image != nil || color != nil && slots[0].files[0].AlphaIsCoverage() && cutsOut(color))
	report(files, loader)
	return m, nil
}

func holding(files []*file, role mapname.Role) []*file {
	return candidates(files, func(f *file) bool { _, ok := f.Holds(role); return ok })
}

// findHiddenGloss looks where Unity keeps gloss without a word in the name: in the alpha of the metallic or specular map.
func findHiddenGloss(files []*file, loader *assets.Loader) {
	if len(holding(files, mapname.Roughness))+len(holding(files, mapname.Gloss)) > 0 {
		return
	}
	found := slices.Concat(withRole(files, mapname.Metallic), withRole(files, mapname.Reflectance), withRole(files, mapname.Specular))
	if len(found) == 0 {
		return
	}
	f := found[0]
	f.decode(loader)
	if loader.Wait(); mapname.HasAlpha(f.image.Texture) {
		if f.Channels[scene.Alpha] = mapname.Gloss; f.Role == mapname.Specular {
			f.Role = mapname.Reflectance
		}
	}
}

// choose picks the files to decode, separate maps before packed ones, and reports whether there are any.
func (s *slot) choose(files []*file) bool {
	if s.roles[0] == mapname.Reflectance && len(candidates(files, (*file).IsMetallic)) > 0 {
		return false
	}
	for _, find := range []func([]*file, mapname.Role) []*file{withRole, holding} {
		for _, s.role = range s.roles {
			// A packed height is still better than a bump map.
			if s.files = find(files, s.role); len(s.files) == 0 || s.role == mapname.Bump && len(holding(files, mapname.Height)) > 0 {
				continue
			}
			if s.role != mapname.Height { // only decoding tells a height's precision
				s.files = s.files[:1]
			}
			return true
		}
	}
	return false
}

func (s *slot) fill(m *scene.Material, loader *assets.Loader) {
	precision := func(f *file) int {
		if loader.Broken(f.image) {
			return 0
		}
		return channel.Bits(f.image.Texture)
	}
	f := slices.MaxFunc(s.files, func(a, b *file) int { return cmp.Compare(precision(a), precision(b)) })
	if loader.Broken(f.image) && s.target != &m.BaseColorMap {
		return
	}
	index, _ := f.Holds(s.role)
	filled, use, texels := scene.Map{Image: f.image, Channel: scene.Channel(index)}, s.use, f.image.Texture
	switch {
	case s.role == mapname.Gloss:
		roughness, err := inverted(f.image, index)
		if err != nil {
			loader.Warnf("%s: gloss cannot be inverted: %v", f.name, err)
			return
		}
		filled, use = scene.Map{Image: roughness}, "roughness (inverted gloss)"
	case s.role == mapname.Metallic && m.SpecularColorMap.Image != nil:
		return // Unity's mask map, beside a specular map
	case s.role == mapname.Reflectance:
		m.IOR = mirrorIOR
	case s.role.IsNormal() && f.IsGreenDown(texels):
		m.NormalSpace, use = scene.NormalTangentDX, "normal (DirectX, green down)"
	case s.role == mapname.Bump:
		m.Bump, use = true, "bump"
	case s.role == mapname.Opacity && cutsOut(f.image):
		filled.Channel = scene.Alpha
	}
	*s.target, f.uses = filled, append(f.uses, use)
}

// inverted returns 1 minus a channel of an image, and of each of its tiles.
func inverted(image *scene.Image, index int) (_ *scene.Image, err error) {
	made := &scene.Image{Name: image.Name + " inverted"}
	if image.UDIM == nil {
		made.Texture, err = channel.Inverted(image.Texture, index)
		return made, err
	}
	made.UDIM = &scene.UDIM{Tiles: map[int]*scene.Image{}}
	for number, tile := range image.UDIM.Tiles {
		if made.UDIM.Tiles[number], err = inverted(tile, index); err != nil {
			return nil, err
		}
		if tile.Texture == image.Texture {
			made.Texture = made.UDIM.Tiles[number].Texture
		}
	}
	return made, nil
}

func cutsOut(image *scene.Image) bool {
	if image.UDIM == nil {
		return channel.CutsOut(image.Texture)
	}
	return slices.ContainsFunc(slices.Collect(maps.Values(image.UDIM.Tiles)), cutsOut)
}

// setFactors lets the maps that are there take effect.
func setFactors(m *scene.Material, masked bool) {
	if m.MetallicMap.Image != nil {
		m.Metallic = 1
	}
	if m.EmissiveMap.Image != nil {
		m.Emissive = geom.Vec3{1, 1, 1}
	}
	if m.Bump {
		m.Displacement = bumpDisplacement
	} else if m.HeightMap.Image != nil {
		m.Displacement = displacement
	}
	if masked {
		m.Alpha, m.DoubleSided = scene.AlphaMask, true
	}
}
