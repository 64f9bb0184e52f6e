package vk_test

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/internal/test/gputest"
	"github.com/multum/multum/internal/test/standin"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

var copyPicture = pipeline.Graphics{Vertex: "fullscreen.vert", Fragment: "window_copy.frag"}

func flat(side int, usage vk.Usage) vk.ImageDesc {
	return vk.ImageDesc{Label: "flat", Shape: texture.Shape{Width: side, Height: side}, Format: texture.RGBA8, Usage: usage}
}

// roundTrip uploads a texel, draws it and reads it back, which takes one of nearly every object.
func roundTrip(device *vk.Device, library *pipeline.Library, value byte) error {
	texel := &texture.Texture{Shape: texture.Shape{Width: 1, Height: 1}, Format: texture.RGBA8, Levels: [][]byte{{value, 2, 3, 4}}}
	var got *texture.Texture
	err := device.Run(func(cmd *vk.Commands) error {
		source, err := cmd.Upload("source", texel, 0)
		if err != nil {
			return err
		}
		defer source.Close()
		target, err := device.NewImage(flat(1, vk.Target))
		if err != nil {
			return err
		}
		defer target.Close()
		cmd.Time("copy", func() {
			cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: target.All()}}}, func(pass *vk.Pass) {
				library.Bind(pass, copyPicture, vk.Args{"picture": source, "params": geom.Vec2{1, 1}})
				pass.Draw(vk.Draw{Count: 3})
			})
		})
		got = cmd.Download(target)
		return nil
	})
	if err == nil && !slices.Equal(got.Levels[0], texel.Levels[0]) {
		err = fmt.Errorf("got %v, want %v", got.Levels[0], texel.Levels[0])
	}
	return err
}

