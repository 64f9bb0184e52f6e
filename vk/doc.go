// Package vk is a safe layer over Vulkan 1.3: devices, memory, buffers, images,
// samplers, commands and timestamps.
//
// Resources know how they were last used, so commands place their own barriers
// and layout transitions. Closing a resource is safe at any time after its last
// use was recorded: it is destroyed once the GPU has finished with it.
//
// A [Device] may be used from several goroutines. A [Commands] belongs to one.
// Commands that share a resource must be recorded one after the other, and
// submitted in that order.
package vk
