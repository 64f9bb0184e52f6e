package vk

import (
	"unsafe"

	"github.com/multum/multum/internal/driver/vkapi"
)

func (n native) ShuffledLanes() int {
	subgroup := vkapi.PhysicalDeviceSubgroupProperties{}.Tagged()
	n.device.api.GetPhysicalDeviceProperties2(n.device.physical.handle, vkapi.PhysicalDeviceProperties2{Next: unsafe.Pointer(subgroup)}.Tagged())
	if subgroup.SupportedOperations&vkapi.SubgroupFeatureShuffleBit == 0 {
		return 0
	}
	return int(subgroup.SubgroupSize)
}
