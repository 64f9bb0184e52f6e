package trace

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/bvh"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/gpusort"
	"github.com/multum/multum/renderer/internal/tess"
	"github.com/multum/multum/vk"
)

const (
	// maxDisplaced is a number of triangles that every device takes in one dispatch.
	maxDisplaced = 65535 * 64
	// keyBits is the length of a triangle's key, which must never be [gpusort.Dropped].
	keyBits = 31
	// notANumber is a float's bits.
	notANumber = 0x7fc00000
)

// displacedPiece is Piece in trace_displaced.comp.
type displacedPiece struct {
	Corner                        geom.Vec3
	PerCell                       float32
	FirstKey, Placement, Mirrored uint32
	_                             uint32
}

// displacedParams is Params in trace_displaced.comp.
type displacedParams struct{ FirstTriangle, FirstVertex, CellBits uint32 }

// displacedMesh is the triangles of every displaced placement, in the world, as one mesh. The GPU makes them and
// their tree for each camera, and the host knows only how many there can be.
type displacedMesh struct {
	cut        tess.Cut
	placements []uint32 // the number of each of the cut's among the copies
	start      meshExtent
	most       meshExtent
	sorter     *gpusort.Sorter
	sorts      int // its capacity
}

func (d *displacedMesh) any() bool { return len(d.cut.Placements) > 0 }

// tessellate makes the triangles, which will lie from start to where the device's buffers must end.
func (d *displacedMesh) tessellate(cmd *vk.Commands, tessellator *tess.Tessellator, start meshExtent, withTree bool) {
	if d.start, d.most = start, (meshExtent{}); !d.any() {
		return
	}
	limit, each := cmd.Device().Info().MaxStorageBuffer, meshExtent{1, 1, 1}.bytes()
	made := d.cut.Record(cmd, tessellator, tess.Size{
		Triangles: min(limit/each["triangles"]-start.triangles-1, maxDisplaced), Vertices: limit/each["vertices"] - start.vertices - 1,
	})
	d.most = meshExtent{0, made.Triangles, made.Vertices}
	for _, level := range packedLevels(made.Triangles) {
		d.most.nodes += level * int(gpu.BoolBit(withTree))
	}
}

// packedLevels returns how many nodes each level has, from the deepest, in a tree that is full from the left.
func packedLevels(triangles int) (levels []int) {
	for count := (triangles + bvh.TrianglesInLeaf - 1) / bvh.TrianglesInLeaf; len(levels) == 0 || count > 1; {
		count = (count + bvh.Width - 1) / bvh.Width
		levels = append(levels, count)
	}
	return levels
}

// store copies the triangles into the scene's buffers, and builds their tree if they are to have one.
func (d *displacedMesh) store(cmd *vk.Commands, library *pipeline.Library, buffers *traceBuffers) {
	pieces, cellBits := d.pieces()
	for name, size := range map[string]int{"owners": 4 * (d.most.triangles + 1), "pieces": len(vk.Bytes(pieces))} {
		_, err := buffers.reserve(cmd.Device(), name, size)
		cmd.Fail(err)
	}
	if !d.any() || cmd.Err() != nil {
		return
	}
	cmd.Write((*buffers)["pieces"].All(), vk.Bytes(pieces))
	args := d.cut.Args()
	cmd.Copy((*buffers)["placements"].From(int(unsafe.Offsetof(placementsHeader{}.Displaced))), args["made"].(*vk.Buffer).Range(0, 4))
	buffers.addTo(args, cmd.Device())
	args["params"] = displacedParams{uint32(d.start.triangles), uint32(d.start.vertices), uint32(cellBits)}
	run := func(stage string, threads int) {
		library.Dispatch(cmd, pipeline.Compute{Shader: "trace_displaced." + stage + ".comp"}, vk.Threads{threads}, args)
	}
	run("vertices", d.most.vertices)
	if d.most.nodes == 0 {
		cmd.Fill(d.triangles(*buffers), notANumber)
		run("unsorted", d.most.triangles)
		return
	}
	if d.sorts < d.most.triangles {
		d.sorter.Close()
		var err error
		if d.sorter, err = gpusort.New(cmd.Device(), library, d.most.triangles); err != nil {
			d.sorts = 0
			cmd.Fail(err)
			return
		}
		d.sorts = d.most.triangles
	}
	args["pairs"] = d.sorter.Input()
	cmd.Fill(d.sorter.Input().All(), gpusort.Dropped)
	run("keys", d.most.triangles)
	args["pairs"] = d.sorter.Record(cmd, d.most.triangles, 4)
	run("sorted", d.most.triangles)
	d.buildTree(cmd, library, args)
}

// pieces gives each placement a run of keys. Neighbours get runs that follow one another.
func (d *displacedMesh) pieces() (pieces []displacedPiece, cellBits int) {
	placements := d.cut.Placements
	pieces, cellBits = make([]displacedPiece, len(placements)), (keyBits-bits.Len(uint(max(len(placements), 1)-1)))/3
	for i, p := range placements {
		size := p.Bounds.Size()
		pieces[i] = displacedPiece{
			Corner: p.Bounds.Min, PerCell: float32(int(1)<<cellBits) / max(size[0], size[1], size[2]),
			Placement: d.placements[i], Mirrored: gpu.BoolBit(p.Mirrored),
		}
	}
	for place, i := range bvh.Build(len(placements), 1, func(i int) geom.Box { return placements[i].Bounds }).Order {
		pieces[i].FirstKey = uint32(place) << (3 * cellBits)
	}
	return pieces, cellBits
}

// buildTree packs sorted triangles into leaves, and those into nodes. The root comes last.
func (d *displacedMesh) buildTree(cmd *vk.Commands, library *pipeline.Library, args vk.Args) {
	params := refitParams{FirstNode: uint32(d.start.nodes), FirstTriangle: uint32(d.start.triangles), FirstChild: -1, Span: bvh.TrianglesInLeaf}
	for _, count := range packedLevels(d.most.triangles) {
		params.Count = uint32(count)
		library.Dispatch(cmd, pipeline.Compute{Shader: "trace_refit.packed.comp"}, vk.Threads{count}, args, vk.Args{"params": params})
		params.FirstChild, params.First, params.Span = int32(params.First), params.First+params.Count, bvh.Width*params.Span
	}
}

func (d *displacedMesh) triangles(buffers traceBuffers) vk.Range {
	return buffers["triangles"].Range(d.start.bytes()["triangles"], d.most.bytes()["triangles"])
}

func (d *displacedMesh) bounds() geom.Box {
	box := geom.EmptyBox()
	for _, p := range d.cut.Placements {
		if size := p.Bounds.Size().Length(); size <= math.MaxFloat32 {
			box = box.Union(p.Bounds)
		}
	}
	return box
}

func (d *displacedMesh) close() {
	d.cut.Close()
	d.sorter.Close()
}
