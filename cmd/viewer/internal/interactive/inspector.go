package interactive

import (
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window/input"
)

// In the order of window_inspect.frag.
var channelNames = []string{"RGBA", "RGB", "red", "green", "blue", "alpha"}

const (
	zoomPerStep = 1.25
	maxZoom     = 256
)

// inspection is what the user has chosen to see of a texture.
type inspection struct {
	level, layer int
	plane        int // a face or a slice
	channels     int
	exposure     float32

	zoom    float32   // pixels to a texel of level 0; 0 fits the window
	center  geom.Vec2 // the texel of level 0 in the middle of the window
	pointer geom.Vec2

	format compress.Format // of the blocks right of the wipe; empty for no wipe
	wipe   float32         // its place, as a share of the width
}

// planeKey says which picture is on the device.
type planeKey struct {
	level, plane int
	kind         compute.Kind
}

func (k planeKey) samePicture(other planeKey) bool {
	return k.level == other.level && k.plane == other.plane
}

// inspector shows one flat picture of a texture at a time.
type inspector struct {
	inspection
	texture *texture.Texture
	kind    compute.Kind
	meaning func(stored *texture.Texture) *texture.Texture // applies a colour profile, or decodes normals
	port    viewport

	device  *vk.Device
	library *pipeline.Library
	mipper  *compute.Mipper
	overlay *overlay.Overlay
	canvas  canvas

	shownKey planeKey
	shown    *texture.Texture // never compressed
	meant    *texture.Texture // the meaning of shown
	uploaded *vk.Image

	trials   *trials
	suitable []compress.Format // nil until they are asked for
	percent  int               // of the trial under way, as last shown
	grip     grip
}

func newInspector(device *vk.Device, t *texture.Texture, kind compute.Kind, meaning func(*texture.Texture) *texture.Texture, wake func()) (*inspector, error) {
	n := &inspector{
		inspection: inspection{pointer: geom.Vec2{-1, -1}, wipe: 0.5}, texture: t, kind: kind, meaning: meaning, device: device,
		library: pipeline.NewLibrary(device, spirv.Files), mipper: compute.NewMipper(device), overlay: overlay.New(device),
		trials: newTrials(device, kind, wake),
	}
	if err := n.upload(); err != nil {
		n.close()
		return nil, err
	}
	return n, nil
}

func (n *inspector) close() {
	n.trials.close()
	n.overlay.Close()
	n.uploaded.Close()
	n.canvas.image.Close()
	n.mipper.Close()
	n.library.Close()
}

func (n *inspector) moving() bool { return false }

func (n *inspector) follow(earlier view) {
	old, ok := earlier.(*inspector)
	if !ok {
		return
	}
	if n.inspection = old.inspection; n.texture.Width != old.texture.Width || n.texture.Height != old.texture.Height {
		n.zoom = 0
	}
	if n.format != "" && !slices.Contains(n.formats(), n.format) {
		n.format = n.formats()[0]
	}
	n.keepWithin()
}

// planes returns the number of faces or slices in one layer of the level.
func (n *inspector) planes() int { return n.texture.Level(n.level).Planes() / max(1, n.texture.Layers) }

func (n *inspector) keepWithin() {
	n.level = clamp(n.level, 0, len(n.texture.Levels)-1)
	n.layer = clamp(n.layer, 0, max(1, n.texture.Layers)-1)
	n.plane = clamp(n.plane, 0, n.planes()-1)
}

// upload puts the chosen picture on the device.
func (n *inspector) upload() (err error) {
	key := planeKey{n.level, n.layer*n.planes() + n.plane, compute.KindData}
	if n.channels == 0 {
		key.kind = compute.KindColor
	}
	if n.uploaded != nil && key == n.shownKey {
		return nil
	}
	shown, err := n.texture.Plane(key.level, key.plane).Decompress()
	if err != nil {
		return err
	}
	meant := n.meaning(shown)
	uploaded, err := uploadPicture(n.device, n.mipper, meant, key.kind)
	if err != nil {
		return err
	}
	n.uploaded.Close()
	n.shownKey, n.shown, n.meant, n.uploaded = key, shown, meant, uploaded
	return nil
}

// uploadPicture gives a picture mips of its own, for zooming out.
func uploadPicture(device *vk.Device, mipper *compute.Mipper, picture *texture.Texture, kind compute.Kind) (uploaded *vk.Image, err error) {
	err = device.Run(func(cmd *vk.Commands) (err error) {
		// Integer codes go to the screen as they are, as in any picture viewer, unless they are linear colour.
		uploaded, err = mipper.Upload(cmd, "inspected texture", picture.WithSRGB(!picture.Tags.Linear), compute.MipOptions{Kind: kind, Wrap: [2]texture.Wrap(clamped.Wrap[:2])})
		return err
	})
	if err != nil {
		uploaded.Close()
		return nil, err
	}
	return uploaded, nil
}

func (n *inspector) size() geom.Vec2 { return vec2(image.Pt(n.texture.Width, n.texture.Height)) }

func (n *inspector) fittingZoom() float32 {
	const margin = 0.96
	zoom := margin * min(float32(n.port.size.X)/n.size()[0], float32(n.port.size.Y)/n.size()[1])
	if zoom > 1 { // texels of one size
		return min(float32(math.Floor(float64(zoom))), maxZoom)
	}
	return zoom
}

