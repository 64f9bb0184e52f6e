package panel

import (
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

func sceneWithProps() *scene.Scene {
	smoke := scene.NewVolume(nil)
	smoke.Name, smoke.Density, smoke.Sequence = "smoke", 3, &scene.VolumeSequence{Frames: 60, FPS: 24}
	castle := &scene.VoxelModel{
		Grid: &scene.VoxelGrid{Voxels: []scene.Voxel{{X: 1}, {X: 3, Y: 1}}}, Transform: geom.Compose(geom.Vec3{10, 0, 0}, geom.Quat{}, geom.Vec3{2, 2, 2}),
	}
	return &scene.Scene{
		Nodes: []*scene.Node{meshNode("floor", nil)}, Volumes: []*scene.Volume{smoke}, VoxelModels: []*scene.VoxelModel{castle},
		Emitters: []*scene.Emitter{{Name: "sparks"}}, Sprites: []*scene.SpriteLayer{{Name: "back"}, {Name: "front"}},
	}
}

func TestWhatIsNotANodeIsHiddenIsolatedAndFramedToo(t *testing.T) {
	s := sceneWithProps()
	sprites, u := slices.Clone(s.Sprites), newUser(t, s)
	hidden := func(s *scene.Scene) [4]bool {
		return [4]bool{s.Nodes[0].Hidden, s.VoxelModels[0].Hidden, s.Volumes[0].Hidden, s.Emitters[0].Hidden}
	}
	u.click("Voxels 0", "Isolate", "Frame")
	changes := u.TakeChanges()
	if hidden(s) != [4]bool{true, false, true, true} || len(s.Sprites) > 0 || !changes.Surroundings || !slices.Equal(changes.Nodes, s.Nodes) || u.Selected() != nil {
		t.Errorf("hidden %v, %d sprite layers, changes %+v", hidden(s), len(s.Sprites), changes)
	}
	if want := (geom.Box{Min: geom.Vec3{12, 0, 0}, Max: geom.Vec3{18, 4, 2}}); changes.Frame != nil || *changes.FrameBox != want {
		t.Errorf("it frames %v, want %v", changes.FrameBox, want)
	}
	if u.click("front", "Isolate", "Isolate"); !slices.Equal(s.Sprites, sprites[1:]) {
		t.Errorf("%d sprite layers, want the isolated one", len(s.Sprites))
	}
	if u.click("Show all"); hidden(s) != [4]bool{} || !slices.Equal(s.Sprites, sprites) {
		t.Errorf("hidden %v, or the sprites have lost their order", hidden(s))
	}

	u.click("smoke", "Isolate")
	reloaded := newUser(t, sceneWithProps())
	if reloaded.Follow(u.Stage); hidden(reloaded.Scene) != [4]bool{true, true, false, true} {
		t.Errorf("after a reload, hidden %v", hidden(reloaded.Scene))
	}
}

func TestAClickOnVoxelsSelectsTheirModel(t *testing.T) {
	u := newUser(t, sceneWithProps())
	castle := u.Scene.VoxelModels[0]
	u.Select(u.NodeOf(castle), nil)
	if u.click("Isolate"); castle.Hidden || !u.Scene.Nodes[0].Hidden {
		t.Error("the model is not isolated")
	}
	if u.Select(u.NodeOf(castle), nil); u.selection() != nil {
		t.Error("a second click did not end the selection")
	}
}

func TestFogIsEditedAndItsSequenceLoops(t *testing.T) {
	u := newUser(t, sceneWithProps())
	smoke := u.Scene.Volumes[0]
	if u.click("Material"); u.TakeChanges().Picture {
		t.Error("looking at the fog changed it")
	}
	if u.slide("Density", 1); smoke.Density != 3*256 || !u.TakeChanges().Surroundings {
		t.Errorf("eight stops up from 3 gave %v", smoke.Density)
	}
	if u.doubleClick(u.control("Density")); smoke.Density != 3 {
		t.Errorf("a double click gave %v", smoke.Density)
	}
	u.Moves, u.Clock.Time = true, 3
	u.click("Animation")
	u.find("0.50 / 2.50 s")
}

func TestAReloadKeepsTheOpenMaterial(t *testing.T) {
	load := func() *user {
		node := meshNode("car", namedMaterial("paint"))
		node.Mesh.Primitives = append(node.Mesh.Primitives, &scene.Primitive{Material: namedMaterial("glass")})
		return newUser(t, &scene.Scene{Nodes: []*scene.Node{node}})
	}
	before, after := load(), load()
	before.Select(before.Scene.Nodes[0], before.materials[1])
	after.Follow(before.Stage)
	after.click("Material")
	after.find("glass")
}
