package vk

import (
	"fmt"
	"runtime"
	"slices"
	"unsafe"

	"github.com/multum/multum/internal/vkapi"
)

const (
	version13       = 1<<22 | 3<<12
	validationLayer = "VK_LAYER_KHRONOS_validation"
	driverCure      = "install your GPU's Vulkan driver, or mesa-vulkan-drivers to run on the CPU"
)

type instance struct {
	api        *vkapi.API
	handle     vkapi.Instance
	labels     bool // VK_EXT_debug_utils is on
	validation *validation
}

func newInstance(validate bool, extensions []string) (*instance, error) {
	api, err := vkapi.Load(0)
	if err != nil {
		return nil, fmt.Errorf("the Vulkan loader %s was not found: install libvulkan1 (Debian, Ubuntu), "+
			"your GPU's driver (Windows) or the Vulkan SDK (macOS)", vkapi.LoaderNames(runtime.GOOS)[0])
	}
	offered, err := extensionNames(func(count *uint32, list *vkapi.ExtensionProperties) error {
		return api.EnumerateInstanceExtensionProperties(nil, count, list)
	})
	if err != nil {
		return nil, err
	}
	in := &instance{labels: slices.Contains(offered, vkapi.EXTDebugUtilsExtensionName) || validate}
	info := vkapi.InstanceCreateInfo{
		ApplicationInfo: vkapi.ApplicationInfo{EngineName: vkapi.CString("Multum"), ApiVersion: version13}.Tagged(),
	}.Tagged()
	extensions = slices.Clone(extensions)
	if in.labels {
		extensions = append(extensions, vkapi.EXTDebugUtilsExtensionName)
	}
	if slices.Contains(offered, vkapi.KHRPortabilityEnumerationExtensionName) {
		extensions = append(extensions, vkapi.KHRPortabilityEnumerationExtensionName)
		info.Flags = vkapi.InstanceCreateEnumeratePortabilityBitKHR
	}
	if validate {
		extensions = append(extensions, vkapi.EXTValidationFeaturesExtensionName)
		checks := []uint32{vkapi.ValidationFeatureEnableSynchronizationValidationEXT}
		info.EnabledLayerCount, info.EnabledLayerNames = 1, vkapi.CStrings([]string{validationLayer})
		info.Next = unsafe.Pointer(vkapi.ValidationFeaturesEXT{
			EnabledValidationFeatureCount: uint32(len(checks)), EnabledValidationFeatures: &checks[0],
		}.Tagged())
	}
	info.EnabledExtensionCount, info.EnabledExtensionNames = uint32(len(extensions)), vkapi.CStrings(extensions)

	switch err := api.CreateInstance(info, &in.handle); {
	case hasResult(err, vkapi.ErrorLayerNotPresent):
		return nil, fmt.Errorf("validation needs the layer %s: install vulkan-validationlayers or the Vulkan SDK", validationLayer)
	case hasResult(err, vkapi.ErrorIncompatibleDriver):
		return nil, fmt.Errorf("no Vulkan driver was found: %s", driverCure)
	case err != nil:
		return nil, err
	}
	if in.api, err = vkapi.Load(in.handle); err != nil {
		return nil, err
	}
	if validate {
		if in.validation, err = listenToValidation(in); err != nil {
			in.api.DestroyInstance(in.handle)
			return nil, err
		}
	}
	return in, nil
}

// close returns what validation reported.
func (in *instance) close() (err error) {
	if in.validation != nil {
		err = in.validation.close(in)
	}
	in.api.DestroyInstance(in.handle)
	return err
}

func extensionNames(enumerate func(*uint32, *vkapi.ExtensionProperties) error) (names []string, err error) {
	list, err := vkapi.List(enumerate)
	for i := range list {
		names = append(names, vkapi.GoString(&list[i].ExtensionName[0]))
	}
	return names, err
}
