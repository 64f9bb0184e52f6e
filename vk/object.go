package vk

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// object is the part that buffers, images and pipelines share: a label and a deferred end.
type object struct {
	device  *Device
	label   string
	closed  bool
	destroy func()
	sets    map[*descriptorSet]struct{} // cached sets that refer to it
	needed  uint64                      // once closed, the newest Commands that may use it
}

type objects struct {
	created int
	open    map[*object]struct{}
	retired []*object // oldest first
}

// adopt registers a new object. The device must be locked, as it is when destroy is called.
func (d *Device) adopt(o *object, label string, destroy func()) {
	*o = object{device: d, label: label, destroy: destroy, sets: map[*descriptorSet]struct{}{}}
	if d.objects.open == nil {
		d.objects.open = map[*object]struct{}{}
	}
	d.objects.open[o] = struct{}{}
	d.objects.created++
}

// close leaves alone what the device keeps for itself, and what it never made.
func (o *object) close() {
	if o.device == nil {
		return
	}
	o.device.mu.Lock()
	defer o.device.mu.Unlock()
	if _, open := o.device.objects.open[o]; open {
		o.retire()
	}
}

var errForeign = errors.New("a buffer, image, sampler or pipeline of another device was used")

// retire is close for a locked device.
func (o *object) retire() {
	if o.closed {
		return
	}
	d := o.device
	o.closed, o.needed = true, d.begun
	delete(d.objects.open, o)
	d.objects.retired = append(d.objects.retired, o)
	d.destroyRetired()
}

func (d *Device) destroyRetired() {
	done := 0
	for _, o := range d.objects.retired {
		if len(d.unfinished) > 0 && d.unfinished[0].serial <= o.needed {
			break
		}
		for set := range o.sets {
			d.descriptors.free(d, set)
		}
		o.destroy()
		done++
	}
	d.objects.retired = slices.Delete(d.objects.retired, 0, done)
}

func (d *Device) destroyLeaks() error {
	var labels []string
	for o := range d.objects.open {
		labels = append(labels, fmt.Sprintf("%q", o.label))
		o.retire()
	}
	if len(labels) == 0 {
		return nil
	}
	slices.Sort(labels)
	return fmt.Errorf("%d objects were never closed: %s", len(labels), strings.Join(slices.Compact(labels), ", "))
}
