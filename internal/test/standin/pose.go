package standin

import (
	"maps"
	"slices"
	"testing"
	"unsafe"

	"github.com/multum/multum/internal/driver/vkapi"
	"github.com/multum/multum/texture"
)

// Device describes how a device differs from the driver at hand. A pose only takes abilities
// away, and the driver keeps its name, so that the ways around its own faults stay in use.
//
// The validation layer sees the real driver. It is package vk that holds work to the limits.
type Device struct {
	Name string

	kind     uint32
	limits   func(*vkapi.PhysicalDeviceLimits)
	features func(*vkapi.PhysicalDeviceFeatures)
	lacks    func(texture.Format) (features uint32)

	hidden               []string // extensions
	ignoresExtendedUsage bool
	videoMemory          bool
}

type handlers map[string]func(Call) int32

// Pose has the driver pose as d, as long as [Intercept] says.
func (d Device) Pose(t testing.TB) (stop func()) {
	all := handlers{
		"vkGetPhysicalDeviceProperties":            d.properties,
		"vkGetPhysicalDeviceFeatures":              d.narrowFeatures,
		"vkGetPhysicalDeviceFormatProperties":      d.formatProperties,
		"vkGetPhysicalDeviceImageFormatProperties": d.imageProperties,
	}
	if d.hidden != nil {
		all["vkEnumerateDeviceExtensionProperties"] = d.hideExtensions
	}
	if d.videoMemory {
		maps.Copy(all, new(videoMemory).handlers())
	}
	return Intercept(t, func(c Call) int32 { return all[c.Name](c) }, slices.Collect(maps.Keys(all))...)
}

func (d Device) properties(c Call) int32 {
	c.Forward()
	properties := Argument[vkapi.PhysicalDeviceProperties](c, 1)
	properties.DeviceType = d.kind
	d.limits(&properties.Limits)
	return 0
}

func (d Device) narrowFeatures(c Call) int32 {
	c.Forward()
	d.features(Argument[vkapi.PhysicalDeviceFeatures](c, 1))
	return 0
}

func (d Device) formatProperties(c Call) int32 {
	c.Forward()
	Argument[vkapi.FormatProperties](c, 2).OptimalTilingFeatures &^= d.lacks(texture.Format(uint32(c.Args[1])))
	return 0
}

func (d Device) imageProperties(c Call) int32 {
	lacks, usage, flags := d.lacks(texture.Format(uint32(c.Args[1]))), c.Args[4], c.Args[5]
	extended := flags&vkapi.ImageCreateExtendedUsageBit != 0 && !d.ignoresExtendedUsage
	if lacks == everything || lacks&storage != 0 && usage&vkapi.ImageUsageStorageBit != 0 && !extended {
		return vkapi.ErrorFormatNotSupported
	}
	return c.Forward()
}

// WithoutRayQueries hides that one extension of the driver, as long as [Intercept] says.
func WithoutRayQueries(t testing.TB) (stop func()) {
	return Intercept(t, Device{hidden: []string{vkapi.KHRRayQueryExtensionName}}.hideExtensions, "vkEnumerateDeviceExtensionProperties")
}

func (d Device) hideExtensions(c Call) int32 {
	result := c.Forward()
	if first := Argument[vkapi.ExtensionProperties](c, 3); first != nil {
		list := unsafe.Slice(first, *Argument[uint32](c, 2))
		for i := range list {
			if name := &list[i].ExtensionName[0]; slices.Contains(d.hidden, vkapi.GoString(name)) {
				*name = 0
			}
		}
	}
	return result
}
