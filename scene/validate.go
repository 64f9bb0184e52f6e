package scene

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/base/limits"
)

// Limits on a scene, with every use of a shared node and every instance counted.
const (
	maxDepth    = limits.Depth
	maxPlaced   = limits.Placed
	maxVertices = 1 << 32 // that are drawn
	maxReach    = 1e36    // from the origin; float32 ends at 3e38
)

// Validate reports the first thing that would make s unsafe to draw, naming the
// element: an index out of range, attributes of unequal length, a number that is
// not finite, a cycle of nodes, a malformed texture, or more than the limits allow.
func (s *Scene) Validate() error {
	v := validator{
		nodes: map[*Node]*subtree{}, meshes: map[*Mesh]meshSummary{}, primitives: map[*Primitive]meshSummary{},
		materials: map[*Material]bool{}, skins: map[*Skin]bool{}, lists: map[floatList]bool{},
	}
	if _, err := v.children(s.Nodes, nil, 1); err != nil {
		return err
	}
	for _, node := range v.skinned {
		if err := v.skin(node.Skin); err != nil {
			return fmt.Errorf("%s: skin: %w", label("node", node.Name, -1), err)
		}
	}
	if s.Camera != nil {
		if err := checkCameraNode(s.Camera); err != nil {
			return fmt.Errorf("the scene's camera: %w", err)
		}
	}
	for i, animation := range s.Animations {
		if animation == nil {
			return fmt.Errorf("animation %d is nil", i)
		}
		for c, channel := range animation.Channels {
			if err := v.channel(channel); err != nil {
				return fmt.Errorf("%s: channel %d: %w", label("animation", animation.Name, i), c, err)
			}
		}
	}
	return cmp.Or(s.checkSurroundings(), s.validateEffects(&v), s.validateVoxels(&v))
}

// validator remembers what it has seen, so that shared parts are checked once.
type validator struct {
	nodes      map[*Node]*subtree // nil while the node's children are being visited
	meshes     map[*Mesh]meshSummary
	primitives map[*Primitive]meshSummary
	materials  map[*Material]bool
	skins      map[*Skin]bool
	skinned    []*Node
	lists      map[floatList]bool // of animation keys
}

type floatList struct {
	first  *float32
	length int
	times  bool
}

// subtree sums up a node and all that is under it.
type subtree struct {
	depth            int
	placed, vertices float64
	reach            float64 // bounds the distance of any vertex from the parent's origin
}

// label names an element by its name, or else by its index if it has one.
func label(kind, name string, index int) string {
	switch {
	case name != "":
		return fmt.Sprintf("%s %.80q", kind, name)
	case index >= 0:
		return fmt.Sprintf("%s %d", kind, index)
	}
	return "an unnamed " + kind
}

func finite(values ...float32) bool {
	for _, value := range values {
		if math.Float32bits(value)&0x7f800000 == 0x7f800000 {
			return false
		}
	}
	return true
}

func (v *validator) children(nodes []*Node, parent *Node, depth int) (sum subtree, err error) {
	for i, node := range nodes {
		tree, seen := v.nodes[node]
		switch {
		case node == nil:
			return sum, fmt.Errorf("%s is nil", nodeLabel(node, parent, i))
		case seen && tree == nil:
			return sum, fmt.Errorf("%s is its own ancestor: nodes must not form a cycle", nodeLabel(node, parent, i))
		case depth > maxDepth || seen && depth+tree.depth-1 > maxDepth:
			return sum, fmt.Errorf("%s: nodes are nested deeper than the limit of %d", nodeLabel(node, parent, i), maxDepth)
		case !seen:
			v.nodes[node] = nil
			below, err := v.children(node.Children, node, depth+1)
			if err != nil {
				return sum, err
			}
			if tree, err = v.node(node, below); err != nil {
				return sum, fmt.Errorf("%s: %w", nodeLabel(node, parent, i), err)
			}
			v.nodes[node] = tree
		}
		sum = subtree{max(sum.depth, tree.depth), sum.placed + tree.placed, sum.vertices + tree.vertices, max(sum.reach, tree.reach)}
		if sum.placed > maxPlaced || sum.vertices > maxVertices {
			return sum, fmt.Errorf("%s brings the scene, with its instances, to %.0f nodes and primitives and %.0f vertices: the limits are %d and %d",
				nodeLabel(node, parent, i), sum.placed, sum.vertices, maxPlaced, int64(maxVertices))
		}
	}
	return sum, nil
}

