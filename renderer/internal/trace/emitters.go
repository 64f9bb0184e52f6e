package trace

import (
	"math"
	"slices"

	"github.com/multum/multum/geom"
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

// emitterList is the emitting triangles, each with the power of itself and of all before it.
type emitterList struct {
	emitters []emitter
	powers   []float64
	total    float64
}

func (l *emitterList) add(placement uint32, triangle int, power float64) {
	l.total += power
	l.emitters, l.powers = append(l.emitters, emitter{Placement: placement, Triangle: uint32(triangle)}), append(l.powers, l.total)
}

func areaIn(world geom.Mat4, a, b, c geom.Vec3) float64 {
	return float64(world.Direction(b.Sub(a)).Cross(world.Direction(c.Sub(a))).Length()) / 2
}

// roughPower is that of a copy whose triangles only the GPU knows. A guess that is far off adds noise, but no bias.
func roughPower(c *tracedCopy) float64 {
	size := c.Bounds.Size()
	return radianceOf(c.Part.Material) * float64(size[0]*size[1]+size[1]*size[2]+size[2]*size[0])
}

// listEmitters returns the emitting triangles, each with a share that follows its power, and sets the density of each copy
// that has some. Those of a posed copy get equal shares. So do those of the displaced mesh, which has one entry for all.
func (g *traceGeometry) listEmitters(copies []tracedCopy, placed []uint32) []emitter {
	var list emitterList
	densities := map[uint32]float64{} // times the total
	for _, index := range slices.Sorted(slices.Values(placed)) {
		if int(index) == len(copies) {
			g.listDisplaced(&list, copies, densities)
			continue
		}
		c := &copies[index]
		radiance := radianceOf(c.Part.Material)
		if radiance == 0 || c.shape == nil || len(list.emitters)+len(c.shape.tree.Order) > maxEmitters {
			continue
		}
		each := roughPower(c) / float64(len(c.shape.tree.Order))
		if densities[index] = radiance; c.shape.part != nil {
			densities[index] = -each
		}
		for i, triangle := range c.shape.tree.Order {
			if c.shape.part == nil {
				p, q, r := c.shape.corners(int(triangle))
				each = radiance * areaIn(c.World, p, q, r)
			}
			list.add(index, c.shape.start.triangles+i, each)
		}
	}
	if !(list.total > 0) || math.IsInf(list.total, 0) {
		return nil
	}
	for i, power := range list.powers {
		list.emitters[i].UpTo = uint32(power / list.total * math.MaxUint32)
	}
	for index, density := range densities {
		copies[index].emitterDensity, g.hasMovingEmitters = float32(density/list.total), g.hasMovingEmitters || density < 0
	}
	return list.emitters
}

func (g *traceGeometry) listDisplaced(list *emitterList, copies []tracedCopy, densities map[uint32]float64) {
	power, glowing := 0.0, slices.DeleteFunc(slices.Clone(g.displaced.placements), func(i uint32) bool { return !(roughPower(&copies[i]) > 0) })
	for _, index := range glowing {
		power += roughPower(&copies[index])
	}
	for _, index := range glowing {
		densities[index] = -power
	}
	if power > 0 {
		list.add(uint32(len(copies)), 0, power)
	}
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
