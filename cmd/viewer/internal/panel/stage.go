package panel

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/skies"
	"github.com/multum/multum/internal/gpu/ui"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
)

// Clock is the scene's time.
type Clock struct {
	Time   float64 // seconds
	Speed  float32
	Paused bool
}

// Changes is what the panel has done to a stage, and what it asks for. They add up until they are taken.
type Changes struct {
	Picture      bool // must be drawn again; all but the last two below set it
	Options      bool
	Surroundings bool // the sky's image or exposure, or anything else that is not under a node
	Nodes        []*scene.Node
	Materials    []*scene.Material

	Camera   bool        // go back to the scene's, which may have been changed
	Frame    *scene.Node // to fill the picture with
	FrameBox *geom.Box   // likewise
	Variant  *string     // to load, as [scene.LoadOptions] names it
	Inspect  *scene.Image
}

// Stage is one scene, with what the user has chosen in it.
type Stage struct {
	Scene   *scene.Scene
	Options *renderer.Options
	Clock   *Clock
	Sky     SkyEdit
	// CameraChosen says that Scene.Camera is the user's choice, which counts for more than any flag.
	CameraChosen bool

	// The owner keeps these up to date.
	Variant string
	Moves   bool             // the picture depends on the time
	Sides   [2]time.Duration // that the device took over each of two compared filters; 0 if that is not known

	changes Changes

	tree         *ui.Tree[*scene.Node]
	selected     int    // a branch of the tree, or -1
	unseen       []bool // for each branch, whether it or one above it is hidden; nil when that must be worked out
	isolated     *isolation
	hiddenInFile map[*scene.Node]bool // of the nodes that were ever hidden or shown
	props        map[*scene.Node]prop
	voxelNodes   map[*scene.VoxelModel]*scene.Node // among the props
	cameras      []*scene.Node

	materials []*scene.Material
	material  int
	originals map[*scene.Material]scene.Material // of those that were edited
	emission  emission
	fogs      []*scene.Volume // the volumes that are not the surface of a node
	fog       int
	fileFogs  []scene.Volume

	textures map[*scene.Image]renderer.Texture
	listed   []listedTexture // nil when that must be worked out

	ownSky   scene.Environment
	shownSky *skies.Sky // which lags behind the one in Sky until that is ready
}

// NewStage must come before the scene's renderer. It gives the meshes that have no material one
// that can be edited, and does to the sky what was done to an earlier scene's.
func NewStage(s *scene.Scene, options *renderer.Options, clock *Clock, sky SkyEdit) *Stage {
	stage := &Stage{
		Scene: s, Options: options, Clock: clock, Sky: sky, ownSky: s.Environment, selected: -1, originals: map[*scene.Material]scene.Material{},
		hiddenInFile: map[*scene.Node]bool{}, props: map[*scene.Node]prop{}, shownSky: sky.builtIn,
	}
	for _, v := range s.Volumes {
		if v.Surface == nil {
			stage.fogs, stage.fileFogs = append(stage.fogs, v), append(stage.fileFogs, *v)
		}
	}
	stage.tree = ui.NewTree(slices.Concat(s.Nodes, stage.listProps()), func(n *scene.Node) []*scene.Node { return n.Children })
	plain := scene.NewMaterial()
	plain.Name = "Default"
	seen := map[any]bool{}
	first := func(thing any) bool {
		was := seen[thing]
		seen[thing] = true
		return !was
	}
	if s.Camera != nil && first(s.Camera) {
		stage.cameras = append(stage.cameras, s.Camera)
	}
	for _, branch := range stage.tree.Branches {
		node := branch.Item
		if node.Camera != nil && first(node) {
			stage.cameras = append(stage.cameras, node)
		}
		if node.Mesh == nil || !first(node.Mesh) {
			continue
		}
		for _, primitive := range node.Mesh.Primitives {
			if primitive.Material = cmp.Or(primitive.Material, plain); first(primitive.Material) {
				stage.materials = append(stage.materials, primitive.Material)
			}
		}
	}
	stage.applySky()
	return stage
}

// TakeChanges returns the changes since it was last called.
func (s *Stage) TakeChanges() (c Changes) {
	c, s.changes = s.changes, Changes{}
	c.Picture = c.Picture || c.Options || c.Surroundings || c.Camera || c.Frame != nil || c.FrameBox != nil || len(c.Nodes)+len(c.Materials) > 0
	return c
}

// SetTextures tells the stage what the renderer holds. It must be called again whenever that is updated.
func (s *Stage) SetTextures(held map[*scene.Image]renderer.Texture) { s.textures, s.listed = held, nil }

// Selected returns the selected node of the scene, or nil.
func (s *Stage) Selected() *scene.Node {
	if _, isProp := s.props[s.selection()]; isProp {
		return nil
	}
	return s.selection()
}

// selection may also be a node that stands for a prop.
func (s *Stage) selection() *scene.Node {
	if s.selected < 0 {
		return nil
	}
	return s.tree.Branches[s.selected].Item
}

// Select follows a click on the picture. A nil node, or the same one and material again, ends the selection.
// The material stays open.
func (s *Stage) Select(node *scene.Node, material *scene.Material) {
	if node == s.selection() && (material == nil || slices.Index(s.materials, material) == s.material) {
		node = nil
	}
	s.selectNode(node, material)
}

// Focus follows a double click on the picture. It selects a node and frames it.
func (s *Stage) Focus(node *scene.Node, material *scene.Material) {
	s.selectNode(node, material)
	s.frame(node)
}

func (s *Stage) selectNode(node *scene.Node, material *scene.Material) {
	branch := slices.IndexFunc(s.tree.Branches, func(b ui.Branch[*scene.Node]) bool { return b.Item == node })
	if s.selectBranch(branch); branch >= 0 {
		s.tree.Reveal(branch)
	}
	s.openMaterial(material)
}

func (s *Stage) selectBranch(branch int) {
	if branch == s.selected {
		return
	}
	s.selected, s.changes.Picture = branch, true
	if node := s.Selected(); node != nil && node.Mesh != nil && len(node.Mesh.Primitives) > 0 {
		s.openMaterial(node.Mesh.Primitives[0].Material)
	}
}

func (s *Stage) openMaterial(m *scene.Material) {
	if i := slices.Index(s.materials, m); i >= 0 {
		s.material = i
	}
}

// option notes a change to the options, if there was one.
func (s *Stage) option(changed bool) { s.changes.Options = s.changes.Options || changed }

// nameOr calls a thing that has no name by its kind and its number. Readers call it "#" and a number.
func nameOr(name, kind string, index int) string {
	const longestNumber = 9
	switch {
	case name == "" || len(name) < 100 && strings.TrimSpace(name) == "":
		return fmt.Sprint(kind, " ", index)
	case len(name) > 1 && len(name) <= longestNumber && name[0] == '#' && strings.Trim(name[1:], "0123456789") == "":
		return kind + " " + name[1:]
	}
	return name
}

// sentence turns the name of a flag's value or of a key into a label.
func sentence(name string) string {
	name = strings.NewReplacer("-", " ", "_", " ").Replace(name)
	return strings.ToUpper(name[:1]) + name[1:]
}

// Counted returns "1 node" or "2 nodes".
func Counted(count int, thing string) string {
	return Grouped(count) + " " + thing + ui.If(count == 1, "", "s")
}

// Grouped writes a count with commas between its thousands.
func Grouped(count int) string {
	if count < 1000 {
		return fmt.Sprint(count)
	}
	return fmt.Sprintf("%s,%03d", Grouped(count/1000), count%1000)
}
