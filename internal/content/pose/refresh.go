package pose

import (
	"errors"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/limits"
	"github.com/multum/multum/internal/base/memory"
	"github.com/multum/multum/internal/base/prefetch"
	"github.com/multum/multum/internal/base/snapshot"
	"github.com/multum/multum/scene"
)

// errInvalid stands for whatever [scene.Scene.Validate] would say, which takes a look at the whole scene.
var errInvalid = errors.New("a node of the scene is not valid")

// Refresh reads the list of roots and some nodes again, and reports whether any had changed. A node that the tree
// cannot find, even then, has it read them all. After an error the tree is of no use. It does not check meshes.
func (t *Tree[T]) Refresh(roots, nodes []*scene.Node) (changed bool, err error) {
	t.round++
	t.find(nodes)
	changed = t.readChildren(&t.root, roots)
	for i, first := range t.found {
		if ahead := i + prefetch.Distance; ahead < len(nodes) {
			prefetch.All(t.found[ahead])
			prefetch.All(nodes[ahead])
		}
		for p := first; p != nil; p = p.twin {
			changed = !p.Gone() && t.read(p) || changed
		}
	}
	for i, first := range t.found {
		if first == nil && t.places[nodes[i]] == nil {
			changed = t.readAll() || changed
			break
		}
	}
	return t.finish(changed)
}

// Swap has some nodes show other meshes than their own, in place of the last such. It returns the nodes that need a [Tree.Refresh].
func (t *Tree[T]) Swap(meshes map[*scene.Node]*scene.Mesh) (changed []*scene.Node) {
	before := t.swaps
	t.swaps = meshes
	for _, nodes := range []map[*scene.Node]*scene.Mesh{before, meshes} {
		for node := range nodes {
			if p := t.places[node]; p != nil && p.Mesh != t.meshOf(node) {
				changed = append(changed, node)
			}
		}
	}
	return changed
}

func (t *Tree[T]) meshOf(node *scene.Node) *scene.Mesh {
	if len(t.swaps) > 0 {
		if mesh, swapped := t.swaps[node]; swapped {
			return mesh
		}
	}
	return node.Mesh
}

// find looks up the nodes' places, unless they are the same as last time.
func (t *Tree[T]) find(nodes []*scene.Node) {
	if !snapshot.SameList(t.asked, nodes) || len(t.found) != len(nodes) {
		t.asked, t.found = append(t.asked[:0], nodes...), t.found[:0]
		for _, node := range nodes {
			t.found = append(t.found, t.places[node])
		}
	}
}

// RefreshAll is [Tree.Refresh] for every node.
func (t *Tree[T]) RefreshAll(roots []*scene.Node) (changed bool, err error) {
	t.round++
	changed = t.readChildren(&t.root, roots)
	return t.finish(t.readAll() || changed)
}

func (t *Tree[T]) readAll() (changed bool) {
	for p := range t.All() {
		if changed = t.read(p) || changed; t.fault != nil {
			break
		}
	}
	return changed
}

func (t *Tree[T]) finish(changed bool) (bool, error) {
	if t.Rearranged {
		t.asked, t.found, t.room = nil, nil, nil
	}
	if t.fault == nil {
		t.tidyLists()
		changed = t.readLights() || changed
	}
	if changed && t.fault == nil {
		t.settle()
	} else if t.fault == nil && len(t.Materials)+len(t.Cameras) > 0 { // the originals may have changed
		animated := animate(t.animation, t.seconds)
		t.Materials, t.Cameras = animated.materials, animated.cameras
	}
	return changed, t.fault
}

// demand notes a fault unless a condition holds, and reports whether all is still well.
func (t *Tree[T]) demand(valid bool) bool {
	if !valid {
		t.fault = errInvalid
	}
	return t.fault == nil
}

