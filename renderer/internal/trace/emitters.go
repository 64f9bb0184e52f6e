package trace

import (
	"math"
	"slices"

	"github.com/multum/multum/internal/driver/sizes"
	"github.com/multum/multum/renderer/internal/material"
	"github.com/multum/multum/vk"
)

// maxEmitters bounds the triangles that are sampled as lights. Paths still find the rest, with more noise.
const maxEmitters = 1 << 20

// emitter is Emitter in path_direct.glsl.
type emitter struct{ UpTo, Placement, Triangle uint32 }

// radianceOf returns how bright a material is as a light, before its maps.
func radianceOf(m *material.Material) float64 {
	if s := &m.Source; !s.Unlit && !m.Sheer() {
		return float64(max(s.Emissive[0], s.Emissive[1], s.Emissive[2], 0))
	}
	return 0
}

// listEmitters returns the emitting triangles, each with a share that follows its power, and sets the
// density of each copy that has some.
func (g *traceGeometry) listEmitters(copies []tracedCopy, placed []uint32) (emitters []emitter) {
	var powers []float64
	var listed []*tracedCopy
	total := 0.0
	for _, index := range slices.Sorted(slices.Values(placed)) {
		if int(index) == len(copies) {
			break
		}
		c := &copies[index]
		// Only the GPU knows the areas of a deformed or displaced mesh's triangles.
		if radianceOf(c.Part.Material) == 0 || c.shape == nil || c.shape.part != nil || len(emitters)+len(c.shape.tree.Order) > maxEmitters {
			continue
		}
		for i, triangle := range c.shape.tree.Order {
			p, q, r := c.shape.corners(int(triangle))
			total += radianceOf(c.Part.Material) * float64(c.World.Direction(q.Sub(p)).Cross(c.World.Direction(r.Sub(p))).Length()) / 2
			powers, emitters = append(powers, total), append(emitters, emitter{Placement: index, Triangle: uint32(c.shape.start.triangles + i)})
		}
		listed = append(listed, c)
	}
	if !(total > 0) || math.IsInf(total, 0) {
		return nil
	}
	for i, power := range powers {
		emitters[i].UpTo = uint32(power / total * math.MaxUint32)
	}
	for _, c := range listed {
		c.emitterDensity = float32(radianceOf(c.Part.Material) / total)
	}
	return emitters
}

// uploadEmitters lists the triangles that paths sample as lights.
func (g *traceGeometry) uploadEmitters(cmd *vk.Commands, copies []tracedCopy, placed []uint32) error {
	emitters, block := g.listEmitters(copies, placed), sizes.Block("path_bounce.tree.comp", "emitters")
	g.hasEmitters = len(emitters) > 0
	if _, err := g.buffers.reserve(cmd.Device(), "emitters", block.Bytes(len(emitters)+1)); err != nil {
		return err
	}
	cmd.Write(g.buffers["emitters"].All(), vk.Bytes([]uint32{uint32(len(emitters))}))
	cmd.Write(g.buffers["emitters"].From(block.Bytes(0)), vk.Bytes(emitters))
	return nil
}
