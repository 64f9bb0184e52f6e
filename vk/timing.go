package vk

import (
	"time"
	"unsafe"

	"github.com/multum/multum/internal/driver/vkapi"
)

// maxZones is how many calls of Time one Commands measures. Later ones are only labelled.
const maxZones = 256

// Timing is the GPU time of one call of [Commands.Time].
type Timing struct {
	Name     string
	Depth    int // how many other calls it lies within
	Duration time.Duration
}

type zone struct {
	name  string
	depth int
	open  bool
}

// Time labels the commands that record adds, and measures them with timestamps.
func (c *Commands) Time(name string, record func()) {
	if !c.ready("timing") {
		return
	}
	r, index := c.recorder, len(c.zones)
	timed := r.queries != 0 && index < maxZones
	if c.device.instance.labels {
		c.api.CmdBeginDebugUtilsLabelEXT(r.buffer, vkapi.DebugUtilsLabelEXT{LabelName: vkapi.CString(name)}.Tagged())
	}
	if timed {
		z := zone{name: name, open: true}
		for _, outer := range c.zones {
			z.depth += int(vkapi.Bool(outer.open))
		}
		c.zones = append(c.zones, z)
		c.api.CmdResetQueryPool(r.buffer, r.queries, uint32(2*index), 2)
		c.api.CmdWriteTimestamp2(r.buffer, vkapi.PipelineStage2AllCommandsBit, r.queries, uint32(2*index))
	}
	record()
	if !c.ready("timing") && (!c.guest || c.submitted) { // an engine submits even what has failed
		return
	}
	if timed {
		c.zones[index].open = false
		c.api.CmdWriteTimestamp2(r.buffer, vkapi.PipelineStage2AllCommandsBit, r.queries, uint32(2*index+1))
	}
	if c.device.instance.labels {
		c.api.CmdEndDebugUtilsLabelEXT(r.buffer)
	}
}

// Timings returns the measurements, in order, once [Commands.Wait] has returned.
// A device without timestamps has none.
func (c *Commands) Timings() []Timing { return c.timings }

func (c *Commands) readTimings() {
	if len(c.zones) == 0 {
		return
	}
	ticks := make([]uint64, 2*len(c.zones))
	c.err = c.api.GetQueryPoolResults(c.device.handle, c.recorder.queries, 0, uint32(len(ticks)), uintptr(8*len(ticks)),
		unsafe.Pointer(&ticks[0]), 8, vkapi.QueryResult64Bit|vkapi.QueryResultWaitBit)
	// MoltenVK measures the period as it runs, so the one from when the device was opened is stale.
	p, now := c.device.physical, new(vkapi.PhysicalDeviceProperties)
	c.api.GetPhysicalDeviceProperties(p.handle, now)
	for i, z := range c.zones {
		c.timings = append(c.timings, Timing{z.name, z.depth, elapsed(ticks[2*i], ticks[2*i+1], p.timestampBits, now.Limits.TimestampPeriod)})
	}
}

// elapsed allows for a counter of validBits that wraps, and ticks of period nanoseconds.
func elapsed(start, end uint64, validBits uint32, period float32) time.Duration {
	return time.Duration(float64((end-start)&(1<<validBits-1)) * float64(period))
}
