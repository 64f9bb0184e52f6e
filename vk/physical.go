package vk

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/texture"
)

// DeviceKind says what sort of hardware a device is.
type DeviceKind string

// The kinds of device.
const (
	DiscreteGPU   DeviceKind = "discrete"
	IntegratedGPU DeviceKind = "integrated"
	VirtualGPU    DeviceKind = "virtual"
	CPU           DeviceKind = "cpu"
	OtherDevice   DeviceKind = "other"
)

var kindsByPreference = []DeviceKind{DiscreteGPU, IntegratedGPU, VirtualGPU, CPU, OtherDevice}

// DeviceInfo says what a device is and what it can do.
type DeviceInfo struct {
	Index    int        `json:"index"`
	Name     string     `json:"name"`
	Kind     DeviceKind `json:"kind"`
	Driver   string     `json:"driver"`
	Vulkan   string     `json:"vulkan"`
	Unusable string     `json:"unusable,omitempty"` // why Multum cannot run on it

	Tessellation     bool    `json:"tessellation"`
	FragmentStores   bool    `json:"fragment_stores"` // fragment shaders can write to buffers
	Timestamps       bool    `json:"timestamps"`
	MaxAnisotropy    float32 `json:"max_anisotropy"`
	MaxSamples       int     `json:"max_samples"`
	MaxImageSide     int     `json:"max_image_side"`
	MaxStorageBuffer int     `json:"max_storage_buffer"` // bytes that a shader can be given at once
	MaxSamplers      int     `json:"max_samplers"`       // that one shader can use
	MaxTextures      int     `json:"max_textures"`       // that one shader can sample
}

type physicalDevice struct {
	handle        vkapi.PhysicalDevice
	info          DeviceInfo
	properties    vkapi.PhysicalDeviceProperties
	features      vkapi.PhysicalDeviceFeatures
	maxAllocation uint64
	queues        []vkapi.QueueFamilyProperties
	family        uint32                    // of the queue that draws and computes
	presentFamily uint32                    // the same, if that can present
	formats       map[texture.Format]uint32 // the features of optimal tiling
	timestampBits uint32
}

// Devices lists the machine's Vulkan devices.
func Devices() ([]DeviceInfo, error) {
	in, err := newInstance(false, nil)
	if err != nil {
		return nil, err
	}
	all, err := in.physicalDevices()
	infos := make([]DeviceInfo, len(all))
	for i, p := range all {
		infos[i] = p.info
	}
	return infos, errors.Join(err, in.close())
}

func (in *instance) physicalDevices() (all []*physicalDevice, err error) {
	handles, err := vkapi.List(func(count *uint32, list *vkapi.PhysicalDevice) error {
		return in.api.EnumeratePhysicalDevices(in.handle, count, list)
	})
	if err != nil || len(handles) == 0 {
		return nil, fmt.Errorf("no Vulkan device was found: %s", in.driverCure)
	}
	for i, handle := range handles {
		all = append(all, in.describe(i, handle))
	}
	return all, nil
}

func (in *instance) describe(index int, handle vkapi.PhysicalDevice) *physicalDevice {
	p := &physicalDevice{handle: handle}
	in.api.GetPhysicalDeviceProperties(handle, &p.properties)
	in.api.GetPhysicalDeviceFeatures(handle, &p.features)
	if in.engine != nil {
		in.engine.keepEnabled(&p.features)
	}
	limits, version := &p.properties.Limits, p.properties.ApiVersion
	p.info = DeviceInfo{
		Index: index,
		Name:  vkapi.GoString(&p.properties.DeviceName[0]),
		Kind: cmp.Or(map[uint32]DeviceKind{
			vkapi.PhysicalDeviceTypeDiscreteGpu: DiscreteGPU, vkapi.PhysicalDeviceTypeIntegratedGpu: IntegratedGPU,
			vkapi.PhysicalDeviceTypeVirtualGpu: VirtualGPU, vkapi.PhysicalDeviceTypeCpu: CPU,
		}[p.properties.DeviceType], OtherDevice),
		Vulkan:           versionName(version),
		Tessellation:     p.features.TessellationShader != 0,
		FragmentStores:   p.features.FragmentStoresAndAtomics != 0,
		MaxAnisotropy:    1,
		MaxImageSide:     int(limits.MaxImageDimension2D),
		MaxStorageBuffer: int(limits.MaxStorageBufferRange),
		MaxSamplers:      int(limits.MaxPerStageDescriptorSamplers),
		MaxTextures:      int(limits.MaxPerStageDescriptorSampledImages),
	}
	if p.features.SamplerAnisotropy != 0 {
		p.info.MaxAnisotropy = limits.MaxSamplerAnisotropy
	}
	for samples := 1; samples <= 64; samples *= 2 {
		if limits.FramebufferColorSampleCounts&limits.FramebufferDepthSampleCounts&uint32(samples) != 0 {
			p.info.MaxSamples = samples
		}
	}
	if version < version13 {
		p.info.Unusable = "it has Vulkan " + p.info.Vulkan + " and Multum needs 1.3"
		return p
	}

	driver := vkapi.PhysicalDeviceDriverProperties{}.Tagged()
	maintenance := vkapi.PhysicalDeviceMaintenance3Properties{Next: unsafe.Pointer(driver)}.Tagged()
	in.api.GetPhysicalDeviceProperties2(handle, vkapi.PhysicalDeviceProperties2{Next: unsafe.Pointer(maintenance)}.Tagged())
	p.info.Driver = strings.TrimSpace(vkapi.GoString(&driver.DriverName[0]) + " " + vkapi.GoString(&driver.DriverInfo[0]))
	p.maxAllocation = maintenance.MaxMemoryAllocationSize

	p.queues = in.queueFamilies(handle)
	p.chooseFamilies(func(uint32) bool { return true })
	return p
}

