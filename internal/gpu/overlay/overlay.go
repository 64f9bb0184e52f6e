// Package overlay draws text, boxes and small pictures over a finished image.
package overlay

import (
	"cmp"
	"image"
	"reflect"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/shaders/spirv"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Anchor names a point of a panel.
type Anchor int

// The anchors.
const (
	TopLeft Anchor = iota
	Top
	TopRight
	Left
	Center
	Right
	BottomLeft
	Bottom
	BottomRight
)

// Of returns that point of r.
func (a Anchor) Of(r image.Rectangle) image.Point {
	return r.Min.Add(image.Pt(r.Dx()*(int(a)%3)/2, r.Dy()*(int(a)/3)/2))
}

// Panel is a translucent box that holds a picture, text under it, or both.
type Panel struct {
	At     image.Point // where its anchor lies, in pixels; it is moved to stay inside the target
	Anchor Anchor
	Room   image.Rectangle // the part of the target that it stays in; empty means all
	Scale  float32         // 2 draws it twice as large; 0 means 1, which has letters of 13 pixels

	// Text is lines, whose tabs separate columns. A line without tabs wraps at the target's width.
	Text       string
	AlignRight bool        // the columns after the first
	Swatches   []geom.Vec4 // a square of linear colour before each of the first lines
	Tint       geom.Vec4   // linear colour of the box, with straight alpha; zero is smoked glass

	// Picture is flat and small. It is stretched, unfiltered, to PictureSize
	// times Scale; zero means its own size.
	Picture     *texture.Texture
	PictureSize image.Point
}

// Overlay draws panels. Glyphs and pictures are cached within a bound, so drawing
// the same pictures and any text of a length seen before makes no Vulkan object.
type Overlay struct {
	device   *vk.Device
	library  *pipeline.Library
	glyphs   atlas
	pictures pictureCache
	quads    *vk.Buffer
}

// New returns an overlay, which takes nothing from the device until it draws.
func New(device *vk.Device) *Overlay {
	return &Overlay{device: device, library: pipeline.NewLibrary(device, spirv.Files)}
}

// Close releases what the overlay holds. It does nothing to a nil overlay.
func (o *Overlay) Close() {
	if o == nil {
		return
	}
	o.glyphs.image.Close()
	o.pictures.close()
	o.quads.Close()
	o.library.Close()
}

// quad matches the inputs of overlay.vert.
type quad struct {
	Area, Clip, Source, Color geom.Vec4
	Radius                    float32
	Reading                   geom.Vec3 // of a picture: the one channel to show, from 1; whether it holds codes; whether it is opaque
}

// source is a picture, or the glyphs if its image is nil.
type source struct {
	image    *vk.Image
	filtered bool
}

// batch is a run of quads that read one source.
type batch struct {
	source
	first, count int
}

type drawList struct {
	quads   []quad
	batches []batch
	clip    image.Rectangle // for the next quads
}

func (l *drawList) add(from source, q quad) {
	if len(l.batches) == 0 || l.batches[len(l.batches)-1].source != from {
		l.batches = append(l.batches, batch{source: from, first: len(l.quads)})
	}
	l.batches[len(l.batches)-1].count++
	q.Clip = vec4(l.clip, 1)
	l.quads = append(l.quads, q)
}

// Draw records a pass that blends panels, in order, over a target of premultiplied
// colour in an sRGB or float format.
func (o *Overlay) Draw(cmd *vk.Commands, target *vk.Image, panels ...Panel) {
	o.DrawShapes(cmd, target, nil, panels...)
}

// DrawShapes is [Overlay.Draw] with shapes under the panels.
func (o *Overlay) DrawShapes(cmd *vk.Commands, target *vk.Image, shapes []Shape, panels ...Panel) {
	if len(shapes)+len(panels) == 0 || target == nil || cmd.Err() != nil {
		return
	}
	shape := target.Desc().Shape
	bounds := image.Rect(0, 0, shape.Width, shape.Height)
	o.glyphs.resetIfFull()
	list := o.arrange(cmd, bounds, shapes, panels)
	if o.glyphs.resetIfFull() {
		list = o.arrange(cmd, bounds, shapes, panels)
	}
	o.glyphs.upload(cmd)
	o.writeQuads(cmd, list.quads)
	cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: target.All(), Keep: true}}}, func(pass *vk.Pass) {
		for _, b := range list.batches {
			o.library.Bind(pass, pipeline.Graphics{
				Vertex: "overlay.vert", Fragment: "overlay.frag", Constants: pipeline.Constants{"isMask": b.image == nil},
				Buffers:  []pipeline.VertexBuffer{{Of: reflect.TypeFor[quad](), PerInstance: true}},
				Topology: pipeline.TriangleStrip, Blend: pipeline.BlendOver,
			}, vk.Args{"source": o.view(cmd, b.source), "params": geom.Vec2{float32(shape.Width), float32(shape.Height)}})
			pass.Draw(vk.Draw{Vertices: []vk.Range{o.quads.All()}, Count: 4, Instances: b.count, FirstInstance: b.first})
		}
	})
	o.pictures.trim()
	if cmd.Err() != nil { // the uploads will never run
		o.glyphs.uploaded = false
		o.pictures.close()
	}
}

func (o *Overlay) view(cmd *vk.Commands, from source) vk.View {
	if !from.filtered {
		return cmp.Or(from.image, o.glyphs.image).All()
	}
	desc := vk.SamplerDesc{Wrap: [3]texture.Wrap{texture.WrapClamp, texture.WrapClamp, texture.WrapClamp}}
	if !o.device.Supports(from.image.Desc().Format, vk.Filtered) {
		desc.Min, desc.Mag, desc.Mip = vk.Nearest, vk.Nearest, vk.Nearest
	}
	view := from.image.All().OneLayer(0)
	var err error
	view.Sampler, err = o.device.NewSampler(desc)
	cmd.Fail(err)
	return view
}

func (o *Overlay) arrange(cmd *vk.Commands, bounds image.Rectangle, shapes []Shape, panels []Panel) *drawList {
	list := new(drawList)
	for i := range shapes {
		shapes[i].emit(list, &o.glyphs, o.pictures.get(cmd, shapes[i].Texture))
	}
	list.clip = bounds
	for _, p := range panels {
		layOut(p, bounds, &o.glyphs).emit(list, &o.glyphs, o.pictures.get(cmd, p.Picture))
	}
	return list
}

// Bounds returns the pixels that a panel would cover in a target, so that another can be put beside it.
func (o *Overlay) Bounds(target image.Rectangle, p Panel) image.Rectangle {
	return layOut(p, target, &o.glyphs).box
}

func (o *Overlay) writeQuads(cmd *vk.Commands, quads []quad) {
	const smallest = 256 << 10
	data := vk.Bytes(quads)
	if o.quads.Size() < len(data) {
		o.quads.Close()
		var err error
		o.quads, err = o.device.NewBuffer(vk.BufferDesc{Label: "overlay quads", Size: max(smallest, 2*len(data))})
		cmd.Fail(err)
	}
	cmd.Write(o.quads.All(), data)
}
