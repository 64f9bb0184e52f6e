package pose

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// shown is what a tree says of one place. Its user keeps the world from the news alone.
type shown struct {
	node   *scene.Node
	at     geom.Vec3
	hidden bool
}

// flatten works from the nodes themselves. They only translate, by whole numbers, so sums are exact.
func flatten(nodes []*scene.Node, parent shown) (all []shown) {
	for _, node := range nodes {
		own := shown{node, parent.at.Add(node.Translation), parent.hidden || node.Hidden}
		all = append(append(all, own), flatten(node.Children, own)...)
	}
	return all
}

func TestATreeFollowsAnyEdits(t *testing.T) {
	for seed := range uint64(40) {
		random, mesh := rand.New(rand.NewPCG(seed, 9)), &scene.Mesh{}
		nodes := make([]*scene.Node, 12)
		for i := range nodes {
			nodes[i] = &scene.Node{Mesh: mesh}
		}
		top := nodes[0] // its children are the roots
		tree, _ := NewTree[shown](nil)
		for step := range 150 {
			var edited []*scene.Node
			for range 1 + random.IntN(3) {
				i := random.IntN(len(nodes) - 1)
				editNode(random, nodes[i], nodes[i+1:], mesh) // a child comes after its parents, so there is no cycle
				edited = append(edited, nodes[i])
			}
			if _, err := tree.Refresh(top.Children, slices.DeleteFunc(edited, func(n *scene.Node) bool { return n == top })); err != nil {
				t.Fatal(err)
			}
			for _, p := range tree.Moved {
				p.Own = shown{p.Node, p.World.Point(geom.Vec3{}), p.Hidden}
			}
			tree.Empty()
			want := flatten(top.Children, shown{})
			var got []shown
			var gotLights, wantLights []shown
			for p := range tree.All() {
				if p.Mesh == nil {
					p.Own = shown{p.Node, p.World.Point(geom.Vec3{}), p.Hidden}
				}
				got = append(got, p.Own)
			}
			for _, light := range tree.Lights {
				gotLights = append(gotLights, shown{light.Node, light.World.Point(geom.Vec3{}), light.Light.Intensity == 0})
			}
			wantLights = slices.DeleteFunc(slices.Clone(want), func(s shown) bool { return s.node.Light == nil })
			if !slices.Equal(got, want) || !slices.Equal(gotLights, wantLights) || tree.Len() != len(want) {
				t.Fatalf("seed %d, step %d: got %v and lights %v, want %v and %v", seed, step, got, gotLights, want, wantLights)
			}
		}
	}
}

func editNode(random *rand.Rand, node *scene.Node, later []*scene.Node, mesh *scene.Mesh) {
	children := node.Children
	switch random.IntN(8) {
	case 0:
		node.Translation[random.IntN(3)] = float32(random.IntN(9))
	case 1:
		node.Hidden = !node.Hidden
	case 2:
		node.Mesh = []*scene.Mesh{nil, mesh}[random.IntN(2)]
	case 3:
		node.Light = []*scene.Light{nil, {Intensity: 1}}[random.IntN(2)]
	case 4:
		random.Shuffle(len(children), func(i, j int) { children[i], children[j] = children[j], children[i] })
	case 5:
		node.Children = slices.DeleteFunc(children, func(*scene.Node) bool { return random.IntN(2) == 0 })
	default:
		node.Children = slices.Insert(children, random.IntN(len(children)+1), later[random.IntN(len(later))])
	}
}
