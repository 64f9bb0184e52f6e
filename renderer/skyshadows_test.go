package renderer

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

func skyShadowed(side int) Options {
	options := exact(side)
	options.SkyShadows = true
	return options
}

// floorSeenBy returns the point of the plane y = 0 that a pixel of a square picture shows, and whether the ball of ballOnFloor leaves it clear.
func floorSeenBy(c *Camera, side, x, y int) (point geom.Vec3, open bool) {
	toView, tan := geom.LookAt(c.Eye, c.Target, c.Up), c.tanHalfFOV()
	across := func(pixel int) float32 { return tan * (2*(float32(pixel)+0.5)/float32(side) - 1) }
	ray := toView.Row(0).Vec3().Scale(across(x)).Sub(toView.Row(1).Vec3().Scale(across(y))).Sub(toView.Row(2).Vec3()).Normalize()
	point = c.Eye.Add(ray.Scale(-c.Eye[1] / ray[1]))
	return point, ray[1] < 0 && geom.Vec3{0, 1, 0}.Sub(c.Eye).Cross(ray).Length() > 1.02 && point.Length() < 4.5
}

func TestSkyShadowsMatchTheClosedFormFromAnyView(t *testing.T) {
	const side = 48
	s := ballOnFloor(t)
	s.Nodes[1].Scale, s.Environment.Rotation = geom.Vec3{20, 1, 20}, 1
	r := newRenderer(t, gputest.Device(t), s, skyShadowed(side))
	for _, camera := range []*Camera{{Eye: geom.Vec3{0, 9, 0}, Up: geom.Vec3{0, 0, -1}}, {Eye: geom.Vec3{3, 3, 4}}, {Eye: geom.Vec3{-4, 0.4, 1}}} {
		picture, worst, checked := mustRender(t, r, Frame{Camera: camera}), float32(0), 0
		for i := range side * side {
			if point, open := floorSeenBy(camera, side, i%side, i/side); open {
				worst, checked = max(worst, gpu.Abs(picture.At(0, 0, i%side, i/side)[0]-besideBall(point.Length()))), checked+1
			}
		}
		if t.Logf("from %v: at most %.3f away", camera.Eye, worst); worst > 0.06 || checked < 500 {
			t.Errorf("from %v, %d pixels are up to %.3f from the closed form", camera.Eye, checked, worst)
		}
	}
}

func TestASunInTheSkyCastsASharpShadow(t *testing.T) {
	// A red sun, 45° up, in a blue sky.
	s := ballOnFloor(t)
	s.Environment.Rotation, s.Environment.Image = 2, paint(t, texture.RGBA32F, 256, 128, func(x, y int) geom.Vec4 {
		return geom.Vec4{2000 * float32(gpu.BoolBit(x/2 == 20 && (y+1)/2 == 16)), 0, 0.1, 1}
	})
	const side = 64
	above := Frame{Camera: &Camera{Eye: geom.Vec3{0, 9, 0}, Up: geom.Vec3{0, 0, -1}, OrthoHeight: 6}}
	r := newRenderer(t, gputest.Device(t), s, skyShadowed(side))
	rasterised := mustRender(t, r, above)
	mustConfigure(t, r, pathTracing(side, 4))
	traced, dark, differing := mustRender(t, r, above), 0, 0
	sunlit := traced.At(0, 0, 0, 0)[0]
	for i := range side * side {
		got, want := rasterised.At(0, 0, i%side, i/side), traced.At(0, 0, i%side, i/side)
		dark += int(gpu.BoolBit(got[0] < 0.05*sunlit && got[2] > 0.04))
		differing += int(gpu.BoolBit(gpu.Abs(got[0]-want[0]) > 0.5*sunlit))
	}
	if dark < 250 || differing > 25 {
		t.Errorf("%d pixels have only the blue sky's light, and %d differ from the path tracer's", dark, differing)
	}
}

