package vk

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"unsafe"

	"github.com/multum/multum/internal/driver/spirv"
	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/texture"
)

// Args gives shaders their resources, by the names that they declare. Names that
// they do not use are ignored.
//
//	image or sampler2D a [View] or an *[Image]; for an array, a []View
//	separate sampler   a *[Sampler]; for an array, a []*Sampler
//	storage block      a [Range] or a *[Buffer]
//	uniform block      the same, or a struct or pointer to one
//	utextureBuffer     a [Range] or a *[Buffer], whose texels are four uint32s
//	push constants     a struct or pointer to one
//
// A struct is copied at once. It must match the block number for number, in
// float32, int32 and uint32, with fields named _ for padding.
type Args map[string]any

var shaderStages = map[uint32]uint64{
	vkapi.ShaderStageVertexBit:                 vkapi.PipelineStage2VertexShaderBit,
	vkapi.ShaderStageTessellationControlBit:    vkapi.PipelineStage2TessellationControlShaderBit,
	vkapi.ShaderStageTessellationEvaluationBit: vkapi.PipelineStage2TessellationEvaluationShaderBit,
	vkapi.ShaderStageFragmentBit:               vkapi.PipelineStage2FragmentShaderBit,
	vkapi.ShaderStageComputeBit:                vkapi.PipelineStage2ComputeShaderBit,
}

func shaderAccess(r *spirv.Resource) access {
	a := access{kinds: vkapi.Access2ShaderReadBit}
	if r.Kind == spirv.UniformBlock {
		a.kinds = vkapi.Access2UniformReadBit
	}
	if r.Written {
		a.kinds |= vkapi.Access2ShaderWriteBit
	}
	for rest := r.Stages; rest != 0; rest &= rest - 1 {
		a.stages |= shaderStages[rest&-rest]
	}
	return a
}

// binding is a pipeline with its arguments, ready to be recorded.
type binding struct {
	pipeline *Pipeline
	sets     []vkapi.DescriptorSet
	offsets  []uint32
	push     []byte
}

// bind resolves args, later ones first, and gathers the uses that they imply.
func (c *Commands) bind(p *Pipeline, bindPoint uint32, args []Args) *binding {
	switch {
	case c.err != nil:
		return nil
	case p == nil || p.object.closed || p.bindPoint != bindPoint:
		c.Fail(errors.New("the pipeline is nil, closed or of the wrong kind"))
		return nil
	case p.object.device != c.device:
		c.Fail(errForeign)
		return nil
	}
	b := &binding{pipeline: p}
	if err := b.resolve(c, args); err != nil {
		c.Fail(fmt.Errorf("%s: %w", p.object.label, err))
		return nil
	}
	c.uses.pipelines = append(c.uses.pipelines, p)
	return b
}

func (b *binding) resolve(c *Commands, args []Args) (err error) {
	find := func(r *spirv.Resource) any {
		for i := len(args) - 1; i >= 0; i-- {
			if value, ok := args[i][r.Name]; ok {
				return value
			}
		}
		return nil
	}
	p := b.pipeline
	if p.push != nil {
		if b.push, err = p.blockBytes(p.push, find(p.push)); err != nil {
			return fmt.Errorf("argument %q: %w", p.push.Name, err)
		}
	}
	for _, set := range p.sets {
		content := make([]descriptor, 0, len(set.resources))
		for _, r := range set.resources {
			switch r.Kind {
			case spirv.SampledImage, spirv.Texture, spirv.StorageImage:
				content, err = c.appendImages(content, r, find(r))
			case spirv.Sampler:
				content, err = c.appendSamplers(content, r, find(r))
			case spirv.TexelBuffer:
				content, err = c.appendTexels(content, r, find(r))
			case spirv.AccelerationStructure:
				content, err = c.appendStructure(content, r, find(r))
			default:
				content, err = b.appendBuffer(c, content, r, find(r))
			}
			if err != nil {
				return fmt.Errorf("argument %q: %w", r.Name, err)
			}
		}
		if c.err != nil {
			return c.err
		}
		c.device.mu.Lock()
		handle, err := c.device.descriptors.get(p, set.handle, content)
		c.device.mu.Unlock()
		if err != nil {
			return err
		}
		b.sets = append(b.sets, handle)
	}
	return nil
}

