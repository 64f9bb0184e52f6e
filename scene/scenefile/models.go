package scenefile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/origin"
)

// maxModelNodes bounds the nodes of all copies of models together.
const maxModelNodes = 1 << 20

type overrideKey struct {
	mesh     *scene.Mesh
	material *scene.Material
}

// model returns a copy of a model's nodes. Copies share meshes and textures.
func (r *reader) model(v value, material *scene.Material, animation, variant, up value) (roots []*scene.Node) {
	var axis scene.Axis
	up.choice(&axis)
	original := r.modelFile(v, variant)
	if original == nil {
		return nil
	}
	copies := map[*scene.Node]*scene.Node{}
	for _, root := range original.Nodes {
		roots = append(roots, r.copyNode(root, material, copies))
	}
	if material != nil && lacksUVs(copies, material) {
		r.loader.Warnf("%s has no UVs for the maps of its material: give that a projection, such as \"triplanar\"", v.text())
	}
	if r.modelNodes += len(copies); r.modelNodes > maxModelNodes {
		v.fail("the scene's models have over %d nodes in all: use impostors for many copies", maxModelNodes)
	}
	for _, node := range copies {
		if node.Skin != nil {
			node.Skin = &scene.Skin{Joints: slices.Clone(node.Skin.Joints), InverseBind: node.Skin.InverseBind}
			for i, joint := range node.Skin.Joints {
				node.Skin.Joints[i] = cmp.Or(copies[joint], joint)
			}
		}
	}
	if chosen := chooseAnimation(animation, original.Animations); chosen != nil {
		for _, channel := range chosen.Channels {
			if channel.Node = copies[channel.Node]; channel.Node != nil || channel.Property == scene.PropertyPointer {
				r.channels = append(r.channels, channel)
			}
		}
	}
	placed := &scene.Scene{Nodes: roots, Up: original.Up, Origin: original.Origin}
	origin.Upright(placed, axis)
	return r.inFileCoordinates(placed.Nodes, placed.Origin)
}

// lacksUVs reports whether a material's maps would show as one flat colour on some of the nodes.
func lacksUVs(nodes map[*scene.Node]*scene.Node, material *scene.Material) bool {
	needsUVs := func(m *scene.Map) bool { return m != &material.VolumeMap && m != &material.SphereMap }
	if material.Projection != scene.ProjectionNone || !slices.ContainsFunc(material.Maps(), needsUVs) {
		return false
	}
	for node := range nodes {
		if node.Mesh != nil && slices.ContainsFunc(node.Mesh.Primitives, func(p *scene.Primitive) bool { return len(p.UVs[0]) == 0 }) {
			return true
		}
	}
	return false
}

func (r *reader) copyNode(original *scene.Node, material *scene.Material, copies map[*scene.Node]*scene.Node) *scene.Node {
	node := *original
	copies[original], node.Children = &node, nil
	if material != nil && node.Mesh != nil {
		node.Mesh = r.override(node.Mesh, material)
	}
	for _, child := range original.Children {
		node.Children = append(node.Children, r.copyNode(child, material, copies))
	}
	return &node
}

func (r *reader) override(original *scene.Mesh, material *scene.Material) *scene.Mesh {
	key := overrideKey{original, material}
	if r.overrides[key] == nil {
		mesh := &scene.Mesh{Name: original.Name}
		for _, primitive := range original.Primitives {
			changed := *primitive
			changed.Material = material
			mesh.Primitives = append(mesh.Primitives, &changed)
		}
		r.overrides[key] = mesh
	}
	return r.overrides[key]
}

// chooseAnimation reads an animation's name, or false for none. The default is the first.
func chooseAnimation(v value, animations []*scene.Animation) *scene.Animation {
	if v.data == false || !v.present() && len(animations) == 0 {
		return nil
	}
	if !v.present() {
		return animations[0]
	}
	name, choices := v.text(), []string{}
	for _, animation := range animations {
		if animation.Name == name {
			return animation
		}
		choices = append(choices, strconv.Quote(animation.Name))
	}
	v.fail("unknown animation %q: use one of %s", name, strings.Join(append(choices, "false"), ", "))
	return nil
}
