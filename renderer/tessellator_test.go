package renderer

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// leakingPixels counts the empty pixels whose rays enter a solid, given by its distance function.
func leakingPixels(picture *texture.Texture, c *Camera, distance func(geom.Vec3) float32) (leaks, entering int) {
	toWorld := geom.LookAt(c.Eye, c.Target, c.Up).Inverse()
	across := func(i int) float32 { return (2*(float32(i)+0.5)/float32(picture.Width) - 1) * c.tanHalfFOV() }
	for y := range picture.Height {
		for x := range picture.Width {
			direction := toWorld.Direction(geom.Vec3{across(x), -across(y), -1}).Normalize()
			at, step := c.Eye, float32(1)
			for i := 0; i < 40 && step > 1e-3 && step < 10; i++ {
				step = distance(at)
				at = at.Add(direction.Scale(step))
			}
			if step <= 1e-3 {
				entering, leaks = entering+1, leaks+int(gpu.BoolBit(!isCovered(picture, x, y)))
			}
		}
	}
	return leaks, entering
}

func TestDisplacedShapesLetNoBackgroundThrough(t *testing.T) {
	gputest.Slow(t)
	const side, apart = 96, 100
	device, noise := gputest.Device(t), noiseRelief(t, 0.2)
	boxCore := func(p geom.Vec3) float32 { return max(gpu.Abs(p[0]), gpu.Abs(p[1]), gpu.Abs(p[2])) - 0.88 }
	shapes := []struct {
		name string
		node *scene.Node
		core func(geom.Vec3) float32 // lies within the shape however it is displaced
		torn bool
	}{
		{"box", shapeNode(t, shape.Cube, 1, noise), boxCore, false},
		{"sphere", shapeNode(t, shape.Sphere, 24, noise), func(p geom.Vec3) float32 { return p.Length() - 0.86 }, false},
		{"torus", shapeNode(t, shape.Torus, 24, noise), func(p geom.Vec3) float32 {
			return geom.Vec3{geom.Vec3{p[0], 0, p[2]}.Length() - 0.7, p[1], 0}.Length() - 0.17
		}, false},
		{"half-displaced box", splitPrimitive(shapeNode(t, shape.Cube, 2, noise), 20, nil), boxCore, false},
		{"box of two separate meshes", splitPrimitive(shapeNode(t, shape.Cube, 1, noise), 4, noise), boxCore, true},
	}
	s := sceneOf(t, 1)
	for i, c := range shapes {
		if parts := c.node.Mesh.Primitives; c.torn { // shows that a crack would be noticed
			c.node.Mesh.Primitives, c.node.Children = parts[:1], []*scene.Node{nodeOf(parts[1])}
		}
		c.node.Translation[0], s.Nodes = float32(i*apart), append(s.Nodes, c.node)
	}
	r := newRenderer(t, device, s, coverageOptions(side, TessellationCompute))
	for _, path := range tessellationPaths(device) {
		mustConfigure(t, r, coverageOptions(side, path))
		for _, c := range shapes {
			random, leaks, entering := rand.New(rand.NewPCG(2, 8)), 0, 0
			for range 16 {
				away := geom.Vec3{float32(random.NormFloat64()), float32(random.NormFloat64()), float32(random.NormFloat64())}.Normalize()
				camera := &Camera{Eye: c.node.Translation.Add(away.Scale(2.2 + 4*random.Float32())), Target: c.node.Translation}
				l, e := leakingPixels(mustRender(t, r, Frame{Camera: camera}), camera, func(p geom.Vec3) float32 { return c.core(p.Sub(c.node.Translation)) })
				leaks, entering = leaks+l, entering+e
			}
			if (leaks > 0) != c.torn || entering < side*side {
				t.Errorf("%v, %s: %d of %d pixels show the background", path, c.name, leaks, entering)
			}
		}
	}
}

