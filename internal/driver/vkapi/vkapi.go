// Package vkapi is the raw Vulkan binding. It opens the loader at run time and
// needs no cgo.
//
// The generator reads which names vk, pipeline and standin use, and writes just
// those from vk.xml: to call another command, use it and run go generate.
//
// Go memory that Vulkan reads stays alive and unmoved because every pointer is
// converted inside the call to purego.SyscallN, which makes it, and all that it
// points to, escape to the heap.
package vkapi

//go:generate go run ./generate -registry /usr/share/vulkan/registry/vk.xml ../../../vk ../../../pipeline ../../test/standin

import (
	"errors"
	"fmt"
	"runtime"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"
)

// ClearValue is a colour, or a depth in its first element.
type ClearValue [4]float32

// ClearColorValue is a colour.
type ClearColorValue = ClearValue

// PipelineExecutableStatisticValueKHR is a compiler's figure, if its format says that it is unsigned.
type PipelineExecutableStatisticValueKHR = uint64

// DeviceOrHostAddressKHR is an address on the device.
type DeviceOrHostAddressKHR = uint64

// DeviceOrHostAddressConstKHR is an address on the device.
type DeviceOrHostAddressConstKHR = uint64

// AccelerationStructureGeometryDataKHR has room for the data of triangles, boxes or instances.
type AccelerationStructureGeometryDataKHR [8]uint64

// Error is a command's failure.
type Error struct {
	Command string
	Result  int32
}

// The failures that an [Error] may wrap.
var (
	ErrOutOfMemory = errors.New("out of memory")
	ErrDeviceLost  = errors.New("the GPU was lost: its driver crashed or reset it")
	errSurfaceLost = errors.New("the window was lost")
)

func (e Error) Error() string {
	name, ok := resultNames[e.Result]
	if !ok {
		name = fmt.Sprintf("VkResult %d", e.Result)
	}
	if cause := e.Unwrap(); cause != nil {
		return fmt.Sprintf("%v (%s: %s)", cause, e.Command, name)
	}
	return e.Command + ": " + name
}

// Unwrap returns the kind of failure, if it is one that can be put in plain words.
func (e Error) Unwrap() error {
	switch e.Result {
	case ErrorOutOfHostMemory, ErrorOutOfDeviceMemory:
		return ErrOutOfMemory
	case ErrorDeviceLost:
		return ErrDeviceLost
	case ErrorSurfaceLostKHR:
		return errSurfaceLost
	}
	return nil
}

// check turns every result but VK_SUCCESS into an [Error].
func check(command string, result uintptr) error {
	if int32(result) == 0 {
		return nil
	}
	return Error{command, int32(result)}
}

// LoaderNames returns the files that hold the Vulkan loader on an operating system, best first.
func LoaderNames(goos string) []string {
	switch goos {
	case "windows":
		return []string{"vulkan-1.dll"}
	case "darwin":
		return []string{"libvulkan.1.dylib", "/usr/local/lib/libvulkan.1.dylib", "/opt/homebrew/lib/libvulkan.1.dylib", "libMoltenVK.dylib"}
	}
	return []string{"libvulkan.so.1", "libvulkan.so"}
}

var getInstanceProcAddr = sync.OnceValues(func() (address uintptr, err error) {
	for _, name := range LoaderNames(runtime.GOOS) {
		if address, err = lookUp(name, "vkGetInstanceProcAddr"); err == nil {
			break
		}
	}
	return address, err
})

// Load returns the commands of an instance. With no instance it returns those that make one.
func Load(instance Instance) (*API, error) {
	loader, err := getInstanceProcAddr()
	if err != nil {
		return nil, err
	}
	return load(loader, instance), nil
}

// LoadThrough returns the commands of a Vulkan 1.3 instance that another program made, from its vkGetInstanceProcAddr. Zero means the loader's.
func LoadThrough(getAddress uintptr, instance Instance) (api *API, err error) {
	if getAddress == 0 {
		if getAddress, err = getInstanceProcAddr(); err != nil {
			return nil, err
		}
	}
	if api = load(getAddress, instance); api.vkEnumeratePhysicalDevices == 0 || api.vkGetPhysicalDeviceProperties2 == 0 || api.vkCmdPipelineBarrier2 == 0 {
		return nil, errors.New("vkGetInstanceProcAddr does not give the commands of Vulkan 1.3")
	}
	return api, nil
}

func load(getAddress uintptr, instance Instance) *API {
	api := new(API)
	api.load(func(name string) uintptr { return addressThrough(getAddress, instance, name) })
	return api
}

// Address returns where a command is, or 0 if the loader or the instance lacks it.
func Address(instance Instance, command string) uintptr {
	loader, err := getInstanceProcAddr()
	if err != nil {
		return 0
	}
	return addressThrough(loader, instance, command)
}

func addressThrough(getAddress uintptr, instance Instance, command string) uintptr {
	address, _, _ := purego.SyscallN(getAddress, uintptr(instance), uintptr(unsafe.Pointer(CString(command))))
	return address
}

// CString returns a zero-terminated copy of s.
func CString(s string) *byte { return &append([]byte(s), 0)[0] }

// CStrings returns an array of zero-terminated copies.
func CStrings(list []string) **byte {
	pointers := make([]*byte, len(list))
	for i, s := range list {
		pointers[i] = CString(s)
	}
	return First(pointers)
}

// GoString copies a zero-terminated string.
func GoString(p *byte) string {
	n := 0
	for p != nil && *(*byte)(unsafe.Add(unsafe.Pointer(p), n)) != 0 {
		n++
	}
	return string(unsafe.Slice(p, n))
}

// First returns a slice as a C array: nil if it is empty.
func First[T any](list []T) *T {
	if len(list) == 0 {
		return nil
	}
	return &list[0]
}

// Bool returns b as a VkBool32.
func Bool(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}

// List calls a command twice, as Vulkan's enumerations ask: for the count, then for the items.
func List[T any](enumerate func(count *uint32, items *T) error) ([]T, error) {
	for {
		var count uint32
		if err := enumerate(&count, nil); err != nil || count == 0 {
			return nil, err
		}
		items := make([]T, count)
		err := enumerate(&count, &items[0])
		if err == nil {
			return items[:count], nil
		}
		if failure, _ := errors.AsType[Error](err); failure.Result != Incomplete { // that means the list grew meanwhile
			return nil, err
		}
	}
}

// Version returns the loader's version.
func (a *API) Version() uint32 {
	version := uint32(1 << 22) // a 1.0 loader lacks the command
	if a.vkEnumerateInstanceVersion != 0 {
		_ = a.EnumerateInstanceVersion(&version) // a failure leaves it at 1.0
	}
	return version
}
