package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/cmd/texbake/internal/bake"
)

type mipsCmd struct {
	Inputs []string `arg:"" name:"input" help:"Texture files, or folders of them."`
	Output string   `short:"o" required:"" placeholder:"OUT" help:"A .ktx2 or .dds file, or a folder."`
	Kind   string   `enum:"auto,color,data,normal" default:"auto" placeholder:"KIND" help:"What the texels mean: auto (the default), color, data or normal."`
	wrapFlag
	Levels           *int    `placeholder:"N" help:"Write only the N largest levels."`
	Rebuild          bool    `help:"Replace the levels that an input supplies."`
	AlphaCutoff      float32 `placeholder:"X" help:"Keep the share of texels whose alpha is at least X the same in every level."`
	NormalMap        string  `placeholder:"FILE" help:"Add to roughness the bumps of this normal map that each level loses."`
	RoughnessChannel string  `enum:"r,g,b,a,auto" default:"g" placeholder:"CHANNEL" help:"Where the roughness is, unless the input is gray: r, g (the default), b, a, or auto, which goes by the name, as several inputs do."`
	FlipGreen        bool    `help:"Invert green: a DirectX normal map becomes an OpenGL one, or the reverse."`
	Premultiply      bool    `help:"Multiply colour by alpha in every level."`
	Cube             bool    `help:"Make one cube map of six faces, a cross or a strip."`
	Array            bool    `help:"Make one array, with a layer for each input."`
	compressionFlags
	containerFlag
	zstdFlag
	bakeFlags
}

func (c *mipsCmd) options(parsed *kong.Context) (options bake.Options, err error) {
	options = bake.Options{GuessKind: c.Kind == "auto", NormalMap: c.NormalMap, FlipGreen: c.FlipGreen, Premultiply: c.Premultiply,
		Cube: c.Cube, Array: c.Array, Several: bake.IsSeveral(c.Inputs) && !c.Cube && !c.Array}
	if options.Settings, err = c.settings(c.compression(compress.FormatNone), c.Zstd); err != nil {
		return options, err
	}
	options.Mips.AlphaCutoff, options.Mips.Rebuild, options.Mips.RoughnessChannel = c.AlphaCutoff, c.Rebuild, 1
	if c.RoughnessChannel != "auto" {
		given := slices.ContainsFunc(parsed.Path, func(p *kong.Path) bool { return p.Flag != nil && p.Flag.Name == "roughness-channel" })
		options.Mips.RoughnessChannel, options.ChannelNamed = strings.Index("rgba", c.RoughnessChannel), given || !options.Several
	}
	if c.Levels != nil {
		options.Levels = *c.Levels
	}
	switch {
	case !(c.AlphaCutoff >= 0 && c.AlphaCutoff <= 1):
		return options, cli.Usagef("--alpha-cutoff %v is not between 0 and 1", c.AlphaCutoff)
	case c.Levels != nil && *c.Levels < 1:
		return options, cli.Usagef("--levels must be at least 1")
	case !options.GuessKind:
		if err := options.Mips.Kind.UnmarshalText([]byte(c.Kind)); err != nil {
			return options, err
		}
	}
	options.Mips.Wrap, err = c.modes()
	return options, err
}

func (c *mipsCmd) plan() ([]bake.Job, error) {
	if c.Cube || c.Array {
		return bake.PlanStack(c.Inputs, c.Output, c.Container, c.Cube)
	}
	return bake.Plan(c.Inputs, c.Output, c.Container)
}

func (c *mipsCmd) Run(ctx context.Context, parsed *kong.Context, console *cli.Console, common *cli.Common) error {
	options, err := c.options(parsed)
	if err != nil {
		return err
	}
	jobs, err := c.plan()
	if err != nil {
		return cli.Usagef("%v", err)
	}
	for _, job := range jobs {
		if err := checkContainer(job.Output, options.Settings); err != nil {
			return err
		}
	}
	if len(jobs) == 1 {
		options.Compression.Progress = blockProgress(console)
	}

	log, failures := c.journal(console), []string{}
	log.begin(len(jobs))
	defer log.progress.Done()
	err = withOven(common, func(oven *bake.Oven) error {
		return oven.Batch(ctx, jobs, options, func(report bake.Report) {
			if report.Failure != "" {
				if failures = append(failures, report.Failure); len(jobs) > 1 {
					console.Notef("%s", report.Failure)
				}
			}
			log.add(report)
		})
	})
	if err != nil {
		return err
	}
	slices.SortStableFunc(log.Textures, func(a, b bake.Report) int { return strings.Compare(a.Input, b.Input) })
	switch err := log.finish(log, ""); {
	case len(failures) == 0:
		c.warnOfIdleFlags(console, log.Textures)
		return err
	case len(jobs) == 1:
		return errors.New(failures[0])
	}
	return fmt.Errorf("%d of %d textures could not be baked", len(failures), len(jobs))
}

func (c *mipsCmd) warnOfIdleFlags(console *cli.Console, reports []bake.Report) {
	for _, flag := range []struct {
		given               bool
		name, effect, needs string
	}{
		{c.AlphaCutoff > 0, "--alpha-cutoff", bake.KeptCoverage, "new levels of colour with alpha, or of an opacity map"},
		{c.NormalMap != "", "--normal-map", bake.AddedBumps, "new levels of roughness"},
		{c.FlipGreen, "--flip-green", bake.FlippedGreen, "normal maps"},
		{c.Premultiply, "--premultiply", bake.Premultiplied, "colour with alpha"},
	} {
		if flag.given && !slices.ContainsFunc(reports, func(r bake.Report) bool {
			return r.Skipped || len(r.Warnings) > 0 || slices.Contains(r.Applied, flag.effect)
		}) {
			console.Warnf("%s changed nothing: it is for %s", flag.name, flag.needs)
		}
	}
}
