package renderer

import (
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/reference"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer/internal/effects"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

func billboardScene(t testing.TB, look scene.Look, items ...scene.Billboard) *scene.Scene {
	s := sceneOf(t, 0)
	s.Billboards = []*scene.BillboardBatch{{Look: look, Items: items}}
	return s
}

// paneAt is a billboard that fills the picture of faceOn.
func paneAt(z float32, tint geom.Vec4) scene.Billboard {
	return scene.Billboard{Position: geom.Vec3{0, 0, z}, Size: geom.Vec2{2, 2}, Tint: tint}
}

func TestBillboardCornersMatchTheReference(t *testing.T) {
	const side, fov = 64, 1.7
	device, options := gputest.Device(t), overNothing(side)
	options.View = ViewUV
	camera := Camera{Eye: geom.Vec3{1, 3, 4}, Target: geom.Vec3{0, 0.5, 0}, FOV: fov}
	eye, target := reference.VectorOf(camera.Eye), reference.VectorOf(camera.Target)
	forward := target.Plus(-1, eye).Unit()
	right := forward.Cross(reference.Vector{0, 1, 0}).Unit()
	item := scene.Billboard{Position: geom.Vec3{-1.5, 0.3, 1}, Velocity: geom.Vec3{2, 1, -3}, Size: geom.Vec2{2, 3}, Pivot: geom.Vec2{-0.25, -0.375}, Rotation: 0.4}
	for orientation := range scene.OrientVelocity + 1 {
		look := scene.Look{Orientation: orientation, Axis: geom.Vec3{0.5, 2, 0}, Stretch: 0.3}
		picture := mustRender(t, newRenderer(t, device, billboardScene(t, look, item), options), Frame{Camera: &camera})
		corners := reference.BillboardCorners(look, item, eye, target)
		alongU, alongV, inside := corners[1].Plus(-1, corners[0]), corners[2].Plus(-1, corners[0]), 0
		for i := range side * side {
			x, y, normal := i%side, i/side, alongU.Cross(alongV)
			ray := forward.Plus(math.Tan(fov/2)*(float64(2*x+1)/side-1), right).Plus(math.Tan(fov/2)*(float64(2*y+1)/side-1), forward.Cross(right))
			hit := eye.Plus(corners[0].Plus(-1, eye).Dot(normal)/ray.Dot(normal), ray).Plus(-1, corners[0])
			u, v := hit.Dot(alongU)/alongU.Dot(alongU), hit.Dot(alongV)/alongV.Dot(alongV)
			// Rasterisers may move a corner by 1/16 of a pixel, and the billboard is some 12 pixels wide.
			const snap = 0.006
			if fromMiddle := max(math.Abs(u-0.5), math.Abs(v-0.5)); fromMiddle < 0.5-snap {
				wantPixel(t, picture, x, y, geom.Vec4{float32(u), float32(v), 0, 1}, snap)
				inside++
			} else if fromMiddle > 0.5+snap {
				wantPixel(t, picture, x, y, geom.Vec4{}, 0)
			}
			if t.Failed() {
				t.Fatalf("with the orientation %v", orientation)
			}
		}
		if inside < 150 {
			t.Errorf("%v covers only %d pixels", orientation, inside)
		}
	}
}

func TestTranslucentEffectsAreSortedTogether(t *testing.T) {
	flat := func(color geom.Vec4) scene.Sheet {
		return scene.Sheet{Image: paint(t, texture.RGBA16F, 1, 1, func(int, int) geom.Vec4 { return color })}
	}
	particleAt := func(z float32, alpha scene.AlphaMode, color geom.Vec4) *scene.Emitter {
		return &scene.Emitter{
			Look: scene.Look{Alpha: alpha, Sheet: flat(color)}, Position: geom.Vec3{0, 0, z},
			Bursts: []scene.Burst{{Count: 1}}, Lifetime: [2]float32{1, 1}, Sizes: []float32{2},
		}
	}
	// From -Z to +Z: red, added white, green, blue, red.
	s := billboardScene(t, scene.Look{Alpha: scene.AlphaBlend}, paneAt(1, geom.Vec4{1, 0, 0, 0.25}), paneAt(-1, geom.Vec4{1, 0, 0, 0.5}))
	s.Emitters = []*scene.Emitter{
		particleAt(0.001, scene.AlphaBlend, geom.Vec4{0, 0, 1, 0.5}), particleAt(-0.5, scene.AlphaAdditive, geom.Vec4{2, 2, 2, 0.5}),
		particleAt(0, scene.AlphaBlend, geom.Vec4{0, 1, 0, 0.5}),
	}
	r := newRenderer(t, gputest.Device(t), s, overBlack(8))
	wantPixel(t, mustRender(t, r, faceOn()), 4, 4, geom.Vec4{0.53125, 0.375, 0.5625, 1}, 2e-3)
	wantPixel(t, mustRender(t, r, Frame{Camera: &Camera{Eye: geom.Vec3{0, 0, -4}}}), 4, 4, geom.Vec4{1.03125, 0.75, 0.625, 1}, 2e-3)
}

func TestMoreSheetsThanOneSortTakes(t *testing.T) {
	s, options, warnings := sceneOf(t, 0), overBlack(4), 0
	options.Warn = func(string) { warnings++ }
	for i := range effects.MaxGroupSheets + 2 {
		image := paint(t, texture.RGBA16F, 1, 1, func(int, int) geom.Vec4 { return gray(float32(1 + i)) })
		s.Billboards = append(s.Billboards, &scene.BillboardBatch{
			Look: scene.Look{Alpha: scene.AlphaAdditive, Sheet: scene.Sheet{Image: image}}, Items: []scene.Billboard{paneAt(0, geom.Vec4{})},
		})
	}
	wantPixel(t, mustRender(t, newRenderer(t, gputest.Device(t), s, options), faceOn()), 2, 2, gray(14*15/2), 0.1)
	if warnings != 1 {
		t.Errorf("%d warnings, want 1", warnings)
	}
}

func TestSoftBillboardsFade(t *testing.T) {
	const side = 8
	black := materialWith(func(m *scene.Material) { m.Unlit, m.BaseColor = true, gray(0) })
	s := billboardScene(t, scene.Look{Alpha: scene.AlphaBlend, Softness: 1}, paneAt(0.25, geom.Vec4{}))
	// A wall behind the upper half, and one in front whose edge runs down the middle of the first column of pixels.
	behind, inFront := wall(black), wall(black)
	behind.Translation, inFront.Translation = geom.Vec3{0, 1, 0}, geom.Vec3{-2 + 1.0/side, 0, 1}
	s.Nodes = []*scene.Node{behind, inFront}
	r := newRenderer(t, gputest.Device(t), s, overBlack(side))
	const faded = 3.0/16 - 2.0/64 // smoothstep at a quarter
	for _, aa := range []AA{NoAA, MSAA} {
		options := overBlack(side)
		options.AA = aa
		mustConfigure(t, r, options)
		for _, frame := range []Frame{faceOn(), {Camera: &Camera{Eye: geom.Vec3{0, 0, 3}}}} {
			picture := mustRender(t, r, frame)
			wantPixel(t, picture, 4, 2, gray(faded), 2e-3)
			wantPixel(t, picture, 4, 5, gray(1), 2e-3)
		}
		wantPixel(t, mustRender(t, r, Frame{Camera: &Camera{Eye: geom.Vec3{0, 0, 0.85}, Near: 0.1}}), 4, 5, gray(0.5), 2e-3)
	}
	silhouette := mustRender(t, r, faceOn())
	wantPixel(t, silhouette, 0, 2, gray(faded/2), 2e-3)
	wantPixel(t, silhouette, 0, 5, gray(0.5), 2e-3)
}

func TestCutOutBillboards(t *testing.T) {
	const side = 8
	// Alpha falls through 0.5 in the middle of the fifth column of pixels.
	ramp := paint(t, texture.RGBA16F, side, side, func(x, _ int) geom.Vec4 { return geom.Vec4{1, 0, 0, 1 - float32(x)/side} })
	s := billboardScene(t, scene.Look{Alpha: scene.AlphaMask, Sheet: scene.Sheet{Image: ramp}}, paneAt(1, geom.Vec4{}))
	s.Billboards = append(s.Billboards, &scene.BillboardBatch{Items: []scene.Billboard{paneAt(0, geom.Vec4{0, 1, 0, 0.1})}})
	options := overBlack(side)
	options.AA, options.AOVs = MSAA, []View{ViewDepth}
	r := newRenderer(t, gputest.Device(t), s, options)
	picture, depth := mustRender(t, r, faceOn()), gputest.Download(t, r.ctx.Device, r.AOV(0))
	for x, red := range map[int]float32{3: 1, 4: 0.5, 5: 0} {
		wantPixel(t, picture, x, 3, geom.Vec4{red, 1 - red, 0, 1}, 2e-3)
		wantPixel(t, depth, x, 3, gray(4-red), 1e-2)
	}
}

func TestSheetsCrossFadeAndDoNotBleed(t *testing.T) {
	colors := []geom.Vec4{{1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, 1, 1}, {1, 1, 1, 1}}
	image := paint(t, texture.RGBA8SRGB, 48, 40, func(x, y int) geom.Vec4 {
		if x%2 == 0 {
			return geom.Vec4{1, 1, 1, 0} // it must not tint its neighbours
		}
		return colors[x/24+y/20*2]
	})
	item := paneAt(0, geom.Vec4{})
	item.Frame = 1
	s := billboardScene(t, scene.Look{Alpha: scene.AlphaBlend, Sheet: scene.Sheet{Image: image, Columns: 2, Rows: 2, Frames: 3, FPS: 2}}, item)
	r := newRenderer(t, gputest.Device(t), s, overBlack(2))
	for time, want := range map[float64]geom.Vec3{0: {0, 1, 0}, 0.125: {0, 0.75, 0.25}, 0.75: {0.5, 0, 0.5}, -0.5: {1, 0, 0}, 3e9 + 0.5: {0, 0, 1}} {
		picture := mustRender(t, r, Frame{Time: time, Camera: faceOn().Camera})
		for i := range 4 {
			wantPixel(t, picture, i%2, i/2, want.Scale(0.5).Vec4(1), 2e-3)
		}
	}
}

func TestBillboardsTakeLightAndFog(t *testing.T) {
	device := gputest.Device(t)
	clearness := float32(math.Exp(-0.1 * 4))
	for _, c := range []struct {
		look scene.Look
		want float32
	}{
		{scene.Look{Alpha: scene.AlphaBlend}, 0.5 * (0.5*clearness + 0.2*(1-clearness))},
		{scene.Look{Alpha: scene.AlphaBlend, Lit: true}, 0.5 * (3*0.5*clearness + 0.2*(1-clearness))},
		{scene.Look{Alpha: scene.AlphaAdditive}, 0.5 * 0.5 * clearness},
	} {
		s := billboardScene(t, c.look, paneAt(0, geom.Vec4{0.5, 0.5, 0.5, 0.5}))
		s.Environment, s.Fog = uniformSky(t, 3), scene.Fog{Density: 0.1, Color: geom.Vec3{0.2, 0.2, 0.2}}
		wantPixel(t, mustRender(t, newRenderer(t, device, s, overBlack(4)), faceOn()), 2, 2, gray(c.want), 5e-3)
	}
}

func TestSteadyEffectsMakeNoObject(t *testing.T) {
	device, s := gputest.Fresh(t), billboardScene(t, scene.Look{}, paneAt(0, geom.Vec4{}))
	s.Emitters, s.Sprites = []*scene.Emitter{swarmOf(100)}, []*scene.SpriteLayer{{Items: []scene.Sprite{{}}}}
	r, before := newRenderer(t, device, s, overNothing(8)), device.Stats()
	for frame := range 8 {
		if frame == 3 {
			before = device.Stats()
		}
		gputest.Run(t, device, func(cmd *vk.Commands) { r.Record(cmd, Frame{Time: 0.7 * float64(frame)}) })
	}
	if made := device.Stats().Created - before.Created; made != 0 {
		t.Errorf("steady frames made %d objects", made)
	}
}

func TestCutOutBillboardsCastShadows(t *testing.T) {
	device := gputest.Device(t)
	leftHalf := paint(t, texture.RGBA16F, 16, 1, func(x, _ int) geom.Vec4 { return geom.Vec4{3: float32(1 - x/8)} })
	for _, kind := range []scene.LightKind{scene.LightDirectional, scene.LightSpot} {
		// The billboard hangs behind the camera, between the light and the wall.
		s := billboardScene(t, scene.Look{Alpha: scene.AlphaMask, Sheet: scene.Sheet{Image: leftHalf}}, paneAt(5, geom.Vec4{}))
		lamp := &scene.Node{Translation: geom.Vec3{0, 0, 10}, Light: &scene.Light{Kind: kind, Color: geom.Vec3{1, 1, 1}, Intensity: 100, InnerAngle: 0.3, OuterAngle: 0.4}}
		s.Nodes = []*scene.Node{lamp, wall(materialWith(func(m *scene.Material) { m.Metallic = 0 }))}
		picture := mustRender(t, newRenderer(t, device, s, overBlack(8)), faceOn())
		if shaded, lit := picture.At(0, 0, 2, 4)[0], picture.At(0, 0, 5, 4)[0]; shaded != 0 || lit < 0.25 {
			t.Errorf("%v light: the wall has %g behind the solid half and %g behind the clear one", kind, shaded, lit)
		}
	}
}
