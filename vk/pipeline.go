package vk

import (
	"fmt"
	"sync"

	"github.com/multum/multum/internal/spirv"
	"github.com/multum/multum/internal/vkapi"
)

// Pipeline is compiled shaders with their layout. Package pipeline makes them.
type Pipeline struct {
	object    object
	handle    vkapi.Pipeline
	layout    vkapi.PipelineLayout
	bindPoint uint32
	workgroup [3]int
	sets      []setLayout
	push      *spirv.Resource
	matched   sync.Map // the blockTypes whose layouts have been checked
}

type setLayout struct {
	handle    vkapi.DescriptorSetLayout
	resources []*spirv.Resource
}

// Native is the seam to package pipeline. Other programs have no use for it.
type Native struct{ device *Device }

// Native returns the seam to package pipeline.
func (d *Device) Native() Native { return Native{d} }

// Handles returns the raw device.
func (n Native) Handles() (*vkapi.API, vkapi.Device, *vkapi.PhysicalDeviceProperties) {
	return n.device.api, n.device.handle, &n.device.physical.properties
}

// NewPipeline makes the layout that shaders need, and has create make a pipeline with it.
func (n Native) NewPipeline(label string, shaders *spirv.Interface, create func(vkapi.PipelineLayout) (vkapi.Pipeline, error)) (*Pipeline, error) {
	d, p := n.device, &Pipeline{bindPoint: vkapi.PipelineBindPointGraphics, workgroup: shaders.Workgroup}
	if p.workgroup[0] > 0 {
		p.bindPoint = vkapi.PipelineBindPointCompute
	}
	destroy := func() {
		d.api.DestroyPipeline(d.handle, p.handle)
		d.api.DestroyPipelineLayout(d.handle, p.layout)
		for _, set := range p.sets {
			d.api.DestroyDescriptorSetLayout(d.handle, set.handle)
		}
	}
	err := p.group(shaders, &d.physical.properties.Limits)
	if err == nil {
		err = p.createLayout(d)
	}
	if err == nil {
		p.handle, err = create(p.layout)
	}
	if err != nil {
		destroy()
		return nil, err
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.setLabel(vkapi.ObjectTypePipeline, uint64(p.handle), label)
	d.adopt(&p.object, label, destroy)
	return p, nil
}

// group sorts the resources into sets and checks them against the device.
func (p *Pipeline) group(shaders *spirv.Interface, limits *vkapi.PhysicalDeviceLimits) error {
	if threads := p.workgroup[0] * p.workgroup[1] * p.workgroup[2]; threads > int(limits.MaxComputeWorkGroupInvocations) {
		return fmt.Errorf("a workgroup of %d threads is over this device's limit of %d", threads, limits.MaxComputeWorkGroupInvocations)
	}
	samplers := map[uint32]int{}
	for i := range shaders.Resources {
		r := &shaders.Resources[i]
		if r.Kind == spirv.PushBlock {
			if p.push = r; r.Block.Size() > int(limits.MaxPushConstantsSize) {
				return fmt.Errorf("%d bytes of push constants are over this device's limit of %d", r.Block.Size(), limits.MaxPushConstantsSize)
			}
			continue
		}
		if r.Set >= limits.MaxBoundDescriptorSets {
			return fmt.Errorf("%q is in set %d, and this device has %d sets", r.Name, r.Set, limits.MaxBoundDescriptorSets)
		}
		for stage := range shaderStages {
			if r.Kind == spirv.SampledImage && r.Stages&stage != 0 {
				if samplers[stage] += r.Count; samplers[stage] > int(limits.MaxPerStageDescriptorSamplers) {
					return fmt.Errorf("a stage has more samplers than this device's limit of %d", limits.MaxPerStageDescriptorSamplers)
				}
			}
		}
		for len(p.sets) <= int(r.Set) {
			p.sets = append(p.sets, setLayout{})
		}
		p.sets[r.Set].resources = append(p.sets[r.Set].resources, r)
	}
	return nil
}

func (p *Pipeline) createLayout(d *Device) error {
	handles := make([]vkapi.DescriptorSetLayout, len(p.sets))
	for i, set := range p.sets {
		var bindings []vkapi.DescriptorSetLayoutBinding
		for _, r := range set.resources {
			bindings = append(bindings, vkapi.DescriptorSetLayoutBinding{
				Binding: r.Binding, DescriptorType: descriptorTypes[r.Kind], DescriptorCount: uint32(r.Count), StageFlags: r.Stages,
			})
		}
		info := vkapi.DescriptorSetLayoutCreateInfo{BindingCount: uint32(len(bindings)), Bindings: vkapi.First(bindings)}.Tagged()
		if err := d.api.CreateDescriptorSetLayout(d.handle, info, &handles[i]); err != nil {
			return err
		}
		p.sets[i].handle = handles[i]
	}
	info := vkapi.PipelineLayoutCreateInfo{SetLayoutCount: uint32(len(handles)), SetLayouts: vkapi.First(handles)}.Tagged()
	if p.push != nil {
		info.PushConstantRangeCount = 1
		info.PushConstantRanges = &vkapi.PushConstantRange{StageFlags: p.push.Stages, Size: uint32(p.push.Block.Size())}
	}
	return d.api.CreatePipelineLayout(d.handle, info, &p.layout)
}

// Close destroys the pipeline once the GPU has finished with it.
func (p *Pipeline) Close() {
	if p != nil {
		p.object.close()
	}
}
