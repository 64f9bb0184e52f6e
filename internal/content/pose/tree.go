package pose

import (
	"cmp"
	"iter"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// Tree is a pose that follows time, and changes to its nodes, at a cost that goes with what moves.
// It works from copies, so a change that it has not been told of does no harm.
type Tree[T any] struct {
	Lights []Light // in the order of their nodes

	// These hold a changed copy of each material and camera that the animation drives.
	Materials map[*scene.Material]*scene.Material
	Cameras   map[*scene.Camera]*scene.Camera

	// News is what has happened since the tree's user last emptied it.
	News[T]

	root   Place[T]
	places map[*scene.Node]*Place[T]
	count  int
	room   []Place[T] // for the places of one refresh
	skins  map[*scene.Skin]*boundSkin
	swaps  map[*scene.Node]*scene.Mesh

	animation *scene.Animation
	seconds   float64
	round     uint32

	dirty, driven             []*Place[T]
	spinning, skinned, lit    []*Place[T]
	listsStale, lightsInDoubt bool
	asked                     []*scene.Node // of the last Refresh
	found                     []*Place[T]   // for those
	fault                     error
}

// News lists places that have, or had, a mesh. One whose mesh is replaced leaves and joins. One that joins also moves.
type News[T any] struct {
	Left, Joined, Moved []*Place[T]
	Rearranged          bool // some list of children has changed
}

// Empty forgets the news.
func (n *News[T]) Empty() {
	clear(n.Moved)
	*n = News[T]{Moved: n.Moved[:0]}
}

// NewTree returns the nodes under roots, at rest. It fails as [Tree.Refresh] does.
func NewTree[T any](roots []*scene.Node) (*Tree[T], error) {
	t := &Tree[T]{places: map[*scene.Node]*Place[T]{}, skins: map[*scene.Skin]*boundSkin{}}
	_, err := t.Refresh(roots, nil)
	return t, err
}

// Len returns the number of places.
func (t *Tree[T]) Len() int { return t.count }

// All yields the places, each before its children.
func (t *Tree[T]) All() iter.Seq[*Place[T]] {
	return func(yield func(*Place[T]) bool) { t.root.walk(yield) }
}

// Under yields a node's places, and all under those.
func (t *Tree[T]) Under(node *scene.Node) iter.Seq[*Place[T]] {
	return func(yield func(*Place[T]) bool) {
		for p := t.places[node]; p != nil && yield(p) && p.walk(yield); {
			p = p.twin
		}
	}
}

func (p *Place[T]) walk(yield func(*Place[T]) bool) bool {
	for _, child := range p.children() {
		if !yield(child) || !child.walk(yield) {
			return false
		}
	}
	return true
}

// World returns where a node is, and whether it is in the tree. A node with several parents has its newest place.
func (t *Tree[T]) World(node *scene.Node) (geom.Mat4, bool) {
	if p := t.places[node]; p != nil {
		return p.World, true
	}
	return geom.Identity(), false
}

// Moves reports whether the pose depends on the time.
func (t *Tree[T]) Moves(animation *scene.Animation) bool {
	return len(t.spinning) > 0 || Duration(animation) > 0
}

// MoveTo poses the tree, and reports whether that may have changed anything. The animation loops, and may be nil.
func (t *Tree[T]) MoveTo(animation *scene.Animation, seconds float64) bool {
	if animation == t.animation && (seconds == t.seconds || !t.Moves(animation)) {
		return false
	}
	t.animation, t.seconds = animation, seconds
	t.round++
	for _, p := range t.spinning {
		t.touch(p)
	}
	t.settle()
	return true
}

func (t *Tree[T]) touch(p *Place[T]) {
	if !p.dirty {
		p.dirty, t.dirty = true, append(t.dirty, p)
	}
}

// settle applies the animation, and locates the places that were touched and all under them.
func (t *Tree[T]) settle() {
	animated := t.animate()
	var forks []*Place[T]
	for _, p := range t.dirty {
		if p.branches != nil {
			forks = append(forks, p)
		}
	}
	// From the top down, so that no place is located twice.
	slices.SortFunc(forks, func(a, b *Place[T]) int { return cmp.Compare(a.depth, b.depth) })
	for _, list := range [][]*Place[T]{forks, t.dirty} {
		for _, p := range list {
			if p.dirty && !p.Gone() {
				t.locate(p)
			}
		}
	}
	clear(t.dirty)
	t.dirty = t.dirty[:0]
	t.bindSkins()
	t.placeLights(animated.lights)
}

func (t *Tree[T]) animate() *changes {
	for _, p := range t.driven {
		p.animated = nil
		t.touch(p)
	}
	animated := animate(t.animation, t.seconds)
	t.driven, t.Materials, t.Cameras = t.driven[:0], animated.materials, animated.cameras
	for node, s := range animated.nodes {
		for p := t.places[node]; p != nil; p = p.twin {
			p.animated, t.driven = s, append(t.driven, p)
			t.touch(p)
		}
	}
	return animated
}

func (t *Tree[T]) locate(p *Place[T]) {
	p.locate(t.seconds)
	p.dirty = false
	t.markMoved(p)
	for _, child := range p.children() {
		t.locate(child)
	}
}

func (t *Tree[T]) markMoved(p *Place[T]) {
	if p.movedIn != t.round && p.Mesh != nil {
		t.Moved = append(t.Moved, p)
	}
	p.movedIn = t.round
}

func (t *Tree[T]) placeLights(animated map[*scene.Light]*scene.Light) {
	t.Lights = make([]Light, len(t.lit))
	shining := make([]scene.Light, len(t.lit))
	for i, p := range t.lit {
		if shining[i] = *cmp.Or(animated[p.light], &p.shining); p.Hidden {
			shining[i].Intensity = 0
		}
		t.Lights[i] = Light{p.Node, &shining[i], p.World}
	}
}
