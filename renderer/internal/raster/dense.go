package raster

import (
	"image"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/raster/internal/sieve"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

const (
	// A pass on lavapipe is sifted if it has denseTriangles in parts of at least densePart.
	denseTriangles, densePart = 1 << 17, 1 << 11
	// siftedPiece is how many triangles are drawn before the driver must finish them. It keeps half a kilobyte for each.
	siftedPiece = 1 << 15
)

// solidPass is a pass in which the nearest surface wins, whatever the order of the draws.
type solidPass struct {
	vk.PassDesc
	worldToClip geom.Mat4
	slopeBias   float32
	batches     []mesh.Batch
	cull        func(*mesh.Batch) pipeline.Cull // as draw does it; nil means by the material
	draw        func(*vk.Pass, []mesh.Batch)
	others      func(*vk.Pass) // may be nil
}

func canSift(b mesh.Batch) bool {
	p := b.Part()
	m, solid := &p.Material.Source, p.Material.Source.Alpha == scene.AlphaOpaque
	still := !p.Deforms() && m.HeightMap.Image == nil && m.Rounding == 0
	return p.Triangles() >= densePart && len(p.Rest.Positions) <= len(p.Rest.Indices) && solid && m.Transmission == 0 && still
}

// sifts reports whether some batches are worth sifting.
func (r *Rasteriser) sifts(batches []mesh.Batch) bool {
	triangles := 0
	for _, b := range batches {
		if canSift(b) {
			triangles += b.Part().Triangles() * len(b.Placements)
		}
	}
	return triangles >= denseTriangles && gpu.IsLavapipe(r.ctx.Device.Info())
}

// render records a pass. lavapipe gets only those triangles of its dense meshes that can show, in further passes.
func (r *Rasteriser) render(cmd *vk.Commands, p solidPass) {
	plain, sifts := p.batches, r.sifts(p.batches)
	if sifts {
		plain = slices.DeleteFunc(slices.Clone(plain), canSift)
	}
	cmd.Render(p.PassDesc, func(pass *vk.Pass) {
		if p.draw(pass, plain); p.others != nil {
			p.others(pass)
		}
	})
	if sifts && cmd.Err() == nil {
		r.drawSifted(cmd, p, r.sift(p))
	}
}

// sift fills the sieve, and returns a batch for each of its meshes.
func (r *Rasteriser) sift(p solidPass) (copies []mesh.Batch) {
	depth := p.Depth.View.Image.Desc()
	target := sieve.Target{
		WorldToClip: p.worldToClip, Size: image.Pt(depth.Shape.Width, depth.Shape.Height),
		Multisampled: depth.Samples == gpu.MSAASamples, SlopeBias: p.slopeBias,
	}
	r.sieve.Begin(target)
	for _, b := range p.batches {
		if !canSift(b) {
			continue
		}
		for i, placed := range b.Placements {
			one := mesh.Batch{Placements: b.Placements[i : i+1], First: b.First + i, Instances: b.Instances}
			part, cull := b.Part(), b.Part().Material.Cull()
			if p.cull != nil {
				cull = p.cull(&one)
			}
			r.sieve.Add(sieve.Mesh{
				Positions: part.Rest.Positions, Indices: part.Rest.Indices, Bounds: part.Bounds, World: placed.World,
				Clockwise: cull == pipeline.CullNone || b.Mirrored(), Counterclockwise: cull == pipeline.CullNone || !b.Mirrored(),
			})
			copies = append(copies, one)
		}
	}
	return copies
}

// drawSifted adds to a pass's attachments what the sieve has passed, a piece at a time.
func (r *Rasteriser) drawSifted(cmd *vk.Commands, p solidPass, copies []mesh.Batch) {
	p.Colors, p.Depth.Keep = slices.Clone(p.Colors), true
	for i := range p.Colors {
		p.Colors[i].Keep = true
	}
	buffer := r.scratch.Buffer(cmd, "sifted triangles", 4*3*siftedPiece)
	indices, start := make([]uint32, 0, 3*siftedPiece), 0
	var piece []mesh.Batch
	endBatch := func(b mesh.Batch) {
		if b.Sifted = buffer.Buffer.Range(4*start, 4*(len(indices)-start)); len(indices) > start {
			piece, start = append(piece, b), len(indices)
		}
	}
	endPiece := func() {
		cmd.Write(buffer, vk.Bytes(indices))
		cmd.Render(p.PassDesc, func(pass *vk.Pass) { p.draw(pass, piece) })
		indices, piece, start = indices[:0], piece[:0], 0
	}
	for i, b := range copies {
		for corners := range r.sieve.Passed(i) {
			if indices = append(indices, corners[0], corners[1], corners[2]); len(indices) == cap(indices) {
				endBatch(b)
				endPiece()
			}
		}
		endBatch(b)
	}
	if len(piece) > 0 {
		endPiece()
	}
}
