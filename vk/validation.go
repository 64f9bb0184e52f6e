package vk

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"

	"github.com/multum/multum/internal/driver/vkapi"
)

const keptMessages = 5

// validation collects what the validation layer says about one instance.
type validation struct {
	messenger vkapi.DebugUtilsMessengerEXT
	mu        sync.Mutex
	count     int
	first     []string
}

// listeners maps the address that the layer hands back to its collector, and keeps that alive.
var listeners sync.Map

// purego never frees a callback, so all instances share one.
var validationCallback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(_, _ uintptr, data *vkapi.DebugUtilsMessengerCallbackDataEXT, listener uintptr) uintptr {
		if v, ok := listeners.Load(listener); ok {
			v.(*validation).add(vkapi.GoString(data.Message))
		}
		return 0
	})
})

// The structs of VK_EXT_layer_settings, which is newer than the vk.xml that the binding comes from.
type (
	layerSettings struct {
		sType    uint32
		next     unsafe.Pointer
		count    uint32
		settings *layerSetting
	}
	layerSetting struct {
		layer, name *byte
		kind, count uint32
		values      *uint32
	}
)

// shaderHazardChecks returns what turns on the checks of shaders' reads and writes in a
// current layer. It returns nil for a layer too old to take settings, in which they are always on.
func shaderHazardChecks(api *vkapi.API) unsafe.Pointer {
	const layerSettingsType, bool32 = 1000496000, 0
	layer := vkapi.CString(validationLayer)
	offered, _ := extensionNames(func(count *uint32, list *vkapi.ExtensionProperties) error { // a missing layer is reported later
		return api.EnumerateInstanceExtensionProperties(layer, count, list)
	})
	if !slices.Contains(offered, "VK_EXT_layer_settings") {
		return nil
	}
	return unsafe.Pointer(&layerSettings{sType: layerSettingsType, count: 1, settings: &layerSetting{
		layer: layer, name: vkapi.CString("syncval_shader_accesses_heuristic"), kind: bool32, count: 1, values: new(uint32(1)),
	}})
}

func listenToValidation(in *instance) (*validation, error) {
	v := new(validation)
	err := in.api.CreateDebugUtilsMessengerEXT(in.handle, vkapi.DebugUtilsMessengerCreateInfoEXT{
		MessageSeverity: vkapi.DebugUtilsMessageSeverityWarningBitEXT | vkapi.DebugUtilsMessageSeverityErrorBitEXT,
		MessageType:     vkapi.DebugUtilsMessageTypeValidationBitEXT | vkapi.DebugUtilsMessageTypePerformanceBitEXT,
		PfnUserCallback: validationCallback(),
		UserData:        unsafe.Pointer(v),
	}.Tagged(), &v.messenger)
	if err != nil {
		return nil, err
	}
	listeners.Store(uintptr(unsafe.Pointer(v)), v)
	return v, nil
}

func (v *validation) add(message string) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.count++; v.count <= keptMessages {
		v.first = append(v.first, message)
	}
}

// report returns the messages since the last report. Without validation, v is nil.
func (v *validation) report() error {
	if v == nil {
		return nil
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	count, first := v.count, v.first
	if v.count, v.first = 0, nil; count == 0 {
		return nil
	}
	return fmt.Errorf("validation reported %d messages:\n%s", count, strings.Join(first, "\n"))
}

func (v *validation) close(in *instance) error {
	in.api.DestroyDebugUtilsMessengerEXT(in.handle, v.messenger)
	listeners.Delete(uintptr(unsafe.Pointer(v)))
	return v.report()
}
