package renderer

import (
	"os"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/internal/test/standin"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// searchedScene has each kind of thing that a device is told of in its own way, before a wall that takes their shadows.
func searchedScene(t *testing.T) *scene.Scene {
	put := func(n *scene.Node, x, y float32, scale geom.Vec3) *scene.Node {
		n.Translation, n.Scale = geom.Vec3{x, y, 0}, scale
		return n
	}
	small, mirrored := geom.Vec3{0.7, 0.7, 0.7}, geom.Vec3{-0.7, 0.7, 0.7}
	matte, rough := lambert(0.8), noiseRelief(t, 0.3)
	fence := materialWith(func(m *scene.Material) {
		m.Alpha, m.AlphaCutoff, m.DoubleSided = scene.AlphaMask, 0.5, true
		m.BaseColorMap.Image = paint(t, texture.RGBA8, 8, 1, func(x, _ int) geom.Vec4 { return geom.Vec4{0, 0.5, 0, float32(x % 2)} })
	})
	tint := lambert(0.5)
	tint.Alpha, tint.BaseColor = scene.AlphaBlend, geom.Vec4{0, 0, 1, 0.5}

	skinned, animation := bendingBall(t, 8, matte)
	copies := shapeNode(t, shape.Sphere, 5, matte)
	copies.Mesh.Primitives[0].Exact = scene.ExactNone
	copies.Instances = []geom.Mat4{geom.Compose(geom.Vec3{-2.2, 2.2, 0}, geom.Quat{}, small), geom.Compose(geom.Vec3{0, 2.2, 0}, geom.Quat{}, mirrored)}
	// Rays pass this one's back, but shadows do not.
	turned := put(wall(matte), -2.2, 0, small)
	turned.Rotation = geom.AxisAngle(geom.Vec3{0, 1, 0}, 3)
	// Two decals lie exactly on a tile.
	layered := put(&scene.Node{Children: []*scene.Node{wall(matte), wall(tint), wall(fence)}}, 2.2, 0, small)
	back := put(wall(matte), 0, 0, geom.Vec3{4, 4, 4})
	back.Translation[2] = -1.5
	sun := &scene.Node{Rotation: geom.AxisAngle(geom.Vec3{1, 1, 0}, 0.4), Light: &scene.Light{Color: geom.Vec3{1, 1, 1}, Intensity: 2}}
	s := sceneOf(t, 0.3, skinned, copies, turned, layered, back, sun, put(shapeNode(t, shape.Sphere, 8, matte), 2.2, 2.2, mirrored),
		put(wall(fence), 0, -2.2, mirrored), put(shapeNode(t, shape.Sphere, 4, rough), -2.2, -2.2, small), put(shapeNode(t, shape.Sphere, 4, rough), 2.2, -2.2, mirrored))
	s.Animations = []*scene.Animation{animation}
	return s
}

// searchedLight returns every pixel of some traced pictures of a scene, and what a light meter finds on its wall.
func searchedLight(t *testing.T, device *vk.Device, s *scene.Scene) map[string][]geom.Vec4 {
	const side = 48
	found, r := map[string][]geom.Vec4{}, newRenderer(t, device, s, exact(side))
	for name, options := range map[string]Options{"ray tracer": tracing(exact(side)), "path tracer": pathTracing(side, 1)} {
		options.Animation, options.Bounces = s.Animations[0], 3
		mustConfigure(t, r, options)
		// The second pose refits the skinned mesh, and the third turns it inside out. Then the camera alone moves.
		for step, time := range []float64{0.1, 0.3, 0.9, 0.9} {
			picture := mustRender(t, r, Frame{Time: time, Camera: &Camera{Eye: geom.Vec3{0.3 * float32(step), 0.1, 6}, OrthoHeight: 8 - 0.5*float32(step)}})
			for i := range side * side {
				found[name] = append(found[name], picture.At(0, 0, i%side, i/side))
			}
		}
	}
	meter, err := NewLightMeter(device, s, MeterOptions{Samples: 2, Occlusion: true})
	if err != nil {
		t.Fatal(err)
	}
	defer meter.Close()
	points, out := make([]SurfacePoint, side*side), geom.Vec3{0, 0, 1}
	for i := range points {
		points[i] = SurfacePoint{Position: geom.Vec3{6*float32(i%side)/side - 3, 6*float32(i/side)/side - 3, -1.4}, Normal: out, Facing: out}
	}
	if found["light meter"], err = meter.Measure(t.Context(), points, nil); err != nil {
		t.Fatal(err)
	}
	return found
}

func TestRayQueriesFindWhatTheTreesDo(t *testing.T) {
	var builds, refits int
	stop := standin.Intercept(t, func(c standin.Call) int32 {
		if builds++; standin.Argument[vkapi.AccelerationStructureBuildGeometryInfoKHR](c, 2).Mode == vkapi.BuildAccelerationStructureModeUpdateKHR {
			refits++
		}
		return c.Forward()
	}, "vkCmdBuildAccelerationStructuresKHR")
	device := gputest.Fresh(t)
	if stop(); seam.NewStructures(device) == nil {
		if os.Getenv("MULTUM_TEST_RAY_QUERIES") != "" {
			t.Fatalf("%s has no ray queries", device.Info().Driver)
		}
		t.Skip("the device has no ray queries: see scripts/test-ray-queries.sh")
	}
	standin.WithoutRayQueries(t)
	plain, s := gputest.Fresh(t), searchedScene(t)
	got, want := searchedLight(t, device, s), searchedLight(t, plain, s)
	if builds == 0 || refits == 0 || seam.NewStructures(plain) != nil {
		t.Errorf("there were %d builds and %d refits, or both devices have ray queries", builds, refits)
	}
	for name := range want {
		// A ray that grazes an edge may go either way.
		apart, varied := 0, 0
		for i, light := range want[name] {
			if !(got[name][i].Vec3().Sub(light.Vec3()).Length() < 0.005) {
				apart++
			}
			if light != want[name][0] {
				varied++
			}
		}
		if t.Logf("%s: %d of %d values differ", name, apart, len(want[name])); apart > len(want[name])/500 || varied < len(want[name])/5 {
			t.Errorf("%s: that is too many, or the %d that are not like the first are too few", name, varied)
		}
	}
}
