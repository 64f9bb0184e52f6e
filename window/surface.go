//go:build cgo && !darwin

package window

import (
	"errors"
	"unsafe"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// InstanceExtensions names the Vulkan extensions that a surface needs: none, if there is no driver.
func (w *native) InstanceExtensions() []string {
	if !hasVulkan() {
		return nil
	}
	return w.glfw.GetRequiredInstanceExtensions()
}

// hasVulkan turns the binding's panic over a missing loader into false.
func hasVulkan() (has bool) {
	defer func() { _ = recover() }()
	return glfw.VulkanSupported()
}

// CreateSurface returns a VkSurfaceKHR for the window.
func (w *native) CreateSurface(instance uintptr) (uint64, error) {
	if len(w.InstanceExtensions()) == 0 {
		return 0, errors.New("no driver supports this display")
	}
	// The binding wants the instance as a pointer, and returns the address of the handle,
	// which nothing keeps alive: it must be read before anything else is allocated.
	address, err := w.glfw.CreateWindowSurface(*(**byte)(unsafe.Pointer(&instance)), nil)
	if err != nil {
		return 0, err
	}
	return **(**uint64)(unsafe.Pointer(&address)), nil
}

// fitSurface has nothing to do where a surface follows its window.
func (w *native) fitSurface() {}
