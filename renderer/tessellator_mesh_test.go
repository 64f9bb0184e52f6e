package renderer

import (
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/tess"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
)

// These tests read the compute path's triangles back.

func TestTessellatedMeshesAreClosedToTheBit(t *testing.T) {
	noise, rounded, triplanar := noiseRelief(t, 0.3), noiseRelief(t, 0.3), noiseRelief(t, 0.3)
	rounded.Rounding, triplanar.Projection = 1, scene.ProjectionTriplanar
	recoloured := *noise
	recoloured.BaseColor[0] = 0

	stretched := shapeNode(t, shape.Cube, 2, noise)
	stretched.Scale, stretched.Rotation = geom.Vec3{-1.5, 0.3, 0.8}, geom.AxisAngle(geom.Vec3{1, 2, 3}.Normalize(), 1)
	faceted := shapeNode(t, shape.Torus, 8, noise)
	faceted.Mesh.Primitives[0].Normals, faceted.Mesh.Primitives[0].Tangents = nil, nil
	sloppy := shapeNode(t, shape.Sphere, 8, noise)
	for i := range sloppy.Mesh.Primitives[0].Positions {
		sloppy.Mesh.Primitives[0].Positions[i][0] += float32(i%5) * 1e-7
	}
	nodes := []*scene.Node{
		stretched, faceted, sloppy, shapeNode(t, shape.Cone, 7, noise), shapeNode(t, shape.Cylinder, 6, rounded), shapeNode(t, shape.Sphere, 6, rounded),
		shapeNode(t, shape.Cube, 1, triplanar),
		splitPrimitive(shapeNode(t, shape.Sphere, 8, noise), 21, &recoloured),
		splitPrimitive(shapeNode(t, shape.Sphere, 8, noise), 21, rounded),
		splitPrimitive(shapeNode(t, shape.Cube, 1, rounded), 3, nil),
	}
	r := newRenderer(t, gputest.Device(t), sceneOf(t, 1, nodes...), coverageOptions(48, TessellationCompute))
	for _, eye := range []geom.Vec3{{1.2, 1.5, 2}, {-9, 3, 4}} {
		for i, meshes := range displacedMeshes(t, r, Frame{Camera: &Camera{Eye: eye}}) {
			if open := openEdges(meshes); open > 0 || len(meshes[0].Indices) <= 3*len(nodes[i].Mesh.Primitives[0].Indices) {
				t.Errorf("from %v, mesh %d has %d open edges and %d triangles", eye, i, open, len(meshes[0].Indices)/3)
			}
		}
	}
}

func TestTriangleBudgetLowersDetailEvenly(t *testing.T) {
	node := shapeNode(t, shape.Sphere, 12, noiseRelief(t, 0.2))
	node.Instances = []geom.Mat4{geom.Compose(geom.Vec3{-1, 0, 0}, geom.Quat{}, geom.Vec3{1, 1, 1}), geom.Compose(geom.Vec3{1, 0, 0}, geom.Quat{}, geom.Vec3{1, 1, 1})}
	corners := 2 * len(node.Mesh.Primitives[0].Indices)
	r := newRenderer(t, gputest.Device(t), sceneOf(t, 1, node), coverageOptions(160, TessellationCompute))
	before := math.MaxInt
	for _, budget := range []int{1 << 20, 20000, 6000, 1} {
		settings := r.options.tessellation()
		settings.Budget = budget
		if err := r.tessellator.Configure(settings); err != nil {
			t.Fatal(err)
		}
		meshes := displacedMeshes(t, r, Frame{Camera: &Camera{Eye: geom.Vec3{0, 0, 5}}})
		left, right := len(meshes[0][0].Vertices), len(meshes[1][0].Vertices)
		open := openEdges(meshes[0]) + openEdges(meshes[1])
		if total := left + right; total > corners+budget || total >= before || open > 0 || math.Abs(float64(left-right)) > 0.05*float64(total) {
			t.Errorf("a budget of %d gives %d and %d vertices, after %d, with %d open edges", budget, left, right, before, open)
		}
		before = left + right
	}
	if before != corners {
		t.Errorf("with no budget there are %d vertices, and the patches have %d corners", before, corners)
	}
}

