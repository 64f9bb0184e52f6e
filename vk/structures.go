package vk

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/internal/driver/spirv"
	"github.com/multum/multum/internal/driver/vkapi"
)

const (
	// addressAlignment suits a structure, its input and its scratch memory on every device.
	addressAlignment = 256
	// scratchPerBatch bounds the builds that run side by side, unless one alone needs more.
	scratchPerBatch = 32 << 20
	cornerBytes     = 16

	rayQueryUses = vkapi.BufferUsageShaderDeviceAddressBit | vkapi.BufferUsageAccelerationStructureStorageBitKHR |
		vkapi.BufferUsageAccelerationStructureBuildInputReadOnlyBitKHR
)

var (
	rayQueryExtensions = []string{
		vkapi.KHRRayQueryExtensionName, vkapi.KHRAccelerationStructureExtensionName, vkapi.KHRDeferredHostOperationsExtensionName,
	}
	itemBytes  = [...]int{seam.Triangles: 3 * cornerBytes, seam.Boxes: 24, seam.Instances: 64}
	buildFlags = [...]uint32{
		seam.Searched: vkapi.BuildAccelerationStructurePreferFastTraceBitKHR,
		seam.Refitted: vkapi.BuildAccelerationStructurePreferFastTraceBitKHR | vkapi.BuildAccelerationStructureAllowUpdateBitKHR,
		seam.Rebuilt:  vkapi.BuildAccelerationStructurePreferFastBuildBitKHR,
	}

	buildInput  = access{stages: vkapi.PipelineStage2AccelerationStructureBuildBitKHR, kinds: vkapi.Access2ShaderReadBit}
	buildOutput = access{
		stages: vkapi.PipelineStage2AccelerationStructureBuildBitKHR,
		kinds:  vkapi.Access2AccelerationStructureReadBitKHR | vkapi.Access2AccelerationStructureWriteBitKHR,
	}
)

// enableRayQueries puts their features at the head of a chain and returns their extensions, if the device has them all.
func (d *Device) enableRayQueries(offered []string, chain *unsafe.Pointer) (extensions []string) {
	if slices.ContainsFunc(rayQueryExtensions, func(name string) bool { return !slices.Contains(offered, name) }) {
		return nil
	}
	addresses := vkapi.PhysicalDeviceBufferDeviceAddressFeatures{}.Tagged()
	structures := vkapi.PhysicalDeviceAccelerationStructureFeaturesKHR{Next: unsafe.Pointer(addresses)}.Tagged()
	queries := vkapi.PhysicalDeviceRayQueryFeaturesKHR{Next: unsafe.Pointer(structures)}.Tagged()
	d.api.GetPhysicalDeviceFeatures2(d.physical.handle, vkapi.PhysicalDeviceFeatures2{Next: unsafe.Pointer(queries)}.Tagged())
	if queries.RayQuery == 0 || structures.AccelerationStructure == 0 || addresses.BufferDeviceAddress == 0 {
		return nil
	}
	*addresses = *vkapi.PhysicalDeviceBufferDeviceAddressFeatures{Next: *chain, BufferDeviceAddress: 1}.Tagged()
	*structures = *vkapi.PhysicalDeviceAccelerationStructureFeaturesKHR{Next: unsafe.Pointer(addresses), AccelerationStructure: 1}.Tagged()
	*chain, d.rayQueries = unsafe.Pointer(queries), true
	return rayQueryExtensions
}

// structureSet is a [seam.Structures].
type structureSet struct {
	device  *Device
	state   resourceState
	scratch *Buffer
}

func init() {
	seam.NewStructures = func(device any) any {
		if d := device.(*Device); d.rayQueries {
			return seam.Structures[Commands, Range](&structureSet{device: d})
		}
		return nil
	}
}

// structure is a [seam.Structure].
type structure struct {
	object  object
	set     *structureSet
	desc    seam.StructureDesc
	handle  vkapi.AccelerationStructureKHR
	memory  *Buffer
	address uint64
	scratch int       // the bytes that a build needs
	builtIn *Commands // the first to have built it
}

func (set *structureSet) New(desc seam.StructureDesc) (seam.Structure, error) {
	d, s := set.device, &structure{set: set, desc: desc}
	info, sizes := s.buildInfo(0, desc.Most), vkapi.AccelerationStructureBuildSizesInfoKHR{}.Tagged()
	d.api.GetAccelerationStructureBuildSizesKHR(d.handle, vkapi.AccelerationStructureBuildTypeDeviceKHR, info, new(uint32(desc.Most)), sizes)
	s.scratch = alignUp(int(max(sizes.BuildScratchSize, sizes.UpdateScratchSize, 1)), addressAlignment)
	var err error
	if s.memory, err = d.newBuffer(BufferDesc{Label: desc.Label, Size: int(sizes.AccelerationStructureSize)}, onDevice); err != nil {
		return nil, err
	}
	if err := d.api.CreateAccelerationStructureKHR(d.handle, vkapi.AccelerationStructureCreateInfoKHR{
		Buffer: s.memory.handle, Size: sizes.AccelerationStructureSize, Type: info.Type,
	}.Tagged(), &s.handle); err != nil {
		s.memory.Close()
		return nil, fmt.Errorf("acceleration structure %q: %w", desc.Label, err)
	}
	s.address = d.api.GetAccelerationStructureDeviceAddressKHR(d.handle, vkapi.AccelerationStructureDeviceAddressInfoKHR{AccelerationStructure: s.handle}.Tagged())
	d.setLabel(vkapi.ObjectTypeAccelerationStructureKHR, uint64(s.handle), desc.Label)
	d.mu.Lock()
	defer d.mu.Unlock()
	d.adopt(&s.object, desc.Label, func() { d.api.DestroyAccelerationStructureKHR(d.handle, s.handle) })
	return s, nil
}

