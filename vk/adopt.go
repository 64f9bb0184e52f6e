package vk

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/multum/multum/internal/driver/vkapi"
)

// EngineDevice is a Vulkan device that other code has made. Its handles are those of the C API.
type EngineDevice struct {
	// Instance must have asked for Vulkan 1.3 or later.
	Instance, PhysicalDevice, Device uintptr
	// GetInstanceProcAddr is the address of the engine's vkGetInstanceProcAddr. Zero means the system's loader.
	GetInstanceProcAddr uintptr

	// Queue takes the work that Multum submits itself. Its family must draw and compute,
	// and is also that of the command buffers given to [Device.RecordInto].
	Queue       uintptr
	QueueFamily uint32
	// QueueLock is held while Multum uses the queue, so the caller must not hold it
	// while calling Multum. Nil means that no other thread uses the queue.
	QueueLock sync.Locker

	// Enabled names the features that the engine turned on, as [EngineFeatures] spells them. With
	// "VK_EXT_debug_utils" among them, Multum labels its work. Other names are ignored.
	Enabled []string
	// MemoryLimit is as in [DeviceOptions].
	MemoryLimit int64
}

// EngineFeatures names the Vulkan features that an [EngineDevice] must have turned on, and those that it should turn on where
// the GPU has them. Of the latter, package compute needs only shaderStorageImageArrayDynamicIndexing.
func EngineFeatures() (required, optional []string) {
	required = []string{"dynamicRendering", "maintenance4", "synchronization2", "shaderStorageImageWriteWithoutFormat"}
	all := new(vkapi.PhysicalDeviceFeatures)
	eachFeature(all, func(_ string, on *uint32) { *on = 1 })
	eachFeature(wantedFeatures(all), func(name string, on *uint32) {
		if *on != 0 && !slices.Contains(required, name) {
			optional = append(optional, name)
		}
	})
	return required, optional
}

func eachFeature(features *vkapi.PhysicalDeviceFeatures, visit func(name string, on *uint32)) {
	for field, value := range reflect.ValueOf(features).Elem().Fields() {
		if field.Type.Kind() == reflect.Uint32 {
			visit(strings.ToLower(field.Name[:1])+field.Name[1:], value.Addr().Interface().(*uint32))
		}
	}
}

// Adopt lets Multum work on an engine's device. [Device.Close] destroys only what
// Multum has made, and must come before the engine destroys the device.
func Adopt(engine EngineDevice) (*Device, error) {
	in, physical, err := engine.inspect()
	if err != nil {
		return nil, fmt.Errorf("adopting a device: %w", err)
	}
	d := newDevice(in)
	d.physical, d.handle, d.queue = physical, vkapi.Device(engine.Device), vkapi.Queue(engine.Queue)
	if engine.QueueLock != nil {
		d.queueMu = engine.QueueLock
	}
	d.physical.readFormats(d.api)
	d.memory = newAllocator(d, engine.MemoryLimit)
	return d, nil
}

func (e *EngineDevice) inspect() (*instance, *physicalDevice, error) {
	if e.Instance == 0 || e.PhysicalDevice == 0 || e.Device == 0 || e.Queue == 0 {
		return nil, nil, errors.New("its instance, physical device, device and queue must all be given")
	}
	required, _ := EngineFeatures()
	if missing := slices.DeleteFunc(required, func(name string) bool { return slices.Contains(e.Enabled, name) }); len(missing) > 0 {
		return nil, nil, fmt.Errorf("turn on these features and name them in Enabled: %s", strings.Join(missing, ", "))
	}
	api, err := vkapi.LoadThrough(e.GetInstanceProcAddr, vkapi.Instance(e.Instance))
	if err != nil {
		return nil, nil, err
	}
	in := &instance{api: api, handle: vkapi.Instance(e.Instance), engine: e, labels: slices.Contains(e.Enabled, vkapi.EXTDebugUtilsExtensionName)}
	all, _ := in.physicalDevices() // if there is none, the engine's is not among them
	i := slices.IndexFunc(all, func(p *physicalDevice) bool { return p.handle == vkapi.PhysicalDevice(e.PhysicalDevice) })
	if i < 0 {
		return nil, nil, errors.New("the physical device is not one of the instance's")
	}
	p := all[i]
	var has vkapi.PhysicalDeviceFeatures
	api.GetPhysicalDeviceFeatures(p.handle, &has)
	switch {
	case has.ShaderStorageImageArrayDynamicIndexing != p.features.ShaderStorageImageArrayDynamicIndexing:
		return nil, nil, fmt.Errorf("%s has shaderStorageImageArrayDynamicIndexing: turn it on and name it in Enabled", p.info.Name)
	case p.info.Unusable != "":
		return nil, nil, fmt.Errorf("%s cannot be used, as %s", p.info.Name, p.info.Unusable)
	case int(e.QueueFamily) >= len(p.queues) || p.queues[e.QueueFamily].QueueFlags&drawAndCompute != drawAndCompute:
		return nil, nil, fmt.Errorf("queue family %d of %s does not both draw and compute, as family %d does", e.QueueFamily, p.info.Name, p.family)
	}
	p.chooseFamilies(func(family uint32) bool { return family == e.QueueFamily })
	return in, p, nil
}

// keepEnabled clears the features that the engine did not turn on.
func (e *EngineDevice) keepEnabled(features *vkapi.PhysicalDeviceFeatures) {
	eachFeature(features, func(name string, on *uint32) { *on &= vkapi.Bool(slices.Contains(e.Enabled, name)) })
}
