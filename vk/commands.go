package vk

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/multum/multum/internal/vkapi"
)

// Commands records work for the GPU, runs once, and is then spent.
//
// Its methods return no errors. The first failure is kept, later calls do
// nothing, and Submit and Wait return it.
type Commands struct {
	device   *Device
	api      *vkapi.API
	serial   uint64
	recorder *recorder // nil once spent
	err      error

	submitted bool
	inPass    bool
	uses      uses
	before    map[*resourceState]resourceState // to undo the tracking if nothing is submitted
	whenDone  []func()
	zones     []zone
	timings   []Timing
}

var errSubmitted = errors.New("the commands were already submitted")

// Begin starts recording. Every Commands must end with [Commands.Wait].
func (d *Device) Begin() *Commands {
	c := &Commands{device: d, api: d.api, uses: uses{index: map[*resourceState]int{}}, before: map[*resourceState]resourceState{}}
	d.mu.Lock()
	defer d.mu.Unlock()
	if c.recorder, c.err = d.takeRecorder(); c.err != nil {
		return c
	}
	d.begun++
	c.serial = d.begun
	d.unfinished = append(d.unfinished, c)
	c.err = d.api.BeginCommandBuffer(c.recorder.buffer, vkapi.CommandBufferBeginInfo{Flags: vkapi.CommandBufferUsageOneTimeSubmitBit}.Tagged())
	return c
}

// Run records commands, submits them and waits for them.
func (d *Device) Run(record func(*Commands) error) error {
	c := d.Begin()
	c.Fail(record(c))
	return c.Wait()
}

// Device returns the device that the commands run on.
func (c *Commands) Device() *Device { return c.device }

// Err returns the first failure so far.
func (c *Commands) Err() error { return c.err }

// Fail stops the recording with err, unless err is nil or an earlier failure has stopped it.
func (c *Commands) Fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

// ready reports whether a command can be recorded outside a pass, after failing with the first of problems.
func (c *Commands) ready(what string, problems ...error) bool {
	if c.submitted {
		c.Fail(errSubmitted)
	}
	if c.inPass {
		c.Fail(fmt.Errorf("%s is not possible inside a pass", what))
	}
	for _, err := range problems {
		if err != nil {
			c.Fail(fmt.Errorf("%s: %w", what, err))
		}
	}
	return c.err == nil
}

// Submit hands the commands to the GPU and returns at once.
func (c *Commands) Submit() error { return c.submit(vkapi.SubmitInfo2{}) }

// submit adds the command buffer to info, which may name semaphores.
func (c *Commands) submit(info vkapi.SubmitInfo2) error {
	if !c.ready("submitting") {
		if !c.submitted {
			c.abandon()
		}
		return c.err
	}
	d, r := c.device, c.recorder
	// A fence alone does not make the GPU's writes visible to the host.
	c.emitBarrier(vkapi.MemoryBarrier2{
		SrcStageMask:  vkapi.PipelineStage2AllTransferBit | vkapi.PipelineStage2ComputeShaderBit | vkapi.PipelineStage2AllGraphicsBit,
		SrcAccessMask: vkapi.Access2TransferWriteBit | vkapi.Access2ShaderWriteBit,
		DstStageMask:  vkapi.PipelineStage2HostBit, DstAccessMask: vkapi.Access2HostReadBit,
	}, nil)
	if c.err = d.api.EndCommandBuffer(r.buffer); c.err == nil {
		info.CommandBufferInfoCount, info.CommandBufferInfos = 1, vkapi.CommandBufferSubmitInfo{CommandBuffer: r.buffer}.Tagged()
		d.mu.Lock()
		c.err = d.api.QueueSubmit2(d.queue, 1, info.Tagged(), r.fence)
		d.mu.Unlock()
	}
	if c.submitted = c.err == nil; !c.submitted {
		c.abandon()
	}
	return c.err
}

// Wait submits the commands if that is still to do, and waits until they have run.
func (c *Commands) Wait() error {
	if c.recorder != nil && !c.submitted {
		_ = c.Submit() // it is kept in c.err
	}
	if c.recorder == nil {
		return c.err
	}
	fence := c.recorder.fence
	c.Fail(c.api.WaitForFences(c.device.handle, 1, &fence, 1, math.MaxUint64))
	if c.err == nil {
		c.readTimings()
		for _, done := range c.whenDone {
			done()
		}
	}
	c.finish()
	return c.err
}

// abandon ends commands whose results nobody wants.
func (c *Commands) abandon() {
	if c.submitted {
		_ = c.Wait() // the GPU may still be using their resources
		return
	}
	c.Fail(errors.New("the commands were abandoned"))
	for state, before := range c.before {
		*state = before
	}
	c.finish()
}

func (c *Commands) finish() {
	if c.recorder == nil {
		return
	}
	d := c.device
	d.mu.Lock()
	defer d.mu.Unlock()
	d.unfinished = slices.DeleteFunc(d.unfinished, func(other *Commands) bool { return other == c })
	d.recycle(c.recorder)
	c.recorder, c.before, c.whenDone = nil, nil, nil
	d.destroyRetired()
}