func TestSkyShadowsConvergeToOnePicture(t *testing.T) {
	device, frame := gputest.Device(t), Frame{Camera: &Camera{Eye: geom.Vec3{3, 3, 4}}}
	r := newRenderer(t, device, ballOnFloor(t), skyShadowed(24))
	whole := mustRender(t, r, frame)
	mustRender(t, r, faceOn())
	var stepped *texture.Texture
	steps := 0
	for ; steps == 0 || r.Refining(); steps++ {
		gputest.Run(t, device, func(cmd *vk.Commands) { stepped = cmd.Download(r.Record(cmd, frame)) })
		wantMean(t, fmt.Sprint("step ", steps), stepped, meanOf(whole), 0.02)
	}
	if steps < 2 || !bytes.Equal(stepped.Levels[0], whole.Levels[0]) {
		t.Errorf("after %d steps, the picture is not the one that Render gave", steps)
	}
}

func TestSkyShadowsDoNotDarkenTwice(t *testing.T) {
	const x = 0.7
	device, flat := gputest.Device(t), func(v float32) scene.Map {
		return scene.Map{Image: paint(t, texture.RGBA32F, 1, 1, func(int, int) geom.Vec4 { return gray(v) })}
	}
	s := ballOnFloor(t)
	floor := s.Nodes[1].Mesh.Primitives[0].Material
	floor.OcclusionMap = flat(0.3)
	wantMean(t, "an occlusion map", mustRender(t, newRenderer(t, device, s, skyShadowed(4)), spotOn(geom.Vec3{x, 0, 0})), gray(0.3).Vec3(), 0.005)
	floor.OcclusionMap, floor.LightMap = scene.Map{}, flat(0.5)
	r := newRenderer(t, device, s, exact(4))
	want := meanOf(mustRender(t, r, spotOn(geom.Vec3{x, 0, 0})))
	mustConfigure(t, r, skyShadowed(4))
	wantMean(t, "a light map", mustRender(t, r, spotOn(geom.Vec3{x, 0, 0})), want, 0.005)
}

func TestTheGroundShowsOnlyItsShadow(t *testing.T) {
	const side = 48
	s, options := ballOnFloor(t), overNothing(side)
	s.Nodes, options.Ground = s.Nodes[:1], GroundShadow
	camera := &Camera{Eye: geom.Vec3{3, 3, 4}}
	picture := mustRender(t, newRenderer(t, gputest.Device(t), s, options), Frame{Camera: camera})
	for i := range side * side {
		if point, open := floorSeenBy(camera, side, i%side, i/side); open && point.Length() < 2 {
			wantPixel(t, picture, i%side, i/side, geom.Vec4{3: 0.85 * (1 - besideBall(point.Length()))}, 0.06)
		}
	}
}

func TestAConvexShapeDoesNotShadowItself(t *testing.T) {
	cube := shapeNode(t, shape.Cube, 1, lambert(1))
	cube.Rotation, cube.Scale = geom.AxisAngle(geom.Vec3{0.6, 0.8, 0}, 0.5), geom.Vec3{1e-3, 1e-3, 1e-3}
	device := gputest.Device(t)
	for _, node := range []*scene.Node{cube, shapeNode(t, shape.Sphere, 8, lambert(1))} {
		wantMean(t, "in a white furnace", mustRender(t, newRenderer(t, device, sceneOf(t, 1, node), skyShadowed(32)), Frame{}), geom.Vec3{1, 1, 1}, 0.001)
	}
}

// The dim parts of such a sky become wide lights, some of whose rays lean towards the surface.
func TestAConvexMirrorShowsNoShadowUnderOneLamp(t *testing.T) {
	const side = 64
	metal := lambert(1)
	metal.Metallic, metal.Roughness = 1, 0.3
	s := sceneOf(t, 1, shapeNode(t, shape.Sphere, 8, metal))
	s.Environment.Image = paint(t, texture.RGBA32F, 64, 32, func(x, y int) geom.Vec4 {
		return gray(0.01 + 20*float32(gpu.BoolBit(x/8 == 6 && y/8 == 1)))
	})
	r := newRenderer(t, gputest.Device(t), s, exact(side))
	open := mustRender(t, r, Frame{})
	mustConfigure(t, r, skyShadowed(side))
	shadowed, differing := mustRender(t, r, Frame{}), 0
	for i := range side * side {
		got, want := shadowed.At(0, 0, i%side, i/side)[0], open.At(0, 0, i%side, i/side)[0]
		differing += int(gpu.BoolBit(gpu.Abs(got-want) > 0.1*want))
	}
	if differing > 4 {
		t.Errorf("%d pixels change by more than a tenth", differing)
	}
}
