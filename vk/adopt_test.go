package vk_test

import (
	"bytes"
	"errors"
	"math"
	"testing"

	"github.com/ebitengine/purego"

	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

const (
	sampled    = vkapi.ImageUsageSampledBit
	copied     = vkapi.ImageUsageTransferSrcBit | vkapi.ImageUsageTransferDstBit
	forKernels = sampled | copied | vkapi.ImageUsageStorageBit
)

var sixteen = texture.Shape{Width: 16, Height: 16}

// adopted makes an image in the engine, and adopts it until the test ends.
func (e *engine) adopted(device *vk.Device, desc vk.EngineImage) (vk.EngineImage, *vk.Image) {
	desc = e.image(desc)
	image, err := device.AdoptImage(desc)
	e.must(err)
	e.t.Cleanup(image.Close)
	return desc, image
}

// stripes alternates black with a grey, in RGBA8.
func stripes(grey byte) []byte {
	return bytes.Repeat([]byte{0, 0, 0, 255, grey, grey, grey, 255}, 16*16/2)
}

func wantGrey(t *testing.T, what string, got *texture.Texture, want, tolerance float32) {
	t.Helper()
	for i := range got.Planes() * got.Width * got.Height {
		if v := got.At(0, i/got.Width/got.Height, i%got.Width, i/got.Width%got.Height); !(math.Abs(float64(v[1]-want)) <= float64(tolerance)) {
			t.Fatalf("texel %d of %s is %v, want a grey of %v", i, what, v, want)
		}
	}
}

// Three frames are recorded before any runs, so they would show staging memory or descriptors that were reused too soon.
func TestKernelsRunInAnEnginesFrames(t *testing.T) {
	e, before := newEngine(t), lookUps.Load()
	device := e.adopt()
	if lookUps.Load() == before {
		t.Error("the engine's vkGetInstanceProcAddr was not called")
	}
	mipper, encoder := compute.NewMipper(device), compute.NewEncoder(device)
	defer mipper.Close()
	defer encoder.Close()
	color, colorImage := e.adopted(device, vk.EngineImage{
		Label: "color", Shape: sixteen, Format: texture.RGBA8, SRGB: true, Levels: 3, Usage: forKernels, Flags: vkapi.ImageCreateMutableFormatBit,
	})
	blocks, blocksImage := e.adopted(device, vk.EngineImage{Label: "blocks", Shape: sixteen.Level(1), Format: texture.BC1.WithSRGB(true), Usage: sampled | copied})

	greys := []byte{255, 200, 100}
	var frames []engineFrame
	var pending []*vk.Pending
	var mips, encoded, readBack []*texture.Texture
	for _, grey := range greys {
		frame := e.beginFrame()
		frame.upload(color, stripes(grey))
		work, err := device.RecordInto(uintptr(frame.buffer), func(cmd *vk.Commands) error {
			cmd.Borrow(colorImage.Level(0), vk.LayoutTransferDst, vk.LayoutShaderRead)
			cmd.Borrow(vk.View{Image: colorImage, Level: 1}, vk.LayoutUndefined, vk.LayoutTransferSrc)
			cmd.Borrow(blocksImage.All(), vk.LayoutUndefined, vk.LayoutTransferSrc)
			cmd.Time("mips", func() { cmd.Fail(mipper.Record(cmd, colorImage, compute.MipOptions{})) })
			readBack = append(readBack, cmd.Download(colorImage))
			return encoder.Record(cmd, blocksImage.All(), colorImage.Level(1), compute.EncodeOptions{})
		})
		e.must(err)
		frames, pending = append(frames, frame), append(pending, work)
		mips, encoded = append(mips, frame.download(color, 2)), append(encoded, frame.download(blocks, 0))
	}
	colorImage.Close() // its views must outlast the frames
	e.run(frames...)
	for i, grey := range greys {
		e.must(pending[i].Done())
		want := texture.DecodeSRGB(float32(grey)/255) / 2
		decoded, err := encoded[i].Decompress()
		e.must(err)
		wantGrey(t, "level 2", mips[i].WithSRGB(true), want, 0.004)
		wantGrey(t, "the level that was read back", readBack[i].Plane(1, 0), want, 0.004)
		wantGrey(t, "the blocks", decoded, want, 0.012)
	}
	if e.lock.taken != 0 {
		t.Error("recording used the engine's queue")
	}
}

func TestAnEngineIsLentAPrefilteredSky(t *testing.T) {
	e := newEngine(t)
	device := e.adopt()
	prefilter := compute.NewPrefilter(device)
	defer prefilter.Close()
	probe, probeImage := e.adopted(device, vk.EngineImage{
		Label: "probe", Shape: texture.Shape{Width: 4, Height: 4, Cube: true}, Format: texture.RGBA8, Usage: sampled | copied, Flags: vkapi.ImageCreateCubeCompatibleBit,
	})
	frame := e.beginFrame()
	frame.upload(probe, bytes.Repeat([]byte{51}, probe.Shape.Bytes(probe.Format)))
	var sky *compute.Environment
	var lent uint64
	work, err := device.RecordInto(uintptr(frame.buffer), func(cmd *vk.Commands) (err error) {
		cmd.Borrow(probeImage.All(), vk.LayoutTransferDst, vk.LayoutShaderRead)
		if sky, err = prefilter.Record(cmd, probeImage, compute.PrefilterOptions{Size: 4}); err == nil {
			lent = cmd.Lend(sky.Specular, vk.LayoutTransferSrc)
		}
		return err
	})
	e.must(err)
	defer sky.Close()
	rough := frame.download(vk.EngineImage{Handle: lent, Shape: sky.Specular.Desc().Shape, Format: texture.RGBA16F}, 1)
	e.run(frame)
	e.must(work.Done())
	wantGrey(t, "the specular cube", rough, 0.2, 0.004)
}

func TestOwnCommandsTakeTheEnginesLock(t *testing.T) {
	e := newEngine(t)
	device := e.adopt()
	if info := device.Info(); info.MaxAnisotropy != 1 || info.Tessellation || info.FragmentStores {
		t.Errorf("%+v offers features that the engine did not turn on", info)
	}
	desc, image := e.adopted(device, vk.EngineImage{Label: "target", Shape: sixteen, Format: texture.RGBA8SRGB, Usage: copied})
	e.must(device.Run(func(cmd *vk.Commands) error {
		cmd.Borrow(image.All(), vk.LayoutUndefined, vk.LayoutTransferSrc)
		cmd.Clear(image.All(), geom.Vec4{0.25, 0.25, 0.25, 1})
		return nil
	}))
	if e.lock.taken != 1 {
		t.Errorf("one submission took the lock %d times", e.lock.taken)
	}
	frame := e.beginFrame()
	cleared := frame.download(desc, 0)
	e.run(frame)
	wantGrey(t, "the cleared image", cleared, 0.25, 0.004)
}

func TestAFailureLeavesTheEnginesFrameSound(t *testing.T) {
	e := newEngine(t)
	device := e.adopt()
	mipper := compute.NewMipper(device)
	defer mipper.Close()
	desc, image := e.adopted(device, vk.EngineImage{Label: "plain", Shape: sixteen, Format: texture.RGBA8, Levels: 2, Usage: copied})
	_, unreadable := e.adopted(device, vk.EngineImage{Label: "unreadable", Shape: sixteen, Format: texture.RGBA8, Levels: 2, Usage: vkapi.ImageUsageStorageBit})
	for want, record := range map[string]func(*vk.Commands){
		"VK_IMAGE_USAGE_STORAGE_BIT": func(cmd *vk.Commands) { _ = mipper.Record(cmd, image, compute.MipOptions{}) },
		"call Borrow first":          func(cmd *vk.Commands) { cmd.Clear(image.Level(1), geom.Vec4{}) },
		"VK_IMAGE_USAGE_SAMPLED_BIT": func(cmd *vk.Commands) {
			cmd.Borrow(unreadable.All(), vk.LayoutUndefined, vk.LayoutGeneral)
			_ = mipper.Record(cmd, unreadable, compute.MipOptions{})
		},
		"VK_IMAGE_USAGE_TRANSFER_SRC_BIT": func(cmd *vk.Commands) {
			cmd.Borrow(unreadable.All(), vk.LayoutUndefined, vk.LayoutGeneral)
			cmd.Download(unreadable)
		},
		"undefined layout": func(cmd *vk.Commands) { cmd.Borrow(image.Level(1), vk.LayoutUndefined, vk.LayoutUndefined) },
		"engine's own":     func(cmd *vk.Commands) { cmd.Lend(image, vk.LayoutGeneral) },
		"engine submits":   func(cmd *vk.Commands) { _ = cmd.Wait() },
		"its own":          func(cmd *vk.Commands) { cmd.Fail(errors.New("a reason of its own")) },
	} {
		frame := e.beginFrame()
		frame.upload(desc, stripes(9))
		work, err := device.RecordInto(uintptr(frame.buffer), func(cmd *vk.Commands) error {
			cmd.Time("failing", func() { record(cmd) })
			cmd.Borrow(image.Level(0), vk.LayoutTransferDst, vk.LayoutTransferSrc)
			return nil
		})
		vk.WantError(t, err, want)
		kept := frame.download(desc, 0)
		e.run(frame)
		if vk.WantError(t, work.Done(), want); !bytes.Equal(kept.Levels[0], stripes(9)) {
			t.Errorf("after %q the engine read other texels", want)
		}
	}
}

func TestPendingWorkHoldsMemoryUntilItEnds(t *testing.T) {
	e := newEngine(t)
	device := e.adopt()
	record := func() *vk.Pending {
		work, err := device.RecordInto(uintptr(e.beginFrame().buffer), func(cmd *vk.Commands) error {
			buffer, err := device.NewBuffer(vk.BufferDesc{Label: "short-lived", Size: 4096})
			if err != nil {
				return err
			}
			defer buffer.Close()
			cmd.Time("fill", func() { cmd.Fill(buffer.All(), 1) })
			return nil
		})
		e.must(err)
		return work
	}
	work := record()
	held := device.Stats().Memory
	if work.Discard(); held == 0 || device.Stats().Memory != 0 {
		t.Errorf("%d bytes were held, and %d are after Discard", held, device.Stats().Memory)
	}
	forgotten := record()
	e.must(device.Close())
	vk.WantError(t, forgotten.Done(), "abandoned")
}

func TestWhatCannotBeAdoptedIsRefused(t *testing.T) {
	e := newEngine(t)
	for want, change := range map[string]func(*vk.EngineDevice){
		"must all be given":          func(d *vk.EngineDevice) { d.Queue = 0 },
		"Enabled: dynamicRendering":  func(d *vk.EngineDevice) { d.Enabled = d.Enabled[1:] },
		"not one of the instance's":  func(d *vk.EngineDevice) { d.PhysicalDevice = d.Device },
		"queue family 99":            func(d *vk.EngineDevice) { d.QueueFamily = 99 },
		"the commands of Vulkan 1.3": func(d *vk.EngineDevice) { d.GetInstanceProcAddr = purego.NewCallback(func() uintptr { return 0 }) },
	} {
		desc := e.describe()
		change(&desc)
		_, err := vk.Adopt(desc)
		vk.WantError(t, err, want)
	}
	device := e.adopt()
	for want, desc := range map[string]vk.EngineImage{
		"null":                {Shape: sixteen, Format: texture.RGBA8},
		"MUTABLE_FORMAT_BIT":  {Handle: 1, Shape: sixteen, Format: texture.RGBA8SRGB, Usage: forKernels},
		"seen both as":        {Handle: 1, Shape: sixteen, Format: texture.RGBA8, SRGB: true, Usage: sampled},
		"no sRGB form":        {Handle: 1, Shape: sixteen, Format: texture.RGBA16F, SRGB: true},
		"CUBE_COMPATIBLE_BIT": {Handle: 1, Shape: texture.Shape{Width: 4, Height: 4, Cube: true}, Format: texture.RGBA8},
		"not supported":       {Handle: 1, Shape: sixteen, Format: 2},
	} {
		_, err := device.AdoptImage(desc)
		vk.WantError(t, err, want)
	}
}