func TestDisplacedSilhouetteIsItsClosedForm(t *testing.T) {
	const side, span, displacement = 192, 3.0, 0.5
	wave := func(v float64) float64 { return 0.5 + 0.5*math.Cos(4*math.Pi*v) }
	device, material := gputest.Device(t), displacedBy(heightImage(t, 256, func(_, v float64) float64 { return wave(v) }), displacement)
	material.Rounding = 1
	r := newRenderer(t, device, sceneOf(t, 1, shapeNode(t, shape.Sphere, 32, material)), coverageOptions(side, TessellationCompute))

	// The solid is one of revolution with no hollow at its poles, so its outline is its profile.
	var outline []geom.Vec3
	for i := range 1001 {
		v := float64(i) / 1000
		radius := (1 + displacement*(wave(v)-0.5)) * side / span
		outline = append(outline, geom.Vec3{float32(radius * math.Sin(math.Pi*v)), float32(radius * math.Cos(math.Pi*v))})
	}
	for _, path := range tessellationPaths(device) {
		mustConfigure(t, r, coverageOptions(side, path))
		picture := mustRender(t, r, Frame{Camera: &Camera{Eye: geom.Vec3{1, 0, 4}, OrthoHeight: span}})
		var worst float32
		for i := range side * side {
			at := geom.Vec3{gpu.Abs(float32(i%side) + 0.5 - side/2), side/2 - float32(i/side) - 0.5}
			v := math.Atan2(float64(at[0]), float64(at[1])) / math.Pi
			if inside := float64(at.Length())*span/side < 1+displacement*(wave(v)-0.5); inside != isCovered(picture, i%side, i/side) {
				nearest := float32(side)
				for _, point := range outline {
					nearest = min(nearest, point.Sub(at).Length())
				}
				worst = max(worst, nearest)
			}
		}
		if t.Logf("%v: the silhouette is out by up to %.2f pixels", path, worst); worst > 1 {
			t.Fail()
		}
	}
}

func TestTessellationPathsAgree(t *testing.T) {
	const side = 160
	device, noise := gputest.Device(t), noiseRelief(t, 0.4)
	torus, box := shapeNode(t, shape.Torus, 24, noise), shapeNode(t, shape.Cube, 1, noise)
	box.Instances = []geom.Mat4{geom.Compose(geom.Vec3{-1, 1, 0}, geom.Quat{}, geom.Vec3{-0.3, 0.5, 0.4}), geom.Compose(geom.Vec3{1.2, 1, 0}, geom.Quat{}, geom.Vec3{0.5, 0.3, 0.4})}
	r := newRenderer(t, device, sceneOf(t, 1, torus, box), coverageOptions(side, TessellationOff))
	frame := Frame{Camera: &Camera{Eye: geom.Vec3{1, 2.5, 4}, Target: geom.Vec3{0, 0.4, 0}}}
	draw := func(path Tessellation) (*texture.Texture, int) {
		mustConfigure(t, r, coverageOptions(side, path))
		return mustRender(t, r, frame), r.Stats().Triangles
	}
	computed, computedTriangles := draw(TessellationCompute)
	percentUnlike := func(picture *texture.Texture) (percent float64) {
		for i := range side * side {
			percent += float64(gpu.BoolBit(isCovered(picture, i%side, i/side) != isCovered(computed, i%side, i/side))) * 100 / (side * side)
		}
		return percent
	}
	if flat, triangles := draw(TessellationOff); percentUnlike(flat) < 1 || triangles != 24*12*2+2*12 {
		t.Errorf("with tessellation off there are %d triangles, and %.2f%% of the picture differs", triangles, percentUnlike(flat))
	}
	if !device.Info().Tessellation {
		if err := r.Configure(coverageOptions(side, TessellationHardware)); err == nil || !strings.Contains(err.Error(), "compute") {
			t.Errorf("asking for absent tessellation shaders gives %v, which should name compute", err)
		}
		return
	}
	picture, triangles := draw(TessellationHardware)
	t.Logf("the silhouettes differ on %.3f%% of the picture; %d and %d triangles", percentUnlike(picture), triangles, computedTriangles)
	if percentUnlike(picture) >= 0.5 || triangles != computedTriangles {
		t.Fail()
	}
}

