package effects

import (
	"cmp"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// spriteData is Sprite in sprite.vert.
type spriteData struct {
	Anchor, Offset geom.Vec2
	Tint           geom.Vec4
	Scale, Frame   float32
	_              [2]float32
}

// spriteLayerParams is Layer in sprite.vert.
type spriteLayerParams struct {
	Screen, Cell       geom.Vec2
	Frames, FrameShift float32
	Count              uint32
}

// spriteLayer is a layer of sprites on the GPU.
type spriteLayer struct {
	source *scene.SpriteLayer
	sheet  vk.View
	items  *vk.Buffer
}

func (e *Effects) loadSprites(up *gpu.Uploader) (err error) {
	for _, layer := range e.sprites {
		layer.items.Close()
	}
	e.sprites = nil
	for i := range e.seen.layers {
		source := &e.seen.layers[i].Value
		if len(source.Items) == 0 {
			continue
		}
		items := make([]spriteData, len(source.Items))
		for i, s := range source.Items {
			items[i] = spriteData{Anchor: s.Anchor, Offset: s.Offset, Tint: tintOrWhite(s.Tint), Scale: cmp.Or(s.Scale, 1), Frame: s.Frame}
		}
		layer, data := &spriteLayer{source: source}, vk.Bytes(items)
		e.sprites = append(e.sprites, layer)
		if layer.sheet, err = e.sheet(up, keyOf(source.Sheet, scene.AlphaBlend, 0)); err != nil {
			return err
		}
		if err = gpu.Reserve(e.ctx.Device, &layer.items, "sprites", len(data)); err != nil {
			return err
		}
		up.Commands(len(data)).Write(layer.items.All(), data)
	}
	return nil
}

// RecordSprites draws the sprites over the finished picture of a view.
func (e *Effects) RecordSprites(cmd *vk.Commands, picture *vk.Image, v *view.View, time float64) {
	if len(e.sprites) == 0 || v.Shows[0] != view.Shaded && v.Shows[0] != view.BaseColor {
		return
	}
	size := picture.Desc().Shape
	drawOver := func(target *vk.Image) {
		cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: target.All(), Keep: true}}}, func(pass *vk.Pass) {
			for _, layer := range e.sprites {
				layer.draw(pass, e, size, time)
			}
		})
	}
	convert := func(to, from *vk.Image, back bool) {
		cmd.Render(vk.PassDesc{Colors: []vk.Attachment{{View: to.All()}}}, func(pass *vk.Pass) {
			e.ctx.DrawFullscreen(pass, pipeline.Graphics{Fragment: "sprite_alpha.frag", Constants: pipeline.Constants{"back": back}}, vk.Args{"picture": from})
		})
	}
	cmd.Time("sprites", func() {
		if v.Background[3] >= 1 {
			drawOver(picture)
			return
		}
		// The picture's alpha is straight, and no blend function can lay one straight alpha over another.
		under := v.Scratch.Image(cmd, vk.ImageDesc{Label: "premultiplied picture", Shape: size, Format: texture.RGBA16F, Usage: vk.Target})
		convert(under, picture, false)
		drawOver(under)
		convert(picture, under, true)
	})
}

func (l *spriteLayer) draw(pass *vk.Pass, e *Effects, screen texture.Shape, time float64) {
	cell := l.sheet.Image.Desc().Shape
	e.ctx.Library.Bind(pass, pipeline.Graphics{Vertex: "sprite.vert", Fragment: "sprite.frag", Blend: pipeline.BlendOver}, vk.Args{
		"sprites": l.items, "sheet": l.sheet, "layer": spriteLayerParams{
			Screen: geom.Vec2{float32(screen.Width), float32(screen.Height)}, Cell: geom.Vec2{float32(cell.Width), float32(cell.Height)},
			Frames: float32(frameCount(l.source.Sheet)), FrameShift: frameShift(l.source.Sheet, time), Count: uint32(len(l.source.Items)),
		},
	})
	e.quads.draw(pass, len(l.source.Items))
}
