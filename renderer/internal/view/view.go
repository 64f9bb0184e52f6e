// Package view is a camera with the targets that it draws to. Every pass works on one.
package view

import (
	"image"
	"maps"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Frame is Frame in frame.glsl.
type Frame struct {
	_              [4]uint32 // UNREAD_BYTES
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
	Split          uint32
	SkyBlur        float32
	fogShape
}

// View is a camera with the targets that it draws to.
type View struct {
	Shows    []Kind // what each of colors holds
	Exposure float32
	Sky      bool           // drawn behind the scene
	Filters  []scene.Filter // one for each upright strip of the picture
	Split    float32        // where two strips meet, as a share of the width; 0 means the middle

	Background geom.Vec4 // premultiplied; what the finished picture has where nothing is drawn
	Lighting   Lighting

	Colors  []*vk.Image // exposed and premultiplied
	Depth   *vk.Image
	Size    image.Point // of the targets, which supersampling makes larger than the picture
	Samples int

	Block    Frame
	Nearest  float32 // the least depth that the scene can have
	Focus    float32 // the distance to what the camera looks at
	DrawList mesh.DrawList
	Scratch  gpu.Scratch // what passes keep at the view's size
}

// Resize makes the view's targets.
func (v *View) Resize(device *vk.Device, size image.Point, samples int, usage vk.Usage) error {
	v.Size, v.Samples = size, samples
	desc := vk.ImageDesc{Label: "scene colour", Shape: texture.Shape{Width: size.X, Height: size.Y}, Format: texture.RGBA16F, Samples: samples, Usage: usage}
	if err := gpu.RemakeAll(device, &v.Colors, len(v.Shows), desc); err != nil {
		return err
	}
	desc.Label, desc.Format, desc.Usage = "scene depth", texture.Depth32F, vk.Target
	return gpu.Remake(device, &v.Depth, desc)
}

// Close releases the targets.
func (v *View) Close() {
	gpu.CloseAll(v.Colors)
	v.Depth.Close()
	v.DrawList.Close()
	v.Scratch.Close()
}

// OverlayPass describes a pass that adds to a view's picture behind what is already there, and writes no depth.
func (v *View) OverlayPass() vk.PassDesc {
	return vk.PassDesc{Colors: []vk.Attachment{{View: v.Colors[0].All(), Keep: true}}, Depth: vk.Attachment{View: v.Depth.All(), ReadOnly: true}}
}

// Strip returns the part of a picture that one of the view's filters draws.
func (v *View) Strip(size image.Point, i int) image.Rectangle {
	n := len(v.Filters)
	if n == 2 && v.Split > 0 {
		edges := [3]int{0, int(v.Split * float32(size.X)), size.X}
		return image.Rect(edges[i], 0, edges[i+1], size.Y)
	}
	return image.Rect(size.X*i/n, 0, size.X*(i+1)/n, size.Y)
}

// Lighting is what set 0 holds beside the camera: the sky, the lights and their shadows.
type Lighting struct {
	Args      vk.Args
	Constants pipeline.Constants
}

// Args returns all of set 0.
func (v *View) Args() vk.Args {
	args := vk.Args{"frame": &v.Block, "mipPalette": &MipPalette}
	maps.Copy(args, v.Lighting.Args)
	return args
}

// Constants returns the constants that hold for a whole view.
func (v *View) Constants() pipeline.Constants {
	views := 0
	for i, kind := range v.Shows {
		views |= int(kind) << (4 * i)
	}
	return gpu.Merged(v.Lighting.Constants, pipeline.Constants{"views": views, "sampleCount": v.Samples})
}

// FogConstants returns those of frame/fog.glsl alone, for a shader that the other constants would only compile again.
func (v *View) FogConstants() pipeline.Constants {
	return pipeline.Constants{"fogThins": v.Lighting.Constants["fogThins"] == true, "hasFogMap": v.Lighting.Constants["hasFogMap"] == true}
}

// SolidPass describes a pass that adds to all of a view's pictures and to its depth.
func (v *View) SolidPass() vk.PassDesc {
	desc := vk.PassDesc{Depth: vk.Attachment{View: v.Depth.All(), Keep: true}}
	for _, color := range v.Colors {
		desc.Colors = append(desc.Colors, vk.Attachment{View: color.All(), Keep: true})
	}
	return desc
}

// ClearingPass is solidPass for a view's first pass.
func (v *View) ClearingPass() vk.PassDesc {
	desc := v.SolidPass()
	desc.Depth.Keep = false
	for i := range desc.Colors {
		desc.Colors[i].Keep = false
	}
	return desc
}

// OutputsVariant names the variant of a fragment shader that suits solidPass.
func (v *View) OutputsVariant() string {
	if len(v.Colors) > 1 {
		return "aov"
	}
	return "picture"
}
