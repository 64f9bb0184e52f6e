package raster

import (
	"math"
	"slices"
	"strings"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// lavapipe stores half a kilobyte and shades sixteen pixels for each triangle, however small. So on that driver a kernel
// rasterises the small triangles of dense meshes, and each sample is then shaded once: see raster/dense.glsl.
const (
	// A pass is dense if its parts of at least densePart triangles have denseTriangles in all, and one for every densePixels.
	// A shadow map needs fewer, since it is one of many, and no material is compiled again for it.
	densePart, denseTriangles, denseCasters, densePixels = 1 << 11, 1 << 16, 1 << 14, 4
	// densePiece is how many triangles a kernel takes at once. It bounds those that are left to the driver.
	densePiece = 1 << 18
	// These are TILE_SIDE in dense.glsl, and RUN and GROUP in dense_raster.comp.
	denseTile, denseRun, denseGroup = 16, 32, 64
)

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

// denseDraw has a drawer draw the triangles that the kernel has left, or else shade the samples that it has filled.
type denseDraw struct {
	leftIndices, leftDraw vk.Range

	shades    bool
	tiles     int
	args      []vk.Args
	constants pipeline.Constants
}

// copyBlock is DENSE_COPY in dense.glsl.
type copyBlock struct {
	ToWorld         mesh.Instance
	Tiles           [4]int32
	Size            [2]int32
	First, End      int32
	FirstName       uint32
	FirstTile       int32
	Front, TwoSided int32
	SlopeBias       float32
}

func (c *copyBlock) tileCount() int { return int(c.Tiles[2] * c.Tiles[3]) }

// leftDrawBlock is LeftDraw in dense_raster.comp.
type leftDrawBlock struct {
	IndexCount, InstanceCount, FirstIndex, BaseVertex, FirstInstance uint32
	InGroup                                                          [densePiece / denseRun / denseGroup]uint32
}

// denseCopy is one placement of a dense part.
type denseCopy struct {
	batch mesh.Batch
	block copyBlock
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
	fits := triangles < math.MaxUint32 && 4*width*height*samples <= device.MaxStorageBuffer
	least := denseTriangles
	if len(p.Colors) == 0 {
		least = denseCasters
	}
	return triangles >= int64(max(least, width*height/densePixels)) && fits && gpu.IsLavapipe(device)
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

// split returns the batches that the driver draws whole, and the copies that the kernel takes.
func (p *solidPass) split() (plain []mesh.Batch, copies []denseCopy) {
	width, height, _ := p.target()
	name, tile := uint32(1), int32(0) // a name of 0 is no triangle
	for _, b := range p.batches {
		part := b.Part()
		if !isPlainSolid(part) {
			plain = append(plain, b)
			continue
		}
		for i, placed := range b.Placements {
			one, cull := mesh.Batch{Placements: b.Placements[i : i+1], First: b.First + i, Instances: b.Instances}, part.Material.Cull()
			if p.cull != nil {
				cull = p.cull(&one)
			}
			tiles := p.tilesOver(placed.Bounds)
			copies = append(copies, denseCopy{one, copyBlock{
				ToWorld: mesh.InstanceOf(placed.World), Size: [2]int32{int32(width), int32(height)}, End: int32(part.Triangles()),
				FirstName: name, FirstTile: tile, Tiles: tiles, SlopeBias: p.slopeBias,
				Front: 2*int32(gpu.BoolBit(placed.Mirrored)) - 1, TwoSided: int32(gpu.BoolBit(cull == pipeline.CullNone)),
			}})
			name, tile = name+uint32(part.Triangles()), tile+tiles[2]*tiles[3]
		}
	}
	return plain, copies
}

// render records a pass, and further passes for its dense meshes.
func (r *Rasteriser) render(cmd *vk.Commands, p solidPass) {
	plain, copies := p.batches, []denseCopy(nil)
	if cmd.Err() == nil && p.isDense(r.ctx.Device.Info()) {
		plain, copies = p.split()
	}
	cmd.Render(p.PassDesc, func(pass *vk.Pass) {
		if p.draw(pass, plain, nil); p.others != nil {
			p.others(pass)
		}
	})
	if len(copies) == 0 {
		return
	}
	p.Colors, p.Depth.Keep = slices.Clone(p.Colors), true
	for i := range p.Colors {
		p.Colors[i].Keep = true
	}
	r.renderDense(cmd, &p, copies)
}

func (r *Rasteriser) renderDense(cmd *vk.Commands, p *solidPass, copies []denseCopy) {
	width, height, samples := p.target()
	zeros := func(label string, words int) vk.Range {
		buffer := r.scratch.Buffer(cmd, label, (4*words+15)&^15) // whole texels
		cmd.Fill(buffer, 0)
		return buffer
	}
	depths := zeros("dense depths", width*height*samples)
	args := vk.Args{"frame": p.frame, "depths": depths, "depthTexels": depths}
	if len(p.Colors) > 0 {
		last := &copies[len(copies)-1].block
		names := zeros("dense names", width*height*samples)
		args["names"], args["nameTexels"], args["tiles"] = names, names, zeros("dense tiles", (int(last.FirstTile)+last.tileCount())/32+1)
	}
	for _, c := range copies {
		r.rasterise(cmd, p, c, args)
	}
	cmd.Render(p.PassDesc, func(pass *vk.Pass) {
		if len(p.Colors) == 0 {
			r.ctx.DrawFullscreen(pass, pipeline.Graphics{Fragment: "dense_depth.frag", Depth: pipeline.DepthWrite}, args, vk.Args{"map": struct{ Width int32 }{int32(width)}})
			return
		}
		for _, c := range copies {
			constants := gpu.Merged(c.batch.Part().Words(), pipeline.Constants{"denseSamples": samples})
			p.draw(pass, []mesh.Batch{c.batch}, &denseDraw{shades: true, tiles: c.block.tileCount(), args: []vk.Args{args, c.args()}, constants: constants})
		}
	})
}

func (c *denseCopy) args() vk.Args {
	vertices, indices := c.batch.Part().Texels()
	return vk.Args{"copy": &c.block, "vertexTexels": vertices, "indexTexels": indices}
}

// rasterise puts a copy's small triangles in the buffers of the samples, and draws its others.
func (r *Rasteriser) rasterise(cmd *vk.Commands, p *solidPass, c denseCopy, sampleArgs vk.Args) {
	start := vk.Bytes([]leftDrawBlock{{InstanceCount: 1, FirstInstance: uint32(c.batch.First)}})
	left := denseDraw{leftIndices: r.scratch.Buffer(cmd, "large triangles", 4*3*densePiece), leftDraw: r.scratch.Buffer(cmd, "large triangles' draw", len(start))}
	args := vk.Args{"leftIndices": left.leftIndices, "leftDraw": left.leftDraw, "runs": r.scratch.Buffer(cmd, "dense runs", 8*densePiece/denseRun)}
	_, _, samples := p.target()
	triangles, constants := c.block.End, pipeline.Constants{"denseSamples": samples, "vertexWords": c.batch.Part().Words()["vertexWords"]}
	step := func(shader string, constants pipeline.Constants) {
		runs := int(c.block.End-c.block.First+denseRun-1) / denseRun
		r.ctx.Library.Dispatch(cmd, pipeline.Compute{Shader: shader, Constants: constants}, vk.Threads{runs, 1, 1}, sampleArgs, args, c.args())
	}
	for ; c.block.First < triangles; c.block.First += densePiece {
		c.block.End = min(c.block.First+densePiece, triangles)
		cmd.Write(left.leftDraw, start)
		if step("dense_raster.depth.comp", constants); len(p.Colors) > 0 {
			step("dense_raster.name.comp", constants)
		}
		step("dense_raster.list.comp", nil)
		cmd.Render(p.PassDesc, func(pass *vk.Pass) { p.draw(pass, []mesh.Batch{c.batch}, &left) })
	}
}

// shadeDense runs the dense variant of desc's fragment shader on each sample that shows a part.
func (d *surfaceDrawer) shadeDense(p *mesh.Part, desc pipeline.Graphics) {
	shader, variant, _ := strings.Cut(desc.Fragment, ".")
	binding := p.Material.Binding(d.filter)
	d.r.ctx.Library.Bind(d.pass, pipeline.Graphics{
		Vertex: "dense_tile.vert", Fragment: shader + ".dense_" + variant, Depth: desc.Depth,
		Constants: gpu.Merged(binding.Constants, p.Constants(), d.constants, d.dense.constants),
	}, append([]vk.Args{d.args, binding.Args, {"box": &p.Box}}, d.dense.args...)...)
	d.pass.Draw(vk.Draw{Count: 6 * d.dense.tiles, Instances: d.pass.Format().Samples})
}
