// Package seam lets package pipeline reach into a vk.Device, so that vk exports nothing of the raw binding.
package seam

import (
	"errors"
	"strings"

	"github.com/multum/multum/internal/driver/spirv"
	"github.com/multum/multum/internal/driver/vkapi"
)

// LoadAPI is how package vk reaches the driver. Tests replace it, to stand in for another.
var LoadAPI = vkapi.Load

// ErrOverLimit marks shaders that ask for more than the device has, for callers that have a plainer way.
var ErrOverLimit = errors.New("over this device's limit")

// IsLavapipe reports whether a vk.DeviceInfo's Driver is Mesa's CPU driver, for the few things that are done otherwise on it.
func IsLavapipe(driver string) bool { return strings.Contains(driver, "llvmpipe") }

// Of returns the [Device] of a *vk.Device. Package vk sets it, since this one cannot import vk's types.
var Of func(device any) any

// Device is the inside of a vk.Device.
type Device[Pipeline, PassFormat any] interface {
	// Handles returns the raw device, which is 0 once it is closed.
	Handles() (*vkapi.API, vkapi.Device, *vkapi.PhysicalDeviceProperties)
	// Features returns what the device has.
	Features() *vkapi.PhysicalDeviceFeatures
	// ShuffledLanes returns the size of a subgroup, or 0 if its threads cannot shuffle values.
	ShuffledLanes() int
	// Reported returns what validation has said since the last call, which closing the device then leaves out.
	Reported() error
	// Own has destroy called once: by the function that it returns, or else as the device closes.
	Own(destroy func()) (release func())

	// NewPipeline makes the layout that shaders need, and has create make a pipeline
	// with it in the background, so that those of one pass compile side by side. The
	// format and the vertex buffers are those of a graphics pipeline.
	NewPipeline(label string, shaders *spirv.Interface, format PassFormat, buffers []vkapi.VertexInputBindingDescription,
		create func(vkapi.PipelineLayout) (vkapi.Pipeline, error)) (*Pipeline, error)
	// Wait waits until a pipeline is compiled.
	Wait(*Pipeline) error
	// Failed reports, without waiting, whether a pipeline could not be compiled.
	Failed(*Pipeline) bool
}
