package trace

import (
	"slices"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/renderer/internal/gpu"
	"github.com/multum/multum/renderer/internal/mesh"
	"github.com/multum/multum/vk"
)

// The layers of trace_walk_query.glsl.
const (
	layerOpaque = 1 << iota
	layerAsked
	layerBlended
)

const (
	// maxInstances is what every device with ray queries takes.
	maxInstances = 1<<24 - 1
	// instanceShowsBack is VK_GEOMETRY_INSTANCE_TRIANGLE_FACING_CULL_DISABLE_BIT_KHR.
	instanceShowsBack = 1
)

// instance is VkAccelerationStructureInstanceKHR.
type instance struct {
	ToWorld           mesh.Instance
	PlacementAndLayer uint32 // in 24 bits and 8
	Flags             uint32 // in the last 8 bits
	Structure         uint64
}

type (
	structureSet   = seam.Structures[vk.Commands, vk.Range]
	structureBuild = seam.Build[vk.Range]
)

// heldStructure is a structure that is made when it is first needed, and again when it is too small.
type heldStructure struct {
	seam.Structure
	most int
}

// deviceSearch is the acceleration structures that take the place of trees on a device with ray queries. A mesh holds its own.
type deviceSearch struct {
	set                    structureSet
	top, sphere, displaced heldStructure
	instances, sphereBox   *vk.Buffer
	placed                 int    // instances
	layers                 uint32 // that have anything
}

// newDeviceSearch returns nil for a device that has no ray queries.
func newDeviceSearch(device *vk.Device) *deviceSearch {
	if set, ok := seam.NewStructures(device).(structureSet); ok {
		return &deviceSearch{set: set}
	}
	return nil
}

func (s *deviceSearch) reserve(cmd *vk.Commands, held *heldStructure, desc seam.StructureDesc) {
	if held.most < desc.Most && cmd.Err() == nil {
		held.close()
		made, err := s.set.New(desc)
		if cmd.Fail(err); err == nil {
			*held = heldStructure{made, desc.Most}
		}
	}
}

// buildShapes builds the structures of the meshes that are new, and refits those that have moved.
func (s *deviceSearch) buildShapes(cmd *vk.Commands, g *traceGeometry, meshes []*traceMesh) {
	var builds []structureBuild
	add := func(held *heldStructure, desc seam.StructureDesc, from vk.Range) {
		s.reserve(cmd, held, desc)
		builds = append(builds, structureBuild{Structure: held.Structure, From: from, Count: desc.Most})
	}
	anyNew := slices.ContainsFunc(meshes, func(m *traceMesh) bool { return m.structure.most < len(m.tree.Order) })
	for _, m := range meshes {
		if desc := (seam.StructureDesc{Label: "traced mesh", Most: len(m.tree.Order)}); desc.Most > 0 && (m.structure.most == 0 || m.moved) {
			if m.part != nil {
				desc.Use = seam.Refitted
			}
			add(&m.structure, desc, g.buffers["triangles"].From(m.start.bytes()["triangles"]))
		}
	}
	if d := &g.displaced; d.any() {
		add(&s.displaced, seam.StructureDesc{Label: "displaced meshes", Most: d.most.triangles, Use: seam.Rebuilt}, d.triangles(g.buffers))
	}
	if (g.hasSpheres() || len(g.voxels.placed) > 0) && s.sphere.most == 0 {
		box := vk.Bytes([]geom.Box{unitBox.Grow(1e-5)})
		cmd.Fail(gpu.Reserve(cmd.Device(), &s.sphereBox, "box of a sphere", len(box)))
		cmd.Write(s.sphereBox.All(), box)
		add(&s.sphere, seam.StructureDesc{Label: "traced sphere", Items: seam.Boxes, Most: 1}, s.sphereBox.All())
	}
	if s.set.Build(cmd, builds...); anyNew {
		s.set.Close() // later frames need far less memory to work in
	}
}

// place builds the structure over the copies with some numbers. The number after the last is the displaced mesh.
func (s *deviceSearch) place(cmd *vk.Commands, g *traceGeometry, copies []tracedCopy, placed []uint32) {
	desc := seam.StructureDesc{Label: "traced scene", Items: seam.Instances, Most: max(1, len(placed))}
	if desc.Most > s.top.most {
		desc.Most = min(max(desc.Most, 2*s.top.most), maxInstances)
	}
	s.reserve(cmd, &s.top, desc)
	cmd.Fail(gpu.Reserve(cmd.Device(), &s.instances, "traced instances", desc.Most*len(vk.Bytes([]instance{{}}))))
	if cmd.Err() != nil {
		return
	}
	s.layers, s.placed = 0, len(placed)
	writeMapped(cmd, s.instances, 0, placed, func(index uint32) instance {
		world, held := geom.Identity(), s.displaced
		var look appearance
		if int(index) == len(copies) {
			look = g.displacedAppearance(copies)
		} else {
			c := copies[index]
			if world, held, look = invertible(c.World), s.sphere, g.appearanceOf(c); c.shape != nil {
				held = c.shape.structure
			}
		}
		s.layers |= look.layer
		return instance{mesh.InstanceOf(world), index | look.layer<<24, gpu.BoolBit(!look.oneSided) * instanceShowsBack << 24, held.Address()}
	})
	s.buildTop(cmd)
}

func (s *deviceSearch) buildTop(cmd *vk.Commands) {
	s.set.Build(cmd, structureBuild{Structure: s.top.Structure, From: s.instances.All(), Count: s.placed})
}

// appearance is what a device is told of an instance's material.
type appearance struct {
	layer    uint32
	oneSided bool
}

func (g *traceGeometry) appearanceOf(c tracedCopy) appearance {
	look, kind := appearance{layerOpaque, flagsOf(c.Part.Material)&placementOneSided != 0}, g.kinds[c.kind]
	if kind.material.Blended() {
		look.layer = layerBlended
	} else if kind.isVeil() || kind.form == formSphere || kind.form == formVoxels {
		look.layer = layerAsked
	}
	return look
}

// displacedAppearance is opaque only if the device can treat every displaced placement alike.
func (g *traceGeometry) displacedAppearance(copies []tracedCopy) appearance {
	all := g.appearanceOf(copies[g.displaced.placements[0]])
	for _, index := range g.displaced.placements {
		if look := g.appearanceOf(copies[index]); look != all {
			all.layer = max(all.layer, look.layer, layerAsked)
		}
	}
	return all
}

func (h *heldStructure) close() {
	if h.Structure != nil {
		h.Close()
	}
	*h = heldStructure{}
}

func (s *deviceSearch) close() {
	if s == nil {
		return
	}
	s.top.close()
	s.sphere.close()
	s.displaced.close()
	s.instances.Close()
	s.sphereBox.Close()
	s.set.Close()
}
