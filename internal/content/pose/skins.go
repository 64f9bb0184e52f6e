package pose

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// boundSkin is a skin with the matrices that take its meshes to the world. Meshes that share a skin share them.
type boundSkin struct {
	source    *scene.Skin
	seen      scene.Skin
	joints    []joint // nil until they are found
	matrices  []geom.Mat4
	checkedIn uint32 // the tree's rounds
	movedIn   uint32
}

// joint points into a joint's place.
type joint struct {
	world   *geom.Mat4
	movedIn *uint32
	node    **scene.Node // nil once it has gone
}

// skinOf returns the tree's form of a skin as that is now, or nil for none.
func (t *Tree[T]) skinOf(source *scene.Skin) *boundSkin {
	if source == nil {
		return nil
	}
	skin := t.skins[source]
	if skin == nil || !slices.Equal(skin.seen.Joints, source.Joints) || !slices.Equal(skin.seen.InverseBind, source.InverseBind) {
		skin = &boundSkin{source: source, seen: scene.Skin{Joints: slices.Clone(source.Joints), InverseBind: slices.Clone(source.InverseBind)}}
		t.skins[source] = skin
		t.demand(len(source.Joints) == len(source.InverseBind) && allFinite(source.InverseBind))
	}
	return skin
}

// bindSkins runs once every joint has its place.
func (t *Tree[T]) bindSkins() {
	for _, p := range t.skinned {
		if p.skin.checkedIn != t.round {
			t.bind(p.skin)
		}
	}
	for _, p := range t.skinned {
		if p.skin.movedIn == t.round {
			t.markMoved(p)
		}
	}
}

func (t *Tree[T]) bind(skin *boundSkin) {
	skin.checkedIn = t.round
	if skin.joints == nil || slices.ContainsFunc(skin.joints, func(j joint) bool { return *j.node == nil }) {
		skin.joints = make([]joint, len(skin.seen.Joints))
		for i, node := range skin.seen.Joints {
			p := t.places[node]
			if !t.demand(p != nil) {
				p = &t.root
			}
			skin.joints[i] = joint{&p.World, &p.movedIn, &p.Node}
		}
	} else if !slices.ContainsFunc(skin.joints, func(j joint) bool { return *j.movedIn == t.round }) {
		return
	}
	// A new list each time, since the last pose's is kept to compare with.
	skin.matrices, skin.movedIn = make([]geom.Mat4, len(skin.joints)), t.round
	for i, j := range skin.joints {
		skin.matrices[i] = j.world.Mul(skin.seen.InverseBind[i])
	}
}