// read brings a place up to date with its node.
func (t *Tree[T]) read(p *Place[T]) (changed bool) {
	node, spun := p.Node, p.rest.spin != geom.Vec3{}
	if p.rest.read(node) {
		changed = true
		t.demand(p.rest.finite())
		if spins := (p.rest.spin != geom.Vec3{}); spins != spun {
			t.spinning, t.listsStale = append(t.spinning, p), true
		}
		if p.branches == nil && len(node.Children) == 0 {
			t.locate(p) // while it is at hand; a parent that moves too will do so again
		} else {
			t.touch(p)
		}
	}
	if p.Mesh != t.meshOf(node) || p.attached != nothingAttached || node.Skin != nil || node.Light != nil || len(node.Instances) > 0 {
		changed = t.readAttached(p) || changed
	}
	if node.Camera != nil {
		t.demandValid(&scene.Node{Camera: node.Camera})
	}
	if p.branches != nil || len(node.Children) > 0 {
		changed = t.readChildren(p, node.Children) || changed
	}
	return changed
}

func (t *Tree[T]) demandValid(node *scene.Node) {
	t.demand((&scene.Scene{Nodes: []*scene.Node{node}}).Validate() == nil)
}

func (t *Tree[T]) readAttached(p *Place[T]) (changed bool) {
	node, was, mesh := p.Node, p.attached, t.meshOf(p.Node)
	var skin *boundSkin
	if mesh != nil {
		skin = t.skinOf(node.Skin)
	}
	sameCopies := slices.Equal(was.instances, node.Instances)
	if p.Mesh != mesh || skin != was.skin || len(was.instances) != len(node.Instances) {
		if p.Mesh != nil {
			t.Left = append(t.Left, p)
		} else if mesh != nil && p.movedIn == t.round { // when it had nothing to list
			t.Moved = append(t.Moved, p)
		}
		if p.Mesh = mesh; p.Mesh != nil {
			t.Joined = append(t.Joined, p)
		}
	} else if sameCopies && was.light == node.Light {
		return false
	}
	t.touch(p)
	if skin != was.skin {
		t.skinned, t.listsStale = append(t.skinned, p), true
	}
	t.lightsInDoubt = t.lightsInDoubt || was.light != node.Light
	if p.attached = nothingAttached; skin != nil || node.Light != nil || len(node.Instances) > 0 {
		p.attached = &attached{instances: slices.Clone(node.Instances), skin: skin, light: node.Light, shining: was.shining}
		t.demand(len(p.instances) <= limits.Placed && allFinite(p.instances))
	}
	return true
}

// readLights looks at every light, since several nodes may share one.
func (t *Tree[T]) readLights() (changed bool) {
	if t.lightsInDoubt {
		t.lit, t.lightsInDoubt = nil, false
		for p := range t.All() {
			if p.light != nil {
				t.lit = append(t.lit, p)
			}
		}
	}
	for _, p := range t.lit {
		if p.shining != *p.light {
			p.shining, changed = *p.light, true
			t.demandValid(&scene.Node{Light: p.light})
		}
	}
	return changed
}

// tidyLists leaves each place once in the lists that it belongs in.
func (t *Tree[T]) tidyLists() {
	if !t.listsStale {
		return
	}
	keep := func(list []*Place[T], belongs func(*Place[T]) bool) []*Place[T] {
		kept := map[*Place[T]]bool{}
		return slices.DeleteFunc(list, func(p *Place[T]) bool {
			again := kept[p]
			kept[p] = true
			return again || p.Gone() || !belongs(p)
		})
	}
	t.spinning = keep(t.spinning, func(p *Place[T]) bool { return p.rest.spin != geom.Vec3{} })
	t.skinned = keep(t.skinned, func(p *Place[T]) bool { return p.skin != nil })
	used := map[*scene.Skin]*boundSkin{}
	for _, p := range t.skinned {
		used[p.skin.source] = t.skins[p.skin.source]
	}
	t.skins, t.listsStale = used, false
}

