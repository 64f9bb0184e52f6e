package trace

import (
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/vk"
)

// posedTree is what a skinned or morphed part's shape has beside what all have. Its tree is built once,
// at rest. For each pose the GPU fits the boxes to the vertices that the rasteriser would draw.
type posedTree struct {
	part   *mesh.Part // nil for a rigid shape
	levels []int      // where each level of nodes begins, and the last ends
	fitted int        // the version of the part that the buffers hold
	moved  bool       // in the last refit
}

// refitParams is Params in trace_refit.comp.
type refitParams struct {
	FirstNode, FirstTriangle, FirstVertex, First, Count uint32
	FirstChild                                          int32
	Span                                                uint32
}

// refit brings an uploaded shape up to date with its part's pose.
func (m *traceMesh) refit(cmd *vk.Commands, library *pipeline.Library, buffers traceBuffers) {
	if m.moved = m.part != nil && m.fitted != m.part.Version; !m.moved {
		return
	}
	m.fitted = m.part.Version
	args, params := vk.Args{}, refitParams{FirstNode: uint32(m.start.nodes), FirstTriangle: uint32(m.start.triangles), FirstVertex: uint32(m.start.vertices)}
	buffers.addTo(args, cmd.Device())
	run := func(stage string, first, end int) {
		const most = 1 << 21 // threads that every device takes at once
		for ; first < end; first += most {
			params.First, params.Count = uint32(first), uint32(min(end-first, most))
			library.Dispatch(cmd, pipeline.Compute{Shader: "trace_refit." + stage + ".comp"}, vk.Threads{int(params.Count)}, args, vk.Args{"params": params})
		}
	}
	cmd.Copy(buffers["vertices"].Range(m.start.bytes()["vertices"], m.extent().bytes()["vertices"]), m.part.Vertices)
	run("triangles", 0, len(m.tree.Order))
	for level := len(m.levels) - 1; level > 0; level-- {
		run("nodes", m.levels[level-1], m.levels[level])
	}
}