func TestManyFinePatchesKeepTheirTriangles(t *testing.T) {
	const side = 512
	device := gputest.Device(t)
	floor := shapeNode(t, shape.Plane, 5, displacedBy(heightImage(t, 64, func(u, _ float64) float64 { return u }), 1))
	r := newRenderer(t, device, sceneOf(t, 1, floor), coverageOptions(side, TessellationCompute))
	for _, path := range tessellationPaths(device) {
		options := coverageOptions(side, path)
		options.Height, options.View = 64, ViewDepth // few rows make the edges short
		mustConfigure(t, r, options)
		picture := mustRender(t, r, Frame{Camera: &Camera{Eye: geom.Vec3{0, 4, 0}, Up: geom.Vec3{0, 0, -1}, OrthoHeight: 0.2}})
		if triangles := r.Stats().Triangles; triangles < 2<<16 {
			t.Fatalf("%v: only %d triangles", path, triangles)
		}
		for i := 0; i < side*64 && !t.Failed(); i++ {
			x := 0.8 * (2*(float32(i%side)+0.5)/side - 1)
			wantPixel(t, picture, i%side, i/side, gray(4-x/2), 0.01)
		}
	}
}

func TestStillCameraTessellatesNothingAgain(t *testing.T) {
	device := gputest.Fresh(t)
	r := newRenderer(t, device, sceneOf(t, 1, shapeNode(t, shape.Sphere, 16, noiseRelief(t, 0.2))), coverageOptions(64, TessellationCompute))
	tessellates := func(eye geom.Vec3, time float64) bool {
		cmd := device.Begin()
		r.Record(cmd, Frame{Time: time, Camera: &Camera{Eye: eye}})
		if err := cmd.Wait(); err != nil {
			t.Fatal(err)
		}
		return slices.ContainsFunc(cmd.Timings(), func(zone vk.Timing) bool { return zone.Name == "tessellation" })
	}
	near, far := geom.Vec3{0, 0, 4}, geom.Vec3{0, 1, 9}
	first := mustRender(t, r, Frame{Camera: &Camera{Eye: near}})
	nearTriangles := r.Stats().Triangles
	if tessellates(near, 1) {
		t.Error("a still camera tessellated again")
	}
	created := device.Stats().Created
	if !tessellates(far, 1) || r.Stats().Triangles > nearTriangles/2 {
		t.Errorf("moving away leaves %d of %d triangles", r.Stats().Triangles, nearTriangles)
	}
	if device.Stats().Created != created {
		t.Error("moving the camera made Vulkan objects")
	}

	dropped := device.Begin()
	r.Record(dropped, Frame{Camera: &Camera{Eye: near}})
	if dropped.Fail(errors.New("dropped")); dropped.Wait() == nil {
		t.Fatal("failed commands ran")
	}
	if again := mustRender(t, r, Frame{Camera: &Camera{Eye: near}}); !bytes.Equal(again.Levels[0], first.Levels[0]) {
		t.Error("the same frame gave another picture")
	}
}

func TestPatchesOutOfViewAreCulledButCastShadows(t *testing.T) {
	const side = 32
	device := gputest.Device(t)
	// A white height map lifts the whole roof from beneath the floor to above it. The camera sees only the floor.
	roof := shapeNode(t, shape.Plane, 4, displacedBy(heightImage(t, 2, func(_, _ float64) float64 { return 1 }), 8))
	roof.Translation = geom.Vec3{-1, -1, 0}
	floor := shapeNode(t, shape.Plane, 1, nil)
	sun := &scene.Node{Light: &scene.Light{Color: geom.Vec3{1, 1, 1}, Intensity: 3}, Rotation: geom.AxisAngle(geom.Vec3{1, 0, 0}, -math.Pi/2)}
	r := newRenderer(t, device, sceneOf(t, 0, floor, roof, sun), exact(side))
	for _, path := range tessellationPaths(device) {
		options := exact(side)
		options.Tessellation = path
		mustConfigure(t, r, options)
		picture := mustRender(t, r, Frame{Camera: &Camera{Eye: geom.Vec3{0, 0.3, 3}, FOV: 0.3}})
		if shaded, lit := picture.At(0, 0, side/4, side/2)[0], picture.At(0, 0, 3*side/4, side/2)[0]; shaded > 0.01 || lit < 0.3 {
			t.Errorf("%v: the floor is %v beneath the roof and %v beside it", path, shaded, lit)
		}
		// Now the flat roof is out of view, and only displacement brings it in.
		if picture = mustRender(t, r, Frame{Camera: &Camera{Eye: geom.Vec3{-1, 5, 3}, Target: geom.Vec3{-1, 3, 0}, FOV: 0.1}}); picture.At(0, 0, side/2, side/2)[0] < 0.3 {
			t.Errorf("%v: the lifted roof was culled", path)
		}
	}
}