func TestVerticesMoveByTheirHeight(t *testing.T) {
	ramp := heightImage(t, 256, func(u, _ float64) float64 { return u })
	changed := func(change func(*scene.Material)) *scene.Node {
		m := displacedBy(ramp, 1)
		change(m)
		return wall(m)
	}
	secondSet := changed(func(m *scene.Material) { m.HeightMap.UVSet = 1 })
	secondSet.Mesh.Primitives[0].UVs[1] = []geom.Vec2{{0, 0}, {1, 0}, {1, 1}, {0, 1}}
	projected := changed(func(m *scene.Material) { m.Projection = scene.ProjectionPlanar })
	projected.Mesh.Primitives[0].UVs[0] = nil
	mirrored := wall(displacedBy(ramp, 1))
	mirrored.Scale = geom.Vec3{-2, 0.5, 7}
	morphed := wall(displacedBy(ramp, 1))
	morphed.Mesh.Primitives[0].Targets = []scene.MorphTarget{{Positions: []geom.Vec3{{0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}}}}
	morphed.Weights = []float32{0}
	rise := &scene.Animation{Channels: []scene.AnimationChannel{{Node: morphed, Property: scene.PropertyWeights, Times: []float32{0, 2}, Values: []float32{0, 1}}}}
	cases := []struct {
		name string
		node *scene.Node
		z    func(x, y float32) float32
	}{
		{"transformed", changed(func(m *scene.Material) {
			m.HeightMap.Transform = scene.UVTransform{Offset: geom.Vec2{0.25, 0}, Scale: geom.Vec2{0.5, 1}}
		}), func(x, _ float32) float32 { return x / 4 }},
		{"second UV set", secondSet, func(_, y float32) float32 { return -y / 2 }},
		{"projected", projected, func(x, _ float32) float32 { return x / 2 }},
		{"mirrored and stretched", mirrored, func(x, _ float32) float32 { return -x / 4 }},
		{"morphed", morphed, func(x, _ float32) float32 { return x/2 + 0.5 }},
		// All of it lies within one 8-bit code.
		{"16 bits", wall(displacedBy(heightImage(t, 64, func(u, _ float64) float64 { return 0.5 + u/512 }), 51.2)), func(x, _ float32) float32 { return (x + 1) / 20 }},
		{"floats beyond white, in blue", changed(func(m *scene.Material) {
			m.HeightMap.Channel = scene.Blue
			m.HeightMap.Image = paint(t, texture.RGBA32F, 64, 64, func(x, _ int) geom.Vec4 { return geom.Vec4{0, 0, 2.5 + (float32(x)+0.5)/64, 1} })
		}), func(x, _ float32) float32 { return 2.5 + x/2 }},
		{"too fine for its vertices", wall(displacedBy(heightImage(t, 512, func(u, _ float64) float64 { return 0.5 + 0.5*math.Sin(2*math.Pi*128*u) }), 1)),
			func(_, _ float32) float32 { return 0 }},
	}
	s := sceneOf(t, 1)
	for _, c := range cases {
		s.Nodes = append(s.Nodes, c.node)
	}
	options := coverageOptions(48, TessellationCompute)
	s.Animations, options.Animation = []*scene.Animation{rise}, rise
	r := newRenderer(t, gputest.Device(t), s, options)
	meshes := displacedMeshes(t, r, Frame{Time: 1, Camera: faceOn().Camera})
	for _, p := range r.model.Placements {
		number := meshNumbers(r)[copyOf(&p)]
		c, mesh := cases[number], meshes[number][0]
		var worst float32
		for _, v := range mesh.Vertices {
			if max(gpu.Abs(v.Local[0]), gpu.Abs(v.Local[1])) < 0.75 { // clamping bends the ramps near the border
				worst = max(worst, gpu.Abs(v.Position[2]-c.z(v.Position[0], v.Position[1])))
			}
			if p.Bounds.Grow(1e-4).Union(geom.BoxAround(v.Position)) != p.Bounds.Grow(1e-4) {
				t.Fatalf("%s: %v is outside %v", c.name, v.Position, p.Bounds)
			}
		}
		if worst > 0.003 || len(mesh.Vertices) < 100 {
			t.Errorf("%s: its %d vertices are out by up to %v", c.name, len(mesh.Vertices), worst)
		}
	}
}

