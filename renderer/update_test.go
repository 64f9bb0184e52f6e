package renderer

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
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

func (p *playground) sky() scene.Environment {
	return scene.Environment{Image: paint(p.t, texture.RGBA32F, 4, 2, func(int, int) geom.Vec4 { return p.color().Vec4(1) })}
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

// wantFresh holds a renderer to a new one of the same scene. That shares its pipelines, and nothing else.
func wantFresh(t *testing.T, r *Renderer, frame Frame, after string) {
	t.Helper()
	fresh := sharingPipelines(t, r.ctx, r.scene, r.options)
	defer fresh.unload()
	if got, want := mustRender(t, r, frame), mustRender(t, fresh, frame); !bytes.Equal(got.Levels[0], want.Levels[0]) {
		t.Fatalf("after %s, the picture is not that of a new renderer", after)
	}
	if got, want := r.Stats().TextureMemory, fresh.Stats().TextureMemory; got != want || len(r.model.Parts) != len(fresh.model.Parts) {
		t.Fatalf("after %s, it holds %d bytes of textures and %d parts, and a new renderer %d and %d", after, got, len(r.model.Parts), want, len(fresh.model.Parts))
	}
}

func TestAnyChangesGiveTheFreshPicture(t *testing.T) {
	device := gputest.Device(t)
	for i, method := range []Method{Raster, Trace, Path} {
		t.Run(method.String(), func(t *testing.T) {
			p, options := newPlayground(t, uint64(i)), exact(32)
			options.Method, options.Samples, options.Bounces, options.Animation = method, 1, 2, p.scene.Animations[0]
			r, changes := newRenderer(t, device, p.scene, options), p.changes()
			mustRender(t, r, Frame{})
			since, model := []string{}, r.model
			for step, which := range p.random.Perm(len(changes)) {
				if err := changes[which].apply(r); err != nil || r.model != model {
					t.Fatalf("%s: %v, or the scene was loaded again", changes[which].name, err)
				}
				r.Stats() // which looks at the last frame's placements
				frame := Frame{Time: 0.3 + 0.5*float64(step/8%2)}
				if since = append(since, changes[which].name); step%4 == 3 || step == len(changes)-1 {
					wantFresh(t, r, frame, strings.Join(since, ", "))
					since = nil
				} else if step%2 == 1 {
					gputest.Run(t, device, func(cmd *vk.Commands) { r.Record(cmd, frame) })
				}
			}
		})
	}
}

// Both are kept from frame to frame, and so could go stale.
func TestSkyShadowsAndTheGroundFollowChanges(t *testing.T) {
	p, options := newPlayground(t, 3), exact(16)
	options.SkyShadows, options.Ground = true, GroundShadow
	box := shapeNode(t, shape.Cube, 1, nil)
	s := &scene.Scene{Nodes: []*scene.Node{box}, Environment: p.sky()}
	r, frame := newRenderer(t, gputest.Device(t), s, options), Frame{Camera: &Camera{Eye: geom.Vec3{3, 4, 8}}}
	mustRender(t, r, frame)
	box.Rotation, s.Environment = geom.AxisAngle(geom.Vec3{1, 0, 0}, 0.5), p.sky()
	if err := r.Update(); err != nil {
		t.Fatal(err)
	}
	wantFresh(t, r, frame, "a turn and another sky")
	box.Rotation = geom.AxisAngle(geom.Vec3{1, 0, 0}, -0.5) // which leaves the bounds, and so the view, as they are
	if err := r.UpdateNodes(box); err != nil {
		t.Fatal(err)
	}
	wantFresh(t, r, frame, "a turn back")
}

// Each of these needs something on the GPU that the scene did not have at first.
func TestFeaturesCanArriveChangeAndLeave(t *testing.T) {
	p, options := newPlayground(t, 4), exact(24)
	m, tree := scene.NewMaterial(), scene.NewMaterial()
	node := wall(m)
	s := &scene.Scene{Nodes: []*scene.Node{node}, Environment: p.sky()}
	r := newRenderer(t, gputest.Device(t), s, options)
	tiles := &scene.Image{Texture: p.images[0].Texture, UDIM: &scene.UDIM{Tiles: map[int]*scene.Image{1001: p.images[1]}}}
	fade := &scene.Animation{Channels: []scene.AnimationChannel{
		keyed(scene.AnimationChannel{Material: m, Property: scene.PropertyPointer, Pointer: "pbrMetallicRoughness/roughnessFactor"}, 1, 0),
	}}
	for _, step := range []struct {
		name   string
		change func()
	}{
		{"sheen and a normal map", func() { m.SheenColor, m.NormalMap.Image, m.Roughness = geom.Vec3{1, 1, 1}, p.images[2], 0.5 }},
		{"another sky and other normals", func() { s.Environment, p.images[2].Texture = p.sky(), p.noise().Texture }},
		{"tiles", func() { *m = *materialWith(func(m *scene.Material) { m.BaseColorMap.Image = tiles }) }},
		{"a tint on tiles", func() { m.BaseColor[0] = 0.2 }},
		{"a tile's texels", func() { p.images[1].Texture = p.noise().Texture }},
		{"a camera's picture", func() {
			m.BaseColorMap.Image = &scene.Image{View: &scene.CameraView{Camera: &scene.Node{Camera: &scene.Camera{}}, Width: 8, Height: 8}}
		}},
		{"its size", func() { m.BaseColorMap.Image.View.Width = 4 }},
		{"an animation", func() {
			m.BaseColorMap.Image, s.Animations, r.options.Animation = p.images[0], []*scene.Animation{fade}, fade
		}},
		{"a tint in it", func() { m.BaseColor[1] = 0.2 }},
		{"impostors and sprites", func() {
			s.Impostors = []*scene.Impostors{{Model: shapeNode(t, shape.Cube, 1, tree), Copies: []scene.ImpostorCopy{{Scale: 0.5}}, Distance: 1, Views: 2, ViewSize: 8}}
			s.Sprites = []*scene.SpriteLayer{{Sheet: scene.Sheet{Image: p.images[0]}, Items: []scene.Sprite{{}}}}
		}},
		{"their looks", func() { tree.BaseColor[2], p.images[0].Texture = 0, p.noise().Texture }},
		{"their places", func() { s.Impostors[0].Copies[0].Position[0], s.Sprites[0].Items[0].Offset[1] = 0.5, 9 }},
		{"nothing left", func() { s.Nodes, s.Impostors, s.Sprites = nil, nil, nil }},
	} {
		model := r.model
		step.change()
		if err := r.Update(); err != nil || r.model != model {
			t.Fatalf("%s: %v, or the scene was loaded again", step.name, err)
		}
		wantFresh(t, r, Frame{Time: 0.5, Camera: faceOn().Camera}, step.name)
	}
}

func TestWhatLeavesTheSceneIsFreed(t *testing.T) {
	device := gputest.Device(t)
	p, options := newPlayground(t, 7), exact(16)
	options.View, options.Filter = ViewBaseColor, scene.FilterRipmap
	s := &scene.Scene{Environment: p.scene.Environment}
	r := newRenderer(t, device, s, options)
	var empty []vk.Stats
	for range 3 {
		p = newPlayground(t, 7)
		s.Nodes, s.Emitters = p.scene.Nodes, p.scene.Emitters
		s.Sprites = []*scene.SpriteLayer{{Sheet: scene.Sheet{Image: p.noise()}, Items: []scene.Sprite{{}}}}
		s.Impostors = []*scene.Impostors{{Model: &scene.Node{Mesh: p.meshes[0]}, Copies: []scene.ImpostorCopy{{}}, Views: 2, ViewSize: 4}}
		if err := r.Update(); err != nil || r.Stats().TextureMemory == 0 {
			t.Fatalf("filling the scene: %v, %+v", err, r.Stats())
		}
		*s = scene.Scene{Environment: s.Environment}
		if err := r.Update(); err != nil || r.Stats().TextureMemory != 0 {
			t.Fatalf("emptying the scene: %v, %+v", err, r.Stats())
		}
		empty = append(empty, device.Stats())
	}
	if empty[2].Open != empty[0].Open {
		t.Errorf("the empty scene holds more each time: %+v", empty)
	}
}

// crowd is a grid of nodes that share a textured mesh.
func crowd(t testing.TB, count int) *scene.Scene {
	image := paint(t, texture.RGBA8, 4, 4, func(x, _ int) geom.Vec4 { return gray(float32(x) / 3) })
	s, mesh := sceneOf(t, 1), wall(materialWith(func(m *scene.Material) { m.BaseColorMap.Image = image })).Mesh
	side := int(math.Sqrt(float64(count)))
	for i := range count {
		s.Nodes = append(s.Nodes, &scene.Node{Mesh: mesh, Translation: geom.Vec3{float32(i % side), float32(i / side), 0}, Scale: geom.Vec3{0.4, 0.4, 0.4}})
	}
	return s
}

// A large scene is not sorted again after each change, which is a path of its own.
func TestChangesToACrowdMakeNothingOnTheDevice(t *testing.T) {
	device, random := gputest.Device(t), rand.New(rand.NewPCG(5, 5))
	s, options := crowd(t, 6400), exact(160)
	options.View = ViewBaseColor
	r := newRenderer(t, device, s, options)
	for range 3 {
		mustRender(t, r, Frame{})
	}
	for round := range 6 {
		before := device.Stats()
		var changed []*scene.Node
		for range 40 {
			node := s.Nodes[random.IntN(len(s.Nodes))]
			node.Hidden, node.Translation[0], changed = random.IntN(3) == 0, node.Translation[0]+1, append(changed, node)
			gone := random.IntN(len(s.Nodes))
			s.Nodes[gone] = &scene.Node{Mesh: node.Mesh, Translation: s.Nodes[gone].Translation, Scale: geom.Vec3{-0.2, 0.2, 0.2}}
		}
		for i, node := range changed {
			node.Translation[2] = 0.01 * float32(1+i+40*round) // no two in one plane
		}
		if err := r.UpdateNodes(changed...); err != nil {
			t.Fatal(err)
		}
		if after := device.Stats(); after != before {
			t.Errorf("the update took the device from %+v to %+v", before, after)
		}
		wantFresh(t, r, Frame{}, fmt.Sprint("round ", round))
	}
}

func TestABadChangeIsNamedAndCanBeMended(t *testing.T) {
	options := exact(16)
	options.View = ViewBaseColor
	m, nan := scene.NewMaterial(), float32(math.NaN())
	node := wall(m)
	node.Name = "panel"
	s, primitive := sceneOf(t, 1, node), node.Mesh.Primitives[0]
	r := newRenderer(t, gputest.Device(t), s, options)
	nodes := func() error { return r.UpdateNodes(node) }
	for want, c := range map[string]struct {
		spoil  func()
		update func() error
	}{
		`"panel": its transform is not finite`: {func() { node.Translation[0] = nan }, nodes},
		"its own ancestor":                     {func() { node.Children = []*scene.Node{node} }, nodes},
		`child 0 of node "panel" is nil`:       {func() { node.Children = []*scene.Node{nil} }, nodes},
		"its light has a number":               {func() { node.Light = &scene.Light{Intensity: nan} }, nodes},
		"joint 0 is not a node":                {func() { node.Skin = &scene.Skin{Joints: []*scene.Node{{}}, InverseBind: make([]geom.Mat4, 1)} }, nodes},
		"index 0 is 9":                         {func() { primitive.Indices = []uint32{9, 0, 1} }, func() error { return r.UpdateMesh(node.Mesh) }},
		"a factor that is not finite":          {func() { m.Roughness = nan }, func() error { return r.UpdateMaterials(m) }},
		"must be a *vk.Image":                  {func() { m.BaseColorMap.Image = &scene.Image{External: "a file"} }, r.Update},
		"emitter 1 is nil":                     {func() { s.Emitters = []*scene.Emitter{nil} }, r.Update},
		"missing.hdr":                          {func() { s.Environment.Path = "missing.hdr" }, r.Update},
	} {
		wasScene, wasNode, wasPrimitive, wasMaterial := *s, *node, *primitive, *m
		c.spoil()
		if err := c.update(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		_, _, _ = r.Stats(), r.Moves(), r.CameraAt(0, 0)
		*s, *node, *primitive, *m = wasScene, wasNode, wasPrimitive, wasMaterial
		if err := r.Update(); err != nil {
			t.Fatalf("mending %q: %v", want, err)
		}
		wantPixel(t, mustRender(t, r, faceOn()), 8, 8, gray(1), 0)
	}
	// What the renderer has not been told of does no harm.
	node.Children, node.Mesh, primitive.Indices = []*scene.Node{nil}, nil, nil
	wantPixel(t, mustRender(t, r, Frame{Time: 1, Camera: faceOn().Camera}), 8, 8, gray(1), 0)
	if r.Close(); r.Update() == nil {
		t.Error("a closed renderer takes updates")
	}
}

func TestAProgramsOwnImageIsAMap(t *testing.T) {
	device := gputest.Device(t)
	own := gputest.Image(t, device, vk.ImageDesc{Label: "own", Shape: texture.Shape{Width: 4, Height: 4}, Format: texture.RGBA16F})
	image := &scene.Image{Name: "screen", External: own}
	s := sceneOf(t, 1, wall(materialWith(func(m *scene.Material) { m.BaseColor, m.BaseColorMap.Image = gray(0.5), image })))
	for _, method := range []Method{Raster, Trace} {
		options := exact(8)
		options.View, options.Method = ViewBaseColor, method
		r := newRenderer(t, device, s, options)
		for _, color := range []geom.Vec4{{1, 0, 0.5, 1}, {0, 0.25, 1, 1}} {
			gputest.Run(t, device, func(cmd *vk.Commands) { cmd.Clear(own.All(), color) })
			if method == Trace {
				if err := r.UpdateImage(image); err != nil {
					t.Fatal(err)
				}
			}
			wantPixel(t, mustRender(t, r, faceOn()), 4, 4, color.Vec3().Scale(0.5).Vec4(1), 1e-3)
		}
		r.Close() // which must leave the image to the next renderer
	}
}

func TestABlackLightIsWarnedOf(t *testing.T) {
	var warnings []string
	options, lamp := exact(8), &scene.Node{Name: "lamp", Light: &scene.Light{}}
	options.Warn = func(message string) { warnings = append(warnings, message) }
	r := newRenderer(t, gputest.Device(t), sceneOf(t, 1, lamp), options)
	if len(warnings) > 0 {
		t.Errorf("a light that is off: %q", warnings)
	}
	lamp.Light.Intensity = 3
	if err := r.UpdateNodes(lamp); err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], `"lamp"`) {
		t.Errorf("%v, %q", err, warnings)
	}
}

