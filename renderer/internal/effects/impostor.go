package effects

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/raster"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

const (
	// leastImpostorRise is the sine of the steepest angle from below at which the atlas's level views still pass.
	leastImpostorRise = -0.25
	// switchOverlap makes the CPU keep a mesh a little longer than the GPU expects, so that rounding loses no copy.
	switchOverlap = 1e-5
)

// copyData is Copy in impostor.vert.
type copyData struct {
	Center geom.Vec3
	Scale  float32
	Yaw    geom.Vec2
	_      [2]float32
}

// impostorParams is Group in impostor.vert.
type impostorParams struct {
	Eye       geom.Vec3
	LeastRise float32
	Reach     geom.Vec3
	Side      float32
	Extent    geom.Vec3
	Count     uint32
}

// impostorGroup is the copies of one model on the GPU.
type impostorGroup struct {
	source *scene.Impostors
	model  *mesh.Model
	atlas  impostorAtlas
	copies []copyData
	bounds geom.Box
	buffer *vk.Buffer
}

// nearCopies is the copies that a view shows as meshes.
type nearCopies struct {
	camera     view.Frame
	placements []mesh.Placement
}

// loadImpostors keeps the model of each group that still has the same one.
func (e *Effects) loadImpostors(up *gpu.Uploader) (err error) {
	before := e.impostors
	e.impostors = nil
	defer func() {
		for _, g := range before {
			g.close()
		}
	}()
	for i := range e.seen.impostors {
		source := new(e.seen.impostors[i].Value)
		if source.Copies = slices.Clone(source.Copies); len(source.Copies) == 0 {
			continue
		}
		g := &impostorGroup{}
		if at := slices.IndexFunc(before, func(g *impostorGroup) bool { return g.source.Model == source.Model }); at >= 0 {
			g = before[at]
			before = slices.Delete(before, at, at+1)
		} else {
			g.model, err = e.loadModel(up, []*scene.Node{source.Model})
		}
		sameAtlas := g.source != nil && g.source.Views == source.Views && g.source.ViewSize == source.ViewSize
		if g.source, e.impostors = source, append(e.impostors, g); sameAtlas {
			err = g.place(e.ctx, up)
		} else if err == nil {
			err = g.fit(e.ctx, up)
		}
		if err != nil {
			return fmt.Errorf("impostor group %s: %w", cmp.Or(source.Name, fmt.Sprint(i+1)), err)
		}
	}
	return nil
}

// fit makes an atlas for the model as it now is, unless that has no size.
func (g *impostorGroup) fit(ctx *gpu.Context, up *gpu.Uploader) error {
	g.atlas.close()
	if g.atlas = (impostorAtlas{}); !g.model.Bounds.Empty() && g.model.Bounds.Size().Length() > 0 {
		if err := g.atlas.load(ctx, g.source, g.model); err != nil {
			return err
		}
	}
	return g.place(ctx, up)
}

// place uploads the copies.
func (g *impostorGroup) place(ctx *gpu.Context, up *gpu.Uploader) (err error) {
	if g.copies, g.bounds = nil, geom.EmptyBox(); len(g.atlas.images) == 0 {
		return nil
	}
	g.copies = make([]copyData, len(g.source.Copies))
	for i, c := range g.source.Copies {
		sin, cos := gpu.SinCos(c.Yaw)
		placed := copyData{Center: copyWorld(c).Point(g.atlas.center), Scale: cmp.Or(c.Scale, 1), Yaw: geom.Vec2{cos, sin}}
		reach := geom.Vec3{g.atlas.across, g.atlas.above, g.atlas.across}.Scale(placed.Scale)
		g.copies[i], g.bounds = placed, g.bounds.Union(geom.Box{Min: placed.Center.Sub(reach), Max: placed.Center.Add(reach)})
	}
	data := vk.Bytes(g.copies)
	if err = gpu.Reserve(ctx.Device, &g.buffer, "impostor copies", len(data)); err == nil {
		up.Commands(len(data)).Write(g.buffer.All(), data)
	}
	return err
}

func copyWorld(c scene.ImpostorCopy) geom.Mat4 {
	return geom.Compose(c.Position, geom.AxisAngle(geom.Vec3{0, 1, 0}, c.Yaw), geom.Vec3{1, 1, 1}.Scale(cmp.Or(c.Scale, 1)))
}

// params says which copies a camera shows as billboards.
func (g *impostorGroup) params(camera *view.Frame) impostorParams {
	a := &g.atlas
	p := impostorParams{
		Eye: camera.Eye, LeastRise: leastImpostorRise,
		Side: float32(a.views), Extent: geom.Vec3{a.across, a.above, a.radius}, Count: uint32(len(g.copies)),
	}
	pixel, texel := 2*camera.HalfHeight/camera.Size[1], 2*max(a.across, a.above)/float32(a.viewSize)
	switch {
	case g.source.Distance > 0:
		p.Reach = geom.Vec3{1, 0, -g.source.Distance}
	case camera.Orthographic != 0:
		p.Reach = geom.Vec3{0, -texel, pixel}
	default:
		p.Reach = geom.Vec3{pixel, -texel, 0}
	}
	if camera.Orthographic != 0 {
		// Every copy is seen from one direction, so the test must pass for all or for none.
		if p.LeastRise = -2; -camera.Forward[1] < leastImpostorRise {
			p.LeastRise = 2
		}
	}
	return p
}

