// Package parallel spreads the blocks or rows of a picture over the processors.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each runs jobs 0 to count-1 and stops at a failure. Every goroutine passes
// its own State to its jobs, for buffers. The error is that of the first job to
// fail in order of number, so it is the same from run to run.
func Each[State any](count int, job func(state *State, i int) error) error {
	var (
		next   atomic.Int64
		group  sync.WaitGroup
		mutex  sync.Mutex
		first  error
		failed = count
	)
	work := func() {
		var state State
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			if err := job(&state, i); err != nil {
				next.Store(int64(count))
				mutex.Lock()
				if i < failed {
					first, failed = err, i
				}
				mutex.Unlock()
			}
		}
	}
	for range min(runtime.GOMAXPROCS(0), count) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	return first
}

// Spans covers 0 to count with calls of job, in spans that are worth a
// goroutine when one item is cost texels of work.
func Spans(count, cost int, job func(from, to int)) {
	step := max(1, 1<<17/max(1, cost))
	_ = Each((count+step-1)/step, func(_ *struct{}, i int) error { // no job fails
		job(i*step, min(count, (i+1)*step))
		return nil
	})
}