func TestTessellationCullsWhatIsOutOfView(t *testing.T) {
	device := gputest.Device(t)
	r := newRenderer(t, device, sceneOf(t, 1, shapeNode(t, shape.Plane, 32, noiseRelief(t, 0.02))), coverageOptions(64, TessellationCompute))
	frame := Frame{Camera: &Camera{Eye: geom.Vec3{0, 0.3, 0.1}}}
	mustRender(t, r, frame)
	if drawn, all := r.Stats().Triangles, len(displacedMeshes(t, r, frame)[0][0].Indices)/3; drawn < 1000 || drawn > all*3/4 {
		t.Errorf("%d of %d triangles were drawn", drawn, all)
	}
}

func TestCopiesBeyondTheCacheAreStillDisplaced(t *testing.T) {
	const across = 66 // its square is over maxJobs
	tile := wall(displacedBy(heightImage(t, 2, func(_, _ float64) float64 { return 1 }), 2))
	for i := range across * across {
		at := geom.Vec3{float32(2*(i%across)+1)/across - 1, float32(2*(i/across)+1)/across - 1}
		tile.Instances = append(tile.Instances, geom.Compose(at, geom.Quat{}, geom.Vec3{1.0 / across, 1.0 / across, 1}))
	}
	options := coverageOptions(across, TessellationCompute)
	options.View = ViewDepth
	picture := mustRender(t, newRenderer(t, gputest.Device(t), sceneOf(t, 1, tile), options), faceOn())
	for i := 0; i < across*across && !t.Failed(); i++ {
		wantPixel(t, picture, i%across, i/across, gray(3), 0.01)
	}
}

func TestReliefIsShadedByTheNormalMapOrElseTheHeight(t *testing.T) {
	const side = 48
	ramp := heightImage(t, 64, func(u, _ float64) float64 { return u })
	displaced, bumped, mapped := displacedBy(ramp, 1), displacedBy(ramp, 1), displacedBy(ramp, 1)
	bumped.Bump = true
	mapped.NormalMap.Image = paint(t, texture.RGBA16F, 1, 1, func(int, int) geom.Vec4 { return geom.Vec4{0.5, 0.8, 0.9, 1} })
	slope := geom.Vec3{-0.5, 0, 1}.Normalize()
	cases := []struct {
		material *scene.Material
		normal   geom.Vec3
		lift     float32
	}{{displaced, slope, 0.25}, {bumped, slope, 0}, {mapped, geom.Vec3{0, 0.6, 0.8}, 0.25}}
	device, s := gputest.Device(t), sceneOf(t, 1)
	for i, c := range cases {
		s.Nodes = append(s.Nodes, wall(c.material))
		s.Nodes[i].Translation[1] = float32(4 * i)
	}
	r := newRenderer(t, device, s, coverageOptions(side, TessellationCompute))
	for _, path := range tessellationPaths(device) {
		for i, c := range cases {
			frame := Frame{Camera: &Camera{Eye: geom.Vec3{0.5, float32(4 * i), 4}, Target: geom.Vec3{0.5, float32(4 * i), 0}, OrthoHeight: 0.5}}
			options := coverageOptions(side, path)
			mustConfigure(t, r, options)
			wantPixel(t, mustRender(t, r, frame), side/2, side/2, c.normal.Scale(0.5).Add(geom.Vec3{0.5, 0.5, 0.5}).Vec4(1), 0.005)
			options.View = ViewDepth
			mustConfigure(t, r, options)
			wantPixel(t, mustRender(t, r, frame), side/2, side/2, gray(4-c.lift), 0.01)
		}
	}
}

func TestMeshWithoutUVsIsDrawnUndisplaced(t *testing.T) {
	bare := wall(displacedBy(heightImage(t, 2, func(_, _ float64) float64 { return 1 }), 2))
	bare.Mesh.Name, bare.Mesh.Primitives[0].UVs[0] = "slab", nil
	var warnings []string
	options := coverageOptions(8, TessellationAuto)
	options.View, options.Warn = ViewDepth, func(message string) { warnings = append(warnings, message) }
	wantPixel(t, mustRender(t, newRenderer(t, gputest.Device(t), sceneOf(t, 1, bare), options), faceOn()), 4, 4, gray(4), 0.01)
	if !slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, "slab") && strings.Contains(w, "undisplaced") }) {
		t.Errorf("the warnings are %q", warnings)
	}
}
