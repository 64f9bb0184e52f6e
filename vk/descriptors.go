package vk

import (
	"encoding/binary"
	"unsafe"

	"github.com/multum/multum/internal/driver/spirv"
	"github.com/multum/multum/internal/driver/vkapi"
)

// Uniform blocks are dynamic, so new values in the staging memory need no new set.
var descriptorTypes = [...]uint32{
	spirv.SampledImage: vkapi.DescriptorTypeCombinedImageSampler,
	spirv.Texture:      vkapi.DescriptorTypeSampledImage,
	spirv.Sampler:      vkapi.DescriptorTypeSampler,
	spirv.StorageImage: vkapi.DescriptorTypeStorageImage,
	spirv.UniformBlock: vkapi.DescriptorTypeUniformBufferDynamic,
	spirv.StorageBlock: vkapi.DescriptorTypeStorageBuffer,
	spirv.TexelBuffer:  vkapi.DescriptorTypeUniformTexelBuffer,

	spirv.AccelerationStructure: vkapi.DescriptorTypeAccelerationStructureKHR,
}

const (
	setsPerPool        = 256
	descriptorsPerPool = 2048 // of each type
)

// descriptor is one entry of a set: an image, a sampler, a buffer or an acceleration structure.
type descriptor struct {
	resource  *spirv.Resource
	element   int
	owner     *object // nil for a sampler, which lives as long as its device
	image     vkapi.DescriptorImageInfo
	buffer    vkapi.DescriptorBufferInfo
	texels    vkapi.BufferView
	structure vkapi.AccelerationStructureKHR
}

type descriptorPool struct {
	handle vkapi.DescriptorPool
	full   bool
}

type descriptorSet struct {
	handle vkapi.DescriptorSet
	pool   *descriptorPool
	key    string
	owners []*object
}

// descriptorCache holds each set, by its content, until one of the objects in it is destroyed.
type descriptorCache struct {
	pools []*descriptorPool
	sets  map[string]*descriptorSet
	key   []byte
}

func (c *descriptorCache) get(p *Pipeline, layout vkapi.DescriptorSetLayout, content []descriptor) (vkapi.DescriptorSet, error) {
	c.key = binary.LittleEndian.AppendUint64(c.key[:0], uint64(layout))
	for _, e := range content {
		for _, word := range [...]uint64{uint64(e.image.ImageView), uint64(e.image.Sampler), uint64(e.buffer.Buffer) | uint64(e.texels) | uint64(e.structure), e.buffer.Offset, e.buffer.Range} {
			c.key = binary.AppendUvarint(c.key, word)
		}
	}
	if set, ok := c.sets[string(c.key)]; ok {
		return set.handle, nil
	}
	d := p.object.device
	set := &descriptorSet{key: string(c.key), owners: []*object{&p.object}}
	if err := c.allocate(d, set, layout); err != nil {
		return 0, err
	}
	writes := make([]vkapi.WriteDescriptorSet, len(content))
	for i, e := range content {
		writes[i] = *vkapi.WriteDescriptorSet{
			DstSet: set.handle, DstBinding: e.resource.Binding, DstArrayElement: uint32(e.element), DescriptorCount: 1,
			DescriptorType: descriptorTypes[e.resource.Kind], ImageInfo: &e.image, BufferInfo: &e.buffer, TexelBufferView: &e.texels,
		}.Tagged()
		if e.structure != 0 {
			writes[i].Next = unsafe.Pointer(vkapi.WriteDescriptorSetAccelerationStructureKHR{AccelerationStructureCount: 1, AccelerationStructures: &e.structure}.Tagged())
		}
		if e.owner != nil {
			set.owners = append(set.owners, e.owner)
		}
	}
	d.api.UpdateDescriptorSets(d.handle, uint32(len(writes)), vkapi.First(writes), 0, nil)
	for _, owner := range set.owners {
		owner.sets[set] = struct{}{}
	}
	if c.sets == nil {
		c.sets = map[string]*descriptorSet{}
	}
	c.sets[set.key] = set
	d.objects.created++
	return set.handle, nil
}

func (c *descriptorCache) allocate(d *Device, set *descriptorSet, layout vkapi.DescriptorSetLayout) error {
	from := func(pool *descriptorPool) error {
		set.pool = pool
		return d.api.AllocateDescriptorSets(d.handle, vkapi.DescriptorSetAllocateInfo{
			DescriptorPool: pool.handle, DescriptorSetCount: 1, SetLayouts: &layout,
		}.Tagged(), &set.handle)
	}
	for _, pool := range c.pools {
		if pool.full {
			continue
		}
		if err := from(pool); !hasResult(err, vkapi.ErrorOutOfPoolMemory) && !hasResult(err, vkapi.ErrorFragmentedPool) {
			return err
		}
		pool.full = true
	}
	var sizes []vkapi.DescriptorPoolSize
	for kind, descriptorType := range descriptorTypes {
		if spirv.Kind(kind) != spirv.AccelerationStructure || d.rayQueries {
			sizes = append(sizes, vkapi.DescriptorPoolSize{Type: descriptorType, DescriptorCount: descriptorsPerPool})
		}
	}
	pool := new(descriptorPool)
	if err := d.api.CreateDescriptorPool(d.handle, vkapi.DescriptorPoolCreateInfo{
		Flags: vkapi.DescriptorPoolCreateFreeDescriptorSetBit, MaxSets: setsPerPool, PoolSizeCount: uint32(len(sizes)), PoolSizes: &sizes[0],
	}.Tagged(), &pool.handle); err != nil {
		return err
	}
	c.pools = append(c.pools, pool)
	return from(pool)
}

func (c *descriptorCache) free(d *Device, set *descriptorSet) {
	_ = d.api.FreeDescriptorSets(d.handle, set.pool.handle, 1, &set.handle) // it cannot fail
	set.pool.full = false
	delete(c.sets, set.key)
	for _, owner := range set.owners {
		delete(owner.sets, set)
	}
}

func (c *descriptorCache) destroy(d *Device) {
	for _, pool := range c.pools {
		d.api.DestroyDescriptorPool(d.handle, pool.handle)
	}
}
