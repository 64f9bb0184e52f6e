package raster

import (
	"strings"
	"unsafe"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/vk"
)

// lavapipe stores half a kilobyte and shades sixteen pixels for each triangle, however small. So on that driver a kernel
// rasterises the small triangles of dense meshes, and each sample is then shaded once: see raster/dense.glsl.
const (
	// These are TILE_SIDE in dense.glsl, and RUN, GROUP and MOST_GROUPS in dense_raster.comp.
	denseTile, denseRun, denseGroup, mostDenseGroups = 16, 32, 64, 128

	groupTriangles = denseRun * denseGroup
	// pieceTriangles is how many a kernel takes at once. It bounds those that are left to the driver.
	pieceTriangles = mostDenseGroups * groupTriangles
)

// denseDraw has a drawer draw the triangles that the kernel has left, or else shade the samples that it has filled.
type denseDraw struct {
	draws   []vk.Draw // one for each copy
	shading []vk.Args // nil unless it shades
}

// denseCopy is Copy in dense.glsl.
type denseCopy struct {
	ToWorld                    mesh.Instance
	Tiles                      [4]int32
	Size                       [2]int32
	Triangles, FirstName       uint32
	FirstTile, Front, TwoSided int32
	SlopeBias                  float32
}

// leftBlock is Left in dense_raster.comp.
type leftBlock struct {
	InGroup [mostDenseGroups]uint32
	Draws   [mostDenseGroups]indirectDraw
}

type indirectDraw struct{ IndexCount, InstanceCount, FirstIndex, BaseVertex, FirstInstance uint32 }

// renderDense adds a pass's batches to what its attachments hold.
func (r *Rasteriser) renderDense(cmd *vk.Commands, p *solidPass) {
	width, height, samples := p.target()
	copies, tiles := p.copies()
	zeros := func(label string, words int) vk.Range {
		buffer := r.scratch.Buffer(cmd, label, (4*words+15)&^15) // whole texels
		cmd.Fill(buffer, 0)
		return buffer
	}
	table, depths := r.scratch.Buffer(cmd, "dense copies", len(vk.Bytes(copies))), zeros("dense depths", width*height*samples)
	cmd.Write(table, vk.Bytes(copies))
	args := vk.Args{"frame": p.frame, "copies": table, "depths": depths, "depthTexels": depths}
	if len(p.Colors) > 0 {
		names := zeros("dense names", width*height*samples)
		args["names"], args["nameTexels"], args["tiles"] = names, names, zeros("dense tiles", tiles/32+1)
	}
	first := 0
	for _, b := range p.batches {
		r.rasterise(cmd, p, b, first, args)
		first += len(b.Placements)
	}
	cmd.Render(p.PassDesc, func(pass *vk.Pass) {
		if len(p.Colors) == 0 {
			desc := pipeline.Graphics{Fragment: "dense_depth.frag", Depth: pipeline.DepthWrite}
			r.ctx.DrawFullscreen(pass, desc, args, vk.Args{"map": struct{ Width int32 }{int32(width)}})
			return
		}
		index := 0
		for i, b := range p.batches {
			shade := denseDraw{shading: []vk.Args{args, texelsOf(b.Part())}}
			for range b.Placements {
				c := &copies[index]
				shade.draws = append(shade.draws, vk.Draw{Count: 6 * int(c.Tiles[2]*c.Tiles[3]), Instances: samples, FirstInstance: index * samples})
				index++
			}
			p.draw(pass, p.batches[i:i+1], &shade)
		}
	})
}

// copies describes each placement of a pass, and counts their tiles.
func (p *solidPass) copies() (copies []denseCopy, tiles int) {
	width, height, _ := p.target()
	name := uint32(1) // 0 is no triangle
	for _, b := range p.batches {
		cull := b.Part().Material.Cull()
		if p.cull != nil {
			cull = p.cull(&b)
		}
		for _, placed := range b.Placements {
			c := denseCopy{
				ToWorld: mesh.InstanceOf(placed.World), Tiles: p.tilesOver(placed.Bounds), Size: [2]int32{int32(width), int32(height)},
				Triangles: uint32(b.Part().Triangles()), FirstName: name, FirstTile: int32(tiles), SlopeBias: p.slopeBias,
				Front: 2*int32(gpu.BoolBit(placed.Mirrored)) - 1, TwoSided: int32(gpu.BoolBit(cull == pipeline.CullNone)),
			}
			copies, name, tiles = append(copies, c), name+c.Triangles, tiles+int(c.Tiles[2]*c.Tiles[3])
		}
	}
	return copies, tiles
}