func wrongType(value any, wanted string) error {
	if value == nil {
		return errors.New("it was not given")
	}
	return fmt.Errorf("a %T was given, and %s is needed", value, wanted)
}

func (c *Commands) appendImages(content []descriptor, r *spirv.Resource, value any) ([]descriptor, error) {
	var views []View
	switch value := value.(type) {
	case *Image:
		views = []View{value.All()}
	case View:
		views = []View{value}
	case []View:
		views = value
	default:
		return nil, wrongType(value, "an image")
	}
	if len(views) != r.Count {
		return nil, fmt.Errorf("%d images were given, and %d are needed", len(views), r.Count)
	}
	c.device.mu.Lock()
	defer c.device.mu.Unlock()
	for i, v := range views {
		info, err := c.imageInfo(r, v)
		if err != nil {
			return nil, err
		}
		content = append(content, descriptor{resource: r, element: i, owner: &v.Image.object, image: info})
	}
	return content, nil
}

func (c *Commands) appendSamplers(content []descriptor, r *spirv.Resource, value any) ([]descriptor, error) {
	samplers, _ := value.([]*Sampler)
	if one, ok := value.(*Sampler); ok {
		samplers = []*Sampler{one}
	}
	if len(samplers) == 0 || slices.Contains(samplers, nil) {
		return nil, wrongType(value, "a sampler that is not nil")
	}
	if len(samplers) != r.Count {
		return nil, fmt.Errorf("%d samplers were given, and %d are needed", len(samplers), r.Count)
	}
	for i, s := range samplers {
		if s.device != c.device {
			return nil, errForeign
		}
		content = append(content, descriptor{resource: r, element: i, image: vkapi.DescriptorImageInfo{Sampler: s.handle}})
	}
	return content, nil
}

func (c *Commands) imageInfo(r *spirv.Resource, v View) (info vkapi.DescriptorImageInfo, err error) {
	if r.Kind == spirv.StorageImage {
		v.Levels = 1
	}
	if v, err = v.resolve(); err != nil {
		return info, err
	}
	usage := uint32(vkapi.ImageUsageSampledBit)
	if info.ImageLayout = v.Image.sampledLayout(); v.InPlace {
		info.ImageLayout = vkapi.ImageLayoutGeneral
	}
	switch {
	case r.Kind == spirv.StorageImage && v.Image.desc.Usage&Storage == 0:
		return info, fmt.Errorf("image %q was made without the Storage usage", v.Image.desc.Label)
	case r.Multisampled != (v.Image.desc.Samples > 1):
		return info, fmt.Errorf("image %q has %d samples, which is not how the shader declares it", v.Image.desc.Label, v.Image.desc.Samples)
	case r.Format != 0 && texture.Format(r.Format) != v.format(true):
		return info, fmt.Errorf("image %q is %v, and the shader declares %v", v.Image.desc.Label, v.format(true), texture.Format(r.Format))
	case r.Kind == spirv.StorageImage:
		usage, info.ImageLayout = vkapi.ImageUsageStorageBit, vkapi.ImageLayoutGeneral
	default:
		if v.Sampler == nil {
			if v.Sampler, err = c.device.sampler(texelSampler); err != nil {
				return info, err
			}
		}
		if v.Sampler.device != c.device {
			return info, errForeign
		}
		if v.Sampler.interpolates() && !v.Image.hasFeature(vkapi.FormatFeatureSampledImageFilterLinearBit) {
			return info, fmt.Errorf("this device cannot filter %v, the format of image %q", v.Image.desc.Format, v.Image.desc.Label)
		}
		info.Sampler = v.Sampler.handle
	}
	viewType, err := v.viewType(r.Dim, r.Arrayed)
	if err != nil {
		return info, err
	}
	a := shaderAccess(r)
	a.layout = info.ImageLayout
	if c.useImage(v, a); c.err != nil {
		return info, c.err
	}
	info.ImageView, err = v.handle(viewType, usage)
	return info, err
}

