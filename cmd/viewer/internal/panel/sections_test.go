package panel

import (
	"image"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

func TestNodesAreHiddenIsolatedAndFramed(t *testing.T) {
	wheel, lamp := meshNode("wheel", nil, meshNode("nut", nil)), meshNode("lamp", nil)
	lamp.Light = &scene.Light{Intensity: 1}
	s := &scene.Scene{Nodes: []*scene.Node{meshNode("car", nil, wheel, meshNode("door", nil), lamp), meshNode("road", nil)}}
	u := newUser(t, s)
	wantDrawn := func(want ...string) {
		t.Helper()
		var got []string
		now := pose.At(s.Nodes, nil, 0)
		for _, m := range now.Meshes {
			if !m.Hidden {
				got = append(got, m.Node.Name)
			}
		}
		if changes := u.TakeChanges(); !slices.Equal(got, want) || now.Lights[0].Light.Intensity != 1 || len(changes.Nodes) == 0 {
			t.Errorf("drawn %v, want %v; light %v; changes %+v", got, want, now.Lights[0].Light, changes)
		}
	}
	u.click(eyeIcon) // the last
	wantDrawn("car", "wheel", "nut", "door", "lamp")
	u.click("wheel", "Isolate")
	wantDrawn("wheel", "nut")
	u.click("Isolate")
	wantDrawn("car", "wheel", "nut", "door", "lamp")
	u.click("Isolate", "Show all")
	wantDrawn("car", "wheel", "nut", "door", "lamp", "road")
	if u.click("Frame"); u.TakeChanges().Frame != wheel {
		t.Error("the button did not frame the selection")
	}
	if u.doubleClick(u.find("lamp")); u.TakeChanges().Frame != lamp || u.Selected() != lamp {
		t.Error("a double click did not frame its node")
	}
	if u.doubleClick(image.Pt(100, 100)); !u.Doubled() {
		t.Error("a double click on the picture was not seen")
	}
	if u.Focus(lamp, lamp.Mesh.Primitives[0].Material); u.TakeChanges().Frame != lamp || u.Selected() != lamp {
		t.Error("a double click on the picture did not frame the selected node, or ended the selection")
	}
}

func TestVariantsAndCamerasAreChosen(t *testing.T) {
	side := &scene.Node{Name: "#7", Camera: new(scene.Camera)}
	u := newUser(t, &scene.Scene{Nodes: []*scene.Node{side}, Variants: []string{"red", "RED", ""}})
	for _, step := range [][2]string{{"red", "red"}, {"RED", "1"}, {"Variant 2", "2"}, {"Default", ""}} {
		u.choose("Variant", step[0])
		if u.Variant = *u.TakeChanges().Variant; u.Variant != step[1] {
			t.Errorf("%s loads %q, want %q", step[0], u.Variant, step[1])
		}
		u.find(step[0])
	}
	if u.choose("Camera", "Camera 7"); u.Scene.Camera != side || !u.TakeChanges().Camera {
		t.Error("the camera was not chosen")
	}
}

func TestAMaterialIsEditedAndRestored(t *testing.T) {
	paint, glass := namedMaterial("paint"), namedMaterial("glass")
	glass.Roughness, glass.NormalMap.Image = 0.25, &scene.Image{Name: "ripples.png"}
	node := meshNode("car", paint)
	node.Mesh.Primitives = append(node.Mesh.Primitives, &scene.Primitive{Material: glass})
	u := newUser(t, &scene.Scene{Nodes: []*scene.Node{node}})
	u.Select(node, glass)
	u.click("Material")
	u.slide("Roughness", 1)
	u.slide("Metallic", 1)
	if changed := u.TakeChanges().Materials; glass.Roughness != 1 || paint.Metallic != 0 || !slices.Equal(changed, []*scene.Material{glass}) {
		t.Errorf("roughness %v, changed %v", glass.Roughness, changed)
	}
	if u.doubleClick(u.control("Roughness")); glass.Roughness != 0.25 || glass.Metallic != 1 {
		t.Errorf("a double click left roughness %v and metallic %v", glass.Roughness, glass.Metallic)
	}
	u.click("#FFFFFF")
	if u.slide("   Saturation", 1); glass.BaseColor[0] < 0.999 || glass.BaseColor[1] != 0 || glass.BaseColor[3] != 1 {
		t.Errorf("base colour %v, want red", glass.BaseColor)
	}
	u.TakeChanges()
	if u.click("Unlit"); !glass.Unlit || len(u.TakeChanges().Materials) != 1 {
		t.Error("the lighting was not switched off")
	}
	if u.click(undoIcon); glass.Metallic != 0 || glass.BaseColor[1] != 1 || len(u.TakeChanges().Materials) != 1 {
		t.Errorf("it was not restored: %+v", glass)
	}
	u.click("glass", "paint", "paint", "glass")
	tile := u.find("Maps").Add(image.Pt(0, 40))
	if u.drag(tile, tile); u.TakeChanges().Inspect != glass.NormalMap.Image {
		t.Error("the thumbnail did not open its map")
	}
	if u.Select(node, paint); u.Selected() != node {
		t.Error("a click on another material of the node ended the selection")
	}
	if u.Select(node, paint); u.Selected() != nil {
		t.Error("a second click did not end the selection")
	}
}

func TestTexturesAreListedWithTheirUsers(t *testing.T) {
	packed, tile := &scene.Image{Name: "orm.png"}, &scene.Image{Name: "skin.1002.png"}
	a, b := namedMaterial("hull"), namedMaterial("mast")
	a.RoughnessMap.Image, a.MetallicMap.Image, b.RoughnessMap.Image = packed, packed, packed
	b.BaseColorMap.Image = &scene.Image{UDIM: &scene.UDIM{Tiles: map[int]*scene.Image{1002: tile}}}
	u := newUser(t, &scene.Scene{Nodes: []*scene.Node{meshNode("", a), meshNode("", b)}})
	u.SetTextures(map[*scene.Image]renderer.Texture{packed: {Memory: 1 << 19}, tile: {Memory: 3 << 20}})
	u.click("Textures")
	for _, text := range []string{"2 textures", "3.5 MiB with mips", "512.0 KiB", "Roughness, metallic", "in hull and 1 more", "Base colour", "in mast"} {
		u.find(text)
	}
	if u.find(tile.Name).Y > u.find(packed.Name).Y {
		t.Error("the largest is not first")
	}
	if u.click(packed.Name); u.TakeChanges().Inspect != packed {
		t.Error("a click did not open the texture")
	}
	for name, want := range map[string]string{"#2 of /tmp/Lord of War.GLB": "Image 2", "hull of a.gltf": "hull", "map of Rome.png": "map of Rome.png"} {
		if got := ImageName(&scene.Image{Name: name}); got != want {
			t.Errorf("%q is called %q", name, got)
		}
	}
	for format, want := range map[texture.Format]string{texture.RGBA8SRGB: "RGBA8 sRGB", texture.RGBA16F: "RGBA16F", texture.R8: "R8"} {
		if got := formatName(format); got != want {
			t.Errorf("%v is called %q", format, got)
		}
	}
}

func TestTheLightSectionSetsOptions(t *testing.T) {
	u := newUser(t, new(scene.Scene))
	u.click("Light", "Grid", "ACES", "Path")
	if o := u.Options; o.Ground != renderer.GroundGrid || o.Tonemap != renderer.TonemapACES || o.Method != renderer.Path || !u.TakeChanges().Options {
		t.Errorf("options %+v", o)
	}
}

func TestFiltersAreComparedAcrossASplit(t *testing.T) {
	u := newUser(t, new(scene.Scene))
	o := u.Options
	u.click("Filter")
	u.choose("Wrap U", "mirror")
	u.choose("Wrap V", "clamp")
	u.click("Split the picture")
	u.choose("Left", "nearest")
	u.click("Swap sides")
	u.drag(image.Pt(475, 50), image.Pt(190, 80))
	if *o.Wrap != [2]texture.Wrap{texture.WrapMirror, texture.WrapClamp} || !slices.Equal(o.Compare, []scene.Filter{scene.FilterEWA, scene.FilterNearest}) || o.Split != 0.2 {
		t.Errorf("wrap %v, compare %v, split %v", o.Wrap, o.Compare, o.Split)
	}
	if u.Sides = [2]time.Duration{3 * time.Millisecond, time.Millisecond}; u.find("3.00 ms").Y != u.find("Left, ewa").Y {
		t.Error("the left side has the other's time")
	}
}

func TestTheTimelinePlaysAndScrubs(t *testing.T) {
	u := newUser(t, oddScene("walk"))
	u.Scene.Animations[1].Name = "stand"
	if u.click("Animation", "walk"); u.Options.Animation != u.Scene.Animations[0] || u.Clock.Paused {
		t.Fatal("the animation does not play")
	}
	u.Clock.Time = 4.5
	u.find("0.50 / 2.00 s")
	if u.drag(u.find("1"), u.find("1.5")); math.Abs(u.Clock.Time-5.5) > 0.01 || !u.Clock.Paused {
		t.Errorf("scrubbed to %+v", u.Clock)
	}
	u.drag(u.find("1"), image.Pt(5000, 0))
	u.find("2.00 / 2.00 s")
	if u.click(rewindIcon, playIcon); *u.Clock != (Clock{Speed: 1}) {
		t.Errorf("clock %+v", u.Clock)
	}
}