func nodeLabel(node, parent *Node, index int) string {
	switch {
	case node != nil && node.Name != "":
		return label("node", node.Name, -1)
	case parent == nil:
		return fmt.Sprintf("root node %d", index)
	}
	return fmt.Sprintf("child %d of %s", index, label("node", parent.Name, -1))
}

// node checks a node whose children add up to tree, and adds the node itself.
func (v *validator) node(n *Node, tree subtree) (*subtree, error) {
	switch {
	case !finite(n.Translation[:]...) || !finite(n.Rotation[:]...) || !finite(n.Scale[:]...) || !finite(n.Spin.Length()),
		n.Matrix != nil && !finite(n.Matrix[:]...):
		return nil, errors.New("its transform is not finite")
	case !finite(n.Weights...):
		return nil, errors.New("its morph weights are not finite")
	}
	if err := cmp.Or(checkLight(n.Light), checkCamera(n.Camera)); err != nil {
		return nil, err
	}
	tree.depth++
	tree.placed++
	if n.Mesh != nil {
		mesh, err := v.mesh(n.Mesh)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", label("mesh", n.Mesh.Name, -1), err)
		}
		if n.Skin != nil {
			if mesh.joints > len(n.Skin.Joints) {
				return nil, fmt.Errorf("its mesh uses joint %d, but its skin has %d joints", mesh.joints-1, len(n.Skin.Joints))
			}
			v.skinned = append(v.skinned, n)
		}
		copies := float64(max(1, len(n.Instances)))
		tree.placed += copies * float64(max(1, len(n.Mesh.Primitives)))
		tree.vertices += copies * mesh.vertices
		tree.reach = max(tree.reach, mesh.reach)
		for i, instance := range n.Instances {
			if !finite(instance[:]...) {
				return nil, fmt.Errorf("the transform of instance %d is not finite", i)
			}
			tree.reach = max(tree.reach, reachAfter(instance, mesh.reach))
		}
	}
	local := geom.Compose(n.Translation, geom.Quat{}, cmp.Or(n.Scale, geom.Vec3{1, 1, 1}))
	if n.Matrix != nil {
		local = *n.Matrix
	}
	if tree.reach = reachAfter(local, max(1, tree.reach)); !(tree.reach <= maxReach) {
		return nil, fmt.Errorf("it reaches %.3g units from the origin, over the limit of %g", tree.reach, maxReach)
	}
	return &tree, nil
}

// reachAfter estimates how far m takes a point that lies at a distance from the origin.
func reachAfter(m geom.Mat4, distance float64) float64 {
	length := func(column int) float64 { return float64(m.Column(column).Vec3().Length()) }
	return length(3) + distance*max(length(0), length(1), length(2))
}

func (v *validator) skin(s *Skin) error {
	if v.skins[s] {
		return nil
	}
	v.skins[s] = true
	if len(s.InverseBind) != len(s.Joints) {
		return fmt.Errorf("%d joints have %d inverse bind matrices", len(s.Joints), len(s.InverseBind))
	}
	for i, joint := range s.Joints {
		if v.nodes[joint] == nil {
			return fmt.Errorf("joint %d is not a node of the scene", i)
		}
		if !finite(s.InverseBind[i][:]...) {
			return fmt.Errorf("the inverse bind matrix of joint %d is not finite", i)
		}
	}
	return nil
}

func checkLight(l *Light) error {
	switch {
	case l == nil:
	case !lightKindNames.Has(l.Kind):
		return fmt.Errorf("unknown %v", l.Kind)
	case !finite(l.Color[0], l.Color[1], l.Color[2], l.Intensity, l.Range, l.InnerAngle, l.OuterAngle, l.Radius):
		return errors.New("its light has a number that is not finite")
	case min(l.Range, l.Radius, l.InnerAngle, l.OuterAngle) < 0:
		return errors.New("its light has a negative range, radius or angle")
	}
	return nil
}

