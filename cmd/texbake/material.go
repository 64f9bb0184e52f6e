package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/cmd/texbake/internal/bake"
	"github.com/multum/multum/internal/content/mapset"
	"github.com/multum/multum/texture"
)

type materialCmd struct {
	Folder string         `arg:"" help:"A folder of maps."`
	Output string         `short:"o" required:"" placeholder:"DIR" help:"The folder for color, normal, orm, height, emissive and material.json."`
	Wrap   []texture.Wrap `default:"repeat" placeholder:"U[,V]" help:"What lies beyond the edges: repeat (the default), clamp, mirror or border."`
	compressionFlags
	containerFlag
	zstdFlag
	bakeFlags
}

func (c *materialCmd) options(extension string) (settings bake.Settings, err error) {
	if settings, err = c.settings(c.compression(compress.FormatAuto), c.Zstd); err != nil {
		return settings, err
	}
	switch {
	case c.Output == "":
		return settings, cli.Usagef("--output needs the name of a folder")
	case slices.Contains([]compress.Format{"bc4", "bc5", "bc6h"}, c.Format):
		return settings, cli.Usagef("--format %s cannot hold every map of a material: auto gives each its own format", c.Format)
	}
	if settings.Mips.Wrap, err = (wrapFlag{c.Wrap}).modes(); err != nil {
		return settings, err
	}
	return settings, checkContainer(extension, settings)
}

func (c *materialCmd) Run(ctx context.Context, console *cli.Console, common *cli.Common) error {
	extension := "." + cmp.Or(c.Container, "ktx2")
	settings, err := c.options(extension)
	if err != nil {
		return err
	}
	log, skipped := c.journal(console), false
	defer log.progress.Done()
	err = withOven(common, func(oven *bake.Oven) (err error) {
		skipped, err = oven.Material(ctx, c.Folder, c.Output, extension, settings, log.listener())
		return err
	})
	if err != nil {
		return err
	}
	outcome := bake.Count(len(log.Textures), "texture")
	if skipped {
		outcome = "unchanged"
	}
	return log.finish(struct {
		Input   string `json:"input"`
		Output  string `json:"output"`
		Skipped bool   `json:"skipped"`
		*journal
	}{c.Folder, c.Output, skipped, log}, fmt.Sprintf("%s -> %s: %s", c.Folder, filepath.Join(c.Output, mapset.ManifestName), outcome))
}