// Each way of reaching each command fails once. Validation reports any handle that leaks.
func TestDriverOutOfMemoryAnywhere(t *testing.T) {
	commands := strings.Fields(`vkCreateDevice vkCreateCommandPool vkAllocateCommandBuffers vkCreateFence vkCreateQueryPool vkBeginCommandBuffer
		vkCreateImage vkAllocateMemory vkBindImageMemory vkCreateBuffer vkMapMemory vkBindBufferMemory vkCreateImageView vkCreateSampler
		vkCreatePipelineCache vkCreateShaderModule vkCreateDescriptorSetLayout vkCreatePipelineLayout vkCreateGraphicsPipelines
		vkCreateDescriptorPool vkAllocateDescriptorSets vkEndCommandBuffer vkQueueSubmit2 vkWaitForFences vkGetQueryPoolResults vkResetCommandPool`)
	type path [24]uintptr
	failedPaths, failedCommands := map[path]bool{}, map[string]bool{}
	var mu sync.Mutex // pipelines compile in the background
	standin.Intercept(t, func(c standin.Call) int32 {
		mu.Lock()
		defer mu.Unlock()
		var p path
		if runtime.Callers(0, p[:]); failedPaths[p] {
			return c.Forward()
		}
		failedPaths[p], failedCommands[c.Name] = true, true
		return vkapi.ErrorOutOfDeviceMemory
	}, commands...)

	var device *vk.Device
	for device == nil {
		var err error
		if device, err = vk.Open(vk.DeviceOptions{Validate: true}); err != nil && !errors.Is(err, vk.ErrOutOfMemory) {
			t.Fatal(err)
		}
	}
	for before := 0; before < len(failedPaths); {
		before = len(failedPaths)
		library := pipeline.NewLibrary(device, spirv.Files)
		err := roundTrip(device, library, 1)
		library.Close() // waits for a pipeline that the failed trip left compiling, which may add a path
		if err != nil && (before == len(failedPaths) || !errors.Is(err, vk.ErrOutOfMemory) || strings.Contains(err.Error(), "\n")) {
			t.Fatalf("after %d failures: %v", len(failedPaths), err)
		}
		if open := device.Stats().Open; open != 0 {
			t.Fatalf("after %d failures, %d objects are open", len(failedPaths), open)
		}
	}
	if err := device.Close(); err != nil {
		t.Error(err)
	}
	for _, name := range commands {
		if !failedCommands[name] {
			t.Errorf("%s was never reached", name)
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	device := gputest.Open(t, vk.DeviceOptions{Validate: true, MemoryLimit: 6 << 20})
	first := gputest.Image(t, device, flat(1024, 0))
	_, err := device.NewImage(flat(1024, 0))
	if vk.WantError(t, err, `image "flat"`, "out of memory", "limit"); !errors.Is(err, vk.ErrOutOfMemory) {
		t.Errorf("%v is not ErrOutOfMemory", err)
	}
	// The staging memory is refused in mid-recording, so the image's first transition never runs.
	err = device.Run(func(cmd *vk.Commands) error {
		cmd.Clear(first.All(), geom.Vec4{})
		cmd.WriteImage(first.All(), make([]byte, 4<<20))
		return nil
	})
	vk.WantError(t, err, "out of memory")
	gputest.Run(t, device, func(cmd *vk.Commands) { cmd.Clear(first.All(), geom.Vec4{}) })
	if first.Close(); device.Stats().Memory != 0 {
		t.Errorf("%d bytes are still in use", device.Stats().Memory)
	}
	gputest.Image(t, device, flat(1024, 0))
}

func TestLostDevice(t *testing.T) {
	for _, first := range []string{"vkQueueSubmit2", "vkWaitForFences"} {
		t.Run(first, func(t *testing.T) {
			lost := false
			standin.Intercept(t, func(c standin.Call) int32 {
				if lost = lost || c.Name == first; !lost {
					return c.Forward()
				}
				if c.Name != "vkQueueSubmit2" {
					c.Forward() // the real device must still come to rest
				}
				return vkapi.ErrorDeviceLost
			}, "vkQueueSubmit2", "vkWaitForFences", "vkDeviceWaitIdle")
			device := gputest.Device(t)
			library := pipeline.NewLibrary(device, spirv.Files)
			defer library.Close()
			for range 2 {
				err := roundTrip(device, library, 1)
				if vk.WantError(t, err, "the GPU was lost"); !errors.Is(err, vk.ErrDeviceLost) {
					t.Errorf("%v is not ErrDeviceLost", err)
				}
			}
		})
	}
}

func TestLeaksAreNamedAndAllIsSafeAfterTheDeviceCloses(t *testing.T) {
	device, err := vk.Open(vk.DeviceOptions{Validate: true})
	if err != nil {
		t.Fatal(err)
	}
	library, unused := pipeline.NewLibrary(device, spirv.Files), pipeline.NewLibrary(device, spirv.Files)
	buffer, bufferErr := device.NewBuffer(vk.BufferDesc{Label: "forgotten", Size: 4, Host: true})
	image, imageErr := device.NewImage(flat(1, vk.Target))
	if err := errors.Join(bufferErr, imageErr, roundTrip(device, library, 1)); err != nil {
		t.Fatal(err)
	}
	frames, recording := device.NewFrames(), device.Begin()
	inFlight := frames.Begin()
	inFlight.Fill(buffer.All(), 1)
	if err := inFlight.Submit(); err != nil {
		t.Fatal(err)
	}

	const want = `3 objects were never closed: "flat", "forgotten", "fullscreen.vert + window_copy.frag"`
	if err := device.Close(); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
	recording.Clear(image.All(), geom.Vec4{})
	vk.WantError(t, recording.Wait(), "abandoned")
	_, bufferErr = device.NewBuffer(vk.BufferDesc{Size: 4})
	_, imageErr = device.NewImage(flat(1, 0))
	_, samplerErr := device.NewSampler(vk.SamplerDesc{})
	_, pipelineErr := unused.Graphics(copyPicture, vk.PassFormat{})
	for _, err := range []error{bufferErr, imageErr, samplerErr, pipelineErr, roundTrip(device, library, 1), frames.Begin().Submit()} {
		vk.WantError(t, err, "the device is closed")
	}
	if buffer.Bytes() != nil || !device.Supports(texture.RGBA8, vk.Target) {
		t.Error("a closed buffer has memory, or a closed device has forgotten its formats")
	}
	for range 2 {
		for _, c := range []interface{ Close() }{buffer, image, library, unused, new(vk.Image), (*vk.Buffer)(nil), (*pipeline.Library)(nil)} {
			c.Close()
		}
		if err := device.Close(); err != nil {
			t.Error(err)
		}
	}
}

func TestGoroutinesShareADeviceAndALibrary(t *testing.T) {
	device := gputest.Device(t)
	library := pipeline.NewLibrary(device, spirv.Files)
	defer library.Close()
	var group sync.WaitGroup
	for worker := range byte(4) {
		group.Go(func() {
			for i := range byte(8) {
				_, err := device.NewSampler(vk.SamplerDesc{LODBias: float32(i)})
				if err = errors.Join(err, roundTrip(device, library, 8*worker+i)); err != nil || device.Stats().Open == 0 {
					t.Errorf("error %v, with %+v", err, device.Stats())
				}
			}
		})
	}
	group.Wait()
}

func TestTenThousandFramesDoNotGrowMemory(t *testing.T) {
	gputest.Slow(t)
	device := gputest.Open(t, vk.DeviceOptions{}) // the validation layer would take most of the time
	buffer, frames := gputest.Buffer(t, device, 4), device.NewFrames()
	draw := func(count int) (heap uint64, stats vk.Stats) {
		for range count {
			cmd := frames.Begin()
			cmd.Time("write", func() { cmd.Write(buffer.All(), []byte{1, 2, 3, 4}) })
			if err := cmd.Submit(); err != nil {
				t.Fatal(err)
			}
		}
		if err := frames.Wait(); err != nil {
			t.Fatal(err)
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		return memory.HeapAlloc, device.Stats()
	}
	heap, stats := draw(100)
	if laterHeap, laterStats := draw(10000); laterStats != stats || laterHeap > heap+64<<10 {
		t.Errorf("the heap went from %d to %d bytes, and the device from %+v to %+v", heap, laterHeap, stats, laterStats)
	}
}
