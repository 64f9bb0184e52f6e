// Package filterbench measures what each filter mode and each block format costs on a scene, and what it buys.
package filterbench

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/gpu/timing"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

// Config says what to measure.
type Config struct {
	Options renderer.Options // with a size; the filter is replaced
	Frame   renderer.Frame
	Modes   []scene.Filter // trilinear is added, since the ratios need it
	Runs    int            // timed frames of each mode

	Blocks     []compress.Format // of [BlockSets]
	BlockModes []scene.Filter    // those of Modes that are measured again with each of Blocks; trilinear is added

	// Progress, unless it is nil, is told when a stage of some steps begins. It returns what is told of each.
	Progress func(stage string, steps int) (step func())
}

// Report is the outcome for one scene on one device.
type Report struct {
	timing.Setup
	Reference  Reference `json:"reference"`
	Results    []Result  `json:"results"`
	Compressed []Result  `json:"compressed,omitempty"`
}

// Result is one filter mode's cost and error. The times are 0 on a device without timestamps.
type Result struct {
	Name         string          `json:"name"`
	Blocks       compress.Format `json:"blocks,omitempty"` // empty for the scene's own textures
	GPU          float64         `json:"gpu_ms"`           // the median time of the textured passes
	Spread       float64         `json:"spread_ms"`        // their interquartile range
	Ratio        float64         `json:"ratio"`            // to trilinear, with the scene's own textures
	PSNR         float64         `json:"psnr_db"`
	Shimmer      float64         `json:"shimmer"` // RMS change of the error under half a pixel of motion, in 8-bit codes
	TextureBytes int64           `json:"texture_bytes"`

	mode    scene.Filter
	times   timing.Samples
	picture *picture
}

// AllModes lists the 16 filter modes.
func AllModes() (modes []scene.Filter) {
	for mode := scene.FilterNearest; mode <= scene.FilterEWA; mode++ {
		modes = append(modes, mode)
	}
	return modes
}

// halfPixel is the motion under which shimmer is measured.
var halfPixel = geom.Vec2{0.5, 0.5}

// entrant is a renderer of the scene, with the images that the scene must hold while it is used.
type entrant struct {
	renderer *renderer.Renderer
	images   swap
}

type bench struct {
	Config
	device   *vk.Device
	entrants map[compress.Format]entrant
	report   Report
}

// Run measures a scene, of which r is a renderer. It leaves the renderer's options changed.
func Run(ctx context.Context, device *vk.Device, s *scene.Scene, r *renderer.Renderer, config Config) (_ *Report, err error) {
	b := newBench(device, config)
	b.enter("", entrant{renderer: r}, b.Modes)
	if b.report.Reference, err = b.converge(ctx, r, convergedPSNR); err != nil {
		return nil, err
	}
	swaps, err := b.compress(ctx, s)
	if err != nil {
		return nil, err
	}
	for _, set := range b.Blocks {
		options := b.Options
		options.Warn = nil // it would all be said twice
		swaps[set].exchange()
		other, err := renderer.New(device, s, options)
		if swaps[set].exchange(); err != nil {
			return nil, err
		}
		defer other.Close()
		b.enter(set, entrant{other, swaps[set]}, b.BlockModes)
	}
	if err := b.measure(ctx); err != nil {
		return nil, err
	}
	b.report.summarise(device.Info())
	return &b.report, nil
}

func newBench(device *vk.Device, config Config) *bench {
	config.Options.Linear, config.Options.Compare = true, nil
	if config.Progress == nil {
		config.Progress = func(string, int) func() { return func() {} }
	}
	setup := timing.NewSetup(device.Info(), config.Options.Width, config.Options.Height, config.Runs)
	return &bench{config, device, map[compress.Format]entrant{}, Report{Setup: setup}}
}

// enter adds a row for each mode.
func (b *bench) enter(set compress.Format, e entrant, modes []scene.Filter) {
	b.entrants[set] = e
	rows := &b.report.Compressed
	if set == "" {
		rows = &b.report.Results
	}
	for _, mode := range slices.Compact(slices.Sorted(slices.Values(append(slices.Clone(modes), scene.FilterTrilinear)))) {
		*rows = append(*rows, Result{Name: mode.String(), Blocks: set, mode: mode})
	}
}