func (b *binding) appendBuffer(c *Commands, content []descriptor, r *spirv.Resource, value any) ([]descriptor, error) {
	if buffer, ok := value.(*Buffer); ok {
		value = buffer.All()
	}
	limits := &c.device.physical.properties.Limits
	part, given := value.(Range)
	switch {
	case given:
		if err := part.check(r.Block.Size()); err != nil {
			return nil, err
		}
		c.useBuffer(part.Buffer, shaderAccess(r))
	case r.Kind == spirv.StorageBlock:
		return nil, wrongType(value, "a buffer")
	default:
		data, err := b.pipeline.blockBytes(r, value)
		if err == nil {
			part, err = c.stage(data)
		}
		if err != nil {
			return nil, err
		}
	}
	alignment := limits.MinStorageBufferOffsetAlignment
	info := vkapi.DescriptorBufferInfo{Buffer: part.Buffer.handle, Offset: uint64(part.Offset), Range: uint64(part.Size)}
	if r.Kind == spirv.UniformBlock {
		b.offsets = append(b.offsets, uint32(part.Offset))
		// Some drivers fetch whole vec4s, and read zero from one that the range cuts.
		alignment, info.Offset = limits.MinUniformBufferOffsetAlignment, 0
		info.Range = uint64(min(alignUp(r.Block.Size(), 16), part.Buffer.size-part.Offset))
	} else if part.Size > int(limits.MaxStorageBufferRange) {
		return nil, fmt.Errorf("%d bytes are over this device's limit of %d for a storage block", part.Size, limits.MaxStorageBufferRange)
	}
	if uint64(part.Offset)%alignment != 0 {
		return nil, fmt.Errorf("offset %d is not a multiple of %d", part.Offset, alignment)
	}
	return append(content, descriptor{resource: r, owner: &part.Buffer.object, buffer: info}), nil
}

type blockType struct {
	block  *spirv.Resource
	goType reflect.Type
}

// blockBytes copies a struct that matches a block.
func (p *Pipeline) blockBytes(r *spirv.Resource, value any) ([]byte, error) {
	v := reflect.Indirect(reflect.ValueOf(value))
	if !v.IsValid() {
		return nil, wrongType(nil, "")
	}
	if _, ok := p.matched.Load(blockType{r, v.Type()}); !ok {
		if err := r.Block.Match(v.Type()); err != nil {
			return nil, fmt.Errorf("%v does not match the block: %w", v.Type(), err)
		}
		p.matched.Store(blockType{r, v.Type()}, nil)
	}
	copied := reflect.New(v.Type())
	copied.Elem().Set(v)
	return unsafe.Slice((*byte)(copied.UnsafePointer()), r.Block.Size()), nil
}

func (b *binding) record(c *Commands) {
	p, buffer := b.pipeline, c.recorder.buffer
	last := c.bound[p.bindPoint]
	c.bound[p.bindPoint] = b
	changed := last == nil || last.pipeline != p
	if changed {
		c.api.CmdBindPipeline(buffer, p.bindPoint, p.handle)
	}
	if len(b.sets) > 0 && (changed || !slices.Equal(b.sets, last.sets) || !slices.Equal(b.offsets, last.offsets)) {
		c.api.CmdBindDescriptorSets(buffer, p.bindPoint, p.layout, 0, uint32(len(b.sets)), &b.sets[0], uint32(len(b.offsets)), vkapi.First(b.offsets))
	}
	if len(b.push) > 0 {
		c.api.CmdPushConstants(buffer, p.layout, p.push.Stages, 0, uint32(len(b.push)), unsafe.Pointer(&b.push[0]))
	}
}
