package trace

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/multum/multum/internal/driver/sizes"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/view"
	"github.com/multum/multum/vk"
)

// The bins of trace_state.glsl.
const (
	binRays = iota
	binHits
	binMisses
	binMaterials

	maxBins = 60000 // one thread loops over them, and lavapipe ends a loop at 65535
)

const (
	// splitSlots is the most rays that one sample becomes at a time, where surfaces both reflect and transmit.
	splitSlots = 4
	// probingSlots is a path and the two rays of path_state.glsl that probe emitters.
	probingSlots = 3
)

// slotBlocks are those of trace_state.glsl and trace_shading.glsl that have an element for each slot.
var slotBlocks = []string{"rays", "paths", "hits", "sums", "sorted", "live", "shadings"}

// stateBytes returns the size of a block of trace_light.comp, which uses all but the tally.
func stateBytes(name string, elements int) int {
	return sizes.Block("trace_light.tree.comp", name).Bytes(elements)
}

// traceQueues holds the rays of one batch.
type traceQueues struct {
	buffers      traceBuffers
	pixels       int // in a batch: a power of two
	slots        int // of a pixel
	bins         int
	raysPerFrame int // from the camera
}

// RaysPerFrame returns how many camera rays take a fraction of a second, far from where a driver's watchdog resets the GPU.
func RaysPerFrame(device *vk.Device, lights int) int {
	rays := 1 << 20
	if device.Info().Kind == vk.CPU {
		rays = 1 << 16
	}
	return rays / (1 + lights/4)
}

func (q *traceQueues) reserve(cmd *vk.Commands, v *view.View, lights int, g *traceGeometry) error {
	kinds := g.kinds
	q.raysPerFrame = RaysPerFrame(cmd.Device(), lights)
	q.pixels = min(1<<17, RaysPerFrame(cmd.Device(), 0), 1<<bits.Len(uint(v.Size.X*v.Size.Y-1)))
	switch q.slots = 1; {
	case g.hasEmitters:
		q.slots = probingSlots
	case !g.forPaths && slices.ContainsFunc(kinds, func(k traceKind) bool { return k.material.Blended() }):
		q.slots = splitSlots
	}
	if q.bins = binMaterials + len(kinds)*len(v.Filters); q.bins > maxBins {
		return fmt.Errorf("the scene's %d materials are over the ray tracer's limit of %d", len(kinds), (maxBins-binMaterials)/len(v.Filters))
	}

	needed := map[string]int{"bins": stateBytes("bins", q.bins), "tally": sizes.Block("trace_plan.comp", "tally").Bytes(q.bins)}
	for _, name := range slotBlocks {
		needed[name] = stateBytes(name, q.slots*q.pixels)
	}
	if g.forPaths {
		q.raysPerFrame = max(RaysPerFrame(cmd.Device(), 0)/2, 1<<16) // paths are longer, but sample one light however many there are
		needed["journeys"] = sizes.Block("path_bounce.tree.comp", "journeys").Bytes(q.pixels)
	}
	for name, size := range needed {
		if _, err := q.buffers.reserve(cmd.Device(), name, size); err != nil {
			return err
		}
	}
	cmd.Fill(q.buffers["tally"].All(), 0)
	return nil
}

// groups returns the size of a dispatch over a bin.
func (q *traceQueues) groups(bin int) vk.Range {
	return q.buffers["bins"].Range(stateBytes("bins", bin), 12)
}

func (q *traceQueues) close() { q.buffers.close() }

// traceBuffers are storage blocks by the names that shaders give them.
type traceBuffers map[string]*vk.Buffer

// reserve makes a block hold size bytes, and reports whether it still has its content.
func (b *traceBuffers) reserve(device *vk.Device, name string, size int) (kept bool, err error) {
	if limit := device.Info().MaxStorageBuffer; size > limit {
		return false, fmt.Errorf("the scene is too large to trace on %s: its %s take %d MiB, and the limit is %d MiB; draw it with the rasteriser",
			device.Info().Name, name, size>>20+1, limit>>20)
	}
	if *b == nil {
		*b = traceBuffers{}
	}
	buffer := (*b)[name]
	kept = buffer.Size() >= size
	err = gpu.Reserve(device, &buffer, "traced "+name, size)
	(*b)[name] = buffer
	return kept, err
}

func (b traceBuffers) addTo(args vk.Args, device *vk.Device) {
	for name, buffer := range b {
		args[name] = buffer.Range(0, min(buffer.Size(), device.Info().MaxStorageBuffer))
	}
}

func (b traceBuffers) close() {
	for _, buffer := range b {
		buffer.Close()
	}
}
