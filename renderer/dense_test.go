package renderer

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
)

// scanOf returns a bumpy ball with a hole in it and a large fin through it. Its attributes change smoothly.
func scanOf(t *testing.T, segments int, material *scene.Material) *scene.Primitive {
	p := shapeNode(t, shape.Sphere, segments, material).Mesh.Primitives[0]
	p.Exact, p.UVs[1], p.Indices = scene.ExactNone, nil, p.Indices[len(p.Indices)/24*3:]
	for i, at := range p.Positions {
		p.Positions[i] = at.Scale(1 + 0.04*float32(math.Sin(9*float64(at[0]))*math.Sin(7*float64(at[1]))))
		p.Colors = append(p.Colors, at.Scale(0.4).Add(geom.Vec3{0.5, 0.5, 0.5}).Vec4(1))
	}
	fin := []uint32{p.Indices[0], p.Indices[len(p.Indices)/2], p.Indices[len(p.Indices)-1]}
	p.Positions[fin[1]] = p.Positions[fin[1]].Scale(1.5)
	p.Indices = slices.Concat(p.Indices[:3000], fin, p.Indices[3000:], []uint32{fin[2], fin[1], fin[0]})
	return p
}

// inPieces cuts a primitive into others of some triangles each, and places them twice, once mirrored.
func inPieces(p *scene.Primitive, triangles int) *scene.Node {
	node := &scene.Node{Mesh: new(scene.Mesh), Instances: []geom.Mat4{geom.Identity(), geom.Compose(geom.Vec3{0.7, 0, -1.6}, geom.Quat{}, geom.Vec3{-1, 0.8, 1})}}
	for indices := range slices.Chunk(p.Indices, 3*triangles) {
		piece := *p
		meshops.Select(&piece, indices)
		node.Mesh.Primitives = append(node.Mesh.Primitives, &piece)
	}
	return node
}

// tooFewToBeDense is a number of triangles that the driver always draws by itself, and that casts its own shadow.
const tooFewToBeDense = 2000

// wantAlike checks that all but a few pixels of two pictures agree.
func wantAlike(t *testing.T, name string, got, want *texture.Texture, tolerance float32, few int) {
	t.Helper()
	var differing []string
	for i := range got.Width * got.Height {
		x, y := i%got.Width, i/got.Width
		a, b := got.At(0, 0, x, y), want.At(0, 0, x, y)
		if !(max(gpu.Abs(a[0]-b[0]), gpu.Abs(a[1]-b[1]), gpu.Abs(a[2]-b[2]), gpu.Abs(a[3]-b[3])) <= tolerance) {
			differing = append(differing, fmt.Sprintf("%d,%d is %v, want %v", x, y, a, b))
		}
	}
	if len(differing) > few {
		t.Errorf("%s: %d pixels differ by over %g, such as %s", name, len(differing), tolerance, differing[len(differing)/2])
	}
}

// sampleBySample returns the mean of a picture at each place where a pixel is sampled. The driver's own
// multisampling would not do, because it takes all of a pixel's attributes at its middle, even beyond their triangle.
func sampleBySample(t *testing.T, r *Renderer, camera *Camera, aa AA) (mean *texture.Texture) {
	if aa == NoAA {
		return mustRender(t, r, Frame{Camera: camera})
	}
	for n, eighths := range []geom.Vec2{{-1, -3}, {3, -1}, {-3, 1}, {1, 3}} {
		picture := mustRender(t, r, Frame{Camera: camera, Jitter: eighths.Scale(1.0 / 8)})
		mean = cmp.Or(mean, picture)
		for i := range mean.Width * mean.Height {
			x, y := i%mean.Width, i/mean.Width
			mean.Set(0, 0, x, y, mean.At(0, 0, x, y).Vec3().Lerp(picture.At(0, 0, x, y).Vec3(), 1/float32(n+1)).Vec4(1))
		}
	}
	return mean
}

func withDenseKernel(t *testing.T) *gpu.Context {
	gputest.Slow(t)
	ctx := gpu.NewContext(gputest.Device(t))
	t.Cleanup(ctx.Close)
	if !gpu.IsLavapipe(ctx.Device.Info()) {
		t.Skip("this driver draws dense meshes as it does any other")
	}
	return ctx
}