// compress encodes the scene's images, after striking from Blocks the sets that would tell nothing.
func (b *bench) compress(ctx context.Context, s *scene.Scene) (map[compress.Format]swap, error) {
	uses := compressibleImages(s)
	var sets []compress.Format
	for _, set := range b.Blocks {
		switch {
		case len(uses) == 0 || slices.Contains(sets, set):
		case !b.device.Supports(BlockSets[set], vk.Filtered):
			b.report.Notes = append(b.report.Notes, fmt.Sprintf("This device cannot sample %s, so that has no rows.", set))
		default:
			sets = append(sets, set)
		}
	}
	if b.Blocks = sets; len(sets) == 0 {
		return nil, nil
	}
	return bake(ctx, b.device, uses, sets, b.Progress("compressing textures", len(uses)))
}

// measure finds the errors in round 0, which also warms up. The timed rounds take the rows in turn, so that noise falls on all alike.
func (b *bench) measure(ctx context.Context) error {
	rows := b.report.rows()
	step := b.Progress("measuring", len(rows)*(1+b.Runs))
	for round := range 1 + b.Runs {
		for _, row := range rows {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := b.measureRow(row, round > 0); err != nil {
				return err
			}
			step()
		}
	}
	return nil
}

func (b *bench) measureRow(row *Result, timed bool) error {
	e, options := b.entrants[row.Blocks], b.Options
	e.images.exchange()
	defer e.images.exchange()
	if options.Filter = row.mode; row.Blocks != "" {
		options.Warn = nil
	}
	if err := e.renderer.Configure(options); err != nil {
		return err
	}
	if timed {
		return b.measureTime(e.renderer, row)
	}
	return b.measureError(e.renderer, row)
}

func (b *bench) render(r *renderer.Renderer, jitter geom.Vec2) (*picture, error) {
	frame := b.Frame
	frame.Jitter = jitter
	rendered, err := r.Render(frame)
	if err != nil {
		return nil, err
	}
	return pictureOf(rendered), nil
}

func (b *bench) measureError(r *renderer.Renderer, result *Result) error {
	still, err := b.render(r, geom.Vec2{})
	if err != nil {
		return err
	}
	moved, err := b.render(r, halfPixel)
	if err != nil {
		return err
	}
	truth := &b.report.Reference
	result.picture = still.encoded()
	result.PSNR = psnr(result.picture, truth.still)
	result.Shimmer = shimmer(result.picture, truth.still, moved.encoded(), truth.moved)
	result.TextureBytes = r.Stats().TextureMemory
	return nil
}

func (b *bench) measureTime(r *renderer.Renderer, result *Result) error {
	cmd := b.device.Begin()
	r.Record(cmd, b.Frame)
	if err := cmd.Wait(); err != nil {
		return err
	}
	var textured time.Duration
	for _, pass := range cmd.Timings() {
		if pass.Depth == 0 && (pass.Name == "opaque" || pass.Name == "blended") {
			textured += pass.Duration
		}
	}
	result.times = append(result.times, textured)
	return nil
}

// rows returns the modes, and then the modes with blocks.
func (r *Report) rows() (rows []*Result) {
	for _, results := range [][]Result{r.Results, r.Compressed} {
		for i := range results {
			rows = append(rows, &results[i])
		}
	}
	return rows
}

// Find returns a mode's result with the scene's own textures, or nil if it was not measured.
func (r *Report) Find(mode scene.Filter) *Result {
	if i := slices.IndexFunc(r.Results, func(result Result) bool { return result.mode == mode }); i >= 0 {
		return &r.Results[i]
	}
	return nil
}

func (r *Report) summarise(device vk.DeviceInfo) {
	trilinear := r.Find(scene.FilterTrilinear).times.Median()
	for _, result := range r.rows() {
		result.GPU, result.Spread = result.times.Median(), result.times.Spread()
		if trilinear > 0 {
			result.Ratio = result.GPU / trilinear
		}
	}
	r.Notes = append(append(r.Notes, r.anisotropyNotes(device)...), r.referenceNote())
}
