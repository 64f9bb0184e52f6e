package timing

import (
	"fmt"
	"runtime"
	"strings"

	"github.com/multum/multum/vk"
)

// Setup is what a report says of how a scene was measured.
type Setup struct {
	Device string   `json:"device"`
	Input  string   `json:"input"`
	Width  int      `json:"width"`
	Height int      `json:"height"`
	Runs   int      `json:"runs"`
	Notes  []string `json:"notes,omitempty"`
}

// NewSetup notes what a reader must know about the device before trusting its times.
func NewSetup(device vk.DeviceInfo, width, height, runs int) Setup {
	s := Setup{Device: device.Name, Width: width, Height: height, Runs: runs}
	if !device.Timestamps {
		s.Notes = append(s.Notes, "This device has no timestamps, so no time was measured.")
	}
	if device.Kind == vk.CPU {
		s.Notes = append(s.Notes, "This device runs on the CPU. A GPU's times, and their ratios, will differ.")
	}
	return s
}

// Cell formats a figure for a table, where 0 means that there is none.
func Cell(format string, value float64) string {
	if value == 0 {
		return "-"
	}
	return fmt.Sprintf(format, value)
}

// Tabulate lays out rows between the setup and its notes.
func (s Setup) Tabulate(rows [][]string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s at %dx%d on %s, medians of %d runs\n\n", s.Input, s.Width, s.Height, s.Device, s.Runs)
	width := 18
	for _, cells := range rows {
		width = max(width, len(cells[0]))
	}
	for _, cells := range rows {
		fmt.Fprintf(&text, "%-*s", width, cells[0])
		for _, cell := range cells[1:] {
			fmt.Fprintf(&text, " %12s", cell)
		}
		text.WriteByte('\n')
	}
	if len(s.Notes) > 0 {
		fmt.Fprintf(&text, "\n%s\n", strings.Join(s.Notes, "\n"))
	}
	return text.String()
}

// BenchmarkHeader returns the lines that go before [Samples.BenchmarkLines].
func (s Setup) BenchmarkHeader() string {
	return fmt.Sprintf("goos: %s\ngoarch: %s\ndevice: %s\n", runtime.GOOS, runtime.GOARCH, strings.Join(strings.Fields(s.Device), " "))
}

// BenchmarkLines returns a line for each sample in the format of go test -bench, for benchstat.
func (s Samples) BenchmarkLines(name, otherMetrics string) string {
	var text strings.Builder
	for _, sample := range s {
		fmt.Fprintf(&text, "Benchmark%s\t1\t%d ns/op\t%s\n", name, sample.Nanoseconds(), otherMetrics)
	}
	return text.String()
}
