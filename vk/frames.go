package vk

import "errors"

// framesInFlight lets the CPU record one frame while the GPU draws another.
const framesInFlight = 2

// Frames paces a stream of frames, so that the CPU is at most one ahead of the GPU.
type Frames struct {
	device   *Device
	inFlight [framesInFlight]*Commands
	next     int
	timings  []Timing
}

// NewFrames starts a stream of frames.
func (d *Device) NewFrames() *Frames { return &Frames{device: d} }

// Begin waits for the oldest frame in flight and starts another, which the
// caller submits. If the old frame failed, so does the new one.
func (f *Frames) Begin() *Commands {
	err := f.finishOldest()
	c := f.device.Begin()
	c.Fail(err)
	f.inFlight[f.next] = c
	f.next = (f.next + 1) % framesInFlight
	return c
}

func (f *Frames) finishOldest() error {
	oldest := f.inFlight[f.next]
	if oldest == nil {
		return nil
	}
	f.inFlight[f.next] = nil
	err := oldest.Wait()
	f.timings = oldest.Timings()
	return err
}

// Wait waits for all frames in flight.
func (f *Frames) Wait() (err error) {
	for range framesInFlight {
		err = errors.Join(err, f.finishOldest())
		f.next = (f.next + 1) % framesInFlight
	}
	return err
}

// Timings returns those of the newest frame that is known to have finished.
func (f *Frames) Timings() []Timing { return f.timings }
