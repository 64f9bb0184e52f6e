package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"
	"text/tabwriter"

	"github.com/multum/multum/internal/test/standin"
)

// RADV's names for its statistics.
const (
	waves        = "Subgroups per SIMD"
	vectors      = "VGPRs"
	scalars      = "SGPRs"
	vectorSpills = "Spilled VGPRs"
	scalarSpills = "Spilled SGPRs"
	scratch      = "Scratch size"
	shared       = "LDS size"
	instructions = "Instructions"
)

var columns = []string{waves, vectors, scalars, vectorSpills, scalarSpills, scratch, shared, instructions}

// row is a shader in the worst of its pipelines.
type row struct {
	standin.Executable
	job       string
	pipelines int
}

// worstFirst orders shaders by their scratch memory, and then by how few waves fit.
func worstFirst(a, b standin.Executable) int {
	x, y := a.Statistics, b.Statistics
	return cmp.Or(cmp.Compare(y[scratch], x[scratch]), cmp.Compare(x[waves], y[waves]), cmp.Compare(y[vectors], x[vectors]),
		cmp.Compare(y[instructions], x[instructions]), slices.Compare(a.Shaders, b.Shaders))
}

type report struct {
	device string
	job    string // that is being done

	mu   sync.Mutex
	rows map[string]*row
}

func (r *report) add(made standin.Executable) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, shader := range made.Shaders {
		kept := r.rows[shader]
		if kept == nil {
			kept = new(row)
			r.rows[shader] = kept
		}
		if kept.pipelines++; kept.pipelines == 1 || worstFirst(made, kept.Executable) < 0 {
			kept.Executable, kept.job = made, r.job
		}
	}
}

func (r *report) has(shader string) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.rows[shader] != nil
}

func (r *report) print(out io.Writer) error {
	shaders := slices.Sorted(maps.Keys(r.rows))
	slices.SortStableFunc(shaders, func(a, b string) int { return worstFirst(r.rows[a].Executable, r.rows[b].Executable) })
	lines := []string{r.device + ". These are a compiler's figures, not timings.\n", "Shader\tPipelines\tLanes\tWaves\tVGPRs\tSGPRs\tSpilled V\tSpilled S\tScratch\tShared\tInstructions\tWorst in"}
	spilling, scratching := 0, 0
	for _, shader := range shaders {
		row := r.rows[shader]
		line := fmt.Sprintf("%s\t%d\t%d", shader, row.pipelines, row.Lanes)
		for _, column := range columns {
			value, given := row.Statistics[column]
			if !given {
				return fmt.Errorf("the driver gives no %q for %s", column, shader)
			}
			line += fmt.Sprintf("\t%d", value)
		}
		lines = append(lines, line+"\t"+row.job)
		spilling += int(min(row.Statistics[vectorSpills], 1))
		scratching += int(min(row.Statistics[scratch], 1))
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if _, err := fmt.Fprintf(table, "%s\n\nOf %d shaders, %d spill vector registers and %d use scratch memory.\n\n",
		strings.Join(lines, "\n"), len(shaders), spilling, scratching); err != nil {
		return err
	}
	return table.Flush()
}