// placement returns the zoom in use, and the pixel of the picture's top left corner.
func (n *inspector) placement() (zoom float32, corner geom.Vec2) {
	zoom, center := n.zoom, n.center
	if zoom == 0 {
		zoom, center = n.fittingZoom(), n.size().Scale(0.5)
	}
	corner = vec2(n.port.size).Scale(0.5).Sub(center.Scale(zoom))
	return zoom, geom.Vec2{float32(math.Round(float64(corner[0]))), float32(math.Round(float64(corner[1])))}
}

// texelSize is in pixels. Every level covers the same area.
func (n *inspector) texelSize(zoom float32) geom.Vec2 {
	return geom.Vec2{zoom * n.size()[0] / float32(n.shown.Width), zoom * n.size()[1] / float32(n.shown.Height)}
}

// zoomTo changes the zoom, keeping the texel under a pixel where it is, and then moves the picture.
func (n *inspector) zoomTo(zoom float32, pixel, move geom.Vec2) {
	before, _ := n.placement()
	if n.zoom == 0 {
		n.center = n.size().Scale(0.5)
	}
	n.zoom = clamp(zoom, min(n.fittingZoom(), 1)/8, maxZoom)
	fromMiddle := pixel.Sub(vec2(n.port.size).Scale(0.5))
	n.center = n.center.Add(fromMiddle.Scale(1/before - 1/n.zoom)).Sub(move.Scale(1 / n.zoom))
	for axis, side := range n.size() { // the picture cannot be lost off the screen
		reach := 0.45 * vec2(n.port.size)[axis] / n.zoom
		n.center[axis] = clamp(n.center[axis], -reach, side+reach)
	}
}

func (n *inspector) point(e input.Event, port viewport) change {
	n.port, n.pointer = port, e.At
	switch zoom, _ := n.placement(); {
	case n.dragWipe(e):
	case e.Kind == input.Scroll:
		n.zoomTo(zoom*float32(math.Pow(zoomPerStep, float64(e.Steps))), e.At, geom.Vec2{})
	case e.Kind == input.Move && e.Held != input.NoButton:
		n.zoomTo(zoom, e.At, e.By)
	default:
		return panelsChanged
	}
	return pictureChanged
}

// resetZoom fits the window, or else shows one texel to a pixel.
func (n *inspector) resetZoom(fit bool) {
	if fit {
		n.zoom = 0
		return
	}
	n.zoomTo(float32(n.texture.Level(n.level).Width)/n.size()[0], vec2(n.port.size).Scale(0.5), geom.Vec2{})
}

func (n *inspector) bindings() []binding {
	step := func(value *int) func(int, bool) string {
		return func(key int, _ bool) string {
			*value += direction(key)
			n.keepWithin()
			return ""
		}
	}
	return []binding{
		{label: "Drag", help: "Pan"},
		{label: "Wheel", help: "Zoom"},
		{"1", "One texel to a pixel", []string{"1"}, func(int, bool) string { n.resetZoom(false); return "" }},
		{"R", "Fit the window", []string{"r", "Home"}, func(int, bool) string { n.resetZoom(true); return "" }},
		{"Up  Down", "Level", []string{"Up", "Down"}, step(&n.level)},
		{"Left  Right", "Face or slice", []string{"Left", "Right"}, step(&n.plane)},
		{"PgUp  PgDn", "Layer", []string{"PageUp", "PageDown"}, step(&n.layer)},
		{"C", "Channel", []string{"c"}, func(_ int, shift bool) string {
			n.channels = cycle(n.channels, len(channelNames), shift)
			return "Channel: " + channelNames[n.channels]
		}},
		{"B", "Compare a block format", []string{"b"}, func(_ int, shift bool) string { n.nextFormat(shift); return "" }},
		exposureBinding(func(stops float32) string {
			n.exposure = clamp(n.exposure+stops, -maxExposure, maxExposure)
			return fmt.Sprintf("Exposure: %+.1f EV", n.exposure)
		}),
	}
}

func (n *inspector) record(cmd *vk.Commands, port viewport, _ int) *vk.Image {
	n.port = port
	cmd.Fail(n.upload())
	sampler, err := n.device.NewSampler(clamped)
	cmd.Fail(err)
	target := n.canvas.sized(cmd, port.size)
	if cmd.Err() != nil {
		return nil
	}
	sampled := func(picture *vk.Image) vk.View {
		if !n.device.Supports(picture.Desc().Format, vk.Filtered) {
			return picture.All()
		}
		return picture.With(sampler)
	}
	n.trials.want(trialKey{n.shownKey, n.format}, n.meant)
	n.percent = int(n.trials.percent.Load())
	other := n.uploaded
	if compared := n.compared(); compared != nil {
		other = compared.image
	}
	zoom, corner := n.placement()
	fill(cmd, n.library, target, "window_inspect.frag", pipeline.Constants{"wiped": n.format != ""}, vk.Args{
		"picture": sampled(n.uploaded), "other": sampled(other), "params": struct {
			Corner, TexelSize, Handle geom.Vec2
			Gain, Scale               float32
			Channels                  int32
		}{
			corner, n.texelSize(zoom), geom.Vec2{n.wipePixel(), float32(port.size.Y / 2)},
			float32(math.Exp2(float64(n.exposure))), port.scale, int32(n.channels),
		},
	})
	n.overlay.Draw(cmd, target, n.wipeLabels()...) // in the picture, so that a screenshot has them
	return target
}
