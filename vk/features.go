package vk

import (
	"slices"
	"unsafe"

	"github.com/multum/multum/internal/driver/vkapi"
)

// create makes the logical device, with each optional feature that Multum uses and the device has.
func (d *Device) create() error {
	p := d.physical
	offered, err := d.instance.deviceExtensions(p.handle)
	if err != nil {
		return err
	}
	var extensions []string
	if d.instance.surface != 0 {
		extensions = append(extensions, vkapi.KHRSwapchainExtensionName)
	}
	required := vkapi.PhysicalDeviceVulkan13Features{DynamicRendering: 1, Synchronization2: 1, Maintenance4: 1}.Tagged()
	query := func(features unsafe.Pointer) {
		d.api.GetPhysicalDeviceFeatures2(p.handle, vkapi.PhysicalDeviceFeatures2{Next: features}.Tagged())
	}
	if slices.Contains(offered, vkapi.KHRPortabilitySubsetExtensionName) {
		// On such a device, even swizzles and comparison samplers must be asked for.
		subset := vkapi.PhysicalDevicePortabilitySubsetFeaturesKHR{}.Tagged()
		if query(unsafe.Pointer(subset)); subset.SamplerMipLodBias == 0 {
			p.properties.Limits.MaxSamplerLodBias = 0
		}
		extensions = append(extensions, vkapi.KHRPortabilitySubsetExtensionName)
		subset.Next, required.Next = required.Next, unsafe.Pointer(subset)
	}
	if slices.Contains(offered, vkapi.EXTCustomBorderColorExtensionName) {
		borders := vkapi.PhysicalDeviceCustomBorderColorFeaturesEXT{}.Tagged()
		if query(unsafe.Pointer(borders)); borders.CustomBorderColorWithoutFormat != 0 {
			limit := vkapi.PhysicalDeviceCustomBorderColorPropertiesEXT{}.Tagged()
			d.api.GetPhysicalDeviceProperties2(p.handle, vkapi.PhysicalDeviceProperties2{Next: unsafe.Pointer(limit)}.Tagged())
			d.customBordersLeft = int(limit.MaxCustomBorderColorSamplers)
			extensions = append(extensions, vkapi.EXTCustomBorderColorExtensionName)
			borders.Next, required.Next = required.Next, unsafe.Pointer(borders)
		}
	}
	extensions = append(extensions, d.enableRayQueries(offered, &required.Next)...)
	var queues []vkapi.DeviceQueueCreateInfo
	for _, family := range p.families() {
		queues = append(queues, *vkapi.DeviceQueueCreateInfo{QueueFamilyIndex: family, QueueCount: 1, QueuePriorities: new(float32(1))}.Tagged())
	}
	return d.api.CreateDevice(p.handle, vkapi.DeviceCreateInfo{
		Next:                  unsafe.Pointer(required),
		QueueCreateInfoCount:  uint32(len(queues)),
		QueueCreateInfos:      &queues[0],
		EnabledExtensionCount: uint32(len(extensions)),
		EnabledExtensionNames: vkapi.CStrings(extensions),
		EnabledFeatures:       wantedFeatures(&p.features),
	}.Tagged(), &d.handle)
}

func wantedFeatures(has *vkapi.PhysicalDeviceFeatures) *vkapi.PhysicalDeviceFeatures {
	return &vkapi.PhysicalDeviceFeatures{
		FullDrawIndexUint32:                    has.FullDrawIndexUint32,
		ImageCubeArray:                         has.ImageCubeArray,
		IndependentBlend:                       has.IndependentBlend,
		TessellationShader:                     has.TessellationShader,
		SampleRateShading:                      has.SampleRateShading,
		DrawIndirectFirstInstance:              has.DrawIndirectFirstInstance,
		DepthClamp:                             has.DepthClamp,
		FillModeNonSolid:                       has.FillModeNonSolid,
		SamplerAnisotropy:                      has.SamplerAnisotropy,
		TextureCompressionBC:                   has.TextureCompressionBC,
		TextureCompressionETC2:                 has.TextureCompressionETC2,
		TextureCompressionASTC_LDR:             has.TextureCompressionASTC_LDR,
		VertexPipelineStoresAndAtomics:         has.VertexPipelineStoresAndAtomics,
		FragmentStoresAndAtomics:               has.FragmentStoresAndAtomics,
		ShaderClipDistance:                     has.ShaderClipDistance,
		ShaderSampledImageArrayDynamicIndexing: has.ShaderSampledImageArrayDynamicIndexing,
		ShaderStorageImageArrayDynamicIndexing: has.ShaderStorageImageArrayDynamicIndexing,
		ShaderStorageImageExtendedFormats:      has.ShaderStorageImageExtendedFormats,
		ShaderStorageImageWriteWithoutFormat:   has.ShaderStorageImageWriteWithoutFormat,
	}
}
