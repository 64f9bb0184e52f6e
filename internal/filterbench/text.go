package filterbench

import (
	"fmt"
	"runtime"
	"strings"
)

var columns = []string{"mode", "GPU ms", "spread", "× trilinear", "PSNR dB", "shimmer", "textures MiB"}

// cells returns a result's row of the table.
func (r Result) cells() []string {
	times := []string{fmt.Sprintf("%.3f", r.GPU), fmt.Sprintf("±%.3f", r.Spread/2), fmt.Sprintf("%.2f", r.Ratio)}
	if r.GPU == 0 {
		times = []string{"-", "-", "-"}
	}
	return []string{r.Name, times[0], times[1], times[2],
		fmt.Sprintf("%.2f", r.PSNR), fmt.Sprintf("%.2f", r.Shimmer), fmt.Sprintf("%.2f", float64(r.TextureBytes)/(1<<20))}
}

// Table returns the report for people to read.
func (r *Report) Table() string {
	var text strings.Builder
	row := func(cells []string) {
		fmt.Fprintf(&text, "%-18s", cells[0])
		for _, cell := range cells[1:] {
			fmt.Fprintf(&text, " %12s", cell)
		}
		text.WriteByte('\n')
	}
	fmt.Fprintf(&text, "%s at %dx%d on %s, medians of %d runs\n\n", r.Input, r.Width, r.Height, r.Device, r.Runs)
	row(columns)
	for _, result := range r.Results {
		row(result.cells())
	}
	if len(r.Notes) > 0 {
		fmt.Fprintf(&text, "\n%s\n", strings.Join(r.Notes, "\n"))
	}
	return text.String()
}

// BenchmarkLines returns each run in the format of go test -bench, for benchstat.
func (r *Report) BenchmarkLines() string {
	var text strings.Builder
	fmt.Fprintf(&text, "goos: %s\ngoarch: %s\ndevice: %s\n", runtime.GOOS, runtime.GOARCH, strings.Join(strings.Fields(r.Device), " "))
	for _, result := range r.Results {
		for _, milliseconds := range result.times {
			fmt.Fprintf(&text, "BenchmarkFilter/mode=%s\t1\t%.0f ns/op\t%.2f psnr-dB\t%.2f shimmer\t%d texture-B\n",
				result.Name, milliseconds*1e6, result.PSNR, result.Shimmer, result.TextureBytes)
		}
	}
	return text.String()
}