const drawAndCompute = vkapi.QueueGraphicsBit | vkapi.QueueComputeBit

// chooseFamilies prefers one queue family that draws, computes and presents.
func (p *physicalDevice) chooseFamilies(presents func(family uint32) bool) {
	var drawing, presenting []uint32
	for i, family := range p.queues {
		if family.QueueFlags&drawAndCompute == drawAndCompute {
			drawing = append(drawing, uint32(i))
		}
		if presents(uint32(i)) {
			presenting = append(presenting, uint32(i))
		}
	}
	switch both := slices.IndexFunc(drawing, func(family uint32) bool { return slices.Contains(presenting, family) }); {
	case len(drawing) == 0:
		p.info.Unusable = "it has no queue that both draws and computes"
		return
	case len(presenting) == 0:
		p.info.Unusable = "it cannot present to this display"
		return
	case both >= 0:
		p.family, p.presentFamily = drawing[both], drawing[both]
	default:
		p.family, p.presentFamily = drawing[0], presenting[0]
	}
	p.timestampBits = p.queues[p.family].TimestampValidBits
	p.info.Timestamps = p.timestampBits > 0 && p.properties.Limits.TimestampPeriod > 0
}

func (p *physicalDevice) families() []uint32 {
	return slices.Compact([]uint32{p.family, p.presentFamily})
}

func (p *physicalDevice) readFormats(api *vkapi.API) {
	const lastCoreFormat = 184
	p.formats = map[texture.Format]uint32{}
	for format := range texture.Format(lastCoreFormat + 1) {
		if format.Known() {
			var properties vkapi.FormatProperties
			api.GetPhysicalDeviceFormatProperties(p.handle, uint32(format), &properties)
			p.formats[format] = properties.OptimalTilingFeatures
		}
	}
}

func (in *instance) queueFamilies(handle vkapi.PhysicalDevice) []vkapi.QueueFamilyProperties {
	families, _ := vkapi.List(func(count *uint32, list *vkapi.QueueFamilyProperties) error {
		in.api.GetPhysicalDeviceQueueFamilyProperties(handle, count, list)
		return nil
	})
	return families
}

// choose returns the best usable device that matches want: an index, a part of a name, or "" for any.
func choose(all []*physicalDevice, want string) (*physicalDevice, error) {
	var matches []*physicalDevice
	var names []string
	index, notIndex := strconv.Atoi(want)
	for _, p := range all {
		names = append(names, fmt.Sprintf("%d (%s)", p.info.Index, p.info.Name))
		searched := strings.ToLower(p.info.Name + " " + p.info.Driver)
		if strings.Contains(searched, "llvmpipe") {
			searched += " lavapipe"
		}
		if notIndex == nil && index == p.info.Index || notIndex != nil && strings.Contains(searched, strings.ToLower(want)) {
			matches = append(matches, p)
		}
	}
	if len(matches) == 0 {
		return nil, fmt.Errorf("no Vulkan device matches %q: use one of %s", want, strings.Join(names, ", "))
	}
	rank := func(p *physicalDevice) int {
		if p.info.Unusable != "" {
			return len(kindsByPreference)
		}
		return slices.Index(kindsByPreference, p.info.Kind)
	}
	best := slices.MinFunc(matches, func(a, b *physicalDevice) int { return rank(a) - rank(b) })
	if best.info.Unusable != "" {
		return nil, fmt.Errorf("%s cannot be used, as %s: update its driver, or install mesa-vulkan-drivers to run on the CPU",
			best.info.Name, best.info.Unusable)
	}
	return best, nil
}
