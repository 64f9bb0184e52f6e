package raster

import (
	"math"
	"slices"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// A pass is dense if its parts of at least densePart triangles have denseTriangles in all, and one for every densePixels.
// A shadow map needs only denseCasters, since it is one of many, and no material is compiled again for it.
const densePart, denseTriangles, denseCasters, densePixels = 1 << 11, 1 << 16, 1 << 14, 4

// solidPass is a pass in which the nearest surface wins, whatever the order of the draws.
type solidPass struct {
	vk.PassDesc
	frame     *view.Frame
	slopeBias float32
	batches   []mesh.Batch
	cull      func(*mesh.Batch) pipeline.Cull          // as draw does it; nil means by the material
	draw      func(*vk.Pass, []mesh.Batch, *denseDraw) // gives the last to its drawers
	others    func(*vk.Pass)                           // may be nil
}

// isPlainSolid reports whether a part has many triangles, all of them opaque and where its vertices say.
func isPlainSolid(p *mesh.Part) bool {
	m := &p.Material.Source
	still := !p.Deforms() && m.HeightMap.Image == nil && m.Rounding == 0
	return p.Triangles() >= densePart && m.Alpha == scene.AlphaOpaque && m.Transmission == 0 && still
}

func (p *solidPass) target() (width, height, samples int) {
	desc := p.Depth.View.Image.Desc()
	return desc.Shape.Width, desc.Shape.Height, desc.Samples
}

func (p *solidPass) isDense(device vk.DeviceInfo) bool {
	triangles := int64(0)
	for _, b := range p.batches {
		if isPlainSolid(b.Part()) {
			triangles += int64(b.Part().Triangles()) * int64(len(b.Placements))
		}
	}
	width, height, samples := p.target()
	fits := triangles < math.MaxInt32 && 4*width*height*samples <= device.MaxStorageBuffer
	least := denseTriangles
	if len(p.Colors) == 0 {
		least = denseCasters
	}
	return triangles >= int64(max(least, width*height/densePixels)) && fits && gpu.IsLavapipe(device)
}

// render records a pass, and further passes for its dense meshes.
func (r *Rasteriser) render(cmd *vk.Commands, p solidPass) {
	plain, dense := p.batches, []mesh.Batch(nil)
	if cmd.Err() == nil && p.isDense(r.ctx.Device.Info()) {
		plain = nil
		for _, b := range p.batches {
			if isPlainSolid(b.Part()) {
				dense = append(dense, b)
			} else {
				plain = append(plain, b)
			}
		}
	}
	cmd.Render(p.PassDesc, func(pass *vk.Pass) {
		if p.draw(pass, plain, nil); p.others != nil {
			p.others(pass)
		}
	})
	if len(dense) == 0 {
		return
	}
	p.batches, p.Colors, p.Depth.Keep = dense, slices.Clone(p.Colors), true
	for i := range p.Colors {
		p.Colors[i].Keep = true
	}
	r.renderDense(cmd, &p)
}
