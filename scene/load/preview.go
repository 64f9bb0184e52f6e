package load

import (
	"math"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/channel"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
)

// previewTexture shows a picture on a shape, a volume carved, and a cube map around a mirror.
func (l *loader) previewTexture(image *scene.Image) (*scene.Scene, error) {
	material := scene.NewMaterial()
	material.Name = image.Name
	switch t := image.Texture; {
	case t.Cube:
		material.Metallic, material.Roughness = 1, 0
		s, err := l.preview(material, true)
		if err == nil {
			s.Environment.Image = image
		}
		return s, err
	case t.Depth > 0:
		material.VolumeMap = wrapped(image, texture.WrapClamp)
	default:
		if t.Layers > 1 {
			l.files.Notef("%s: showing the first of %d layers", image.Name, t.Layers)
			image.Texture = t.Plane(0, 0)
		}
		material.BaseColorMap.Image = image
		if channel.CutsOut(t) {
			material.Alpha, material.DoubleSided = scene.AlphaMask, true
		}
	}
	return l.preview(material, true)
}

// preview puts a material on the shape. A picture is a lone texture, which may not tile.
func (l *loader) preview(material *scene.Material, picture bool) (*scene.Scene, error) {
	kind := shape.Sphere
	if l.onShape = true; l.Shape != nil {
		kind = *l.Shape
	}
	primitive, err := shape.New(kind, shape.Options{})
	if err != nil {
		return nil, err
	}
	primitive.Material = material
	node := &scene.Node{
		Name: material.Name, Rotation: geom.Quat{3: 1},
		Mesh: &scene.Mesh{Name: kind.String(), Primitives: []*scene.Primitive{primitive}},
	}
	if kind == shape.Plane {
		material.DoubleSided = true
		if picture {
			node.Rotation = geom.AxisAngle(geom.Vec3{1, 0, 0}, math.Pi/2)
		}
	}
	if maps := material.Maps(); len(maps) > 0 && material.VolumeMap.Image == nil {
		first := maps[0].Image.Texture
		aspect := float32(first.Width) / float32(first.Height)
		if kind == shape.Plane {
			node.Scale = geom.Vec3{min(1, aspect), 1, min(1, 1/aspect)}
		}
		for _, m := range maps {
			fit(m, kind, aspect, l.repeats(), picture)
		}
		material.Displacement /= l.repeats()
	}
	return &scene.Scene{Nodes: []*scene.Node{node}}, nil
}

func (l *loader) repeats() float32 {
	if l.onShape && l.UVScale != 0 {
		return l.UVScale
	}
	return 1
}

// fit repeats a map a whole number of times before the scale, so that it has no seam, with one copy squarely at the front.
func fit(m *scene.Map, kind shape.Kind, aspect, scale float32, picture bool) {
	repeats := geom.Vec2{1, 1}
	if stretch := float64(kind.Aspect() / aspect); kind != shape.Plane {
		repeats = geom.Vec2{float32(max(1, math.Round(stretch))), float32(max(1, math.Round(1/stretch)))}
	}
	repeats = geom.Vec2{repeats[0] * scale, repeats[1] * scale}
	m.Transform.Scale = repeats
	if !picture {
		return
	}
	flat := kind == shape.Plane || kind == shape.Cube
	if !flat && int(repeats[0])%2 == 0 {
		m.Transform.Offset[0] = 0.5
	}
	// Where the picture ends at an edge, its other side must not bleed in.
	if flat && repeats[0] <= 1 {
		m.Sampler.Wrap[0] = texture.WrapClamp
	}
	if kind != shape.Torus && repeats[1] <= 1 {
		m.Sampler.Wrap[1] = texture.WrapClamp
	}
}

func wrapped(image *scene.Image, wrap texture.Wrap) scene.Map {
	return scene.Map{Image: image, Sampler: scene.Sampler{Wrap: [2]texture.Wrap{wrap, wrap}}}
}
