package origin

import (
	"cmp"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

// Recenter moves a valid scene that lies far away to the origin, and adds the distance to its
// Origin. It also takes out far translations that cancel, such as a node's against its vertices.
// Exact holds the transforms of the nodes that have more digits than float32 keeps.
//
// Each node's space gets a new zero, its pivot, near the model, so that no transform spans the
// distance any more. Nothing changes in a scene that has no far part.
func Recenter(s *scene.Scene, exact map[*scene.Node]Matrix) {
	r := recenterer{
		exact: exact, places: map[*scene.Node]*place{}, boxes: map[*scene.Mesh]box{},
		meshes: map[*scene.Mesh]*scene.Mesh{}, skins: map[skinKey]*scene.Skin{},
	}
	top := &place{world: Translate(Point{})}
	if !r.survey(s.Nodes, top) {
		return
	}
	r.pinTurningNodes(s.Animations)
	if r.measure(); r.bounds.farFrom(Point{}) {
		top.pivot = r.bounds.center()
	}
	for _, p := range r.order {
		r.choosePivot(p)
	}
	for _, p := range r.order {
		p.move()
		if p.node.Mesh != nil {
			r.moveMesh(p)
		}
	}
	r.moveKeys(s.Animations)
	moveEffects(s, top.pivot)
	s.Origin = add(s.Origin, top.pivot)
}

type recenterer struct {
	exact  map[*scene.Node]Matrix
	places map[*scene.Node]*place
	order  []*place // parents first
	boxes  map[*scene.Mesh]box
	bounds box // in the world

	meshes map[*scene.Mesh]*scene.Mesh // moved to their own middles
	skins  map[skinKey]*scene.Skin
}

// place is a node as the file has it.
type place struct {
	node         *scene.Node
	parent       *place
	local, world Matrix
	pinned       bool  // the zero of its space has a meaning: it turns about it, or looks or shines from it
	pivot        Point // the new zero of its space
}

type skinKey struct {
	skin   *scene.Skin
	middle Point
}

// survey returns false if a node has several parents, and so no one place.
func (r *recenterer) survey(nodes []*scene.Node, parent *place) bool {
	for _, node := range nodes {
		if r.places[node] != nil {
			return false
		}
		local, ok := r.exact[node]
		if !ok {
			local = WidenMatrix(*cmp.Or(node.Matrix, new(geom.Compose(node.Translation, node.Rotation, cmp.Or(node.Scale, geom.Vec3{1, 1, 1})))))
		}
		p := &place{
			node: node, parent: parent, local: local, world: parent.world.Mul(local),
			pinned: node.Camera != nil || node.Light != nil || node.Spin != geom.Vec3{},
		}
		r.places[node], r.order = p, append(r.order, p)
		if !r.survey(node.Children, p) {
			return false
		}
	}
	return true
}

func (r *recenterer) pinTurningNodes(animations []*scene.Animation) {
	for _, animation := range animations {
		for _, c := range animation.Channels {
			if p := r.places[c.Node]; p != nil && !p.pinned {
				p.pinned = turns(c)
			}
		}
	}
}

// turns reports whether a channel changes a node's rotation or scale. Exporters also write keys that change nothing.
func turns(c scene.AnimationChannel) bool {
	var rest []float32
	switch c.Property {
	case scene.PropertyRotation:
		rest = new(cmp.Or(c.Node.Rotation, geom.Quat{3: 1}))[:]
	case scene.PropertyScale:
		rest = new(cmp.Or(c.Node.Scale, geom.Vec3{1, 1, 1}))[:]
	default:
		return false
	}
	for key := range slices.Chunk(c.Values, len(rest)) {
		if !slices.Equal(key, rest) {
			return true
		}
	}
	return false
}

func (r *recenterer) measure() {
	r.bounds = emptyBox()
	for _, p := range r.order {
		node := p.node
		if node.Mesh == nil {
			continue
		}
		switch box := r.box(node.Mesh); {
		case node.Skin != nil && len(node.Skin.Joints) > 0:
			joint := leadingJoint(node.Mesh)
			r.bounds.addPlaced(box, new(r.places[node.Skin.Joints[joint]].world.Mul(WidenMatrix(node.Skin.InverseBind[joint]))))
		case len(node.Instances) == 0:
			r.bounds.addPlaced(box, &p.world)
		default:
			for _, instance := range node.Instances {
				r.bounds.addPlaced(box, new(p.world.Mul(WidenMatrix(instance))))
			}
		}
	}
}

// leadingJoint returns a joint that moves the mesh, and so says roughly where it is.
func leadingJoint(mesh *scene.Mesh) uint16 {
	for _, p := range mesh.Primitives {
		if len(p.Joints) > 0 {
			if k := slices.IndexFunc(p.Weights[0][:], func(weight float32) bool { return weight != 0 }); k >= 0 {
				return p.Joints[0][k]
			}
		}
	}
	return 0
}

func (r *recenterer) box(mesh *scene.Mesh) box {
	bounds, ok := r.boxes[mesh]
	if !ok {
		bounds = emptyBox()
		for _, p := range mesh.Primitives {
			for _, position := range p.Positions {
				bounds.addVertex(Widen(position))
			}
		}
		r.boxes[mesh] = bounds
	}
	return bounds
}

func (r *recenterer) choosePivot(p *place) {
	const largest = 1e15 // beyond it, the node has all but no size
	if p.pinned || !r.bounds.farFrom(p.world.column(3)) {
		return
	}
	pivot := p.world.source(r.bounds.center())
	if node := p.node; node.Mesh != nil && len(node.Children) == 0 && len(node.Instances) == 0 {
		pivot = r.middle(node.Mesh)
	}
	if reach(pivot) < largest {
		p.pivot = pivot
	}
}

// middle returns the middle of a mesh whose vertices are far from its own zero, or else that zero.
func (r *recenterer) middle(mesh *scene.Mesh) Point {
	if box := r.box(mesh); box.farFrom(Point{}) {
		return box.center()
	}
	return Point{}
}

func (p *place) moves() bool { return p.pivot != Point{} || p.parent.pivot != Point{} }

func (p *place) move() {
	if !p.moves() {
		return
	}
	moved := p.local.between(p.pivot, p.parent.pivot).Round()
	if p.node.Matrix != nil {
		p.node.Matrix = &moved
	} else {
		p.node.Translation = moved.Column(3).Vec3()
	}
}

// moveMesh keeps a node's mesh where it was. Others may share what it changes, so it makes copies.
func (r *recenterer) moveMesh(p *place) {
	node := p.node
	var middle Point
	if p.pivot != (Point{}) || node.Skin != nil || len(node.Instances) > 0 {
		middle = r.middle(node.Mesh)
	}
	if middle != (Point{}) {
		if r.meshes[node.Mesh] == nil {
			r.meshes[node.Mesh] = movedMesh(node.Mesh, middle)
		}
		node.Mesh = r.meshes[node.Mesh]
	}
	switch {
	case node.Skin != nil:
		node.Skin = r.movedSkin(skinKey{node.Skin, middle})
	case len(node.Instances) == 0 && middle != p.pivot:
		node.Instances = []geom.Mat4{Translate(Sub(middle, p.pivot)).Round()}
	case len(node.Instances) > 0 && (middle != Point{} || p.pivot != Point{}):
		node.Instances = slices.Clone(node.Instances)
		for i, instance := range node.Instances {
			node.Instances[i] = WidenMatrix(instance).between(middle, p.pivot).Round()
		}
	}
}

func movedMesh(mesh *scene.Mesh, middle Point) *scene.Mesh {
	moved := &scene.Mesh{Name: mesh.Name}
	for _, original := range mesh.Primitives {
		p := *original
		p.Positions = slices.Clone(p.Positions)
		for i := range p.Positions {
			shift(&p.Positions[i], middle)
		}
		moved.Primitives = append(moved.Primitives, &p)
	}
	return moved
}

func (r *recenterer) movedSkin(key skinKey) *scene.Skin {
	if r.skins[key] == nil {
		moved := &scene.Skin{Joints: key.skin.Joints, InverseBind: slices.Clone(key.skin.InverseBind)}
		for i, joint := range moved.Joints {
			moved.InverseBind[i] = WidenMatrix(moved.InverseBind[i]).between(key.middle, r.places[joint].pivot).Round()
		}
		r.skins[key] = moved
	}
	return r.skins[key]
}

func (r *recenterer) moveKeys(animations []*scene.Animation) {
	for _, animation := range animations {
		for i := range animation.Channels {
			c := &animation.Channels[i]
			p := r.places[c.Node]
			if p == nil || c.Property != scene.PropertyTranslation || !p.moves() {
				continue
			}
			first, stride := 0, 3
			if c.Interpolation == scene.InterpolationCubic { // tangents do not move
				first, stride = 3, 9
			}
			by := Sub(p.parent.pivot, p.local.direction(p.pivot))
			c.Values = slices.Clone(c.Values)
			for at := first; at < len(c.Values); at += stride {
				shift((*geom.Vec3)(c.Values[at:]), by)
			}
		}
	}
}

// moveEffects moves what is placed in the world without a node.
func moveEffects(s *scene.Scene, zero Point) {
	for _, emitter := range s.Emitters {
		shift(&emitter.Position, zero)
	}
	for _, batch := range s.Billboards {
		for i := range batch.Items {
			shift(&batch.Items[i].Position, zero)
		}
	}
	for _, group := range s.Impostors {
		for i := range group.Copies {
			shift(&group.Copies[i].Position, zero)
		}
	}
	for _, model := range s.VoxelModels {
		model.Transform = cmp.Or(model.Transform, geom.Identity())
		shift((*geom.Vec3)(model.Transform[12:]), zero)
	}
	if fog := &s.Fog; fog.Falloff > 0 {
		fog.Height = float32(float64(fog.Height) - zero[1])
	}
	if m := &s.Fog.Map; m.Image != nil {
		for _, corner := range []*geom.Vec2{&m.Min, &m.Max} {
			*corner = geom.Vec2{float32(float64(corner[0]) - zero[0]), float32(float64(corner[1]) - zero[2])}
		}
	}
	for _, fog := range s.Volumes {
		shift((*geom.Vec3)(fog.Transform[12:]), zero)
	}
	if volume := s.LightVolume; volume != nil {
		shift(&volume.Box.Min, zero)
		shift(&volume.Box.Max, zero)
	}
}

func shift(v *geom.Vec3, zero Point) { *v = Round(Sub(Widen(*v), zero)) }
