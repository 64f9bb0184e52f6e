package interactive

import (
	"image"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/overlay"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

var (
	backdrop = geom.Vec4{0.014, 0.015, 0.018, 1}
	clamped  = vk.SamplerDesc{Wrap: [3]texture.Wrap{texture.WrapClamp, texture.WrapClamp, texture.WrapClamp}}
)

// canvas is an sRGB target that follows a size.
type canvas struct{ image *vk.Image }

func (c *canvas) sized(cmd *vk.Commands, size image.Point) *vk.Image {
	if c.image == nil || sizeOf(c.image) != size {
		c.image.Close()
		var err error
		c.image, err = cmd.Device().NewImage(vk.ImageDesc{
			Label: "canvas", Shape: texture.Shape{Width: size.X, Height: size.Y}, Format: texture.RGBA8SRGB, Usage: vk.Target,
		})
		cmd.Fail(err)
	}
	return c.image
}

func sizeOf(m *vk.Image) image.Point { return image.Pt(m.Desc().Shape.Width, m.Desc().Shape.Height) }

func vec2(p image.Point) geom.Vec2 { return geom.Vec2{float32(p.X), float32(p.Y)} }

// fill runs a fragment shader on every pixel of a target.
func fill(cmd *vk.Commands, library *pipeline.Library, target *vk.Image, shader string, constants pipeline.Constants, args vk.Args) {
	cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: target.All()}}}, func(pass *vk.Pass) {
		library.Bind(pass, pipeline.Graphics{Vertex: "fullscreen.vert", Fragment: shader, Constants: constants}, args)
		pass.Draw(vk.Draw{Count: 3})
	})
}

// painter puts a picture and the panels over it into the window's image.
type painter struct {
	library *pipeline.Library
	overlay *overlay.Overlay
	blended canvas // for a window that is not sRGB, since panels blend in linear light
}

func newPainter(device *vk.Device) *painter {
	return &painter{library: pipeline.NewLibrary(device, spirv.Files), overlay: overlay.New(device)}
}

func (p *painter) close() {
	p.blended.image.Close()
	p.overlay.Close()
	p.library.Close()
}

// paint stretches the picture over the room at the target's top left. It shows only the backdrop if picture is nil.
func (p *painter) paint(cmd *vk.Commands, target, picture *vk.Image, room image.Point, shapes []overlay.Shape, panels []overlay.Panel) {
	blended := target
	if !target.Desc().Format.IsSRGB() {
		if blended = p.blended.sized(cmd, sizeOf(target)); blended == nil {
			return
		}
	}
	if picture == nil {
		cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: blended.All(), Clear: backdrop}}}, func(*vk.Pass) {})
	} else {
		p.stretch(cmd, blended, picture, room)
	}
	p.overlay.DrawShapes(cmd, blended, shapes, panels...)
	if blended != target {
		p.stretch(cmd, target, blended, sizeOf(target))
	}
}

func (p *painter) stretch(cmd *vk.Commands, target, picture *vk.Image, room image.Point) {
	source := picture.All()
	if sizeOf(picture) != room {
		var err error
		source.Sampler, err = cmd.Device().NewSampler(clamped)
		cmd.Fail(err)
	}
	fill(cmd, p.library, target, "window_copy.frag", pipeline.Constants{"encode": !target.Desc().Format.IsSRGB(), "opaque": true},
		vk.Args{"picture": source, "params": vec2(room)})
}
