// Package vkapi is the raw Vulkan binding. It opens the loader at run time and
// needs no cgo.
//
// The generator reads which names vk and pipeline use, and writes just those
// from vk.xml: to call another command, use it and run go generate.
//
// Go memory that Vulkan reads stays alive and unmoved because every pointer is
// converted inside the call to purego.SyscallN, which makes it, and all that it
// points to, escape to the heap.
package vkapi

//go:generate go run ./generate -registry /usr/share/vulkan/registry/vk.xml ../../vk ../../pipeline

import (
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

// Error is a command's failure.
type Error struct {
	Command string
	Result  int32
}

func (e Error) Error() string {
	name, ok := resultNames[e.Result]
	if !ok {
		name = fmt.Sprintf("VkResult %d", e.Result)
	}
	switch e.Result {
	case ErrorOutOfHostMemory, ErrorOutOfDeviceMemory:
		return fmt.Sprintf("out of memory (%s: %s)", e.Command, name)
	case ErrorDeviceLost:
		return fmt.Sprintf("the GPU was lost: its driver crashed or reset it (%s: %s)", e.Command, name)
	}
	return e.Command + ": " + name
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
	getAddress, err := getInstanceProcAddr()
	if err != nil {
		return nil, err
	}
	api := new(API)
	api.load(func(name string) uintptr {
		address, _, _ := purego.SyscallN(getAddress, uintptr(instance), uintptr(unsafe.Pointer(CString(name))))
		return address
	})
	return api, nil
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
	var count uint32
	if err := enumerate(&count, nil); err != nil || count == 0 {
		return nil, err
	}
	items := make([]T, count)
	err := enumerate(&count, &items[0])
	return items[:count], err
}