func TestADenseMeshLooksAsItsPiecesDo(t *testing.T) {
	ctx := withDenseKernel(t)
	random := rand.New(rand.NewPCG(1, 2))
	blotches := paint(t, texture.RGBA8, 256, 256, func(x, y int) geom.Vec4 { return geom.Vec4{float32(x / 32 % 2), random.Float32(), 1, 1} })
	ripples := paint(t, texture.RGBA8, 8, 8, func(x, y int) geom.Vec4 { return geom.Vec4{0.3 + 0.05*float32(x), 0.7 - 0.05*float32(y), 0.9, 1} })
	cameras := []*Camera{
		{Eye: geom.Vec3{1, 2, 5}}, {Eye: geom.Vec3{1, -2, -6}, OrthoHeight: 3},
		{Eye: geom.Vec3{0.9, 0, 0.2}, Near: 0.7}, // inside, and cut by the near plane
		{Eye: geom.Vec3{0.2, 0.3, 1.15}},         // where some triangles are large
	}
	for _, c := range []struct {
		name      string
		view      View
		aa        AA
		tolerance float32
		change    func(*scene.Primitive)
	}{
		{"facets", ViewNormal, NoAA, 0.004, func(p *scene.Primitive) { p.Normals, p.Tangents, p.UVs[0], p.Colors = nil, nil, nil, nil }},
		{"colours", ViewBaseColor, MSAA, 0.015, func(p *scene.Primitive) { p.Normals, p.Tangents, p.UVs[0] = nil, nil, nil }},
		{"a texture", ViewBaseColor, NoAA, 0.04, func(p *scene.Primitive) {
			p.Normals, p.Tangents, p.Colors, p.Material.BaseColorMap.Image = nil, nil, nil, blotches
		}},
		{"a normal map", ViewNormal, NoAA, 0.01, func(p *scene.Primitive) { p.Material.NormalMap.Image = ripples }},
	} {
		scan := scanOf(t, 280, scene.NewMaterial())
		c.change(scan)
		options := Options{Width: 97, Height: 63, Linear: true, View: c.view, AA: NoAA, Filter: scene.FilterTrilinear, Background: new(gray(0))}
		sampled := options
		sampled.AA = c.aa
		for _, scan.Material.DoubleSided = range []bool{false, true} {
			dense := sharingPipelines(t, ctx, sceneOf(t, 1, inPieces(scan, 30_000)), sampled)
			plain := sharingPipelines(t, ctx, sceneOf(t, 1, inPieces(scan, tooFewToBeDense)), options)
			for _, camera := range cameras {
				name := fmt.Sprintf("%s from %v, double-sided %v", c.name, camera.Eye, scan.Material.DoubleSided)
				wantAlike(t, name, mustRender(t, dense, Frame{Camera: camera}), sampleBySample(t, plain, camera, c.aa), c.tolerance, 6)
			}
		}
	}
}

func TestADenseMeshCastsAndReceivesShadowsAsItsPiecesDo(t *testing.T) {
	ctx := withDenseKernel(t)
	scan := scanOf(t, 280, materialWith(func(m *scene.Material) { m.DoubleSided = true }))
	picture := func(triangles int) *texture.Texture {
		node, options := inPieces(scan, triangles), Options{Width: 300, Height: 100, Linear: true, AA: NoAA, SkyShadows: true}
		node.Instances = node.Instances[1:]
		return mustRender(t, sharingPipelines(t, ctx, sceneOf(t, 1, node), options), Frame{Camera: &Camera{Eye: geom.Vec3{2, 3, -1}, Target: geom.Vec3{0.7, 0, -1.6}}})
	}
	wantAlike(t, "shadows", picture(len(scan.Indices)), picture(tooFewToBeDense), 0.02, 30)
}

func TestManyDenseCopiesLookAsTheirPiecesDo(t *testing.T) {
	ctx, options := withDenseKernel(t), exact(64)
	scan := scanOf(t, 64, scene.NewMaterial())
	options.View, options.AOVs = ViewBaseColor, []View{ViewNormal}
	picture := func(triangles int) *texture.Texture {
		node := inPieces(scan, triangles)
		for i := range 150 { // more than a kernel takes at once
			at := geom.Vec3{float32(i%10) - 4.5, float32(i/10%5) - 2, -2 * float32(i/50)}
			node.Instances = append(node.Instances, geom.Compose(at, geom.Quat{}, geom.Vec3{0.5, 0.6, 0.2 + 0.01*float32(i)}))
		}
		return mustRender(t, sharingPipelines(t, ctx, sceneOf(t, 1, node), options), Frame{Camera: &Camera{Eye: geom.Vec3{1, 2, 8}}, Outlined: node})
	}
	wantAlike(t, "copies", picture(len(scan.Indices)), picture(tooFewToBeDense), 0.004, 6)
}