func (s *structure) Address() uint64 { return s.address }

func (s *structure) Close() {
	s.object.close()
	s.memory.Close()
}

// buildInfo describes a build from the items at an address. No item is opaque unless its instance says so.
func (s *structure) buildInfo(items uint64, count int) *vkapi.AccelerationStructureBuildGeometryInfoKHR {
	geometry := vkapi.AccelerationStructureGeometryKHR{Flags: vkapi.GeometryNoDuplicateAnyHitInvocationBitKHR}.Tagged()
	info := vkapi.AccelerationStructureBuildGeometryInfoKHR{
		Type: vkapi.AccelerationStructureTypeBottomLevelKHR, Flags: buildFlags[s.desc.Use],
		DstAccelerationStructure: s.handle, GeometryCount: 1, Geometries: geometry,
	}.Tagged()
	switch union := unsafe.Pointer(&geometry.Geometry); s.desc.Items {
	case seam.Triangles:
		geometry.GeometryType = vkapi.GeometryTypeTrianglesKHR
		*(*vkapi.AccelerationStructureGeometryTrianglesDataKHR)(union) = *vkapi.AccelerationStructureGeometryTrianglesDataKHR{
			VertexFormat: vkapi.FormatR32G32B32Sfloat, VertexData: items, VertexStride: cornerBytes,
			MaxVertex: uint32(3*count - 1), IndexType: vkapi.IndexTypeNoneKHR,
		}.Tagged()
	case seam.Boxes:
		geometry.GeometryType = vkapi.GeometryTypeAabbsKHR
		*(*vkapi.AccelerationStructureGeometryAabbsDataKHR)(union) = *vkapi.AccelerationStructureGeometryAabbsDataKHR{
			Data: items, Stride: uint64(itemBytes[seam.Boxes]),
		}.Tagged()
	case seam.Instances:
		geometry.GeometryType, geometry.Flags, info.Type = vkapi.GeometryTypeInstancesKHR, 0, vkapi.AccelerationStructureTypeTopLevelKHR
		*(*vkapi.AccelerationStructureGeometryInstancesDataKHR)(union) = *vkapi.AccelerationStructureGeometryInstancesDataKHR{Data: items}.Tagged()
	}
	return info
}

func (set *structureSet) Build(c *Commands, builds ...seam.Build[Range]) {
	for len(builds) > 0 && c.err == nil {
		count, scratch := 0, 0
		for ; count < len(builds) && (count == 0 || scratch+builds[count].Structure.(*structure).scratch <= scratchPerBatch); count++ {
			scratch += builds[count].Structure.(*structure).scratch
		}
		set.buildBatch(c, builds[:count], scratch)
		builds = builds[count:]
	}
}

func (set *structureSet) buildBatch(c *Commands, builds []seam.Build[Range], scratchBytes int) {
	if set.scratch.Size() < scratchBytes {
		set.Close()
		var err error
		set.scratch, err = set.device.NewBuffer(BufferDesc{Label: "scratch of acceleration structures", Size: scratchBytes})
		c.Fail(err)
	}
	for _, b := range builds {
		if !c.ready("building an acceleration structure", b.From.checkAligned(b.Count*itemBytes[b.Structure.(*structure).desc.Items], cornerBytes)) {
			return
		}
	}
	infos, counts := make([]vkapi.AccelerationStructureBuildGeometryInfoKHR, len(builds)), make([]*vkapi.AccelerationStructureBuildRangeInfoKHR, len(builds))
	free := set.scratch.All().address()
	for i, b := range builds {
		s := b.Structure.(*structure)
		infos[i], counts[i] = *s.buildInfo(b.From.address(), b.Count), &vkapi.AccelerationStructureBuildRangeInfoKHR{PrimitiveCount: uint32(b.Count)}
		infos[i].ScratchData, free = free, free+uint64(s.scratch)
		if s.builtIn == nil || s.builtIn.err != nil {
			s.builtIn = c
		} else if s.desc.Use == seam.Refitted {
			infos[i].Mode, infos[i].SrcAccelerationStructure = vkapi.BuildAccelerationStructureModeUpdateKHR, s.handle
		}
		c.useBuffer(b.From.Buffer, buildInput)
	}
	c.useBuffer(set.scratch, buildOutput)
	if c.add(use{state: &set.state, access: buildOutput}); c.barrier() {
		c.api.CmdBuildAccelerationStructuresKHR(c.recorder.buffer, uint32(len(infos)), &infos[0], &counts[0])
	}
}

func (set *structureSet) Close() {
	set.scratch.Close()
	set.scratch = nil
}

func (r Range) address() uint64 {
	d := r.Buffer.object.device
	return d.api.GetBufferDeviceAddress(d.handle, vkapi.BufferDeviceAddressInfo{Buffer: r.Buffer.handle}.Tagged()) + uint64(r.Offset)
}

func (c *Commands) appendStructure(content []descriptor, r *spirv.Resource, value any) ([]descriptor, error) {
	s, given := value.(*structure)
	switch {
	case !given:
		return nil, wrongType(value, "an acceleration structure")
	case s.object.closed || s.object.device != c.device:
		return nil, errors.New("the acceleration structure is closed, or of another device")
	}
	c.add(use{state: &s.set.state, access: access{stages: shaderAccess(r).stages, kinds: vkapi.Access2AccelerationStructureReadBitKHR}})
	return append(content, descriptor{resource: r, owner: &s.object, structure: s.handle}), nil
}