// BenchmarkUpdate times the renderer's side of a change to 100,000 nodes, with a frame's culling and upload between any two.
func BenchmarkUpdate(b *testing.B) {
	s, random := crowd(b, 100_000), rand.New(rand.NewPCG(1, 1))
	device := gputest.Device(b)
	r := newRenderer(b, device, s, exact(8))
	tenth := make([]*scene.Node, len(s.Nodes)/10)
	choose := func() {
		for i := range tenth {
			tenth[i] = s.Nodes[10*i+random.IntN(10)]
		}
	}
	choose()
	move := func() {
		for _, node := range tenth {
			node.Translation[2], node.Rotation = random.Float32(), geom.Quat{0, random.Float32(), 0, 1}
		}
	}
	for _, c := range []struct {
		name   string
		change func()
		update func() error
	}{
		{"move a tenth", move, func() error { return r.UpdateNodes(tenth...) }},
		{"move another tenth each time", func() { choose(); move() }, func() error { return r.UpdateNodes(tenth...) }},
		{"move one", func() { tenth[5000].Translation[2] = random.Float32() / 2 }, func() error { return r.UpdateNodes(tenth[5000]) }},
		{"add one", func() { s.Nodes = append(s.Nodes, new(*tenth[0])) }, func() error { return r.UpdateNodes() }},
		{"move a tenth and look over all", move, r.Update},
		{"load all again", move, r.reload},
	} {
		b.Run(c.name, func(b *testing.B) {
			var times []time.Duration
			for b.Loop() {
				gputest.Run(b, device, func(cmd *vk.Commands) {
					r.main.DrawList.Fill(cmd, geom.Orthographic(1e4, 1e4, -1, 1), r.model.Placements)
				})
				c.change()
				start := time.Now()
				if err := c.update(); err != nil {
					b.Fatal(err)
				}
				times = append(times, time.Since(start))
			}
			slices.Sort(times)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(times[len(times)/2].Seconds()*1e3, "median-ms")
		})
	}
}
