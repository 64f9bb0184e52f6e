package main

import (
	"context"
	"fmt"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/cmd/texbake/internal/bake"
	"github.com/multum/multum/cmd/texbake/internal/model"
	"github.com/multum/multum/internal/base/memory"
)

type modelCmd struct {
	Model  string `arg:"" help:"A .gltf or .glb file."`
	Output string `short:"o" required:"" placeholder:"OUT" help:"A .glb file."`
	qualityFlag
	Zstd int `default:"19" placeholder:"LEVEL" help:"The level of Zstandard, from 1 to 22 (19)."`
	bakeFlags
}

func (c *modelCmd) Run(ctx context.Context, console *cli.Console, common *cli.Common) error {
	if _, err := outputExtension(c.Output, ".glb"); err != nil {
		return err
	}
	settings, err := c.settings(compress.Options{Format: "uastc", Quality: c.Quality}, c.Zstd)
	if err != nil {
		return err
	}
	if c.MaxSize != nil && *c.MaxSize < 4 {
		return cli.Usagef("--max-size must be at least 4, the side of a block")
	}
	log := c.journal(console)
	defer log.progress.Done()
	var result model.Result
	err = withOven(common, func(oven *bake.Oven) (err error) {
		result, err = model.Bake(ctx, oven, c.Model, c.Output, settings, log.listener())
		return err
	})
	if err != nil {
		return err
	}
	outcome := fmt.Sprintf("file size %s -> %s, GPU memory %s -> %s",
		memory.InUnits(result.Before.FileBytes), memory.InUnits(result.After.FileBytes), memory.InUnits(result.Before.GPUBytes), memory.InUnits(result.After.GPUBytes))
	if result.Skipped {
		outcome = "unchanged"
	}
	return log.finish(struct {
		Input  string `json:"input"`
		Output string `json:"output"`
		model.Result
		*journal
	}{c.Model, c.Output, result, log}, fmt.Sprintf("%s -> %s: %s", c.Model, c.Output, outcome))
}
