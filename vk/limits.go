package vk

import (
	"fmt"

	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/internal/driver/spirv"
	"github.com/multum/multum/internal/driver/vkapi"
)

// checkLimits refuses shaders that ask for more than a device has, which a driver need not check.
func checkLimits(shaders *spirv.Interface, limits *vkapi.PhysicalDeviceLimits) (err error) {
	within := func(count int, what string, most uint32) {
		if err == nil && count > int(most) {
			err = fmt.Errorf("%d %s are %w of %d", count, what, seam.ErrOverLimit, most)
		}
	}
	size := shaders.Workgroup
	for axis, most := range limits.MaxComputeWorkGroupSize {
		within(size[axis], "threads along one axis of a workgroup", most)
	}
	within(size[0]*size[1]*size[2], "threads in a workgroup", limits.MaxComputeWorkGroupInvocations)
	uniformBlocks := 0
	for _, r := range shaders.Resources {
		within(int(r.Set)+1, "descriptor sets", limits.MaxBoundDescriptorSets)
		switch r.Kind {
		case spirv.PushBlock:
			within(r.Block.Size(), "bytes of push constants", limits.MaxPushConstantsSize)
		case spirv.UniformBlock:
			uniformBlocks++
			within(r.Block.Size(), "bytes in a uniform block", limits.MaxUniformBufferRange)
		}
	}
	within(uniformBlocks, "uniform blocks", min(limits.MaxDescriptorSetUniformBuffersDynamic, limits.MaxPerStageDescriptorUniformBuffers))
	for stage := range shaderStages {
		counts := map[spirv.Kind]int{}
		for _, r := range shaders.Resources {
			if r.Stages&stage != 0 {
				counts[r.Kind] += r.Count
			}
		}
		within(counts[spirv.SampledImage]+counts[spirv.Sampler], "samplers in a stage", limits.MaxPerStageDescriptorSamplers)
		within(counts[spirv.SampledImage]+counts[spirv.Texture]+counts[spirv.TexelBuffer], "textures in a stage", limits.MaxPerStageDescriptorSampledImages)
		within(counts[spirv.StorageImage], "storage images in a stage", limits.MaxPerStageDescriptorStorageImages)
		within(counts[spirv.StorageBlock], "storage blocks in a stage", limits.MaxPerStageDescriptorStorageBuffers)
	}
	return err
}
