package raster

import (
	"image"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Probe finds the surface under one pixel by drawing that pixel alone, so it agrees with the picture on every kind of mesh.
type Probe struct {
	scratch  gpu.Scratch
	drawList mesh.DrawList
	texels   [3]geom.Vec4 // the outputs of probe.frag
}

// Found is what a probe has met.
type Found struct {
	Placement        *mesh.Placement // nil if it is no mesh
	Other            int             // the number of what else it is, from 1; 0 for a mesh or nothing
	Position, Normal geom.Vec3
	UV               geom.Vec2
}

// Record draws a pixel of a view whose finished picture has some size. Others draws what is no mesh, and numbers it from -1 down.
func (p *Probe) Record(cmd *vk.Commands, r *Rasteriser, v *view.View, placements []mesh.Placement, others func(pass *vk.Pass, worldToClip geom.Mat4), pixel, size image.Point) {
	frame := v.Block
	offset := geom.Vec3{float32(size.X - 2*pixel.X - 1), float32(size.Y - 2*pixel.Y - 1), 0}
	frame.WorldToClip = geom.Compose(offset, geom.Quat{}, geom.Vec3{float32(size.X), float32(size.Y), 1}).Mul(frame.WorldToClip)
	p.drawList.Fill(cmd, frame.WorldToClip, placements)

	target := func(label string, format texture.Format) vk.Attachment {
		return vk.Attachment{View: p.scratch.Image(cmd, vk.ImageDesc{Label: label, Shape: texture.Shape{Width: 1, Height: 1}, Format: format, Usage: vk.Target}).All()}
	}
	desc := vk.PassDesc{Depth: target("probed depth", texture.Depth32F)}
	for _, label := range []string{"probed position", "probed normal", "probed UV"} {
		desc.Colors = append(desc.Colors, target(label, texture.RGBA32F))
	}
	cmd.Render(desc, func(pass *vk.Pass) {
		args := gpu.Merged(v.Args(), vk.Args{"frame": &frame})
		for i, placed := range p.drawList.Visible {
			args["probe"] = struct{ Number float32 }{float32(i + 1)}
			d := surfaceDrawer{r: r, pass: pass, args: args, filter: v.Filters[pixel.X*len(v.Filters)/size.X]}
			d.draw(new(p.drawList.Alone(i)), pipeline.Graphics{Fragment: "probe.frag", Cull: placed.Part.Material.Cull(), Depth: pipeline.DepthWrite})
		}
		others(pass, frame.WorldToClip)
	})
	for i, color := range desc.Colors {
		cmd.ReadImage(vk.Bytes(p.texels[i:i+1]), color.View)
	}
}

// Result returns what the probe met, once its commands have run.
func (p *Probe) Result() (found Found) {
	position, normal, uv := p.texels[0], p.texels[1], p.texels[2]
	found = Found{Position: position.Vec3(), Normal: normal.Vec3(), UV: geom.Vec2{uv[0], uv[1]}}
	if number := int(position[3]); number > 0 {
		found.Placement = p.drawList.Visible[number-1]
	} else {
		found.Other = -number
	}
	return found
}

// Close releases the targets.
func (p *Probe) Close() {
	p.scratch.Close()
	p.drawList.Close()
}
