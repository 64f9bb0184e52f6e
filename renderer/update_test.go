package renderer

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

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
	device := gputest.Fresh(t)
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
