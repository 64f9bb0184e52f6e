package bake

import (
	"context"
	"fmt"
	"sync"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/ktx2"
)

// Settings are what every command that bakes takes.
type Settings struct {
	Mips          compute.MipOptions
	MaxSize       int // of a side; 0 for no limit
	Compression   compress.Options
	Zstd          int
	SkipUnchanged bool `json:"-"`
}

// Options says how every file of a batch is baked.
type Options struct {
	Settings
	GuessKind   bool   // in place of Mips.Kind
	NormalMap   string `json:"-"` // the file for Mips.Normals, if any
	Levels      int
	FlipGreen   bool
	Premultiply bool
	Cube, Array bool // what a job's stack becomes

	// Several says that each option is only for the maps that it suits, rather than for the one file that was named.
	Several bool
	// ChannelNamed says that Mips.RoughnessChannel overrules what a file's name says.
	ChannelNamed bool
}

// inFlight is how many textures are in memory: one being read, one on the device and one being written.
const inFlight = 3

// task is a job on its way through a batch.
type task struct {
	Report
	output  Output
	texture *texture.Texture // nil if it is skipped or has failed
	recipe  Recipe
	err     error
}

// Batch bakes files and calls report for each, one call at a time. A file's failure is only reported.
func (o *Oven) Batch(ctx context.Context, jobs []Job, options Options, report func(Report)) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	reach, err := newReach(jobs, options)
	if err != nil {
		return err
	}
	room, decoded := make(chan struct{}, inFlight), make(chan *task, inFlight)
	go func() {
		var readers sync.WaitGroup
		defer close(decoded)
		defer readers.Wait()
		for _, job := range jobs {
			select {
			case room <- struct{}{}:
				readers.Go(func() { decoded <- reach.read(job) })
			case <-ctx.Done():
				return
			}
		}
	}()
	if !options.SkipUnchanged && o.open() == nil && len(decoded) == 0 && len(jobs) > 0 && reach.likelyColor(jobs[0]) {
		o.warmUp(options.Mips)
	}

	var writers sync.WaitGroup
	defer writers.Wait()
	var reporting sync.Mutex
	for t := range decoded {
		if t.texture != nil {
			if t.bake(ctx, o); ctx.Err() != nil {
				break
			}
			if t.err != nil && o.failure != nil {
				return o.failure
			}
		}
		writers.Go(func() {
			t.write(options)
			<-room
			reporting.Lock()
			defer reporting.Unlock()
			report(t.Report)
		})
	}
	return ctx.Err()
}

// warmUp has the driver compile the likeliest kernels while the first file is still being decoded.
func (o *Oven) warmUp(options compute.MipOptions) {
	if blank, err := texture.New(texture.Shape{Width: 32, Height: 32}, texture.RGBA8SRGB, 1); err == nil {
		_, _ = o.mipper.Build(blank, options) // a real file will meet the same failure, and report it
	}
}

func (t *task) bake(ctx context.Context, oven *Oven) {
	read := t.Report
	if t.texture, t.Report, t.err = oven.Bake(ctx, t.texture, t.recipe); t.err != nil {
		t.err = fmt.Errorf("%s: %w", read.Input, t.err)
	}
	t.Input, t.Output, t.Reason = read.Input, read.Output, read.Reason
	t.Applied, t.Warnings = append(read.Applied, t.Applied...), append(read.Warnings, t.Warnings...)
}

func (t *task) write(options Options) {
	if t.texture != nil && t.err == nil {
		t.err = t.output.Write(TextureFile(t.Output, t.texture, ktx2.EncodeOptions{Zstd: options.Zstd, Premultiplied: t.recipe.Premultiply}))
	}
	if t.err != nil {
		t.Report = Report{Input: t.Input, Output: t.Output, Failure: t.err.Error()}
	} else {
		t.Bytes = t.output.Bytes()
	}
}
