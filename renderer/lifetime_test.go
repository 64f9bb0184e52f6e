package renderer

import (
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/internal/test/standin"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/shape"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// busyScene has some of everything that keeps buffers from frame to frame.
func busyScene(t *testing.T) *scene.Scene {
	bumpy := shapeNode(t, shape.Sphere, 8, materialWith(func(m *scene.Material) {
		m.HeightMap.Image = paint(t, texture.R16, 8, 8, func(x, y int) geom.Vec4 { return gray(float32(x^y) / 7) })
		m.Displacement = 0.1
	}))
	bumpy.Spin[1] = 1
	s := sceneOf(t, 1, bumpy, wall(flatColor(geom.Vec4{1, 1, 1, 0.5}, scene.AlphaBlend)), &scene.Node{Light: &scene.Light{Color: geom.Vec3{1, 1, 1}, Intensity: 1}})
	s.Emitters = []*scene.Emitter{{Rate: 50, Lifetime: [2]float32{1, 1}, Speed: [2]float32{1, 1}, Look: scene.Look{Alpha: scene.AlphaBlend}}}
	return s
}

func heapBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func drawFrames(t *testing.T, r *Renderer, frames *vk.Frames, first, count int) {
	for i := range count {
		cmd := frames.Begin()
		r.Record(cmd, Frame{Time: float64(first+i) / 60})
		if err := cmd.Submit(); err != nil {
			t.Fatal(err)
		}
	}
	if err := frames.Wait(); err != nil {
		t.Fatal(err)
	}
}

func TestSteadyFramesMakeNoVulkanObject(t *testing.T) {
	device := gputest.Fresh(t)
	r, frames := newRenderer(t, device, busyScene(t), Options{Width: 32, Height: 32}), device.NewFrames()
	drawFrames(t, r, frames, 0, 4)
	before := device.Stats()
	drawFrames(t, r, frames, 4, 6)
	if after := device.Stats(); after != before {
		t.Errorf("the device went from %+v to %+v", before, after)
	}
}

// The camera moves in each frame, and a displaced mesh in some, so the tracers make all of its triangles again.
func TestASteadyFrameWaitsForNothing(t *testing.T) {
	var calls []string
	standin.Intercept(t, func(c standin.Call) int32 {
		calls = append(calls, c.Name)
		return c.Forward()
	}, "vkQueueSubmit2", "vkWaitForFences", "vkDeviceWaitIdle")
	device := gputest.Fresh(t)
	bumpy := shapeNode(t, shape.Sphere, 4, noiseRelief(t, 0.1))
	bumpy.Spin[1], bumpy.Mesh.Primitives[0].Material.Unlit = 1, true
	r := newRenderer(t, device, sceneOf(t, 1, bumpy), exact(8))
	for _, method := range []Method{Raster, Trace, Path} {
		mustConfigure(t, r, Options{Width: 8, Height: 8, Method: method, Samples: 1, Bounces: 1})
		var before vk.Stats
		for i := range 4 {
			gputest.Run(t, device, func(cmd *vk.Commands) {
				calls, before = nil, device.Stats()
				r.Record(cmd, Frame{Time: float64(i / 2), Camera: &Camera{Eye: geom.Vec3{0, float32(i), 4}}})
				if after := device.Stats(); i > 0 && (len(calls) > 0 || after != before) {
					t.Errorf("%v: recording frame %d called %v, and took the device from %+v to %+v", method, i, calls, before, after)
				}
			})
			if !slices.Contains(calls, "vkWaitForFences") || r.Stats().Triangles == 0 {
				t.Fatalf("%v: running a frame of %d triangles called only %v", method, r.Stats().Triangles, calls)
			}
		}
	}
}

func TestTenThousandFramesDoNotGrowMemory(t *testing.T) {
	gputest.Slow(t)
	device := gputest.Open(t, vk.DeviceOptions{}) // validation would take most of the time
	node := wall(flatColor(gray(1), scene.AlphaOpaque))
	node.Spin[2] = 1
	options := exact(4)
	options.Background = &geom.Vec4{}
	r, frames := newRenderer(t, device, sceneOf(t, 0, node), options), device.NewFrames()
	drawFrames(t, r, frames, 0, 10)
	stats, heap := device.Stats(), heapBytes()
	drawFrames(t, r, frames, 10, 10000)
	if grown := heapBytes() - heap; device.Stats() != stats || grown > 200<<10 {
		t.Errorf("the device went from %+v to %+v, and the heap grew by %d bytes", stats, device.Stats(), grown)
	}
}

func TestClosedScenesLeaveNothing(t *testing.T) {
	device, s := gputest.Fresh(t), busyScene(t)
	cycle := func() {
		r, err := New(device, s, Options{Width: 8, Height: 8, Tessellation: TessellationOff})
		if err != nil {
			t.Fatal(err)
		}
		r.Close()
	}
	cycle()
	cycle()
	heap := heapBytes()
	for range 8 {
		cycle()
	}
	// The device keeps a megabyte of staging memory for each set of commands that was in flight at once.
	if stats, grown := device.Stats(), heapBytes()-heap; stats.Open != 0 || stats.Memory > 4<<20 || grown > 200<<10 {
		t.Errorf("the device holds %+v, and the heap grew by %d bytes", stats, grown)
	}
}

func TestRunningOutOfMemoryAnywhereIsAnErrorAndLeaksNothing(t *testing.T) {
	gputest.Slow(t)
	s, failures := busyScene(t), 0
	for limit := int64(512 << 10); ; limit = limit * 3 / 2 {
		device, err := vk.Open(vk.DeviceOptions{Validate: true, MemoryLimit: limit})
		if err != nil {
			t.Fatal(err)
		}
		r, err := New(device, s, Options{Width: 256, Height: 256})
		if err == nil {
			_, err = r.Render(Frame{})
			r.Close()
		}
		if closeErr := device.Close(); closeErr != nil || err != nil && !errors.Is(err, vk.ErrOutOfMemory) {
			t.Fatalf("with %d bytes: %v; closing: %v", limit, err, closeErr)
		}
		if err == nil {
			break
		}
		failures++
	}
	if failures < 5 {
		t.Errorf("only %d limits were too low", failures)
	}
}

func TestMisuseIsNamed(t *testing.T) {
	device, nan := gputest.Device(t), float32(math.NaN())
	broken := wall(nil)
	broken.Mesh.Primitives[0].Indices[5] = 4
	if _, err := New(device, sceneOf(t, 0, broken), Options{}); err == nil || !strings.Contains(err.Error(), "index") {
		t.Errorf("an index out of range gave %v", err)
	}
	r := newRenderer(t, device, sceneOf(t, 0), exact(4))
	for want, frame := range map[string]Frame{
		"eye and target": {Camera: &Camera{}},
		"not finite":     {Camera: &Camera{Eye: geom.Vec3{nan}}},
		"field of view":  {Camera: &Camera{Eye: geom.Vec3{1}, FOV: 4}},
		"time":           {Time: math.Inf(1)},
	} {
		if _, err := r.Render(frame); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for want, options := range map[string]Options{
		"size 5000x720": {Width: 5000, AA: SSAA4},
		"exposure":      {Exposure: nan},
		"cannot be an":  {AOVs: []View{ViewShaded}},
		"animation":     {Animation: new(scene.Animation)},
		"named values":  {Compare: []scene.Filter{1, 99}},
	} {
		if err := r.Configure(options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	mustConfigure(t, r, exact(4))
	wantPixel(t, mustRender(t, r, Frame{}), 1, 1, gray(0), 0)
}
