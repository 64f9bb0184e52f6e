package main

import (
	"cmp"
	"context"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/cmd/viewer/internal/rehearsal"
	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/load"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

type renderCommand struct {
	Input     string          `arg:"" help:"What to draw."`
	Output    string          `short:"o" required:"" placeholder:"OUT" help:"A .png, a .jpg, or an .exr that is linear and not tone mapped."`
	AOV       []renderer.View `name:"aov" placeholder:"VIEW" help:"Up to three more views from the same pass, written beside OUT as NAME.VIEW.EXT."`
	Frames    *int            `placeholder:"N" help:"Write NAME-0001.EXT and so on, over the model's animation or one turn of --turntable."`
	Turntable bool            `help:"Take the camera once round the model, in 36 frames unless --frames is given."`
	sceneFlags
	pictureFlags
}

func (c *renderCommand) Run(ctx context.Context, console *cli.Console, common *cli.Common) error {
	if c.Frames != nil && (*c.Frames < 1 || *c.Frames > maxFrames) {
		return cli.Usagef("--frames %d must be from 1 to %d", *c.Frames, maxFrames)
	}
	if err := c.checkOutput(); err != nil {
		return err
	}
	return withScene(c.Input, c.loadOptions(console), common, func(device *vk.Device, s *scene.Scene) error {
		options, err := c.renderOptions(s, console)
		if err != nil {
			return err
		}
		rehearsal.Start(device.Info(), s, options)
		r, err := renderer.New(device, s, options)
		if err != nil {
			return err
		}
		defer r.Close()
		if voxels := r.Stats().Voxels; voxels.Count == 1 {
			console.Printf("1 voxel: %v\n", voxels)
		} else if voxels.Count > 1 {
			console.Printf("%d voxels: %v\n", voxels.Count, voxels)
		}
		return c.draw(ctx, console, device, r, c.sequence(s, r, options.Animation, console))
	})
}

// renderOptions adds what follows from the output to the options that the window takes too.
func (c *renderCommand) renderOptions(s *scene.Scene, console *cli.Console) (renderer.Options, error) {
	options, err := c.options(s, console)
	options.Linear, options.AOVs = hasExtension(c.Output, ".exr"), c.AOV
	if options.Animation == nil && c.Frames != nil && !c.Turntable && len(s.Animations) > 0 {
		options.Animation = s.Animations[0]
	}
	if isJPEG(c.Output) && options.Background != nil && options.Background[3] < 1 {
		console.Warnf("a JPEG cannot be transparent, so the background is white: write a .png to keep it clear")
		options.Background = &geom.Vec4{1, 1, 1, 1}
	}
	return options, err
}

// draw writes the files of one frame while it draws the next.
func (c *renderCommand) draw(ctx context.Context, console *cli.Console, device *vk.Device, r *renderer.Renderer, frames []renderer.Frame) error {
	render := func(ctx context.Context, frame renderer.Frame) (*texture.Texture, error) {
		return renderWithBar(ctx, console, r, frame)
	}
	if len(frames) > 1 {
		bar := console.Progress("drawing", len(frames))
		defer bar.Done()
		render = func(ctx context.Context, frame renderer.Frame) (*texture.Texture, error) {
			defer bar.Step()
			return r.RenderContext(ctx, frame, nil)
		}
	}
	writers, ctx := errgroup.WithContext(ctx)
	writers.SetLimit(4)
	for i, frame := range frames {
		picture, err := render(ctx, frame)
		pictures := []*texture.Texture{picture}
		if err == nil && len(c.AOV) > 0 {
			err = device.Run(func(cmd *vk.Commands) error {
				for aov := range c.AOV {
					pictures = append(pictures, cmd.Download(r.AOV(aov)))
				}
				return nil
			})
		}
		if err != nil {
			return cmp.Or(writers.Wait(), err) // a writer's failure is what stopped the drawing
		}
		for j, path := range c.paths(i) {
			writers.Go(func() error { return savePicture(path, pictures[j]) })
		}
	}
	return writers.Wait()
}

// renderWithBar shows a progress bar for a picture that takes several steps.
func renderWithBar(ctx context.Context, console *cli.Console, r *renderer.Renderer, frame renderer.Frame) (*texture.Texture, error) {
	const steps = 100
	bar := sync.OnceValue(func() cli.Progress { return console.Progress("drawing", steps) })
	shown := 0
	picture, err := r.RenderContext(ctx, frame, func(done float64) {
		for ; float64(shown) < done*steps; shown++ {
			bar().Step()
		}
	})
	if shown > 0 {
		bar().Done()
	}
	return picture, err
}

// withScene reads the input while the device opens.
func withScene(input string, options load.Options, common *cli.Common, run func(*vk.Device, *scene.Scene) error) error {
	loaded := sync.OnceValues(func() (*scene.Scene, error) {
		defer tidyHeap()
		return load.Input(input, options)
	})
	go func() { _, _ = loaded() }()
	return withDevice(common, func(device *vk.Device) error {
		s, err := loaded()
		if err != nil {
			return err
		}
		return run(device, s)
	})
}
