package renderer

import (
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
)

// lopsidedModel looks different from every side: a red ball beside a taller, glowing, blue metal cone.
func lopsidedModel(t *testing.T) *scene.Node {
	ball := shapeNode(t, shape.Sphere, 16, materialWith(func(m *scene.Material) { m.BaseColor, m.Metallic = geom.Vec4{0.8, 0.1, 0.1, 1}, 0 }))
	cone := shapeNode(t, shape.Cone, 16, materialWith(func(m *scene.Material) {
		m.BaseColor, m.Metallic, m.Roughness, m.Emissive = geom.Vec4{0.1, 0.3, 0.9, 1}, 1, 0.6, geom.Vec3{0, 0.2, 0}
	}))
	ball.Translation, cone.Translation, cone.Scale = geom.Vec3{1.5, 1.5, 0}, geom.Vec3{-0.5, 2.5, 0.5}, geom.Vec3{1, 2, 1}
	return &scene.Node{Children: []*scene.Node{ball, cone}}
}

func summedDifference(a, b *texture.Texture) (sum float64) {
	for i := range a.Width * a.Height {
		p, q := a.At(0, 0, i%a.Width, i/a.Width), b.At(0, 0, i%a.Width, i/a.Width)
		sum += float64(p.Vec3().Sub(q.Vec3()).Length())
	}
	return sum
}

func TestImpostorsLookLikeTheirMeshes(t *testing.T) {
	gputest.Slow(t)
	device, options := gputest.Device(t), overBlack(64)
	options.AA = MSAA
	// The cameras and the sun lie in directions that the atlas has, which leaves only the error of its texels.
	copies := []scene.ImpostorCopy{{Position: geom.Vec3{-3, 0, 0}, Yaw: math.Pi / 2}, {Position: geom.Vec3{3, 0, 1}, Yaw: math.Pi, Scale: 1.3}}
	frames := []Frame{{Camera: &Camera{Eye: geom.Vec3{0, 102, 100}, Target: geom.Vec3{0, 2, 0}, FOV: 0.11}}, {Camera: &Camera{Eye: geom.Vec3{20, 20, 0}, OrthoHeight: 16}}}
	draw := func(copies []scene.ImpostorCopy, distance float32) (pictures []*texture.Texture, triangles int) {
		ground := shapeNode(t, shape.Plane, 1, materialWith(func(m *scene.Material) { m.BaseColor, m.Metallic = gray(0.4), 0 }))
		ground.Scale = geom.Vec3{12, 12, 12}
		sun := &scene.Node{Rotation: geom.AxisAngle(geom.Vec3{0, 1, 0}, -math.Pi/2).Mul(geom.AxisAngle(geom.Vec3{1, 0, 0}, -math.Pi/4)), Light: &scene.Light{Kind: scene.LightDirectional, Color: geom.Vec3{1, 1, 1}, Intensity: 4}}
		s := sceneOf(t, 0.3, ground, sun)
		s.Impostors = []*scene.Impostors{{Model: lopsidedModel(t), Copies: copies, Distance: distance, Views: 5, ViewSize: 32}}
		r := newRenderer(t, device, s, options)
		for _, frame := range frames {
			pictures = append(pictures, mustRender(t, r, frame))
		}
		return pictures, r.Stats().Triangles
	}
	bare, groundTriangles := draw(nil, 0)
	meshes, _ := draw(copies, 1000)
	impostors, triangles := draw(copies, 1)
	if triangles != groundTriangles {
		t.Errorf("%d triangles were drawn, and the ground has %d", triangles, groundTriangles)
	}
	for i := range frames {
		// The copies and their shadows change the bare ground by this much, and each accounts for about half of it.
		whole := summedDifference(meshes[i], bare[i])
		share := summedDifference(meshes[i], impostors[i]) / whole
		if t.Logf("camera %d: the impostors miss by %.3f of %.0f", i, share, whole); !(share < 0.1) {
			t.Errorf("camera %d: the impostors miss by %.2f of what the meshes add", i, share)
		}
	}
}

func TestEachCopyIsAMeshOrAnImpostor(t *testing.T) {
	s, options := sceneOf(t, 1), overNothing(32)
	options.View = ViewDepth
	s.Impostors = []*scene.Impostors{{Model: shapeNode(t, shape.Sphere, 16, scene.NewMaterial()), Copies: []scene.ImpostorCopy{{}}, Views: 5, ViewSize: 16}}
	r := newRenderer(t, gputest.Device(t), s, options)
	// A texel is 2 × 1.04 / 16 across, and a pixel 2 × tan / 32 at distance 1.
	const tan, switchAt = 0.2, 2 * 1.04 / 0.2
	for _, c := range []struct {
		eye  geom.Vec3
		mesh bool
	}{
		{geom.Vec3{0, 0, 0.98 * switchAt}, true}, {geom.Vec3{0, 0, 1.02 * switchAt}, false},
		{geom.Vec3{0, 15, 0}, false}, {geom.Vec3{0, -10, 10}, true}, // the atlas has no view from below
	} {
		picture := mustRender(t, r, Frame{Camera: &Camera{Eye: c.eye, FOV: 2 * float32(math.Atan(tan))}})
		if mesh := r.Stats().Triangles > 0; mesh != c.mesh {
			t.Errorf("from %v, drawn as a mesh is %v", c.eye, mesh)
		}
		wantPixel(t, picture, 16, 16, gray(c.eye.Length()-1), 0.1)
	}
}
