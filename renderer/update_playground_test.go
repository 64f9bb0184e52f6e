package renderer

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
)

// playground is a scene with a little of everything, and seeded ways to change it.
type playground struct {
	t         testing.TB
	random    *rand.Rand
	scene     *scene.Scene
	nodes     []*scene.Node // those that may be moved about
	meshes    []*scene.Mesh
	materials []*scene.Material
	images    []*scene.Image
	lamp      *scene.Node
	rigged    *scene.Node
}

func pickOne[T any](p *playground, from []T) T { return from[p.random.IntN(len(from))] }

func (p *playground) vector(reach float32) geom.Vec3 {
	return geom.Vec3{2*p.random.Float32() - 1, 2*p.random.Float32() - 1, 2*p.random.Float32() - 1}.Scale(reach)
}

func (p *playground) color() geom.Vec3 { return p.vector(0.45).Add(geom.Vec3{0.5, 0.5, 0.5}) }

func (p *playground) noise() *scene.Image {
	return paint(p.t, texture.RGBA8, 8, 8, func(int, int) geom.Vec4 { return p.color().Vec4(p.random.Float32()) })
}

// sky is one of a few, since each is slow to prefilter the first time.
func (p *playground) sky() scene.Environment {
	own := &playground{random: rand.New(rand.NewPCG(p.random.Uint64N(4), 2))}
	return scene.Environment{Image: paint(p.t, texture.RGBA32F, 4, 2, func(int, int) geom.Vec4 { return own.color().Vec4(1) })}
}

func (p *playground) emitter() *scene.Emitter {
	return &scene.Emitter{
		Look: scene.Look{Sheet: scene.Sheet{Image: pickOne(p, p.images)}, Alpha: scene.AlphaBlend}, Position: p.vector(1),
		Rate: float32(5 + p.random.IntN(3)), Lifetime: [2]float32{1, 1}, Speed: [2]float32{1, 2}, Spread: 3, Sizes: []float32{0.5},
	}
}

func newPlayground(t testing.TB, seed uint64) *playground {
	p := &playground{t: t, random: rand.New(rand.NewPCG(seed, 1))}
	p.images = []*scene.Image{p.noise(), p.noise(), p.noise()}
	for i, kind := range []shape.Kind{shape.Cube, shape.Sphere, shape.Cube} {
		m := materialWith(func(m *scene.Material) { m.BaseColorMap.Image = p.images[i] })
		p.materials, p.meshes = append(p.materials, m), append(p.meshes, shapeNode(t, kind, 4, m).Mesh)
		p.meshes[i].Primitives[0].Exact = scene.ExactNone
	}
	p.materials[1].HeightMap.Image, p.materials[1].Displacement = p.images[0], 0.2
	p.materials[2].Alpha = scene.AlphaMask
	p.lamp = &scene.Node{Translation: geom.Vec3{1, 3, 3}, Light: &scene.Light{Kind: scene.LightSpot, Color: geom.Vec3{1, 1, 1}, Intensity: 30, OuterAngle: 1.4}}
	var bend *scene.Animation
	p.rigged, bend = bendingBall(t, 4, p.materials[0])
	p.scene = &scene.Scene{Nodes: []*scene.Node{p.lamp, p.rigged}, Environment: p.sky(), Animations: []*scene.Animation{bend}, Emitters: []*scene.Emitter{p.emitter()}}
	for _, mesh := range p.meshes {
		node, _ := p.add()
		node.Mesh = mesh
	}
	return p
}

// add puts a new node under the roots, or under the parent that it returns.
func (p *playground) add() (node, parent *scene.Node) {
	node = &scene.Node{Mesh: pickOne(p, p.meshes), Translation: p.vector(1.5), Scale: geom.Vec3{0.7, 0.7, 0.7}}
	parent = p.adopt(node)
	p.nodes = append(p.nodes, node)
	return node, parent
}

func (p *playground) adopt(node *scene.Node) (parent *scene.Node) {
	list := &p.scene.Nodes
	if parent = node; len(p.nodes) > 0 && p.random.IntN(2) == 0 {
		parent = pickOne(p, p.nodes)
		list = &parent.Children
	}
	*list = slices.Insert(*list, p.random.IntN(len(*list)+1), node)
	return parent
}

// takeOut removes a node from its parent, and it and all under it from the nodes that may be moved.
func (p *playground) takeOut(node *scene.Node) (parents, taken []*scene.Node) {
	is := func(n *scene.Node) bool { return n == node }
	p.scene.Nodes = slices.DeleteFunc(p.scene.Nodes, is)
	for _, parent := range p.nodes {
		if slices.Contains(parent.Children, node) {
			parent.Children, parents = slices.DeleteFunc(parent.Children, is), append(parents, parent)
		}
	}
	for taken = []*scene.Node{node}; ; {
		under := slices.IndexFunc(p.nodes, func(n *scene.Node) bool {
			return !slices.Contains(taken, n) && slices.ContainsFunc(taken, func(above *scene.Node) bool { return slices.Contains(above.Children, n) })
		})
		if under < 0 {
			break
		}
		taken = append(taken, p.nodes[under])
	}
	p.nodes = slices.DeleteFunc(p.nodes, func(n *scene.Node) bool { return slices.Contains(taken, n) })
	return parents, taken
}

type change struct {
	name  string
	apply func(r *Renderer) error
}

