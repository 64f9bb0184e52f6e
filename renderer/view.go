package renderer

import (
	"cmp"
	"image"
	"maps"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// frameBlock is Frame in frame.glsl.
type frameBlock struct {
	WorldToClip    geom.Mat4
	Eye            geom.Vec3
	Exposure       float32
	Right          geom.Vec3
	HalfWidth      float32
	Up             geom.Vec3
	HalfHeight     float32
	Forward        geom.Vec3
	Orthographic   uint32
	Size           geom.Vec2
	Near, Far      float32
	FogColor       geom.Vec3
	FogDensity     float32
	SkyRotation    geom.Vec2
	SkyScale, Time float32
	Shift          geom.Vec2
}

// view is a camera with the targets that it draws to.
type view struct {
	shows    []View // what each of colors holds
	exposure float32
	sky      bool           // drawn behind the scene
	filters  []scene.Filter // one for each upright strip of the picture

	colors  []*vk.Image // exposed and premultiplied
	depth   *vk.Image
	size    image.Point // of the targets, which supersampling makes larger than the picture
	samples int

	block    frameBlock
	nearest  float32 // the least depth that the scene can have
	drawList drawList
}

// nearRatio puts the near plane at a small share of the scene's scale. Reversed float depth loses nothing by that.
const nearRatio = 1e-3

// resize makes the view's targets.
func (v *view) resize(device *vk.Device, size image.Point, samples int, usage vk.Usage) error {
	v.size, v.samples = size, samples
	desc := vk.ImageDesc{Label: "scene colour", Shape: texture.Shape{Width: size.X, Height: size.Y}, Format: texture.RGBA16F, Samples: samples, Usage: usage}
	if err := remakeAll(device, &v.colors, len(v.shows), desc); err != nil {
		return err
	}
	desc.Label, desc.Format, desc.Usage = "scene depth", texture.Depth32F, vk.Target
	return remake(device, &v.depth, desc)
}

// remakeAll makes *images count images that match desc.
func remakeAll(device *vk.Device, images *[]*vk.Image, count int, desc vk.ImageDesc) error {
	for len(*images) < count {
		*images = append(*images, nil)
	}
	closeAll((*images)[count:])
	*images = (*images)[:count]
	for i := range *images {
		if err := remake(device, &(*images)[i], desc); err != nil {
			return err
		}
	}
	return nil
}

func closeAll(images []*vk.Image) {
	for _, image := range images {
		image.Close()
	}
}

func (v *view) close() {
	closeAll(v.colors)
	v.depth.Close()
	v.drawList.close()
}

// aim points a view with a camera.
func (r *Renderer) aim(v *view, c Camera, time float64) {
	toView := geom.LookAt(c.Eye, c.Target, c.Up)
	sin, cos := sinCos(r.scene.Environment.Rotation)
	b := frameBlock{
		Eye: c.Eye, Right: toView.Row(0).Vec3(), Up: toView.Row(1).Vec3(), Forward: toView.Row(2).Vec3().Scale(-1),
		Size: geom.Vec2{float32(v.size.X), float32(v.size.Y)}, Exposure: v.exposure, Time: float32(time),
		FogColor: r.scene.Fog.Color, FogDensity: r.scene.Fog.Density, SkyRotation: geom.Vec2{cos, sin}, SkyScale: r.environment.scale,
	}
	bounds := r.bounds()
	nearest, farthest := depthRange(bounds, toView)
	b.Near = cmp.Or(max(c.Near, 0), nearRatio*min(c.Target.Sub(c.Eye).Length(), bounds.Size().Length()))
	b.Far = 1.05*max(farthest, b.Near) + b.Near
	v.nearest = max(nearest, 0)

	aspect := b.Size[0] / b.Size[1]
	b.HalfHeight = c.tanHalfFOV()
	toClip := geom.Perspective(cmp.Or(c.FOV, defaultFOV), aspect, b.Near)
	if c.OrthoHeight > 0 {
		b.Orthographic, b.HalfHeight = 1, c.OrthoHeight/2
		toClip = geom.Orthographic(c.OrthoHeight*aspect, c.OrthoHeight, b.Near, b.Far)
	}
	b.HalfWidth, b.WorldToClip = b.HalfHeight*aspect, toClip.Mul(toView)
	v.block = b
}

// shift slides the picture's frame by a share of its size, to the right and down.
func (v *view) shift(by geom.Vec2) {
	v.block.Shift = by.Scale(2)
	v.block.WorldToClip = geom.Compose(geom.Vec3{-2 * by[0], -2 * by[1], 0}, geom.Quat{}, geom.Vec3{1, 1, 1}).Mul(v.block.WorldToClip)
}

// depthRange returns how far in front of a camera a box begins and ends.
func depthRange(box geom.Box, toView geom.Mat4) (nearest, farthest float32) {
	inView := box.Transform(toView)
	return -inView.Max[2], -inView.Min[2]
}

// viewArgs returns all of set 0: the camera, the sky, the lights and their shadows.
func (r *Renderer) viewArgs(v *view) vk.Args {
	args := vk.Args{
		"frame": &v.block, "mipPalette": &mipPalette, "lights": &r.lights.block, "lightVolume": r.lights.volume,
		"shadows": &r.shadows.block, "shadowMaps": r.shadows.maps.With(r.shadows.sampler),
	}
	maps.Copy(args, r.environment.args)
	return args
}

// viewConstants returns the constants that hold for a whole view.
func (r *Renderer) viewConstants(v *view) pipeline.Constants {
	views := 0
	for i, view := range v.shows {
		views |= int(view) << (4 * i)
	}
	return pipeline.Constants{"lightCount": r.lights.count, "hasLightVolume": r.scene.LightVolume != nil, "views": views, "sampleCount": v.samples}
}

// overlayPass describes a pass that adds to a view's picture behind what is already there, and writes no depth.
func (v *view) overlayPass() vk.PassDesc {
	return vk.PassDesc{Colors: []vk.Attachment{{View: v.colors[0].All(), Keep: true}}, Depth: vk.Attachment{View: v.depth.All(), ReadOnly: true}}
}

// strip returns the i-th of n upright parts of a picture.
func strip(size image.Point, i, n int) image.Rectangle {
	return image.Rect(size.X*i/n, 0, size.X*(i+1)/n, size.Y)
}
