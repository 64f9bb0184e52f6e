package scenefile

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
)

const maxShapeVertices = 1 << 23

type shapeKey struct {
	kind     shape.Kind
	segments int
}

type meshKey struct {
	shapeKey
	material *scene.Material
}

func (r *reader) objects(v value) (nodes []*scene.Node) {
	v.tables("an object", func(t *table) { nodes = append(nodes, r.object(t)) })
	return nodes
}

func (r *reader) object(t *table) *scene.Node {
	node := &scene.Node{Name: t.get("name").text(), Hidden: !t.get("visible").flag(true)}
	node.Translation, node.Rotation, node.Scale = placement(t)
	r.transforms[node] = exactPlacement(t)
	node.Spin = t.get("spin").vec3(geom.Vec3{}).Scale(geom.Radians(1))
	material := r.material(t.get("material"))
	t.onlyWith("shape", "segments", "instances")
	t.onlyWith("model", "animation", "variant", "up")
	t.onlyWith("label", "height", "font", "font_size", "color", "background")
	switch t.oneOf("shape", "model", "label") {
	case "shape":
		t.kind = "an object with a shape"
		node.Mesh = r.shapeMesh(t, material)
		t.get("instances").tables("an instance", func(t *table) { node.Instances = append(node.Instances, geom.Compose(placement(t))) })
	case "model":
		t.kind = "an object with a model"
		node.Children = r.model(t.get("model"), material, t.get("animation"), t.get("variant"), t.get("up"))
	case "label":
		t.kind = "a label"
		t.oneOf("label", "material")
		node.Mesh = r.label(t)
	default:
		if material != nil {
			t.lacks("a shape or a model for its material")
		}
	}
	node.Children = append(node.Children, r.objects(t.get("children"))...)
	node.Children = append(node.Children, r.lights(t.get("lights"))...)
	if v := t.get("camera"); v.present() {
		node.Children = append(node.Children, r.mountCamera(v)...)
	}
	return node
}

func placement(t *table) (translation geom.Vec3, rotation geom.Quat, scale geom.Vec3) {
	rotation = geom.Quat{3: 1}
	for i, degrees := range t.get("rotation").vec3(geom.Vec3{}) {
		var axis geom.Vec3
		axis[i] = 1
		rotation = geom.AxisAngle(axis, geom.Radians(degrees)).Mul(rotation)
	}
	return t.get("position").vec3(geom.Vec3{}), rotation, t.get("scale").scale3()
}

// shapeMesh returns the one mesh of a shape and a material. Meshes of one shape share their vertices.
func (r *reader) shapeMesh(t *table, material *scene.Material) *scene.Mesh {
	key := meshKey{material: material}
	t.get("shape").choice(&key.kind)
	key.segments = t.get("segments").whole(1, shape.MaxSegments, 0)
	if r.meshes[key] != nil || r.err() != nil {
		return r.meshes[key]
	}
	if r.shapes[key.shapeKey] == nil {
		generated, err := shape.New(key.kind, shape.Options{Segments: key.segments})
		if !t.get("segments").check(err) {
			return nil
		}
		if r.shapeVertices += len(generated.Positions); r.shapeVertices > maxShapeVertices {
			t.get("segments").fail("the scene's distinct shapes have over %d vertices in all: use fewer segments", maxShapeVertices)
		}
		r.shapes[key.shapeKey] = generated
	}
	primitive := *r.shapes[key.shapeKey]
	if primitive.Material = material; material == nil {
		primitive.Material = scene.NewMaterial()
	}
	r.meshes[key] = &scene.Mesh{Name: key.kind.String(), Primitives: []*scene.Primitive{&primitive}}
	return r.meshes[key]
}

// label returns an upright rectangle of unlit text that faces +Z.
func (r *reader) label(t *table) *scene.Mesh {
	style, lineHeight := textStyle(t), t.get("height").positive(0.25)
	image := r.text(t.get("label"), style, [3]int{})
	if image == nil {
		return nil
	}
	material := scene.NewMaterial()
	material.Name, material.Unlit, material.Alpha = "label", true, scene.AlphaBlend
	material.BaseColorMap = scene.Map{Image: image, Sampler: scene.Sampler{Wrap: [2]texture.Wrap{texture.WrapClamp, texture.WrapClamp}}}
	halfTexel := lineHeight / float32(style.LineHeight()) / 2
	x, y, front := halfTexel*float32(image.Texture.Width), halfTexel*float32(image.Texture.Height), geom.Vec3{0, 0, 1}
	return &scene.Mesh{Name: "label", Primitives: []*scene.Primitive{{
		Positions: []geom.Vec3{{-x, y, 0}, {-x, -y, 0}, {x, -y, 0}, {x, y, 0}},
		Normals:   []geom.Vec3{front, front, front, front},
		UVs:       [2][]geom.Vec2{{{0, 0}, {0, 1}, {1, 1}, {1, 0}}},
		Indices:   []uint32{0, 1, 2, 0, 2, 3},
		Material:  material,
	}}}
}
