package main

import (
	"context"

	"github.com/multum/multum/internal/atomicfile"
	"github.com/multum/multum/internal/cli"
	"github.com/multum/multum/internal/filterbench"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
)

type benchCommand struct {
	Input     string `arg:"" optional:"" help:"What to draw (default demo:filters)."`
	JSON      bool   `name:"json" xor:"format" help:"Print JSON."`
	Benchstat bool   `xor:"format" help:"Print each run as a Go benchmark line, for benchstat."`
	HTML      string `name:"html" placeholder:"FILE" help:"Also write a page with a plot, the table and crops."`
	Runs      int    `default:"7" placeholder:"N" help:"Timed frames of each mode (default 7)."`
	sceneFlags
	pictureFlags
}

func (c *benchCommand) Run(ctx context.Context, console *cli.Console, common *cli.Common) error {
	switch {
	case c.Runs < 1:
		return cli.Usagef("--runs %d must be at least 1", c.Runs)
	case c.Renderer != renderer.Raster:
		return cli.Usagef("bench times the rasteriser, not --renderer %v", c.Renderer)
	case c.Input == "":
		c.Input = "demo:filters"
	}
	return withScene(c.Input, c.loadOptions(console), common, func(device *vk.Device, s *scene.Scene) error {
		options, err := c.options(s, console)
		if err != nil {
			return err
		}
		r, err := renderer.New(device, s, options)
		if err != nil {
			return err
		}
		defer r.Close()
		config := filterbench.Config{Options: options, Frame: c.frame(s, r), Modes: c.modes(), Runs: c.Runs}
		progress := console.Progress("measuring", config.Steps())
		config.Step = progress.Step
		report, err := filterbench.Run(ctx, device, r, config)
		progress.Done()
		if err != nil {
			return err
		}
		report.Input = c.Input
		return c.print(console, report)
	})
}

// modes returns those that --compare or --filter names, or else all.
func (c *benchCommand) modes() []scene.Filter {
	switch {
	case len(c.Compare) > 0:
		return c.Compare
	case c.Filter != scene.FilterDefault:
		return []scene.Filter{c.Filter}
	}
	return filterbench.AllModes()
}

func (c *benchCommand) print(console *cli.Console, report *filterbench.Report) error {
	switch {
	case c.JSON:
		if err := console.PrintJSON(report); err != nil {
			return err
		}
	case c.Benchstat:
		console.Printf("%s", report.BenchmarkLines())
	default:
		console.Printf("%s", report.Table())
	}
	if c.HTML == "" {
		return nil
	}
	return atomicfile.Write(c.HTML, report.WriteHTML)
}
