package main

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/cmd/texbake/internal/bake"
	"github.com/multum/multum/compute"
)

// qualityFlag is shared by the commands that encode blocks.
type qualityFlag struct {
	Quality compute.Quality `placeholder:"QUALITY" help:"How long to search for each block: fast, normal (the default) or best."`
}

// compressionFlags are shared by the commands that let the format be chosen.
type compressionFlags struct {
	Format compress.Format `placeholder:"FORMAT" help:"Block compression: none, auto (by kind and channels), bc1, bc3, bc4, bc5, bc6h, bc7, astc (4x4) or uastc."`
	qualityFlag
}

func (f compressionFlags) compression(byDefault compress.Format) compress.Options {
	return compress.Options{Format: cmp.Or(f.Format, byDefault), Quality: f.Quality}
}

// containerFlag is shared by the commands that fill a folder.
type containerFlag struct {
	Container string `enum:",ktx2,dds" default:"" placeholder:"TYPE" help:"The files in an output folder: ktx2 (the default) or dds."`
}

// checkContainer refuses what a DDS file cannot hold, before any work is done.
func checkContainer(output string, settings bake.Settings) error {
	switch format := settings.Compression.Format; {
	case !strings.EqualFold(filepath.Ext(output), ".dds"):
	case !format.FitsDDS():
		return cli.Usagef("DDS cannot hold --format %s: write KTX2", format)
	case settings.Zstd > 0:
		return cli.Usagef("DDS cannot hold --zstd: write KTX2")
	}
	return nil
}

// blockProgress shows how far the encoding of one texture has come.
func blockProgress(console *cli.Console) func(done, total int) {
	return percentProgress(console, "encoding")
}

// percentProgress shows a bar until all is done.
func percentProgress(console *cli.Console, label string) func(done, total int) {
	const steps = 100
	var bar cli.Progress
	shown := -1
	return func(done, total int) {
		if shown < 0 {
			bar, shown = console.Progress(label, steps), 0
		}
		for ; shown < done*steps/total; shown++ {
			bar.Step()
		}
		if done == total {
			bar.Done()
			shown = -1
		}
	}
}
