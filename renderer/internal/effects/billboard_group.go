package effects

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/gpusort"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// The limits of one group.
const (
	MaxGroupSheets     = 12 // MAX_SHEETS in billboard_blended.frag
	maxGroupLooks      = 1 << 16
	maxGroupBillboards = 128 << 20 / billboardBytes // what every device can bind at once
	depthKeyBytes      = 3                          // of billboard_keys.comp
)

// keysParams is Params in billboard_keys.comp.
type keysParams struct{ Count, KeyMask uint32 }

// billboardGroup is what one call draws: a solid batch or emitter, or translucent ones that are sorted together.
type billboardGroup struct {
	translucent bool
	sorted      bool // some of it hides what is behind, so order matters
	lit, soft   bool
	sheets      []vk.View
	looks       []lookData
	batches     []groupBatch
	emitters    []*emitter

	// The batches fill the first slots of billboards, once. Each frame's particles follow.
	fixed, count, capacity int

	billboards, lookBuffer, drawArgs *vk.Buffer
	sorter                           *gpusort.Sorter
	order                            *vk.Buffer // the sorter's result for the view being drawn
}

type groupBatch struct {
	source *scene.BillboardBatch
	look   int
	bounds geom.Box
}

// takes reports whether more billboards can join the group.
func (g *billboardGroup) takes(look *scene.Look, sheet vk.View, count int) bool {
	return g.translucent && translucent(look) && g.capacity+count <= maxGroupBillboards && len(g.looks) < maxGroupLooks &&
		(len(g.sheets) < MaxGroupSheets || slices.Contains(g.sheets, sheet))
}

// add makes room for billboards of one look, and returns its index.
func (g *billboardGroup) add(look *scene.Look, sheet vk.View, count int) int {
	if !slices.Contains(g.sheets, sheet) {
		g.sheets = append(g.sheets, sheet)
	}
	g.looks, g.capacity = append(g.looks, packLook(look, slices.Index(g.sheets, sheet))), g.capacity+count
	g.sorted, g.lit, g.soft = g.sorted || look.Alpha == scene.AlphaBlend, g.lit || look.Lit, g.soft || look.Softness > 0
	return len(g.looks) - 1
}

func (g *billboardGroup) upload(ctx *gpu.Context, up *gpu.Uploader) (err error) {
	if err = gpu.FirstError(
		gpu.Reserve(ctx.Device, &g.billboards, "billboards", g.capacity*billboardBytes),
		gpu.Reserve(ctx.Device, &g.lookBuffer, "billboard looks", len(vk.Bytes(g.looks))),
		gpu.Reserve(ctx.Device, &g.drawArgs, "billboard draw", 20),
	); err != nil {
		return err
	}
	for _, batch := range g.batches {
		for items := range slices.Chunk(batch.source.Items, 1<<16) {
			packed := make([]billboardData, len(items))
			for i := range items {
				packed[i] = packBillboard(&items[i], batch.look)
			}
			up.Commands(len(items)*billboardBytes).Write(g.billboards.From(g.fixed*billboardBytes), vk.Bytes(packed))
			g.fixed += len(items)
		}
	}
	g.sorter, err = gpusort.New(ctx.Device, ctx.Library, g.capacity)
	return err
}

func (g *billboardGroup) simulate(cmd *vk.Commands, ctx *gpu.Context, time float64) {
	for _, batch := range g.batches {
		g.looks[batch.look].FrameShift = frameShift(batch.source.Look.Sheet, time)
	}
	cmd.Write(g.lookBuffer.All(), vk.Bytes(g.looks))
	g.count = g.fixed
	for _, e := range g.emitters {
		g.count = e.simulate(cmd, ctx.Library, g.billboards, g.count, time)
	}
}

// sort lists what a view sees, from back to front if that matters, and sizes the draw.
func (g *billboardGroup) sort(cmd *vk.Commands, ctx *gpu.Context, v *view.View) {
	params, keyBytes := keysParams{Count: uint32(g.count)}, 1 // equal keys only compact
	if g.sorted {
		params.KeyMask, keyBytes = 1<<(8*depthKeyBytes)-1, depthKeyBytes
	}
	ctx.Library.Dispatch(cmd, pipeline.Compute{Shader: "billboard_keys.comp"}, vk.Threads{g.count},
		vk.Args{"frame": &v.Block, "billboards": g.billboards, "looks": g.lookBuffer, "order": g.sorter.Input(), "params": params})
	g.order = g.sorter.Record(cmd, g.count, keyBytes)
	ctx.Library.Dispatch(cmd, pipeline.Compute{Shader: "billboard_draw.comp"}, vk.Threads{1}, vk.Args{"kept": g.sorter.Kept(), "draw": g.drawArgs})
}

// draw draws what sort has listed.
func (g *billboardGroup) draw(pass *vk.Pass, e *Effects, v *view.View) {
	desc := pipeline.Graphics{
		Vertex: "billboard.view.vert", Fragment: "billboard_solid." + v.OutputsVariant() + ".frag", Depth: pipeline.DepthWrite,
		Constants: gpu.Merged(v.Constants(), pipeline.Constants{"translucent": g.translucent, "anyLit": g.lit, "anySoft": g.soft, "sheetCount": len(g.sheets)}),
	}
	args := vk.Args{"billboards": g.billboards, "looks": g.lookBuffer, "order": g.order, "kept": g.sorter.Kept(), "sheet": g.sheets[0]}
	if g.translucent {
		desc.Fragment, desc.Depth, desc.Blend = "billboard_blended.single.frag", pipeline.DepthTest, pipeline.BlendOver
		if v.Samples > 1 {
			desc.Fragment = "billboard_blended.multi.frag"
		}
		args["sheets"], args["sceneDepth"] = slices.Concat(g.sheets, slices.Repeat(g.sheets[:1], MaxGroupSheets-len(g.sheets))), v.Depth
	}
	e.ctx.Library.Bind(pass, desc, v.Args(), args)
	pass.Draw(vk.Draw{Indices: e.quads.indices.All(), Indirect: g.drawArgs.All()})
}

// drawShadow draws all of a solid group, turned to a light.
func (g *billboardGroup) drawShadow(pass *vk.Pass, e *Effects, light *view.Frame) {
	e.ctx.Library.Bind(pass, pipeline.Graphics{Vertex: "billboard.shadow.vert", Fragment: "billboard_solid.shadow.frag", Depth: pipeline.DepthWrite},
		vk.Args{"frame": light, "billboards": g.billboards, "looks": g.lookBuffer, "kept": struct{ Count uint32 }{uint32(g.count)}, "sheet": g.sheets[0]})
	e.quads.draw(pass, g.count)
}

func (g *billboardGroup) close() {
	g.billboards.Close()
	g.lookBuffer.Close()
	g.drawArgs.Close()
	g.sorter.Close()
}
