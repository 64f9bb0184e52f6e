package panel

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/scene"
)

// prop is something that a scene holds beside its nodes, such as a volume. A node of the panel's own stands for it in the tree.
type prop struct {
	icon   *overlay.Icon
	bounds func() geom.Box // nil if it has no place in the world
	follow func()          // hides or shows it, as its node is
}

// listProps returns the nodes that stand for the scene's props.
func (s *Stage) listProps() (nodes []*scene.Node) {
	s.voxelNodes = map[*scene.VoxelModel]*scene.Node{}
	add := func(name string, hidden bool, icon *overlay.Icon, bounds func() geom.Box, hide func(hidden bool)) {
		node := &scene.Node{Name: name, Hidden: hidden}
		nodes, s.props[node] = append(nodes, node), prop{icon, bounds, func() { hide(node.Hidden) }}
	}
	for i, v := range s.Scene.VoxelModels {
		add(nameOr(v.Name, "Voxels", i), v.Hidden, voxelsIcon, func() geom.Box { return pose.VoxelBounds(v) }, func(hidden bool) { v.Hidden = hidden })
		s.voxelNodes[v] = nodes[len(nodes)-1]
	}
	for i, v := range s.fogs {
		add(nameOr(v.Name, "Fog", i), v.Hidden, cloudIcon, func() geom.Box { return pose.VolumeBounds(v) }, func(hidden bool) { v.Hidden = hidden })
	}
	for i, e := range s.Scene.Emitters {
		add(nameOr(e.Name, "Particles", i), e.Hidden, sparksIcon, func() geom.Box { return geom.BoxAround(e.Position) }, func(hidden bool) { e.Hidden = hidden })
	}
	hide := hider(&s.Scene.Billboards)
	for i, b := range s.Scene.Billboards {
		add(nameOr(b.Name, "Billboards", i), false, pictureIcon, boundsOf(b.Items, func(b scene.Billboard) geom.Vec3 { return b.Position }), hide(i))
	}
	hide = hider(&s.Scene.Impostors)
	for i, g := range s.Scene.Impostors {
		add(nameOr(g.Name, "Impostors", i), false, pictureIcon, boundsOf(g.Copies, func(c scene.ImpostorCopy) geom.Vec3 { return c.Position }), hide(i))
	}
	hide = hider(&s.Scene.Sprites)
	for i, layer := range s.Scene.Sprites {
		add(nameOr(layer.Name, "Sprites", i), false, pictureIcon, nil, hide(i))
	}
	return nodes
}

// NodeOf returns the node that stands for a voxel model, or nil.
func (s *Stage) NodeOf(model *scene.VoxelModel) *scene.Node { return s.voxelNodes[model] }

// hider hides the items of a list by leaving them out of it. The rest keep their order.
func hider[T any](list *[]*T) func(i int) func(hidden bool) {
	all, shown := *list, slices.Clone(*list)
	return func(i int) func(bool) {
		return func(hidden bool) {
			if shown[i] = all[i]; hidden {
				shown[i] = nil
			}
			*list = slices.DeleteFunc(slices.Clone(shown), func(item *T) bool { return item == nil })
		}
	}
}

func boundsOf[T any](items []T, position func(T) geom.Vec3) func() geom.Box {
	return func() geom.Box {
		box := geom.EmptyBox()
		for _, item := range items {
			box = box.Union(geom.BoxAround(position(item)))
		}
		return box
	}
}

// frame asks for a node or a prop to fill the picture.
func (s *Stage) frame(node *scene.Node) {
	switch p, isProp := s.props[node]; {
	case !isProp:
		s.changes.Frame = node
	case p.bounds != nil:
		s.changes.FrameBox = new(p.bounds())
	}
}
