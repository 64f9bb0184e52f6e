package renderer

import (
	"fmt"
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer/internal/trace"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

func pathTracing(side, samples int) Options {
	options := exact(side)
	options.Method, options.Samples = Path, samples
	return options
}

// lambert is a matte material with no specular lobe.
func lambert(albedo float32) *scene.Material {
	return materialWith(func(m *scene.Material) { m.BaseColor, m.Metallic, m.Specular = gray(albedo), 0, 0 })
}

// meanOf returns the mean linear colour of a picture.
func meanOf(picture *texture.Texture) (mean geom.Vec3) {
	for i := range picture.Width * picture.Height {
		mean = mean.Add(picture.At(0, 0, i%picture.Width, i/picture.Width).Vec3())
	}
	return mean.Scale(1 / float32(picture.Width*picture.Height))
}

func wantMean(t *testing.T, what string, picture *texture.Texture, want geom.Vec3, tolerance float32) {
	t.Helper()
	if got := meanOf(picture); !(got.Sub(want).Length() <= tolerance*float32(math.Sqrt(3))) {
		t.Errorf("%s: the mean is %v, want %v within %v", what, got, want, tolerance)
	}
}

// spotOn is a frame that shows only one point, from above it and to one side.
func spotOn(point geom.Vec3) Frame {
	return Frame{Camera: &Camera{Eye: point.Add(geom.Vec3{4, 0.5, 0}), Target: point, OrthoHeight: 1e-3}}
}

// ballOnFloor is a black unit ball that touches a white floor at the origin.
func ballOnFloor(t testing.TB) *scene.Scene {
	ball, floor := shapeNode(t, shape.Sphere, 48, lambert(0)), shapeNode(t, shape.Plane, 1, lambert(1))
	ball.Translation, floor.Scale = geom.Vec3{0, 1, 0}, geom.Vec3{5, 1, 5}
	return sceneOf(t, 1, ball, floor)
}

// besideBall is the share of a uniform sky's light that the floor keeps at a distance from where the ball touches it.
func besideBall(x float32) float32 { return 1 - float32(math.Pow(float64(1+x*x), -1.5)) }

func TestPathsShadowTheSkyAsTheClosedFormSays(t *testing.T) {
	gputest.Slow(t)
	r := newRenderer(t, gputest.Device(t), ballOnFloor(t), pathTracing(64, 4))
	for _, x := range []float32{0.3, 0.7, 1.2, 2.5} {
		wantMean(t, fmt.Sprint("at ", x), mustRender(t, r, spotOn(geom.Vec3{x, 0, 0})), gray(besideBall(x)).Vec3(), 0.01)
	}
}

func TestAClosedRoomSumsItsBounces(t *testing.T) {
	walls := lambert(0.5)
	walls.Emissive, walls.DoubleSided = geom.Vec3{1, 1, 1}, true
	room := shapeNode(t, shape.Cube, 2, walls)
	room.Scale = geom.Vec3{-1, 2, 1.5}
	r := newRenderer(t, gputest.Device(t), sceneOf(t, 100, room), pathTracing(64, 4))
	wantMean(t, "1 + ½ + ¼ + …", mustRender(t, r, Frame{Camera: &Camera{Target: geom.Vec3{1, 1, 1}, FOV: 2}}), geom.Vec3{2, 2, 2}, 0.02)
}

func TestPathsFindEveryKindOfLight(t *testing.T) {
	// A square lamp of side 2, 1 above the floor, whose map lights half of it.
	glow := lambert(0)
	glow.Emissive = geom.Vec3{1, 0, 0}
	glow.EmissiveMap = scene.Map{Image: paint(t, texture.RGBA8, 2, 1, func(x, _ int) geom.Vec4 { return gray(float32(x)) }), Sampler: scene.Sampler{Filter: scene.FilterNearest}}
	lamp, floor := shapeNode(t, shape.Plane, 3, glow), shapeNode(t, shape.Plane, 1, lambert(1))
	lamp.Translation, lamp.Rotation = geom.Vec3{0, 1, 0}, geom.AxisAngle(geom.Vec3{1, 0, 0}, math.Pi)
	bulb := func(x, intensity float32) *scene.Node {
		return &scene.Node{Translation: geom.Vec3{x, 0.5, 0}, Light: &scene.Light{Kind: scene.LightPoint, Color: geom.Vec3{0, 1, 0}, Intensity: intensity}}
	}
	s := sceneOf(t, 0, lamp, floor, bulb(0, 0.25), bulb(0.5, 1))
	// A blue sun of 4 by 2 texels, 15° above the horizon and so under the lamp's edge.
	const width, height = 256, 128
	var fromSun float64
	s.Environment.Rotation, s.Environment.Image = 1, paint(t, texture.RGBA32F, width, height, func(x, y int) geom.Vec4 {
		if x/4 != 20 || y/2 != 26 {
			return gray(0)
		}
		down := (float64(y) + 0.5) / height * math.Pi
		fromSun += 1000 * math.Cos(down) * math.Sin(down) * (math.Pi / height) * (2 * math.Pi / width) / math.Pi
		return geom.Vec4{0, 0, 1000, 1}
	})
	formFactor := 4 / math.Pi / math.Sqrt2 * math.Atan(1/math.Sqrt2) // of the whole square
	want := geom.Vec3{float32(formFactor / 2), (1 + math.Sqrt2) / math.Pi, float32(fromSun)}
	wantMean(t, "lamp, bulbs and sun", mustRender(t, newRenderer(t, gputest.Device(t), s, pathTracing(64, 4)), spotOn(geom.Vec3{})), want, 0.005)
}

// Paths that found so small a lamp only by chance would be far from its closed form.
func TestPosedAndDisplacedLampsAreSampled(t *testing.T) {
	const halfSide = 0.02
	lamp := func(glow geom.Vec3, x float32) *scene.Node {
		n := shapeNode(t, shape.Plane, 3, lambert(0))
		n.Mesh.Primitives[0].Material.Emissive = glow.Scale(math.Pi / (4 * halfSide * halfSide))
		n.Translation, n.Rotation, n.Scale = geom.Vec3{x, 1, 0}, geom.AxisAngle(geom.Vec3{1, 0, 0}, math.Pi), geom.Vec3{halfSide, halfSide, halfSide}
		return n
	}
	rigid, morphed, displaced, dark := lamp(geom.Vec3{1, 0, 0}, 0), lamp(geom.Vec3{0, 1, 0}, 0.1), lamp(geom.Vec3{0, 0, 1}, -0.1), lamp(geom.Vec3{}, -0.3)
	// The morph doubles the lamp's area, and the displacement lowers its lamp by a tenth.
	p := morphed.Mesh.Primitives[0]
	p.Targets, morphed.Weights = make([]scene.MorphTarget, 1), []float32{1}
	for _, at := range p.Positions {
		p.Targets[0].Positions = append(p.Targets[0].Positions, geom.Vec3{0, 0, at[2]})
	}
	for _, n := range []*scene.Node{displaced, dark} {
		m := n.Mesh.Primitives[0].Material
		m.HeightMap.Image, m.Displacement = heightImage(t, 2, func(_, _ float64) float64 { return 1 }), 0.2
	}
	fromLamp := func(x, y float32) float32 { return y * y / ((x*x + y*y) * (x*x + y*y)) }
	s := sceneOf(t, 0, rigid, morphed, displaced, dark, shapeNode(t, shape.Plane, 1, lambert(1)))
	picture := mustRender(t, newRenderer(t, gputest.Device(t), s, pathTracing(64, 8)), spotOn(geom.Vec3{}))
	wantMean(t, "three lamps", picture, geom.Vec3{1, 2 * fromLamp(0.1, 1), fromLamp(0.1, 0.9)}, 0.02)
}

func TestPathsThroughNestedSolids(t *testing.T) {
	gputest.Slow(t)
	slab := func(z, depth, ior float32, attenuation geom.Vec3) *scene.Node {
		node := shapeNode(t, shape.Cube, 1, clearGlass(func(m *scene.Material) {
			m.Solid, m.Specular, m.IOR, m.AttenuationColor, m.AttenuationDistance = true, 1, ior, attenuation, 1
		}))
		node.Translation, node.Scale = geom.Vec3{0, 0, z}, geom.Vec3{4 + z, 4 + z, depth / 2}
		return node
	}
	// Water begins inside the glass and fills the overlap: 0.5 of glass, then 1 of water.
	behind := wall(flatColor(gray(1), scene.AlphaOpaque))
	behind.Translation = geom.Vec3{0, 0, -2}
	s := sceneOf(t, 0, slab(0.5, 1, 1.5, geom.Vec3{1, 0.25, 1}), slab(0, 1, 1.33, geom.Vec3{1, 1, 0.5}), behind)
	// Light that goes to and fro between clear boundaries: their 1/T − 1 add up.
	resistance := func(a, b float32) float32 { return (a - b) * (a - b) / (4 * a * b) }
	passed := 1 / (1 + resistance(1, 1.5) + resistance(1.5, 1.33) + resistance(1.33, 1))
	wantMean(t, "glass and water", mustRender(t, newRenderer(t, gputest.Device(t), s, pathTracing(64, 4)), faceOn()), geom.Vec3{passed, passed / 2, passed / 2}, 0.004)
}

func TestDenoisingKeepsTheLightAndTheMaps(t *testing.T) {
	s := ballOnFloor(t)
	s.Nodes[1].Mesh.Primitives[0].Material.BaseColorMap = scene.Map{
		Image: paint(t, texture.RGBA8SRGB, 32, 32, func(x, y int) geom.Vec4 { return gray(0.3 + 0.7*float32((x+y)%2)) }), Sampler: scene.Sampler{Filter: scene.FilterNearest},
	}
	const side = 64 // two pixels a texel
	options, above := pathTracing(side, 2), Frame{Camera: &Camera{Eye: geom.Vec3{0, 9, 0}, Up: geom.Vec3{0, 0, -1}, OrthoHeight: 10}}
	r := newRenderer(t, gputest.Device(t), s, options)
	errorOf := func(picture *texture.Texture) (sum float64) {
		for i := range side * side {
			x, y := i%side, i/side
			if away := (geom.Vec3{float32(x) + 0.5 - side/2, float32(y) + 0.5 - side/2}).Length() * 10 / side; away > 1.3 {
				sum += math.Pow(float64(picture.At(0, 0, x, y)[0]-besideBall(away)*(0.3+0.7*float32((x/2+y/2)%2))), 2)
			}
		}
		return math.Sqrt(sum / (side * side))
	}
	noisy := errorOf(mustRender(t, r, above))
	options.Denoise = true
	mustConfigure(t, r, options)
	if denoised := errorOf(mustRender(t, r, above)); denoised > noisy/4 {
		t.Errorf("the error is %.4f with the denoiser and %.4f without", denoised, noisy)
	}
}

func TestBillboardsShowInATracedPath(t *testing.T) {
	s := billboardScene(t, scene.Look{Alpha: scene.AlphaBlend}, paneAt(0, geom.Vec4{0, 1, 0, 0.5}))
	before := wall(flatColor(geom.Vec4{1, 0, 0, 1}, scene.AlphaOpaque))
	before.Translation = geom.Vec3{1, 0, 1}
	s.Nodes = []*scene.Node{before}
	options := pathTracing(8, 40) // several frames, each of which draws the billboard anew
	options.Background = &geom.Vec4{3: 1}
	picture := mustRender(t, newRenderer(t, gputest.Device(t), s, options), faceOn())
	wantPixel(t, picture, 2, 4, geom.Vec4{0, 0.5, 0, 1}, 0.002)
	wantPixel(t, picture, 6, 4, geom.Vec4{1, 0, 0, 1}, 0.002)
}

func TestManyMaterialsAreTracedOverSeveralFrames(t *testing.T) {
	const side = 10
	var tiles []*scene.Node
	for i := range side * side {
		tile := wall(flatColor(geom.Vec4{float32(i) / 100, 1, 0, 0.5}, scene.AlphaBlend))
		tile.Translation, tile.Scale = geom.Vec3{float32(2*(i%side)+1)/side - 1, 1 - float32(2*(i/side)+1)/side, 0}, geom.Vec3{1.0 / side, 1.0 / side, 1}
		tiles = append(tiles, tile)
	}
	device, options := gputest.Device(t), tracing(overBlack(side))
	options.Bounces = MaxBounces
	r, frames := newRenderer(t, device, sceneOf(t, 0, tiles...), options), 0
	var picture *texture.Texture
	for ; frames == 0 || r.Refining(); frames++ {
		gputest.Run(t, device, func(cmd *vk.Commands) { picture = cmd.Download(r.Record(cmd, faceOn())) })
	}
	// A sketch comes first, and each material takes a dispatch at each bounce.
	if least := 2 + side*side*MaxBounces/trace.MaxDispatchesPerFrame; frames < least {
		t.Errorf("one sample took %d frames, want at least %d", frames, least)
	}
	for i := range side * side {
		wantPixel(t, picture, i%side, i/side, geom.Vec4{float32(i) / 200, 0.5, 0, 1}, 0.002)
	}
}
