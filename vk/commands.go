package vk

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/multum/multum/internal/driver/vkapi"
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

	submitted  bool
	guest      bool // the command buffer is an engine's
	inPass     bool
	uses       uses
	bound      [2]*binding                      // the last for graphics, and for compute
	forHost    access                           // writes to memory that the host can read
	before     map[*resourceState]resourceState // to undo the tracking if nothing is submitted
	handedOver []use                            // the levels that an engine takes over as the commands end
	whenDone   []func()
	zones      []zone
	timings    []Timing
}

var errSubmitted = errors.New("the commands were already submitted")

// Begin starts recording. Every Commands must end with [Commands.Wait].
func (d *Device) Begin() *Commands { return d.begin(0) }

// begin records into an engine's command buffer, or into one of its own if that is 0.
func (d *Device) begin(engines vkapi.CommandBuffer) *Commands {
	c := &Commands{device: d, api: d.api, guest: engines != 0, uses: uses{index: map[*resourceState]int{}}, before: map[*resourceState]resourceState{}}
	d.mu.Lock()
	defer d.mu.Unlock()
	if c.err = d.unusable; c.err != nil {
		return c
	}
	if c.recorder, c.err = d.takeRecorder(); c.err != nil {
		return c
	}
	d.begun++
	c.serial = d.begun
	d.unfinished = append(d.unfinished, c)
	if c.recorder.buffer = cmp.Or(engines, c.recorder.own); c.guest {
		return c
	}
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
func (c *Commands) Submit() error {
	if c.enqueue(vkapi.SubmitInfo2{}) != nil && !c.submitted && !c.guest {
		c.abandon()
	}
	return c.err
}

// enqueue adds the command buffer to info, which may name semaphores, and submits that.
func (c *Commands) enqueue(info vkapi.SubmitInfo2) error {
	if c.guest {
		c.Fail(errEngineSubmits)
	}
	if !c.ready("submitting") {
		return c.err
	}
	r := c.recorder
	if c.end(); c.err != nil {
		return c.err
	}
	if c.err = c.api.EndCommandBuffer(r.buffer); c.err == nil {
		info.CommandBufferInfoCount, info.CommandBufferInfos = 1, vkapi.CommandBufferSubmitInfo{CommandBuffer: r.buffer}.Tagged()
		c.err = c.device.submit(info, r.fence)
	}
	c.submitted = c.err == nil
	return c.err
}

// end hands the results over to whatever comes after the commands.
func (c *Commands) end() {
	if len(c.handedOver) > 0 {
		c.returnImages()
	}
	if c.forHost.stages != 0 { // a fence alone does not make the GPU's writes visible to the host
		c.emitBarrier(vkapi.MemoryBarrier2{
			SrcStageMask: c.forHost.stages, SrcAccessMask: c.forHost.kinds,
			DstStageMask: vkapi.PipelineStage2HostBit, DstAccessMask: vkapi.Access2HostReadBit,
		}, nil)
	}
}

// Wait submits the commands if that is still to do, and waits until they have run.
func (c *Commands) Wait() error {
	if c.recorder != nil && !c.submitted {
		_ = c.Submit() // it is kept in c.err
	}
	if c.recorder == nil {
		return c.err
	}
	if c.guest {
		return cmp.Or(c.err, errEngineSubmits)
	}
	fence := c.recorder.fence
	if err := c.api.WaitForFences(c.device.handle, 1, &fence, 1, math.MaxUint64); err != nil {
		c.Fail(err)
		_ = c.device.waitIdle() // they may still be running, and their resources are about to be reused
	}
	c.deliver()
	return c.err
}

// deliver ends commands that have run.
func (c *Commands) deliver() {
	if c.err == nil {
		c.readTimings()
		for _, done := range c.whenDone {
			done()
		}
	}
	c.finish()
}

// abandon ends commands whose results nobody wants.
func (c *Commands) abandon() {
	switch {
	case c.guest:
		_ = c.device.waitIdle() // the engine may have submitted them
		c.undo()
	case c.submitted:
		_ = c.Wait() // the GPU may still be using their resources
	default:
		c.undo()
	}
}

// undo ends commands that will never run.
func (c *Commands) undo() {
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
	if errors.Is(c.err, ErrDeviceLost) {
		d.unusable = c.err
	}
	d.unfinished = slices.DeleteFunc(d.unfinished, func(other *Commands) bool { return other == c })
	d.recycle(c.recorder)
	c.recorder, c.before, c.whenDone = nil, nil, nil
	d.destroyRetired()
}