// changes each end with the narrowest update that covers them or, every other time, with that of the whole scene.
func (p *playground) changes() []change {
	either := func(r *Renderer, narrow func() error) error {
		if p.random.IntN(2) == 0 {
			return r.Update()
		}
		return narrow()
	}
	nodes := func(name string, edit func(node *scene.Node) []*scene.Node) change {
		return change{name, func(r *Renderer) error {
			if len(p.nodes) == 0 {
				_, parent := p.add()
				return r.UpdateNodes(parent)
			}
			changed := edit(pickOne(p, p.nodes))
			return either(r, func() error { return r.UpdateNodes(changed...) })
		}}
	}
	node := func(name string, edit func(*scene.Node)) change {
		return nodes(name, func(n *scene.Node) []*scene.Node { edit(n); return []*scene.Node{n} })
	}
	material := func(name string, edit func(*scene.Material)) change {
		return change{name, func(r *Renderer) error {
			m := pickOne(p, p.materials)
			edit(m)
			return either(r, func() error { return r.UpdateMaterials(m) })
		}}
	}
	whole := func(name string, edit func()) change {
		return change{name, func(r *Renderer) error { edit(); return r.Update() }}
	}
	return []change{
		node("move", func(n *scene.Node) { n.Translation, n.Rotation = p.vector(1.5), geom.AxisAngle(p.vector(1), 1) }),
		node("mirror", func(n *scene.Node) { n.Scale[0] = -n.Scale[0] }),
		node("hide", func(n *scene.Node) { n.Hidden = !n.Hidden }),
		node("spin", func(n *scene.Node) { n.Spin = p.vector(float32(p.random.IntN(2))) }),
		node("swap the mesh", func(n *scene.Node) { n.Mesh = pickOne(p, append(p.meshes[:3:3], nil)) }),
		node("instance", func(n *scene.Node) {
			n.Instances = append(n.Instances[:min(len(n.Instances), 1)], geom.Compose(p.vector(1), geom.Quat{}, geom.Vec3{0.5, 0.5, 0.5}))
		}),
		node("switch a light", func(n *scene.Node) {
			lit := slices.IndexFunc(p.nodes, func(n *scene.Node) bool { return n.Light != nil })
			if lit < 0 {
				n.Light = p.lamp.Light
			} else {
				n.Light = nil
			}
		}),
		nodes("add", func(*scene.Node) []*scene.Node { _, parent := p.add(); return []*scene.Node{parent} }),
		nodes("add again", func(*scene.Node) []*scene.Node { _, parent := p.add(); return []*scene.Node{parent} }),
		nodes("remove", func(n *scene.Node) []*scene.Node { parents, _ := p.takeOut(n); return parents }),
		nodes("change parents", func(n *scene.Node) []*scene.Node {
			parents, taken := p.takeOut(n)
			parents = append(parents, p.adopt(n))
			p.nodes = append(p.nodes, taken...)
			return parents
		}),
		nodes("move and tint the lamp", func(*scene.Node) []*scene.Node {
			p.lamp.Translation, p.lamp.Light.Color = p.vector(1).Add(geom.Vec3{0, 2, 4}), p.color()
			return []*scene.Node{p.lamp}
		}),
		nodes("move a joint", func(*scene.Node) []*scene.Node {
			joint := pickOne(p, p.rigged.Skin.Joints)
			joint.Translation = p.vector(0.5)
			return []*scene.Node{joint}
		}),
		material("tint", func(m *scene.Material) { m.BaseColor = p.color().Vec4(1) }),
		material("swap a map", func(m *scene.Material) { m.BaseColorMap.Image = pickOne(p, p.images) }),
		material("displace", func(m *scene.Material) { m.Displacement = 0.4 * p.random.Float32() }),
		whole("replace a texture", func() { pickOne(p, p.images).Texture = p.noise().Texture }),
		{"write texels", func(r *Renderer) error {
			image := pickOne(p, p.images)
			copy(image.Texture.Levels[0], p.noise().Texture.Levels[0])
			return r.UpdateImage(image)
		}},
		{"write vertices", func(r *Renderer) error {
			mesh, stretch := pickOne(p, append(p.meshes[:3:3], p.rigged.Mesh)), 0.8+0.4*p.random.Float32()
			for i := range mesh.Primitives[0].Positions {
				mesh.Primitives[0].Positions[i][1] *= stretch
			}
			return r.UpdateMesh(mesh)
		}},
		whole("replace indices", func() {
			primitive := pickOne(p, p.meshes).Primitives[0]
			primitive.Indices = primitive.Indices[3:]
		}),
		whole("replace the sky", func() { p.scene.Environment = p.sky() }),
		whole("turn and dim the sky", func() {
			p.scene.Environment.Rotation, p.scene.Environment.Exposure = p.random.Float32(), -p.random.Float32()
		}),
		whole("add an emitter", func() { p.scene.Emitters = append(p.scene.Emitters, p.emitter()) }),
		whole("move an emitter", func() { pickOne(p, p.scene.Emitters).Position = p.vector(1) }),
		whole("hide an emitter", func() { e := pickOne(p, p.scene.Emitters); e.Hidden = !e.Hidden }),
		whole("remove an emitter", func() { p.scene.Emitters = p.scene.Emitters[min(1, len(p.scene.Emitters)-1):] }),
	}
}
