// Package standin steps between package vk and the driver, so that a test can make the
// driver at hand fail, or pose as a device that is not there.
package standin

import (
	"reflect"
	"sync"
	"testing"
	"unsafe"

	"github.com/ebitengine/purego"

	"github.com/multum/multum/internal/driver/seam"
	"github.com/multum/multum/internal/driver/vkapi"
)

// Call is a Vulkan command on its way to the driver.
type Call struct {
	Name    string
	Args    [8]uintptr
	address uintptr
	api     *vkapi.API // without this interception
}

// Forward runs the real command.
func (c Call) Forward() int32 {
	result, _, _ := purego.SyscallN(c.address, c.Args[:]...)
	return int32(result)
}

// Argument returns what a pointer among the arguments points to.
func Argument[T any](c Call, i int) *T { return *(**T)(unsafe.Pointer(&c.Args[i])) }

// callback is a C function that runs a Go one. They are reused, because purego never frees one.
type callback struct {
	address uintptr
	run     func(args [8]uintptr) int32
}

var spare struct {
	sync.Mutex
	callbacks []*callback
}

func takeCallback() (c *callback) {
	spare.Lock()
	defer spare.Unlock()
	if last := len(spare.callbacks) - 1; last >= 0 {
		c, spare.callbacks = spare.callbacks[last], spare.callbacks[:last]
		return c
	}
	c = new(callback)
	c.address = purego.NewCallback(func(a0, a1, a2, a3, a4, a5, a6, a7 uintptr) uintptr {
		return uintptr(c.run([8]uintptr{a0, a1, a2, a3, a4, a5, a6, a7}))
	})
	return c
}

// Intercept has handle stand in for commands, in the devices that the test opens until it
// calls stop or ends. Such a test must not run in parallel with others.
func Intercept(t testing.TB, handle func(Call) int32, commands ...string) (stop func()) {
	stop, release := intercept(handle, commands)
	t.Cleanup(release)
	return stop
}

// intercept is [Intercept] outside a test. Call release once the devices are closed.
func intercept(handle func(Call) int32, commands []string) (stop, release func()) {
	var taken []*callback
	load := seam.LoadAPI
	stop = sync.OnceFunc(func() { seam.LoadAPI = load })
	release = func() {
		stop()
		spare.Lock()
		defer spare.Unlock()
		spare.callbacks = append(spare.callbacks, taken...)
	}
	seam.LoadAPI = func(instance vkapi.Instance) (*vkapi.API, error) {
		inner, err := load(instance)
		if err != nil {
			return nil, err
		}
		api := *inner
		for _, name := range commands {
			address := (*uintptr)(reflect.ValueOf(&api).Elem().FieldByName(name).Addr().UnsafePointer())
			if next := *address; next != 0 {
				c := takeCallback()
				c.run = func(args [8]uintptr) int32 { return handle(Call{name, args, next, inner}) }
				*address, taken = c.address, append(taken, c)
			}
		}
		return &api, nil
	}
	return stop, release
}
