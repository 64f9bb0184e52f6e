package standin

import (
	"slices"
	"strings"

	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/texture"
)

// Devices lists every pose.
var Devices = []Device{Discrete, MoltenVK, Minimum}

var optionalExtensions = []string{vkapi.EXTCustomBorderColorExtensionName, vkapi.KHRRayQueryExtensionName}

// Format features.
const (
	everything = ^uint32(0)
	storage    = vkapi.FormatFeatureStorageImageBit
	filtering  = vkapi.FormatFeatureSampledImageFilterLinearBit
)

// Discrete is a graphics card. The host cannot map its memory, which starts out as [Poison].
var Discrete = Device{
	Name: "discrete", kind: vkapi.PhysicalDeviceTypeDiscreteGpu, videoMemory: true,
	limits: func(l *vkapi.PhysicalDeviceLimits) {
		l.MinUniformBufferOffsetAlignment, l.MinStorageBufferOffsetAlignment = 256, 64
	},
	features: withoutMobileFormats,
	lacks:    lackingOnDesktops,
}

// MoltenVK is a Mac with an Intel or AMD GPU, after MoltenVK's MVKDevice.mm.
var MoltenVK = Device{
	Name: "moltenvk", kind: vkapi.PhysicalDeviceTypeIntegratedGpu, hidden: optionalExtensions, ignoresExtendedUsage: true,
	limits: func(l *vkapi.PhysicalDeviceLimits) {
		l.MinUniformBufferOffsetAlignment = 256
		atMost(16, &l.MaxPerStageDescriptorSamplers)
		atMost(8, &l.MaxPerStageDescriptorStorageImages)
		atMost(31, &l.MaxPerStageDescriptorStorageBuffers, &l.MaxPerStageDescriptorUniformBuffers)
		atMost(2048, &l.MaxImageDimension3D, &l.MaxImageArrayLayers)
	},
	features: withoutMobileFormats,
	lacks: func(f texture.Format) uint32 {
		if f == texture.R8SRGB || f == texture.RG8SRGB {
			return everything
		}
		return lackingOnDesktops(f)
	},
}

// Minimum has no optional feature, and only the limits and formats that Vulkan 1.3 requires.
var Minimum = Device{
	Name: "minimum", kind: vkapi.PhysicalDeviceTypeIntegratedGpu, hidden: optionalExtensions,
	limits: func(l *vkapi.PhysicalDeviceLimits) {
		l.MinUniformBufferOffsetAlignment, l.MinStorageBufferOffsetAlignment = 256, 256
		l.MaxSamplerLodBias, l.MaxSamplerAnisotropy, l.TimestampPeriod = 2, 1, 0
		l.FramebufferColorSampleCounts &= 1 | 4
		atMost(4, &l.MaxBoundDescriptorSets, &l.MaxPerStageDescriptorStorageImages, &l.MaxPerStageDescriptorStorageBuffers, &l.MaxColorAttachments)
		atMost(8, &l.MaxDescriptorSetUniformBuffersDynamic)
		atMost(12, &l.MaxPerStageDescriptorUniformBuffers)
		atMost(16, &l.MaxPerStageDescriptorSamplers, &l.MaxPerStageDescriptorSampledImages, &l.MaxVertexInputAttributes, &l.MaxVertexInputBindings)
		atMost(64, &l.MaxComputeWorkGroupSize[2])
		atMost(128, &l.MaxPushConstantsSize, &l.MaxComputeWorkGroupInvocations, &l.MaxComputeWorkGroupSize[0], &l.MaxComputeWorkGroupSize[1])
		atMost(256, &l.MaxImageDimension3D, &l.MaxImageArrayLayers)
		atMost(4000, &l.MaxSamplerAllocationCount)
		atMost(4096, &l.MaxImageDimension2D, &l.MaxImageDimensionCube, &l.MaxFramebufferWidth, &l.MaxFramebufferHeight)
		atMost(16384, &l.MaxUniformBufferRange, &l.MaxComputeSharedMemorySize)
		atMost(65535, &l.MaxComputeWorkGroupCount[0], &l.MaxComputeWorkGroupCount[1], &l.MaxComputeWorkGroupCount[2])
		atMost(1<<27, &l.MaxStorageBufferRange)
	},
	features: func(f *vkapi.PhysicalDeviceFeatures) { *f = vkapi.PhysicalDeviceFeatures{RobustBufferAccess: 1} },
	lacks: func(f texture.Format) (features uint32) {
		if f.IsCompressed() || slices.Contains([]texture.Format{texture.R8SRGB, texture.RG8SRGB, texture.R16, texture.RG16, texture.RGBA16}, f) {
			return everything
		}
		if !slices.Contains([]texture.Format{texture.RGBA8, texture.RGBA16F, texture.R32F, texture.RG32F, texture.RGBA32F}, f) {
			features |= storage
		}
		if slices.Contains([]texture.Format{texture.R32F, texture.RG32F, texture.RGBA32F, texture.Depth32F}, f) {
			features |= filtering
		}
		return features
	},
}

func atMost(most uint32, limits ...*uint32) {
	for _, limit := range limits {
		*limit = min(*limit, most)
	}
}

func withoutMobileFormats(f *vkapi.PhysicalDeviceFeatures) {
	f.TextureCompressionETC2, f.TextureCompressionASTC_LDR = 0, 0
}

func lackingOnDesktops(f texture.Format) uint32 {
	switch {
	case f.IsCompressed() && !strings.HasPrefix(f.String(), "BC"):
		return everything
	case f.IsSRGB():
		return storage
	}
	return 0
}
