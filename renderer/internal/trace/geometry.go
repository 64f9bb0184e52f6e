package trace

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/bvh"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/renderer/internal/tess"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// traceGeometry is the scene as rays search it: a tree of placements over a tree for each shape,
// or acceleration structures in the same form.
type traceGeometry struct {
	ctx       *gpu.Context
	device    *deviceSearch // nil unless the device has ray queries
	buffers   traceBuffers
	store     shapeStore
	displaced displacedMesh
	voxels    tracedVoxels
	kinds     []traceKind

	placements    []mesh.Placement
	followsCamera bool         // tessellation does
	sentIn        *vk.Commands // the last to have changed the buffers

	forPaths                       bool // emitting triangles are listed as lights
	hasEmitters, hasMovingEmitters bool
	inexact                        bool // rays start on the triangles, which lie inside an exact sphere
}

// update brings the buffers up to date with the pose. Only shapes that are new are built and uploaded. It waits for nothing.
func (g *traceGeometry) update(cmd *vk.Commands, tessellator *tess.Tessellator, v *view.View, placements []mesh.Placement) error {
	g.placements, g.sentIn = placements, cmd
	g.followsCamera = slices.ContainsFunc(placements, func(p mesh.Placement) bool { return p.Part.Slack != nil })
	g.displaced.cut.Choose(tessellator, v, placements)
	copies := g.addVoxels(cmd, g.collect(v, placements))
	g.store.arrange(g.device == nil, cmd.Device().Info().MaxStorageBuffer)
	g.displaced.tessellate(cmd, tessellator, g.store.end, g.device == nil)

	top, end := g.arrange(copies), g.store.end.add(g.displaced.most)
	header := vk.Bytes([]placementsHeader{{Root: top.Root, FirstNode: uint32(end.nodes), FirstDisplaced: uint32(g.displaced.start.triangles)}})
	if err := g.reserve(end.add(meshExtent{len(top.Nodes) + 1, 1, 1}), len(header), len(copies)+1); err != nil {
		return err
	}
	for _, m := range g.store.inUse {
		if !m.uploaded {
			m.upload(cmd, g.buffers)
		}
		m.refit(cmd, g.ctx.Library, g.buffers)
	}
	if g.hasEmitters, g.hasMovingEmitters = false, false; g.forPaths {
		if err := g.uploadEmitters(cmd, copies, top.Order); err != nil {
			return err
		}
	}
	cmd.Write(g.buffers["nodes"].From(end.bytes()["nodes"]), vk.Bytes(top.Nodes))
	cmd.Write(g.buffers["placements"].All(), header)
	writeMapped(cmd, g.buffers["placements"], len(header), meshops.Sequence(len(copies)+1), func(i uint32) tracePlacement { return g.pack(copies, i) })
	g.displaced.store(cmd, g.ctx.Library, &g.buffers)
	if g.device != nil {
		g.device.buildShapes(cmd, g, g.store.inUse)
		g.device.place(cmd, g, copies, top.Order)
	}
	v.DrawList.Triangles = 0 // for Stats
	for _, c := range copies {
		if c.shape != nil {
			v.DrawList.Triangles += len(c.shape.tree.Order)
		}
	}
	return cmd.Err()
}

// follow makes the displaced mesh again for a camera that has moved, and reports whether that was enough.
func (g *traceGeometry) follow(cmd *vk.Commands, tessellator *tess.Tessellator, v *view.View) bool {
	d := &g.displaced
	before := d.cut.Placements
	if d.cut.Choose(tessellator, v, g.placements); !slices.Equal(before, d.cut.Placements) {
		return false
	}
	if d.any() {
		g.sentIn = cmd
		d.tessellate(cmd, tessellator, d.start, g.device == nil)
		if d.store(cmd, g.ctx.Library, &g.buffers); g.device != nil {
			g.device.buildShapes(cmd, g, nil)
			g.device.buildTop(cmd)
		}
	}
	return true
}

