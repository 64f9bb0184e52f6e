package pose

import (
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/affine"
	"github.com/multum/multum/scene"
)

// Place is a node as a [Tree] last saw it. A node with several parents has one under each.
// With the renderer's 40 bytes for T it fills four cache lines, and placing a mesh reads the first two.
type Place[T any] struct {
	Own       T // for the tree's user
	*attached   // shared and empty, for most nodes
	Mesh      *scene.Mesh
	Hidden    bool // itself, or by an ancestor

	dirty    bool
	depth    uint16
	movedIn  uint32    // the tree's round
	World    geom.Mat4 // the last field that placing a mesh reads
	rest     state
	Node     *scene.Node // nil once it has gone
	parent   *Place[T]
	twin     *Place[T] // the node's next place
	animated *state    // nil at rest
	branches *branches[T]
}

// attached is what few nodes have.
type attached struct {
	instances []geom.Mat4
	skin      *boundSkin
	light     *scene.Light
	shining   scene.Light // as it was seen
}

var nothingAttached = &attached{}

// branches is a node's children, with the place of each.
type branches[T any] struct {
	nodes  []*scene.Node
	places []*Place[T]
}

// Gone reports whether the place has left its tree.
func (p *Place[T]) Gone() bool { return p.Node == nil }

// Joints returns how many the node's skin has.
func (p *Place[T]) Joints() int {
	if p.skin == nil {
		return 0
	}
	return len(p.skin.seen.Joints)
}

// Copies returns how many times the node's mesh is drawn.
func (p *Place[T]) Copies() int {
	switch {
	case p.Mesh == nil:
		return 0
	case p.skin != nil:
		return 1
	}
	return max(1, len(p.instances))
}

// WorldOf sets world to where a copy of the mesh is.
func (p *Place[T]) WorldOf(instance int, world *geom.Mat4) {
	switch {
	case p.skin != nil:
		*world = geom.Identity()
	case len(p.instances) > 0:
		*world = p.World.Mul(p.instances[instance])
	default:
		*world = p.World
	}
}

// Posed returns a copy of the mesh.
func (p *Place[T]) Posed(instance int) Mesh {
	posed := Mesh{Node: p.Node, Weights: p.now().weights, Hidden: p.Hidden}
	if p.WorldOf(instance, &posed.World); p.skin != nil {
		posed.Joints = p.skin.matrices
	}
	return posed
}

func (p *Place[T]) now() *state {
	if p.animated != nil {
		return p.animated
	}
	return &p.rest
}

func (p *Place[T]) children() []*Place[T] {
	if p.branches == nil {
		return nil
	}
	return p.branches.places
}

// locate works out where a place is from where its parent is.
func (p *Place[T]) locate(seconds float64) {
	s := p.now()
	if s.matrix != nil {
		p.World = *s.matrix
	} else {
		affine.Compose((*affine.Matrix)(&p.World), (*affine.Vector)(&s.translation), (*[4]float32)(&s.rotation), (*affine.Vector)(&s.scale))
	}
	if p.depth > 1 {
		p.World = p.parent.World.Mul(p.World)
	}
	if s.spin != (geom.Vec3{}) {
		angle := math.Mod(float64(s.spin.Length())*seconds, 2*math.Pi)
		p.World = p.World.Mul(geom.Compose(geom.Vec3{}, geom.AxisAngle(s.spin, float32(angle)), geom.Vec3{1, 1, 1}))
	}
	p.Hidden = s.hidden || p.parent.Hidden
}

// state is what moves a node, at rest or in an animation.
type state struct {
	translation, scale, spin geom.Vec3
	rotation                 geom.Quat
	hidden                   bool
	matrix                   *geom.Mat4
	weights                  []float32
}

func restState(node *scene.Node) (s state) {
	s.read(node)
	return s
}

// read copies a node's state, and reports whether that was another.
func (s *state) read(node *scene.Node) (changed bool) {
	scale := node.Scale
	if scale == (geom.Vec3{}) {
		scale = geom.Vec3{1, 1, 1}
	}
	changed = s.translation != node.Translation || s.rotation != node.Rotation || s.scale != scale || s.spin != node.Spin || s.hidden != node.Hidden
	s.translation, s.rotation, s.scale, s.spin, s.hidden = node.Translation, node.Rotation, scale, node.Spin, node.Hidden
	switch {
	case node.Matrix == nil && s.matrix != nil:
		s.matrix, changed = nil, true
	case node.Matrix != nil && s.matrix == nil:
		s.matrix, changed = new(*node.Matrix), true
	case node.Matrix != nil && *s.matrix != *node.Matrix:
		*s.matrix, changed = *node.Matrix, true
	}
	if !slices.Equal(s.weights, node.Weights) {
		s.weights, changed = slices.Clone(node.Weights), true
	}
	return changed
}

// finite reports whether the state's numbers are.
func (s *state) finite() bool {
	t, r, k, w := &s.translation, &s.rotation, &s.scale, &s.spin
	// An overflow of the sum is as bad, since no scene may reach so far.
	sum := (t[0] + t[1] + t[2]) + (r[0] + r[1] + r[2] + r[3]) + ((k[0] + k[1] + k[2]) + (w[0] + w[1] + w[2]))
	return sum*0 == 0 && finite(s.weights) && (s.matrix == nil || finite(s.matrix[:]))
}

func finite(values []float32) bool {
	for _, value := range values {
		if value*0 != 0 {
			return false
		}
	}
	return true
}

func allFinite(matrices []geom.Mat4) bool {
	return !slices.ContainsFunc(matrices, func(m geom.Mat4) bool { return !finite(m[:]) })
}
