package main

import (
	"errors"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/cmd/texbake/internal/bake"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// bakeFlags are shared by the commands that make mip chains.
type bakeFlags struct {
	Filter        compute.MipFilter `placeholder:"FILTER" help:"box (the default), kaiser, lanczos or mitchell."`
	MaxSize       *int              `placeholder:"N" help:"Shrink a texture that has a side over N texels, with the filter."`
	SkipUnchanged bool              `help:"Leave an output alone if its inputs, these flags and texbake are as they were."`
	JSON          bool              `name:"json" help:"Print JSON."`
}

// zstdFlag is shared by the commands whose output is not compressed unless that is asked for.
type zstdFlag struct {
	Zstd int `placeholder:"LEVEL" help:"Compress with Zstandard, from 1 to 22 (off)."`
}

func (f bakeFlags) settings(compression compress.Options, zstd int) (bake.Settings, error) {
	settings := bake.Settings{Mips: compute.MipOptions{Filter: f.Filter}, Compression: compression, Zstd: zstd, SkipUnchanged: f.SkipUnchanged}
	if zstd < 0 || zstd > 22 {
		return settings, cli.Usagef("--zstd %d is not between 1 and 22", zstd)
	}
	if f.MaxSize != nil {
		if settings.MaxSize = min(*f.MaxSize, texture.MaxSide); settings.MaxSize < 1 {
			return settings, cli.Usagef("--max-size must be at least 1")
		}
	}
	return settings, nil
}

// withOven runs work on the device that the flags choose, which opens only if it is needed. What validation reports is an error.
func withOven(common *cli.Common, work func(*bake.Oven) error) error {
	oven := bake.NewOven(vk.DeviceOptions{Name: common.Device, Validate: common.Validate})
	return errors.Join(work(oven), oven.Close())
}

// journal prints a line for each texture as it is baked, or keeps the reports for JSON.
type journal struct {
	console  *cli.Console
	quiet    bool
	progress cli.Progress
	Textures []bake.Report `json:"textures"`
}

func (f bakeFlags) journal(console *cli.Console) *journal {
	return &journal{console: console, quiet: f.JSON, progress: console.Progress("", 0), Textures: []bake.Report{}}
}

func (j *journal) listener() bake.Listener {
	return bake.Listener{
		Warn:  j.console.Warn,
		Note:  func(message string) { j.console.Notef("%s", message) },
		Begin: j.begin, Baked: j.add,
	}
}

func (j *journal) begin(textures int) { j.progress = j.console.Progress("baking", textures) }

func (j *journal) add(report bake.Report) {
	if j.Textures = append(j.Textures, report); !j.quiet && report.Failure == "" {
		j.console.Printf("%v\n", report)
	}
	for _, note := range report.Notes {
		j.console.Notef("%s: %s", report.Input, note)
	}
	for _, warning := range report.Warnings {
		j.console.Warnf("%s: %s", report.Input, warning)
	}
	j.progress.Step()
}

// finish prints a value as JSON if that was asked for, and otherwise a last line, if there is one.
func (j *journal) finish(value any, line string) error {
	if j.progress.Done(); j.quiet {
		return j.console.PrintJSON(value)
	}
	if line != "" {
		j.console.Printf("%s\n", line)
	}
	return nil
}