// arrange returns the tree over the copies. The number after the last of them is that of the displaced mesh.
func (g *traceGeometry) arrange(copies []tracedCopy) bvh.Tree {
	box := func(i int) geom.Box {
		if i == len(copies) {
			return withMargin(g.displaced.bounds())
		}
		return g.bounds(copies[i])
	}
	if g.device != nil {
		return bvh.List(len(copies)+1, box)
	}
	top := bvh.Build(len(copies)+1, 1, box)
	top.NameItems()
	return top
}

// reserve makes room for all the shapes and placements.
func (g *traceGeometry) reserve(all meshExtent, headerBytes, placements int) error {
	if all.nodes > bvh.MaxNodes || placements > maxInstances {
		return fmt.Errorf("the scene's %d triangles and %d instances are too many to trace; draw it with the rasteriser", all.triangles, placements)
	}
	sizes := all.bytes()
	for _, name := range []string{"triangles", "vertices", "nodes"} {
		kept, err := g.buffers.reserve(g.ctx.Device, name, sizes[name])
		if err != nil {
			return err
		} else if !kept {
			g.store.lose()
		}
	}
	_, err := g.buffers.reserve(g.ctx.Device, "placements", headerBytes+placements*int(reflect.TypeFor[tracePlacement]().Size()))
	return err
}

// collect gives each placement of triangles its shape and its kind.
func (g *traceGeometry) collect(v *view.View, placements []mesh.Placement) (copies []tracedCopy) {
	jobs, numbers := map[*mesh.Placement]int{}, map[traceKind]int{}
	for job, p := range g.displaced.cut.Placements {
		jobs[p] = job
	}
	g.kinds, g.displaced.placements = nil, make([]uint32, len(jobs))
	g.store.begin()
	for i := range placements {
		c := tracedCopy{Placement: &placements[i]}
		p := c.Part
		if p.Triangles() == 0 {
			continue
		}
		kind := traceKind{material: p.Material, box: p.Box, colors: len(p.Rest.Colors) > 0, faceted: p.Faceted()}
		kind.tangents, _ = p.Constants()["hasTangents"].(bool)
		shape, exact := shapeKey{p.Wound, p}, !g.inexact && !p.Deforms() && !kind.colors && v.Shows[0] != view.Wireframe
		if exact && p.Rest.Exact == scene.ExactPlane {
			shape = shapeKey{primitive: exactPlane}
		}
		switch job, displaced := jobs[c.Placement]; {
		case displaced:
			kind.form, g.displaced.placements[job] = formDisplaced, uint32(len(copies))
		case exact && p.Rest.Exact == scene.ExactSphere && (!g.forPaths || radianceOf(p.Material) == 0): // only triangles are sampled as lights
			kind.form = formSphere
		default:
			c.shape = g.store.use(shape)
		}
		if _, known := numbers[kind]; !known {
			numbers[kind], g.kinds = len(g.kinds), append(g.kinds, kind)
		}
		c.kind = numbers[kind]
		copies = append(copies, c)
	}
	return copies
}

func (g *traceGeometry) hasSpheres() bool {
	return slices.ContainsFunc(g.kinds, func(k traceKind) bool { return k.form == formSphere })
}

// searching returns the name of a kernel that searches the scene, in the variant that suits the device.
func (g *traceGeometry) searching(kernel string) string {
	if g.device != nil {
		return kernel + ".query"
	}
	return kernel + ".tree"
}

// constants returns those of trace_walk.glsl that the geometry decides.
func (g *traceGeometry) constants() pipeline.Constants {
	constants := pipeline.Constants{"hasSpheres": g.hasSpheres(), "hasDisplaced": g.displaced.any(), "hasVoxels": len(g.voxels.placed) > 0}
	if g.device != nil {
		constants["layers"] = g.device.layers
	} else {
		constants["readsTexels"] = gpu.IsLavapipe(g.ctx.Device.Info())
	}
	return constants
}

func (g *traceGeometry) addTo(args vk.Args) {
	g.buffers.addTo(args, g.ctx.Device)
	args["nodeTexels"], args["triangleTexels"], args["placementTexels"] = args["nodes"], args["triangles"], args["placements"]
	if g.device != nil {
		args["structure"] = g.device.top.Structure
	}
}

func (g *traceGeometry) close() {
	g.device.close()
	g.store.close()
	g.displaced.close()
	g.buffers.close()
}
