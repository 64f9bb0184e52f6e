package main

import (
	"cmp"
	"context"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/cmd/viewer/internal/filterbench"
	"github.com/multum/multum/cmd/viewer/internal/tessbench"
	"github.com/multum/multum/internal/base/atomicfile"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

type benchCommand struct {
	Input     string   `arg:"" optional:"" help:"What to draw (default demo:filters)."`
	JSON      bool     `name:"json" xor:"format" help:"Print JSON."`
	Benchstat bool     `xor:"format" help:"Print each run as a Go benchmark line, for benchstat."`
	HTML      string   `name:"html" placeholder:"FILE" help:"Also write a page with a plot, the table and crops."`
	Runs      int      `default:"7" placeholder:"N" help:"Timed frames of each mode (default 7)."`
	Blocks    []string `enum:"bc7,bc1,astc,none" default:"bc7,bc1" placeholder:"FORMAT" help:"Also measure with the textures compressed: any of bc7, bc1 and astc, or none (default bc7,bc1)."`

	TessellationPaths bool `help:"Compare tessellation shaders with the compute tessellator, in place of the filter modes (on demo:relief by default)."`
	sceneFlags
	pictureFlags
}

// manyPixels is about the size of picture from which the rows of block formats are a long wait on a CPU.
const manyPixels = 480 * 270

// report is the outcome of either benchmark. It also marshals as JSON.
type report interface {
	Table() string
	BenchmarkLines() string
}

func (c *benchCommand) Run(ctx context.Context, console *cli.Console, common *cli.Common) error {
	switch c.Renderer = cmp.Or(c.Renderer, new(renderer.Raster)); {
	case c.Runs < 1:
		return cli.Usagef("--runs %d must be at least 1", c.Runs)
	case *c.Renderer != renderer.Raster:
		return cli.Usagef("bench times the rasteriser, not --renderer %v", *c.Renderer)
	case c.TessellationPaths && c.HTML != "":
		return cli.Usagef("--html plots filter modes, so it cannot go with --tessellation-paths")
	}
	measure, demo := c.measureFilters, "demo:filters"
	if c.TessellationPaths {
		measure, demo = c.measureTessellation, "demo:relief"
	}
	c.Input = cmp.Or(c.Input, demo)
	return withScene(c.Input, c.loadOptions(console), common, func(device *vk.Device, s *scene.Scene) error {
		options, err := c.options(s, console)
		if err != nil {
			return err
		}
		options.SkyShadows, options.Ground = false, renderer.GroundOff // only the filters are to be timed
		r, err := renderer.New(device, s, options)
		if err != nil {
			return err
		}
		defer r.Close()
		return measure(ctx, console, device, s, r, options, c.frame(s, r))
	})
}

func (c *benchCommand) measureFilters(ctx context.Context, console *cli.Console, device *vk.Device, s *scene.Scene, r *renderer.Renderer, options renderer.Options, frame renderer.Frame) error {
	config := filterbench.Config{Options: options, Frame: frame, Runs: c.Runs}
	config.Modes, config.BlockModes = c.modes()
	for _, name := range c.Blocks {
		if set := compress.Format(name); set.Compresses() {
			config.Blocks = append(config.Blocks, set)
		}
	}
	if device.Info().Kind == vk.CPU && len(config.Blocks) > 0 && options.Width*options.Height >= manyPixels {
		console.Notef("a CPU driver can take minutes to draw compressed textures: --blocks none leaves them out")
	}
	progress := console.Progress("loading", 1)
	config.Progress = func(stage string, steps int) func() {
		progress = console.Progress(stage, steps)
		return progress.Step
	}
	report, err := filterbench.Run(ctx, device, s, r, config)
	if progress.Done(); err != nil {
		return err
	}
	report.Input = c.Input
	if err := c.print(console, report); err != nil || c.HTML == "" {
		return err
	}
	return atomicfile.Write(c.HTML, report.WriteHTML)
}

func (c *benchCommand) measureTessellation(ctx context.Context, console *cli.Console, device *vk.Device, _ *scene.Scene, r *renderer.Renderer, options renderer.Options, frame renderer.Frame) error {
	progress := console.Progress("measuring", 1+c.Runs)
	report, err := tessbench.Run(ctx, device, r, tessbench.Config{Options: options, Frame: frame, Runs: c.Runs, Step: progress.Step})
	if progress.Done(); err != nil {
		return err
	}
	report.Input = c.Input
	return c.print(console, report)
}

// modes returns those that --compare or --filter names, or else all. Of all, only the likeliest are tried with blocks.
func (c *benchCommand) modes() (plain, withBlocks []scene.Filter) {
	switch {
	case len(c.Compare) > 0:
		return c.Compare, c.Compare
	case c.Filter != scene.FilterDefault:
		return []scene.Filter{c.Filter}, []scene.Filter{c.Filter}
	}
	return filterbench.AllModes(), []scene.Filter{scene.FilterAniso16, scene.FilterFeline}
}

func (c *benchCommand) print(console *cli.Console, outcome report) error {
	switch {
	case c.JSON:
		return console.PrintJSON(outcome)
	case c.Benchstat:
		console.Printf("%s", outcome.BenchmarkLines())
	default:
		console.Printf("%s", outcome.Table())
	}
	return nil
}
