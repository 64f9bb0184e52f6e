// Command occupancy reports what AMD's compiler makes of every shader: registers, spills, shared memory
// and the waves that fit on a SIMD. It needs RADV's null device, which scripts/bench/occupancy.sh sets up.
//
// It does the project's usual work on that device, so that shaders are specialised as they really are.
// Any shader that this leaves out is then compiled with its default constants.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"

	"github.com/multum/multum/internal/test/standin"
	"github.com/multum/multum/vk"
)

func main() {
	log.SetFlags(0)
	only := flag.String("only", "", "do only the jobs whose names match this `pattern`")
	flag.Parse()
	wanted, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	var found report
	if err := errors.Join(found.compile(wanted), found.print(os.Stdout)); err != nil {
		log.Fatal(err)
	}
}

// compile does the jobs that are wanted, and goes on after one fails.
func (r *report) compile(wanted *regexp.Regexp) error {
	if os.Getenv("RADV_FORCE_FAMILY") == "" {
		return errors.New("RADV_FORCE_FAMILY is not set: run scripts/bench/occupancy.sh")
	}
	r.rows = map[string]*row{}
	defer standin.CompileOnly(r.add)()
	device, err := vk.Open(vk.DeviceOptions{Name: "radv"})
	if err != nil {
		return err
	}
	do := func(jobs []job) {
		for _, job := range jobs {
			if !wanted.MatchString(job.name) {
				continue
			}
			r.job = job.name
			if failure := job.run(device); failure != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", job.name, failure))
			}
		}
	}
	do(bakingJobs())
	do(drawingJobs())
	do([]job{{"default constants", func(device *vk.Device) error { return compileTheRest(device, r.has) }}})
	r.device = device.Info().Name + ", " + device.Info().Driver
	return errors.Join(err, device.Close())
}
