package vk

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"unsafe"

	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/internal/driver/vkapi"
)

const (
	version13       = 1<<22 | 3<<12
	validationLayer = "VK_LAYER_KHRONOS_validation"
)

type instance struct {
	api        *vkapi.API
	handle     vkapi.Instance
	labels     bool // VK_EXT_debug_utils is on
	validation *validation
	driverCure string
	surface    vkapi.SurfaceKHR // 0 without a window
	engine     *EngineDevice    // nil unless an engine made it
}

// driverCure says what to do if there is no driver. It reads the loader's variables
// for every instance, which also keeps go test from reusing another driver's results.
func driverCure() string {
	for _, name := range []string{"VK_DRIVER_FILES", "VK_ICD_FILENAMES"} {
		if value := os.Getenv(name); value != "" {
			return fmt.Sprintf("correct or unset %s=%s, and install your GPU's Vulkan driver or mesa-vulkan-drivers", name, value)
		}
	}
	return "install your GPU's Vulkan driver, or mesa-vulkan-drivers to run on the CPU"
}

func newInstance(validate bool, extensions []string) (*instance, error) {
	api, err := seam.LoadAPI(0)
	if err != nil {
		return nil, fmt.Errorf("the Vulkan loader %s was not found: install libvulkan1 (Debian, Ubuntu), "+
			"your GPU's driver (Windows) or the Vulkan SDK (macOS)", vkapi.LoaderNames(runtime.GOOS)[0])
	}
	if version := api.Version(); version < version13 {
		return nil, fmt.Errorf("the Vulkan loader has version %s and Multum needs 1.3: update libvulkan1 or your GPU's driver", versionName(version))
	}
	offered, err := extensionNames(func(count *uint32, list *vkapi.ExtensionProperties) error {
		return api.EnumerateInstanceExtensionProperties(nil, count, list)
	})
	if err != nil {
		return nil, err
	}
	in := &instance{driverCure: driverCure(), labels: slices.Contains(offered, vkapi.EXTDebugUtilsExtensionName) || validate}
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
			EnabledValidationFeatureCount: uint32(len(checks)), EnabledValidationFeatures: &checks[0], Next: shaderHazardChecks(api),
		}.Tagged())
	}
	info.EnabledExtensionCount, info.EnabledExtensionNames = uint32(len(extensions)), vkapi.CStrings(extensions)

	switch err := api.CreateInstance(info, &in.handle); {
	case hasResult(err, vkapi.ErrorLayerNotPresent):
		return nil, fmt.Errorf("validation needs the layer %s: install vulkan-validationlayers or the Vulkan SDK", validationLayer)
	case hasResult(err, vkapi.ErrorIncompatibleDriver):
		return nil, fmt.Errorf("no Vulkan driver was found: %s", in.driverCure)
	case err != nil:
		return nil, err
	}
	if in.api, err = seam.LoadAPI(in.handle); err != nil {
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
	if in.surface != 0 {
		in.api.DestroySurfaceKHR(in.handle, in.surface)
	}
	if in.validation != nil {
		err = in.validation.close(in)
	}
	in.api.DestroyInstance(in.handle)
	return err
}

func versionName(version uint32) string {
	return fmt.Sprintf("%d.%d.%d", version>>22&0x7f, version>>12&0x3ff, version&0xfff)
}

func (in *instance) deviceExtensions(device vkapi.PhysicalDevice) ([]string, error) {
	return extensionNames(func(count *uint32, list *vkapi.ExtensionProperties) error {
		return in.api.EnumerateDeviceExtensionProperties(device, nil, count, list)
	})
}

func extensionNames(enumerate func(*uint32, *vkapi.ExtensionProperties) error) (names []string, err error) {
	list, err := vkapi.List(enumerate)
	for i := range list {
		names = append(names, vkapi.GoString(&list[i].ExtensionName[0]))
	}
	return names, err
}
