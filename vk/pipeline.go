package vk

import (
	"fmt"
	"runtime"
	"sync"

	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/internal/driver/spirv"
	"github.com/multum/multum/internal/driver/vkapi"
)

// Pipeline is compiled shaders with their layout. Package pipeline makes them.
type Pipeline struct {
	object    object
	handle    vkapi.Pipeline // set, or else err is, when compiled closes
	err       error
	compiled  chan struct{}
	layout    vkapi.PipelineLayout
	bindPoint uint32
	workgroup [3]int
	sets      []setLayout
	push      *spirv.Resource
	format    PassFormat // of a graphics pipeline, as are the buffers
	buffers   []vkapi.VertexInputBindingDescription
	matched   sync.Map // the blockTypes whose layouts have been checked
}

type setLayout struct {
	handle    vkapi.DescriptorSetLayout
	resources []*spirv.Resource
}

// native is the seam to package pipeline, whose methods [seam.Device] describes.
type native struct{ device *Device }

func init() {
	seam.Of = func(device any) any { return seam.Device[Pipeline, PassFormat](native{device.(*Device)}) }
}

func (n native) Handles() (*vkapi.API, vkapi.Device, *vkapi.PhysicalDeviceProperties) {
	return n.device.api, n.device.handle, &n.device.physical.properties
}

func (n native) Features() *vkapi.PhysicalDeviceFeatures { return &n.device.physical.features }

func (n native) Reported() error { return n.device.instance.validation.report() }

func (n native) Own(destroy func()) (release func()) {
	d := n.device
	d.mu.Lock()
	defer d.mu.Unlock()
	d.atClose[&destroy] = struct{}{}
	return func() {
		d.mu.Lock()
		_, alive := d.atClose[&destroy]
		delete(d.atClose, &destroy)
		d.mu.Unlock()
		if alive {
			destroy()
		}
	}
}

// compilers holds a token for each pipeline that a driver is compiling.
var compilers = make(chan struct{}, runtime.GOMAXPROCS(0))

func (n native) NewPipeline(label string, shaders *spirv.Interface, format PassFormat, buffers []vkapi.VertexInputBindingDescription,
	create func(vkapi.PipelineLayout) (vkapi.Pipeline, error)) (*Pipeline, error) {
	d, p := n.device, &Pipeline{bindPoint: vkapi.PipelineBindPointGraphics, workgroup: shaders.Workgroup, format: format, buffers: buffers}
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
	err := checkLimits(shaders, &d.physical.properties.Limits)
	if err == nil {
		p.group(shaders)
		err = p.createLayout(d)
	}
	if err != nil {
		destroy()
		return nil, err
	}
	p.compiled = make(chan struct{})
	go func() {
		defer close(p.compiled)
		compilers <- struct{}{}
		defer func() { <-compilers }()
		if p.handle, p.err = create(p.layout); p.err == nil {
			d.setLabel(vkapi.ObjectTypePipeline, uint64(p.handle), label)
		} else {
			p.err = fmt.Errorf("pipeline %s: %w", label, p.err)
		}
	}()
	d.mu.Lock()
	defer d.mu.Unlock()
	d.adopt(&p.object, label, func() {
		<-p.compiled
		destroy()
	})
	return p, nil
}

func (native) Wait(p *Pipeline) error { return p.wait() }

func (native) Failed(p *Pipeline) bool {
	select {
	case <-p.compiled:
		return p.err != nil
	default:
		return false
	}
}

func (p *Pipeline) wait() error {
	<-p.compiled
	return p.err
}

func (p *Pipeline) group(shaders *spirv.Interface) {
	for i := range shaders.Resources {
		r := &shaders.Resources[i]
		if r.Kind == spirv.PushBlock {
			p.push = r
			continue
		}
		for len(p.sets) <= int(r.Set) {
			p.sets = append(p.sets, setLayout{})
		}
		p.sets[r.Set].resources = append(p.sets[r.Set].resources, r)
	}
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