// readChildren gives a place the children that its node now has. Those that stay keep their places.
func (t *Tree[T]) readChildren(p *Place[T], nodes []*scene.Node) (changed bool) {
	var old branches[T]
	if p.branches != nil {
		old = *p.branches
	}
	if snapshot.SameList(old.nodes, nodes) || t.fault != nil {
		return false
	}
	places, spare, reordered := old.match(nodes)
	mayShine := func(p *Place[T]) bool { return p.light != nil || p.branches != nil }
	t.Rearranged, t.lightsInDoubt = true, t.lightsInDoubt || len(t.lit) > 1 && slices.ContainsFunc(reordered, mayShine)
	for _, dropped := range spare {
		t.remove(dropped)
	}
	for i, node := range nodes {
		if places[i] == nil {
			if !t.demand(node != nil && p.depth < limits.Depth && t.count < limits.Placed) {
				return true
			}
			places[i] = t.add(p, node)
		}
	}
	if p.branches = nil; len(nodes) > 0 {
		p.branches = &branches[T]{slices.Clone(nodes), places}
	}
	return true
}

// match returns the place that each node had among the children, or nil, the places that are left over, and those that are out of turn.
func (b *branches[T]) match(nodes []*scene.Node) (places, spare, reordered []*Place[T]) {
	places = make([]*Place[T], len(nodes))
	var unmatched []int
	aside := map[*scene.Node][]*Place[T]{}
	// Both lists are walked from the end, side by side, so that a few changes to a long one need few look-ups.
	for i, j := len(nodes)-1, len(b.nodes)-1; i >= 0 || j >= 0; {
		switch {
		case i >= 0 && j >= 0 && nodes[i] == b.nodes[j]:
			places[i] = b.places[j]
			i, j = i-1, j-1
		case i > j, i > 0 && nodes[i-1] == b.nodes[j]:
			unmatched = append(unmatched, i)
			i--
		default:
			aside[b.nodes[j]], spare = append(aside[b.nodes[j]], b.places[j]), append(spare, b.places[j])
			j--
		}
	}
	taken := map[*Place[T]]bool{}
	for _, i := range unmatched {
		if own := aside[nodes[i]]; len(own) > 0 {
			places[i], aside[nodes[i]], taken[own[0]] = own[0], own[1:], true
			reordered = append(reordered, own[0])
		}
	}
	return places, slices.DeleteFunc(spare, func(p *Place[T]) bool { return taken[p] }), reordered
}

func (t *Tree[T]) add(parent *Place[T], node *scene.Node) *Place[T] {
	if len(t.room) == cap(t.room) {
		// Places that come together lie together, and many lie in huge pages, which the processor finds sooner.
		t.room = memory.Slice[Place[T]](min(max(4*cap(t.room), 1), 1<<17))[:0]
	}
	t.room = append(t.room, Place[T]{Node: node, parent: parent, depth: parent.depth + 1, twin: t.places[node], attached: nothingAttached})
	p := &t.room[len(t.room)-1]
	t.places[node] = p
	t.count++
	t.read(p)
	return p
}

func (t *Tree[T]) remove(p *Place[T]) {
	for _, child := range p.children() {
		t.remove(child)
	}
	if p.Mesh != nil {
		t.Left = append(t.Left, p)
	}
	t.count--
	t.listsStale = t.listsStale || p.skin != nil || p.rest.spin != geom.Vec3{}
	t.lightsInDoubt = t.lightsInDoubt || p.light != nil
	switch before := t.places[p.Node]; {
	case before == p && p.twin == nil:
		delete(t.places, p.Node)
	case before == p:
		t.places[p.Node] = p.twin
	default:
		for before.twin != p {
			before = before.twin
		}
		before.twin = p.twin
	}
	p.Node, p.Mesh, p.branches, p.attached = nil, nil, nil, nothingAttached // its neighbours keep it in memory
}