func checkCamera(c *Camera) error {
	switch {
	case c == nil:
	case !finite(c.FOV, c.OrthoHeight, c.Near, c.Far) || min(c.FOV, c.OrthoHeight, c.Near, c.Far) < 0:
		return errors.New("its camera has a number that is negative or not finite")
	case c.FOV >= math.Pi:
		return fmt.Errorf("its camera's field of view is %g radians, but must be under π (180°)", c.FOV)
	case c.Far > 0 && c.Far <= c.Near:
		return fmt.Errorf("its camera's far plane at %g is not beyond the near plane at %g", c.Far, c.Near)
	}
	return nil
}

func checkCameraNode(n *Node) error {
	if n == nil || n.Camera == nil {
		return errors.New("it needs a node that has a camera")
	}
	return checkCamera(n.Camera)
}

func (v *validator) channel(c AnimationChannel) error {
	switch {
	case c.Node == nil && (c.Property != PropertyPointer || c.Material == nil && c.Light == nil && c.Camera == nil):
		return errors.New("it has no node")
	case c.Property < PropertyTranslation || c.Property > PropertyPointer:
		return fmt.Errorf("unknown property %d", c.Property)
	case c.Interpolation < InterpolationLinear || c.Interpolation > InterpolationCubic:
		return fmt.Errorf("unknown interpolation %d", c.Interpolation)
	case len(c.Times) == 0 || len(c.Values) == 0:
		return errors.New("it has no keys")
	case v.isNew(c.Times, true) && (!finite(c.Times...) || !slices.IsSorted(c.Times)):
		return errors.New("its times do not rise")
	case v.isNew(c.Values, false) && !finite(c.Values...):
		return errors.New("its values are not finite")
	}
	elements := len(c.Times)
	if c.Interpolation == InterpolationCubic {
		elements *= 3
	}
	widths := [PropertyPointer + 1]int{PropertyTranslation: 3, PropertyRotation: 4, PropertyScale: 3, PropertyVisibility: 1}
	width := cmp.Or(widths[c.Property], max(1, len(c.Values)/elements))
	if len(c.Values) != elements*width {
		return fmt.Errorf("%d keys need %d numbers, but it has %d", len(c.Times), elements*width, len(c.Values))
	}
	return nil
}

// isNew reports whether a list, which many channels may share, is met for the first time.
func (v *validator) isNew(list []float32, times bool) bool {
	key := floatList{&list[0], len(list), times}
	seen := v.lists[key]
	v.lists[key] = true
	return !seen
}

func (s *Scene) checkSurroundings() error {
	if err := s.Fog.check(); err != nil {
		return err
	}
	environment := s.Environment
	switch {
	case !finite(environment.Exposure, environment.Rotation):
		return errors.New("the environment's exposure or rotation is not finite")
	case !(environment.Blur >= 0 && environment.Blur <= 1):
		return fmt.Errorf("the environment's blur is %v, not from 0 to 1", environment.Blur)
	case !skyLayoutNames.Has(environment.Layout):
		return fmt.Errorf("the environment: there is no %v", environment.Layout)
	case math.IsNaN(s.Time) || math.IsInf(s.Time, 0):
		return errors.New("the scene's time is not finite")
	}
	if environment.Image != nil {
		if err := checkImage(environment.Image); err != nil {
			return fmt.Errorf("the environment: %w", err)
		}
	}
	if volume := s.LightVolume; volume != nil {
		size := volume.Box.Size()
		if volume.Image == nil || !finite(size[0], size[1], size[2], volume.Intensity) || min(size[0], size[1], size[2]) <= 0 {
			return errors.New("the light volume needs an image, a finite intensity and a box that is not empty")
		}
		if err := checkImage(volume.Image); err != nil {
			return fmt.Errorf("the light volume: %w", err)
		}
	}
	return nil
}
