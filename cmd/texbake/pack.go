package main

import (
	"context"
	"slices"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/cmd/texbake/internal/bake"
)

type packCmd struct {
	Red    *bake.Source `short:"r" placeholder:"SOURCE" help:"FILE, FILE:CHANNEL, FILE:1-CHANNEL to invert it, or a number from 0 to 1 (0). CHANNEL is r (the default), g, b or a."`
	Green  *bake.Source `short:"g" placeholder:"SOURCE" help:"The same for green (0)."`
	Blue   *bake.Source `short:"b" placeholder:"SOURCE" help:"The same for blue (0)."`
	Alpha  *bake.Source `short:"a" placeholder:"SOURCE" help:"The same for alpha (1)."`
	Output string       `short:"o" required:"" placeholder:"OUT" help:"A .png or .exr file, or a .ktx2 or .dds file with mips."`
	Kind   string       `enum:"data,color,normal" default:"data" placeholder:"KIND" help:"What the result means: data (the default), color or normal."`
	wrapFlag
	compressionFlags
	zstdFlag
	bakeFlags
}

func (c *packCmd) options(sources [4]*bake.Source) (settings bake.Settings, err error) {
	extension, err := outputExtension(c.Output, ".png", ".exr", ".ktx2", ".dds")
	if err != nil {
		return settings, err
	}
	if settings, err = c.settings(c.compression(compress.FormatNone), c.Zstd); err != nil {
		return settings, err
	}
	switch {
	case !slices.ContainsFunc(sources[:], func(s *bake.Source) bool { return s != nil && s.File != "" }):
		return settings, cli.Usagef("one of -r, -g, -b and -a must name a file")
	case (extension == ".png" || extension == ".exr") && (c.Format.Compresses() || c.Zstd > 0):
		return settings, cli.Usagef("a %s file cannot hold --format or --zstd: write KTX2", extension)
	}
	if settings.Mips.Wrap, err = c.modes(); err != nil {
		return settings, err
	}
	if err := settings.Mips.Kind.UnmarshalText([]byte(c.Kind)); err != nil {
		return settings, err
	}
	return settings, checkContainer(c.Output, settings)
}

func (c *packCmd) Run(ctx context.Context, console *cli.Console, common *cli.Common) error {
	sources := [4]*bake.Source{c.Red, c.Green, c.Blue, c.Alpha}
	settings, err := c.options(sources)
	if err != nil {
		return err
	}
	settings.Compression.Progress = blockProgress(console)
	return withOven(common, func(oven *bake.Oven) error {
		report, err := oven.Pack(ctx, sources, c.Output, settings)
		if err != nil {
			return err
		}
		log := c.journal(console)
		log.add(report)
		return log.finish(log, "")
	})
}