// Some models have a second, blended copy of their triangles, for dirt or decals.
func TestAnOverlayInThePlaceOfADenseMeshShows(t *testing.T) {
	ctx, options := withDenseKernel(t), exact(200)
	options.View = ViewBaseColor
	scan := scanOf(t, 280, scene.NewMaterial())
	overlay := *scan
	overlay.Material = materialWith(func(m *scene.Material) { m.Alpha, m.BaseColor = scene.AlphaBlend, geom.Vec4{0, 0, 0, 0.5} })
	rendererOf := func(triangles int) *Renderer {
		node := inPieces(scan, triangles)
		node.Instances = nil
		return sharingPipelines(t, ctx, sceneOf(t, 1, node, nodeOf(&overlay)), options)
	}
	dense, plain := rendererOf(len(scan.Indices)), rendererOf(tooFewToBeDense)
	for _, camera := range []*Camera{{Eye: geom.Vec3{1, 1, 3}}, {Eye: geom.Vec3{-2, -1, 3}, OrthoHeight: 3}} {
		wantAlike(t, "overlay", mustRender(t, dense, Frame{Camera: camera}), mustRender(t, plain, Frame{Camera: camera}), 0.01, 6)
	}
}

func TestADenseMeshMayBeMoreThanAKernelTakesAtOnce(t *testing.T) {
	ctx, options := withDenseKernel(t), exact(64)
	scan := scanOf(t, 64, scene.NewMaterial())
	options.View, options.AOVs = ViewBaseColor, []View{ViewNormal}
	picture := func() *texture.Texture {
		return mustRender(t, sharingPipelines(t, ctx, sceneOf(t, 1, nodeOf(scan)), options), Frame{Camera: &Camera{Eye: geom.Vec3{1, 0, 1.4}}})
	}
	want, half := picture(), len(scan.Indices)/6*3
	scan.Indices = slices.Concat(scan.Indices[:half], make([]uint32, 3<<18), scan.Indices[half:])
	wantAlike(t, "padded", picture(), want, 0.004, 2)
}

// On a CPU driver the ball would get too few lights but for its coarse copy, which must follow it when it changes.
func TestADenseBallsSkyShadowMatchesTheClosedForm(t *testing.T) {
	const side = 48
	s, camera := ballOnFloor(t), &Camera{Eye: geom.Vec3{3, 3, 4}}
	ball := shapeNode(t, shape.Sphere, 96, lambert(0)).Mesh.Primitives[0]
	whole := len(ball.Indices)
	halves := func(radius float32) (both []*scene.Primitive) {
		positions := slices.Clone(ball.Positions)
		for i := range positions {
			positions[i] = positions[i].Scale(radius)
		}
		for _, indices := range [][]uint32{slices.Concat(make([]uint32, 3<<18), ball.Indices[:whole/2]), ball.Indices[whole/2:]} {
			both = append(both, &scene.Primitive{Positions: positions, Indices: indices, Material: ball.Material})
		}
		return both
	}
	s.Nodes[0].Mesh.Primitives, s.Nodes[1].Scale = halves(0.3), geom.Vec3{20, 1, 20}
	r := newRenderer(t, gputest.Device(t), s, skyShadowed(side))
	mustRender(t, r, Frame{Camera: camera})
	s.Nodes[0].Mesh.Primitives = halves(1)
	if err := r.Update(); err != nil {
		t.Fatal(err)
	}
	picture, worst := mustRender(t, r, Frame{Camera: camera}), float32(0)
	for i := range side * side {
		if point, open := floorSeenBy(camera, side, i%side, i/side); open {
			worst = max(worst, gpu.Abs(picture.At(0, 0, i%side, i/side)[0]-besideBall(point.Length())))
		}
	}
	if t.Logf("at most %.3f away", worst); worst > 0.06 {
		t.Errorf("the floor is up to %.3f from the closed form", worst)
	}
}
