package trace

import (
	"maps"

	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/renderer/internal/volume"
	"github.com/multum/multum/vk"
)

// fogKernels put volumes of fog in the way of a pass's rays. All are nil if there is none.
type fogKernels struct {
	march        *vk.Pipeline // for Whitted's tracer
	fly, scatter *vk.Pipeline // for paths
}

// addFog gives a pass the kernels for some fog, which may be nil, and tells the others of it through their constants.
func (t *Tracer) addFog(p *tracePass, fog *volume.Fog, constants pipeline.Constants, kernel func(string, ...pipeline.Constants) *vk.Pipeline) {
	if fog == nil || !fog.Shown() {
		return
	}
	if maps.Copy(constants, fog.Constants()); p.paths {
		p.fog.fly, p.fog.scatter = kernel("fog_fly", constants), kernel(t.geometry.searching("fog_scatter"), constants)
		return
	}
	lit := fog.Lit()
	maps.Copy(p.args, lit.Args)
	p.fog.march = kernel(t.geometry.searching("fog_trace"), constants, lit.Constants, pipeline.Constants{"anyMeshes": len(t.geometry.kinds) > 0})
}

// crossFog comes between the search for hits and their sorting.
func (p *tracePass) crossFog(cmd *vk.Commands, q *traceQueues, batch vk.Args) {
	live := q.buffers["live"].Range(0, 12)
	if p.fog.march != nil {
		cmd.DispatchIndirect(p.fog.march, live, p.args, batch)
	} else if p.fog.fly != nil {
		cmd.Fill(q.buffers["tally"].All(), 0)
		cmd.DispatchIndirect(p.fog.fly, live, p.args, batch)
	}
}

// scatterInFog comes after the misses have seen the sky.
func (p *tracePass) scatterInFog(cmd *vk.Commands, q *traceQueues, batch traceBatch) {
	if batch.EndLight = uint32(p.lights); p.fog.scatter != nil {
		cmd.DispatchIndirect(p.fog.scatter, q.groups(binMisses), p.args, vk.Args{"batch": &batch})
	}
}
