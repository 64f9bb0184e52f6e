package mesh

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// randomRig has three sets of joints, some of which mirror, and targets that move every second vertex.
func randomRig(random *rand.Rand, vertices, targets int) *scene.Node {
	const joints = 9
	vector := func() geom.Vec3 {
		return geom.Vec3{random.Float32() - 0.5, random.Float32() - 0.5, random.Float32() - 0.5}
	}
	p := &scene.Primitive{Topology: scene.Points, Targets: make([]scene.MorphTarget, targets)}
	sets := make([]scene.JointSet, 3)
	for i := range vertices {
		p.Positions, p.Normals, p.Tangents = append(p.Positions, vector()), append(p.Normals, vector().Normalize()), append(p.Tangents, vector().Normalize().Vec4(-1))
		for k := range sets {
			joint := func() uint16 { return uint16(random.IntN(joints)) }
			sets[k].Joints = append(sets[k].Joints, [4]uint16{joint(), joint(), joint(), joint()})
			sets[k].Weights = append(sets[k].Weights, geom.Vec4{random.Float32(), 0, random.Float32(), float32(9 * (i % 2))})
		}
		for k := range p.Targets {
			t, size := &p.Targets[k], float32((i+k)%2)/float32(targets)
			t.Positions, t.Normals, t.Tangents = append(t.Positions, vector().Scale(size)), append(t.Normals, vector().Scale(size)), append(t.Tangents, vector().Scale(size))
		}
	}
	p.Joints, p.Weights, p.MoreJoints = sets[0].Joints, sets[0].Weights, sets[1:]
	node := &scene.Node{Mesh: &scene.Mesh{Primitives: []*scene.Primitive{p}}, Skin: &scene.Skin{}}
	for i := range joints {
		scale := geom.Vec3{1, 2, 0.7}.Add(vector().Scale(0.5)).Scale(float32(1 - i/6*2))
		node.Children = append(node.Children, &scene.Node{Matrix: new(geom.Compose(vector().Scale(5), geom.AxisAngle(vector(), random.Float32()), scale))})
		node.Skin.InverseBind = append(node.Skin.InverseBind, geom.Identity())
	}
	for range targets - 1 { // the last is left out, and so is 0
		node.Weights = append(node.Weights, 3*random.Float32()-1)
	}
	node.Skin.Joints = node.Children
	return node
}

// skinned returns a vertex's morphed position, normal and tangent, and the columns of its mean joint, by glTF's formulas.
func skinned(node *scene.Node, vertex int) (attributes [3][3]float64, columns [4][3]float64) {
	p := node.Mesh.Primitives[0]
	add := func(to *[3]float64, v geom.Vec3, weight float64) {
		for axis := range to {
			to[axis] += weight * float64(v[axis])
		}
	}
	for k, rest := range []geom.Vec3{p.Positions[vertex], p.Normals[vertex], p.Tangents[vertex].Vec3()} {
		add(&attributes[k], rest, 1)
		for target, weight := range node.Weights {
			t := p.Targets[target]
			add(&attributes[k], [][]geom.Vec3{t.Positions, t.Normals, t.Tangents}[k][vertex], float64(weight))
		}
	}
	sets, total := append([]scene.JointSet{{Joints: p.Joints, Weights: p.Weights}}, p.MoreJoints...), 0.0
	for i := range 4 * len(sets) {
		total += float64(sets[i/4].Weights[vertex][i%4])
	}
	for i := range 4 * len(sets) {
		for c := range columns {
			add(&columns[c], node.Children[sets[i/4].Joints[vertex][i%4]].Matrix.Column(c).Vec3(), float64(sets[i/4].Weights[vertex][i%4])/total)
		}
	}
	return attributes, columns
}

func TestVerticesFollowGLTFsFormulas(t *testing.T) {
	device := gputest.Device(t)
	// The second node's records take more than one run.
	nodes := []*scene.Node{randomRig(rand.New(rand.NewPCG(1, 2)), 333, 6), randomRig(rand.New(rand.NewPCG(3, 4)), 21_000, 35)}
	ctx, up := gpu.NewContext(device), gpu.NewUploader(device)
	t.Cleanup(ctx.Close)
	materials, err := material.NewSet(ctx, up)
	t.Cleanup(materials.Close)
	m, modelErr := NewModel(ctx, up, materials, unshaped{}, nodes, 1)
	t.Cleanup(m.Close)
	if err = gpu.FirstError(err, modelErr, up.Finish()); err != nil {
		t.Fatal(err)
	}
	if runs := len(m.Parts[1].rig.runs); runs < 2 {
		t.Errorf("the large rig has %d runs", runs)
	}
	for i, part := range m.Parts {
		got := make([]Vertex, len(part.Rest.Positions))
		gputest.Run(t, device, func(cmd *vk.Commands) { m.Flush(cmd); cmd.Read(vk.Bytes(got), part.Vertices) })
		for vertex, v := range got {
			attributes, columns := skinned(nodes[i], vertex)
			round := func(v [3]float64) geom.Vec3 { return geom.Vec3{float32(v[0]), float32(v[1]), float32(v[2])} }
			joint := geom.FromAxes(round(columns[0]), round(columns[1]), round(columns[2]), round(columns[3]))
			if want := joint.Point(round(attributes[0])); !(v.Position.Sub(want).Length() < 1e-5) || part.Bounds.Union(geom.BoxAround(v.Position)) != part.Bounds {
				t.Fatalf("vertex %d is at %v, want %v, in %v", vertex, v.Position, want, part.Bounds)
			}
			volume := joint.Column(0).Vec3().Cross(joint.Column(1).Vec3()).Dot(joint.Column(2).Vec3())
			if math.Abs(float64(volume)) < 0.01 { // joints that mirror and joints that do not have flattened it
				continue
			}
			inverse, n := joint.Inverse(), round(attributes[1])
			normal := geom.Vec3{inverse.Column(0).Vec3().Dot(n), inverse.Column(1).Vec3().Dot(n), inverse.Column(2).Vec3().Dot(n)}.Normalize()
			tangent := joint.Direction(round(attributes[2])).Normalize()
			if !(v.Normal.Sub(normal).Length() < 1e-4 && v.Tangent.Vec3().Sub(tangent).Length() < 1e-4) || v.Tangent[3]*volume > 0 {
				t.Fatalf("vertex %d has the normal %v and the tangent %v, want %v and %v in a volume of %v", vertex, v.Normal, v.Tangent, normal, tangent, volume)
			}
		}
	}
}

// unshaped tessellates nothing.
type unshaped struct{}

func (unshaped) Add([][]*Part)              {}
func (unshaped) Follow()                    {}
func (unshaped) Reread([]*scene.Image) bool { return false }
func (unshaped) Sweep()                     {}
