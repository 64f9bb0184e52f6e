package filterbench

import (
	"fmt"

	"github.com/multum/multum/internal/gpu/timing"
)

var columns = []string{"mode", "GPU ms", "spread", "× trilinear", "PSNR dB", "shimmer", "textures MiB"}

// label is such as "trilinear" or "trilinear+bc7".
func (r Result) label() string {
	if r.Blocks == "" {
		return r.Name
	}
	return r.Name + "+" + string(r.Blocks)
}

// cells returns a result's row of the table.
func (r Result) cells() []string {
	return []string{r.label(), timing.Cell("%.3f", r.GPU), timing.Cell("±%.3f", r.Spread/2), timing.Cell("%.2f", r.Ratio),
		fmt.Sprintf("%.2f", r.PSNR), fmt.Sprintf("%.2f", r.Shimmer), fmt.Sprintf("%.2f", float64(r.TextureBytes)/(1<<20))}
}

// Table returns the report for people to read.
func (r *Report) Table() string {
	rows := [][]string{columns}
	for _, result := range r.rows() {
		rows = append(rows, result.cells())
	}
	return r.Tabulate(rows)
}

// BenchmarkLines returns each run in the format of go test -bench, for benchstat.
func (r *Report) BenchmarkLines() string {
	text := r.BenchmarkHeader()
	for _, result := range r.rows() {
		name := "Filter/mode=" + result.Name
		if result.Blocks != "" {
			name += "/blocks=" + string(result.Blocks)
		}
		text += result.times.BenchmarkLines(name,
			fmt.Sprintf("%.2f psnr-dB\t%.2f shimmer\t%d texture-B", result.PSNR, result.Shimmer, result.TextureBytes))
	}
	return text
}