// showsMesh is the opposite of isDistant in impostor.vert.
func (p *impostorParams) showsMesh(c *copyData) bool {
	away := p.Eye.Sub(c.Center).Length()
	return p.Eye[1]-c.Center[1] < (p.LeastRise+switchOverlap)*away || p.Reach.Dot(geom.Vec3{away * (1 - switchOverlap), c.Scale, 1}) <= 0
}

// Placements returns the copies of impostors that a view shows as meshes.
func (e *Effects) Placements(v *view.View) []mesh.Placement {
	if len(e.impostors) == 0 {
		return nil
	}
	near, camera := e.near[v], v.Block
	camera.Time = 0
	if near.camera != camera {
		near = nearCopies{camera, near.placements[:0]}
		for _, g := range e.impostors {
			near.placements = g.appendNear(near.placements, &camera)
		}
		e.near[v] = near
	}
	return near.placements
}

// appendNear keeps the copies of each part together, so that one call draws them.
func (g *impostorGroup) appendNear(placements []mesh.Placement, camera *view.Frame) []mesh.Placement {
	var worlds []geom.Mat4
	params := g.params(camera)
	for i := range g.copies {
		if params.showsMesh(&g.copies[i]) {
			worlds = append(worlds, copyWorld(g.source.Copies[i]))
		}
	}
	return g.appendCopies(placements, worlds)
}

func (g *impostorGroup) appendCopies(placements []mesh.Placement, worlds []geom.Mat4) []mesh.Placement {
	for _, inModel := range g.model.Placements {
		for _, world := range worlds {
			p := inModel
			p.World = world.Mul(inModel.World)
			p.Bounds = p.Part.DisplacedBounds(p.World, g.model.Gain)
			placements = append(placements, p)
		}
	}
	return placements
}

// draw draws the copies that are distant from a camera, as args' frame sees them.
func (g *impostorGroup) draw(pass *vk.Pass, e *Effects, camera *view.Frame, desc pipeline.Graphics, args vk.Args) {
	if len(g.copies) == 0 {
		return
	}
	desc.Vertex, desc.Constants = "impostor.vert", gpu.Merged(desc.Constants, pipeline.Constants{"glows": g.atlas.glows})
	e.ctx.Library.Bind(pass, desc, args, g.atlas.args, vk.Args{"copies": g.buffer, "group": g.params(camera)})
	e.quads.draw(pass, len(g.copies))
}

// RecordImpostors lays down the depth of the distant copies, then lights what is left in front.
func (e *Effects) RecordImpostors(cmd *vk.Commands, v *view.View) {
	if len(e.impostors) == 0 {
		return
	}
	record := func(target vk.PassDesc, fragment string, depth pipeline.Depth) {
		cmd.Render(target, func(pass *vk.Pass) {
			for _, g := range e.impostors {
				g.draw(pass, e, &v.Block, pipeline.Graphics{Fragment: fragment, Depth: depth, Constants: v.Constants()}, v.Args())
			}
		})
	}
	cmd.Time("impostors", func() {
		record(vk.PassDesc{Depth: v.SolidPass().Depth}, "impostor_depth.view.frag", pipeline.DepthWrite)
		record(v.SolidPass(), "impostor."+v.OutputsVariant()+".frag", pipeline.DepthEqual)
	})
}

func (g *impostorGroup) close() {
	g.model.Close()
	g.atlas.close()
	g.buffer.Close()
}

// AllPlacements returns every copy of every impostor as meshes, which cost a ray no more.
func (e *Effects) AllPlacements() (placements []mesh.Placement) {
	for _, g := range e.impostors {
		worlds := make([]geom.Mat4, len(g.source.Copies))
		for i, c := range g.source.Copies {
			worlds[i] = copyWorld(c)
		}
		placements = g.appendCopies(placements, worlds)
	}
	return placements
}

// Flush skins and morphs the impostors' meshes.
func (e *Effects) Flush(cmd *vk.Commands) {
	for _, g := range e.impostors {
		g.model.Flush(cmd)
	}
}

// SetGain measures the impostors' meshes for another gain of displacement.
func (e *Effects) SetGain(gain float32) {
	clear(e.near)
	for _, g := range e.impostors {
		g.model.Measure(gain)
	}
}

// BakeAtlases fills the impostors' atlases in the first frame, with the lighting and the first filter of a view.
func (e *Effects) BakeAtlases(cmd *vk.Commands, r *raster.Rasteriser, like *view.View) {
	for _, g := range e.impostors {
		g.atlas.bake(e.ctx, cmd, r, g.model, like)
	}
}