// tilesOver returns the first column and row of the tiles in which a box may show, and how many of each. That is at least one.
func (p *solidPass) tilesOver(box geom.Box) (tiles [4]int32) {
	seen := geom.EmptyBox()
	for _, corner := range box.Corners() {
		clip := p.frame.WorldToClip.Transform(corner.Vec4(1))
		if seen = seen.Union(geom.BoxAround(clip.Vec3().Scale(1 / clip[3]))); !(clip[3] > 0) {
			seen = geom.BoxAround(geom.Vec3{-1, -1}, geom.Vec3{1, 1})
			break
		}
	}
	width, height, _ := p.target()
	for axis, side := range []float32{float32(width), float32(height)} {
		tileAt := func(at, margin float32) int32 { return int32(min(max((at+1)/2*side+margin, 0), side-1)) / denseTile }
		tiles[axis] = tileAt(seen.Min[axis], -1)
		tiles[axis+2] = tileAt(seen.Max[axis], 1) - tiles[axis] + 1
	}
	return tiles
}

func texelsOf(p *mesh.Part) vk.Args {
	vertices, indices := p.Texels()
	return vk.Args{"vertexTexels": vertices, "indexTexels": indices}
}

// rasterise puts a batch's small triangles in the buffers of the samples, and draws its others.
// A piece is some of one copy, or several whole ones.
func (r *Rasteriser) rasterise(cmd *vk.Commands, p *solidPass, b mesh.Batch, firstCopy int, args vk.Args) {
	part := b.Part()
	_, _, samples := p.target()
	constants := pipeline.Constants{"denseSamples": samples, "vertexWords": part.Words()["vertexWords"]}
	indices, left := r.scratch.Buffer(cmd, "large triangles", 4*3*pieceTriangles), r.scratch.Buffer(cmd, "their draws", int(unsafe.Sizeof(leftBlock{})))
	own := texelsOf(part)
	own["leftIndices"], own["left"], own["runs"] = indices, left, r.scratch.Buffer(cmd, "dense runs", 8*pieceTriangles/denseRun)

	groups := min((part.Triangles()+groupTriangles-1)/groupTriangles, mostDenseGroups)
	for done := 0; done < len(b.Placements); done += mostDenseGroups / groups {
		var start leftBlock
		draws := make([]vk.Draw, min(mostDenseGroups/groups, len(b.Placements)-done))
		for i := range draws {
			const size = int(unsafe.Sizeof(indirectDraw{}))
			start.Draws[i] = indirectDraw{InstanceCount: 1, FirstIndex: uint32(3 * i * groups * groupTriangles), FirstInstance: uint32(b.First + done + i)}
			draws[i] = vk.Draw{Indices: indices, Indirect: left.Buffer.Range(int(unsafe.Offsetof(start.Draws))+i*size, size)}
		}
		step := func(shader string, constants pipeline.Constants) {
			r.ctx.Library.Dispatch(cmd, pipeline.Compute{Shader: shader, Constants: constants}, vk.Threads{groups * denseGroup, len(draws), 1}, args, own)
		}
		for first := 0; first < part.Triangles(); first += pieceTriangles {
			own["piece"] = struct{ FirstCopy, FirstTriangle int32 }{int32(firstCopy + done), int32(first)}
			cmd.Write(left, vk.Bytes([]leftBlock{start}))
			if step("dense_raster.depth.comp", constants); len(p.Colors) > 0 {
				step("dense_raster.name.comp", constants)
			}
			step("dense_raster.list.comp", nil)
			cmd.Render(p.PassDesc, func(pass *vk.Pass) { p.draw(pass, []mesh.Batch{b}, &denseDraw{draws: draws}) })
		}
	}
}

// shadeDense runs the dense variant of desc's fragment shader on each sample that shows a part.
func (d *surfaceDrawer) shadeDense(p *mesh.Part, desc pipeline.Graphics) {
	shader, variant, _ := strings.Cut(desc.Fragment, ".")
	binding := p.Material.Binding(d.filter)
	d.r.ctx.Library.Bind(d.pass, pipeline.Graphics{
		Vertex: "dense_tile.vert", Fragment: shader + ".dense_" + variant, Depth: desc.Depth,
		Constants: gpu.Merged(binding.Constants, p.Constants(), d.constants, p.Words(), pipeline.Constants{"denseSamples": d.pass.Format().Samples}),
	}, append([]vk.Args{d.args, binding.Args, {"box": &p.Box}}, d.dense.shading...)...)
	for _, tiles := range d.dense.draws {
		d.pass.Draw(tiles)
	}
}
