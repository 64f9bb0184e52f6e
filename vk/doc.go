// Package vk is a safe layer over Vulkan 1.3: devices, memory, buffers, images,
// samplers, commands, timestamps and presenting to a window.
//
// Resources know how they were last used, so commands place their own barriers
// and layout transitions. Things may be closed in any order, and more than once:
// a resource is destroyed once the GPU has finished with it, and using what is
// closed is an error.
//
// [Adopt] works on a device that an engine has made, inside the engine's own frames.
//
// A [Device] may be used from several goroutines, which must have finished before
// it is closed. A [Commands] or a [Frames] belongs to one, and so does presenting.
// Commands that share a resource must be recorded one after the other, and
// submitted in that order; samplers and pipelines may be shared freely.
package vk
