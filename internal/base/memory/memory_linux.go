package memory

import "syscall"

func preferHugePages(data []byte) {
	_ = syscall.Madvise(data, syscall.MADV_HUGEPAGE) // only a hint
}

// populate asks a piece at a time, since the process can map nothing during a call.
func populate(data []byte) {
	const populateWrite = 23 // MADV_POPULATE_WRITE, from Linux 5.14. It changes no byte.
	for len(data) > 0 && syscall.Madvise(data[:min(hugePage, len(data))], populateWrite) == nil {
		data = data[min(hugePage, len(data)):]
	}
}
