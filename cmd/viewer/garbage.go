package main

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
)

// tidyHeap gives back what reading a scene has left on the heap, which the driver cannot reuse. Go would then let as much
// garbage gather as the scene is large. Vertices and texels cost the collector nothing, so they are left out of that allowance.
func tidyHeap() {
	debug.FreeOSMemory()
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(heap)
	const leastAllowance, leastPercent = 16 << 20, 10
	live, allowance := heap[0].Value.Uint64(), leastAllowance+4*heap[1].Value.Uint64()
	if allowance < live && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(max(int(100*allowance/live), leastPercent))
	}
}
