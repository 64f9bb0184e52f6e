package renderer

import (
	"bytes"
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/internal/test/testenv"
	"github.com/multum/multum/renderer/internal/trace"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/gltf"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// wantTraceLikeRaster draws a frame both ways, and checks the mean difference in 8-bit codes over the pixels that either covers.
func wantTraceLikeRaster(t *testing.T, r *Renderer, options Options, frame Frame, tolerance float64) {
	t.Helper()
	options.Background = &geom.Vec4{}
	mustConfigure(t, r, options)
	raster := mustRender(t, r, frame).Levels[0]
	mustConfigure(t, r, tracing(options))
	traced := mustRender(t, r, frame).Levels[0]
	var sum, covered float64
	for i := range raster {
		if alpha := i | 3; raster[alpha] > 0 || traced[alpha] > 0 {
			sum, covered = sum+math.Abs(float64(raster[i])-float64(traced[i])), covered+1
		}
	}
	if t.Logf("%v differs by %.3f codes", options.View, sum/covered); !(sum/covered < tolerance) || covered < float64(len(raster))/10 {
		t.Errorf("the mean difference is over %v codes, or only %v of %d values are covered", tolerance, covered, len(raster))
	}
}

func TestTracedDuckMatchesTheRasteriser(t *testing.T) {
	s, err := gltf.Load(testenv.Corpus(t, "gltf", "Duck", "Duck.glb"), scene.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	s.Environment = uniformSky(t, 1)
	options := Options{Width: 256, Height: 256, AA: NoAA, View: ViewBaseColor}
	wantTraceLikeRaster(t, newRenderer(t, gputest.Device(t), s, options), options, Frame{}, 1)
}

func TestTracedMaterialsMatchTheRasteriser(t *testing.T) {
	// More textures than lavapipe has samplers, on tiles that are solid or blended, mirrored or not.
	s := sceneOf(t, 0.3, &scene.Node{Light: &scene.Light{Kind: scene.LightPoint, Color: geom.Vec3{1, 1, 1}, Intensity: 9, NoShadows: true}, Translation: geom.Vec3{1, 1, 2}})
	s.Fog = scene.Fog{Color: geom.Vec3{0.2, 0.3, 0.6}, Density: 0.1}
	bumps := paint(t, texture.RGBA8, 4, 4, func(x, y int) geom.Vec4 { return geom.Vec4{0.2 + 0.2*float32(x), 0.8 - 0.2*float32(y), 0.9, 1} })
	for i := range 36 {
		tile := wall(materialWith(func(m *scene.Material) {
			m.Roughness, m.Metallic, m.NormalMap.Image = 0.95, float32(i%2), bumps
			m.BaseColorMap = scene.Map{
				Image:     paint(t, texture.RGBA8, 4, 4, func(x, y int) geom.Vec4 { return geom.Vec4{float32(x) / 3, float32(y) / 3, float32(i) / 36, 0.6} }),
				Sampler:   scene.Sampler{Wrap: [2]texture.Wrap{texture.WrapMirror, texture.WrapRepeat}},
				Transform: scene.UVTransform{Scale: geom.Vec2{1.5, 1.5}},
			}
			m.BaseColorMap.Sampler.Filter, m.NormalMap.Sampler.Filter = scene.FilterTrilinear, scene.FilterTrilinear
			if i%5 == 0 {
				m.Alpha = scene.AlphaBlend
			}
		}))
		tile.Translation, tile.Scale = geom.Vec3{float32(i%6)/3 - 5.0/6, float32(i/6)/3 - 5.0/6, 0}, geom.Vec3{float32(1-i%4/2*2) / 6, 1.0 / 6, 1}
		s.Nodes = append(s.Nodes, tile)
	}
	options := Options{Width: 96, Height: 96, AA: NoAA}
	wantTraceLikeRaster(t, newRenderer(t, gputest.Device(t), s, options), options, faceOn(), 1)
}

func TestTracedShapesMatchTheRasteriser(t *testing.T) {
	hill := paint(t, texture.R8, 16, 16, func(x, y int) geom.Vec4 { return gray(float32(x*(15-x)*y*(15-y)) / 3200) })
	displaced := shapeNode(t, shape.Plane, 4, materialWith(func(m *scene.Material) { m.HeightMap.Image, m.Displacement = hill, 1 }))
	displaced.Scale = geom.Vec3{-1, 1, 1}
	ball, floor := shapeNode(t, shape.Sphere, 128, nil), shapeNode(t, shape.Plane, 1, nil)
	ball.Translation, ball.Scale = geom.Vec3{1.2, 0.5, 0}, geom.Vec3{0.5, 0.8, 0.6}
	floor.Translation, floor.Scale = geom.Vec3{0, -0.6, 0}, geom.Vec3{2, 1, 2}
	options := Options{Width: 96, Height: 96, AA: NoAA, View: ViewUV, Tessellation: TessellationCompute}
	r := newRenderer(t, gputest.Device(t), sceneOf(t, 1, displaced, ball, floor), options)
	wantTraceLikeRaster(t, r, options, Frame{Camera: &Camera{Eye: geom.Vec3{1, 2, 5}}}, 1)

	// A camera that moves gets the triangles that it would have got at first.
	near := Frame{Camera: &Camera{Eye: geom.Vec3{0, 1, 2}}}
	mustConfigure(t, r, tracing(options))
	fresh := mustRender(t, r, near)
	mustConfigure(t, r, tracing(options))
	mustRender(t, r, Frame{Camera: &Camera{Eye: geom.Vec3{0, 9, 30}}})
	if moved := mustRender(t, r, near); !bytes.Equal(moved.Levels[0], fresh.Levels[0]) {
		t.Error("the displaced mesh did not follow the camera")
	}

	// From above, the top of the ball is 1.3 high.
	options.Linear, options.AOVs = true, []View{ViewDepth}
	mustConfigure(t, r, tracing(options))
	mustRender(t, r, Frame{Camera: &Camera{Eye: geom.Vec3{1.2, 4, 0}, Target: geom.Vec3{1.2, 0, 0}, OrthoHeight: 1}})
	wantPixel(t, gputest.Download(t, r.ctx.Device, r.AOV(0)), 48, 48, gray(2.7), 0.005)
}

func TestTracingRefinesInSteps(t *testing.T) {
	device := gputest.Device(t)
	// A strip along X, which a quarter turn a second stands upright.
	hand := wall(materialWith(unlitBothSides))
	hand.Scale = geom.Vec3{1, 0.21, 1}
	options := tracing(exact(32))
	options.Samples = 3 * trace.MaxBatchesPerFrame
	r := newRenderer(t, device, sceneOf(t, 0, &scene.Node{Spin: geom.Vec3{0, 0, math.Pi / 2}, Children: []*scene.Node{hand}}), options)
	at := func(time float64) Frame { return Frame{Time: time, Camera: faceOn().Camera} }

	var shares []float64
	whole, err := r.RenderContext(t.Context(), at(0.3), func(done float64) { shares = append(shares, done) })
	if err != nil || len(shares) < 2 || !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
		t.Fatalf("progress was %v, with error %v", shares, err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	if _, err := r.RenderContext(ctx, at(1), func(float64) { cancel() }); !errors.Is(err, context.Canceled) || !r.Refining() {
		t.Errorf("a cancelled render gave %v, and refining is %v", err, r.Refining())
	}
	upright := mustRender(t, r, at(1))
	wantPixel(t, upright, 16, 2, gray(1), 0)
	wantPixel(t, upright, 2, 16, gray(0), 0)
	wantPixel(t, upright, 19, 16, gray(0.21*16-3), 0.03)

	var stepped *texture.Texture
	steps := 0
	for ; steps == 0 || r.Refining(); steps++ {
		gputest.Run(t, device, func(cmd *vk.Commands) { stepped = cmd.Download(r.Record(cmd, at(0.3))) })
	}
	if steps != 3 || !bytes.Equal(stepped.Levels[0], whole.Levels[0]) {
		t.Errorf("the picture took %d steps, want 3 and the same picture as Render gave", steps)
	}

	// One frame cannot trace every pixel of this, but must leave none stale.
	options.Width, options.Height = 2*trace.RaysPerFrame(device, 0)/256, 256
	mustConfigure(t, r, options)
	gputest.Run(t, device, func(cmd *vk.Commands) { stepped = cmd.Download(r.Record(cmd, at(1))) })
	wantPixel(t, stepped, options.Width/2, 255, gray(1), 0)
	wantPixel(t, stepped, options.Width-1, 255, gray(0), 0)
}

func TestTracingNothing(t *testing.T) {
	flat := nodeOf(&scene.Primitive{Positions: []geom.Vec3{{0, 0, 0}, {1, 1, 0}, {1, 1, 0}}, Material: materialWith(unlitBothSides)})
	line := nodeOf(&scene.Primitive{Topology: scene.Lines, Positions: []geom.Vec3{{-1, 0, 0}, {1, 0, 0}}})
	device := gputest.Device(t)
	var warnings []string
	options := tracing(exact(3))
	options.Warn = func(message string) { warnings = append(warnings, message) }
	for _, nodes := range [][]*scene.Node{nil, {flat, line}} {
		wantPixel(t, mustRender(t, newRenderer(t, device, sceneOf(t, 0.25, nodes...), options), faceOn()), 1, 1, gray(0.25), 0.001)
	}
	if want := []string{"the ray tracer does not draw lines and points"}; !slices.Equal(warnings, want) {
		t.Errorf("the warnings are %q, want %q", warnings, want)
	}
}

func tracing(options Options) Options {
	options.Method = Trace
	return options
}

func unlitBothSides(m *scene.Material) { m.Unlit, m.DoubleSided = true, true }
