//go:build cgo

package window

import "github.com/multum/multum/internal/driver/metal"

// GLFW looks for the Vulkan loader in fewer places than package vk does, so on a Mac it is kept out of Vulkan.

// InstanceExtensions names the Vulkan extensions that a surface needs.
func (w *native) InstanceExtensions() []string { return metal.InstanceExtensions() }

// CreateSurface returns a VkSurfaceKHR for the window.
func (w *native) CreateSurface(instance uintptr) (uint64, error) {
	return metal.CreateSurface(instance, w.glfw.GetCocoaWindow())
}

func (w *native) fitSurface() { metal.MatchScale(w.glfw.GetCocoaWindow()) }
