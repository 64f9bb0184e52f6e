package load

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/internal/content/skies"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/sniff"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
)

// reliefOfSize is the displacement of a height map that is given without one, as a part of the mesh's longest side.
const reliefOfSize = 0.025

func (l *loader) override(s *scene.Scene) error {
	if strings.HasPrefix(l.Environment, skies.Prefix) {
		sky, err := skies.Find(l.Environment)
		if err != nil {
			return err
		}
		s.Environment = scene.Environment{Image: sky}
	} else if l.Environment != "" {
		l.files.Depend(l.Environment)
		if _, err := sniff.File(l.FS, l.Environment); err != nil {
			return err
		}
		s.Environment = scene.Environment{Path: l.Environment, FS: l.FS}
	}
	s.Environment.Layout = cmp.Or(l.EnvironmentLayout, s.Environment.Layout)
	if l.Height == "" && l.Displacement == nil && l.Volume == "" && l.SphereMap == "" {
		return nil
	}
	materials := materialsOf(s)
	for _, step := range []func(materialSizes) error{l.addHeight, l.setDisplacement, l.carve, l.addSphereMap} {
		if err := step(materials); err != nil {
			return err
		}
	}
	return nil
}

// materialSizes holds each material with the longest side, in world units, of the primitives that use it.
type materialSizes map[*scene.Material]float32

// materialsOf finds a scene's materials, and gives one to each primitive that has none.
func materialsOf(s *scene.Scene) materialSizes {
	materials, plain := materialSizes{}, scene.NewMaterial()
	roots, boxes := slices.Clone(s.Nodes), map[*scene.Primitive]geom.Box{}
	for _, group := range s.Impostors {
		roots = append(roots, group.Model)
	}
	for _, placed := range pose.At(roots, nil, 0).Meshes {
		for _, primitive := range placed.Node.Mesh.Primitives {
			if _, seen := boxes[primitive]; !seen {
				boxes[primitive] = geom.BoxAround(pose.Deform(primitive, placed).Positions...)
			}
			primitive.Material = cmp.Or(primitive.Material, plain)
			size := boxes[primitive].Transform(placed.World).Size()
			materials[primitive.Material] = max(materials[primitive.Material], size[0], size[1], size[2])
		}
	}
	return materials
}

func (l *loader) addHeight(materials materialSizes) error {
	if l.Height == "" {
		return nil
	}
	image, err := l.flatImage(l.Height, "a height map", !l.onShape)
	if err != nil {
		return err
	}
	for material, size := range materials {
		// It lies on the surface as the material's own maps do.
		like := material.HeightMap
		for _, other := range []scene.Map{material.BaseColorMap, material.NormalMap} {
			if like.Image == nil {
				like = other
			}
		}
		material.HeightMap = scene.Map{Image: image, Sampler: like.Sampler, UVSet: like.UVSet, Transform: like.Transform}
		material.Displacement, material.Bump = cmp.Or(material.Displacement, reliefOfSize*size/l.repeats()), false
	}
	return nil
}

func (l *loader) setDisplacement(materials materialSizes) error {
	if l.Displacement == nil {
		return nil
	}
	distance, used := *l.Displacement, false
	if math.IsNaN(float64(distance)) || math.IsInf(float64(distance), 0) {
		return fmt.Errorf("the displacement must be a finite distance, not %v", distance)
	}
	for material := range materials {
		if material.HeightMap.Image != nil {
			material.Displacement, used = distance, true
		}
	}
	if !used && distance != 0 {
		l.files.Warnf("no material has a height map, so the displacement does nothing")
	}
	return nil
}

func (l *loader) carve(materials materialSizes) error {
	if l.Volume == "" {
		return nil
	}
	image, err := l.volume(l.Volume)
	if err != nil {
		return err
	}
	for material := range materials {
		whiten(material)
		material.Metallic, material.MetallicMap = 0, scene.Map{}
		material.VolumeMap = wrapped(image, texture.WrapClamp)
	}
	return nil
}

func (l *loader) addSphereMap(materials materialSizes) error {
	if l.SphereMap == "" {
		return nil
	}
	image, err := l.flatImage(l.SphereMap, "a sphere map", false)
	if err != nil {
		return err
	}
	for material := range materials {
		whiten(material)
		material.SphereMap = wrapped(image, texture.WrapClamp)
	}
	return nil
}

// whiten takes a material's colour away and keeps its outline.
func whiten(m *scene.Material) {
	if m.Alpha != scene.AlphaOpaque && m.OpacityMap.Image == nil && m.BaseColorMap.Image != nil {
		m.OpacityMap = m.BaseColorMap
		m.OpacityMap.Channel = scene.Alpha
	}
	m.BaseColor, m.BaseColorMap, m.Layers = geom.Vec4{1, 1, 1, m.BaseColor[3]}, scene.Map{}, nil
}

// image reads a texture that was asked for by name, so a placeholder will not do.
// A model's UVs were laid out on the texels as they are stored, not as a camera's tag turns them.
func (l *loader) image(path string, onUVs bool) (*scene.Image, error) {
	l.files.Depend(path)
	t, err := texfile.LoadWith(path, texfile.LoadOptions{FS: l.FS, IgnoreOrientation: onUVs, Warn: func(message string) { l.files.Warnf("%s", message) }})
	if err != nil {
		return nil, err
	}
	return &scene.Image{Name: filepath.Base(path), Texture: t, Tagged: true}, nil
}

func (l *loader) flatImage(path, use string, onUVs bool) (*scene.Image, error) {
	image, err := l.image(path, onUVs)
	if err == nil && image.Texture.Planes() > 1 {
		return nil, fmt.Errorf("%s: %s must be flat, but this is %v", path, use, image.Texture.Shape)
	}
	return image, err
}

// volume reads a 3D texture file, or else raw RGB.
func (l *loader) volume(path string) (*scene.Image, error) {
	l.files.Depend(path)
	kind, err := sniff.File(l.FS, path)
	if err != nil {
		return nil, err
	}
	if kind != sniff.Texture {
		return sniff.LoadRaw(l.files, path, l.VolumeSize)
	}
	image, err := l.image(path, false)
	if err == nil && image.Texture.Depth == 0 {
		return nil, fmt.Errorf("%s: %v is not a volume: give a 3D KTX2 or DDS file, or raw RGB", path, image.Texture.Shape)
	}
	return image, err
}