func TestRoundingAndMitresKeepTheirShapes(t *testing.T) {
	round := materialWith(func(m *scene.Material) { m.Rounding = 1 })
	slab := shapeNode(t, shape.Cube, 1, displacedBy(heightImage(t, 2, func(_, _ float64) float64 { return 1 }), 0.4))
	slab.Scale = geom.Vec3{2, 1, 0.1}
	cases := []struct {
		node      *scene.Node
		distance  func(geom.Vec3) float32
		tolerance float32
	}{
		{shapeNode(t, shape.Sphere, 8, round), func(p geom.Vec3) float32 { return p.Length() - 1 }, 0.02}, // 0.14 unrounded
		{shapeNode(t, shape.Cylinder, 8, round), func(p geom.Vec3) float32 { return max(geom.Vec3{p[0], 0, p[2]}.Length(), gpu.Abs(p[1])) - 1 }, 0.02},
		{shapeNode(t, shape.Cube, 1, round), func(p geom.Vec3) float32 { return max(gpu.Abs(p[0]), gpu.Abs(p[1]), gpu.Abs(p[2])) - 1 }, 1e-5},
		{slab, func(p geom.Vec3) float32 { return max(gpu.Abs(p[0])-2.2, gpu.Abs(p[1])-1.2, gpu.Abs(p[2])-0.3) }, 1e-4},
	}
	r := newRenderer(t, gputest.Device(t), sceneOf(t, 1, cases[0].node, cases[1].node, cases[2].node, slab), coverageOptions(48, TessellationCompute))
	for i, meshes := range displacedMeshes(t, r, faceOn()) {
		var worst float32
		for _, v := range meshes[0].Vertices {
			worst = max(worst, gpu.Abs(cases[i].distance(v.Position)))
		}
		if worst > cases[i].tolerance || len(meshes[0].Vertices) < 500 {
			t.Errorf("shape %d: its %d vertices are out by up to %v", i, len(meshes[0].Vertices), worst)
		}
	}
}

// The volume beneath a surface would jump if its vertices or its level did.
func TestDisplacedSurfaceDoesNotPop(t *testing.T) {
	bowl := heightImage(t, 128, func(u, v float64) float64 { return 2 * ((u-0.5)*(u-0.5) + (v-0.5)*(v-0.5)) })
	r := newRenderer(t, gputest.Device(t), sceneOf(t, 1, wall(displacedBy(bowl, 1))), coverageOptions(16, TessellationCompute))
	measure := func(span float32) (volume float32, triangles int) {
		mesh := displacedMeshes(t, r, Frame{Camera: &Camera{Eye: geom.Vec3{0, 0, 4}, OrthoHeight: span}})[0][0]
		for i := 0; i < len(mesh.Indices); i += 3 {
			a, b, c := mesh.Vertices[mesh.Indices[i]].Position, mesh.Vertices[mesh.Indices[i+1]].Position, mesh.Vertices[mesh.Indices[i+2]].Position
			volume += b.Sub(a).Cross(c.Sub(a))[2] * (a[2] + b[2] + c[2]) / 6
		}
		return volume, len(mesh.Indices) / 3
	}
	for _, factor := range []float32{3, 5, 7} {
		for _, length := range []float32{2, 2 * math.Sqrt2, (4 + 2*math.Sqrt2) / 3} { // a side, the diagonal, the inside
			span := length / factor * 16 / tess.EdgePixels(r.options.Height)
			before, fewer := measure(span * 1.001)
			after, more := measure(span * 0.999)
			if more <= fewer || gpu.Abs(after-before) > 0.002 {
				t.Errorf("as %v passes factor %v, %d triangles become %d and the volume goes from %v to %v", length, factor, fewer, more, before, after)
			}
		}
	}
}
