package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/internal/gpu/envmap"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

type envCmd struct {
	Input      string          `arg:"" help:"A panorama, a cube map, a cross, strip or grid of faces, a folder of six faces or one of the six."`
	Output     string          `short:"o" required:"" placeholder:"DIR" help:"The folder for the cubes, the tables and env.json."`
	Size       int             `default:"256" placeholder:"N" help:"Texels along a face of the specular cube, up to 2048 (256)."`
	Levels     *int            `placeholder:"N" help:"Levels of the specular cube, from roughness 0 to 1 (5)."`
	Layout     scene.SkyLayout `placeholder:"LAYOUT" help:"How the picture is laid out: auto (the default), panorama, horizontal-cross, horizontal-tee, vertical-cross, vertical-cross-upright, horizontal-strip, vertical-strip, 3x2 or 2x3."`
	MirrorBall bool            `help:"The input is a photograph of a mirror ball, cropped to the ball."`
	Format     string          `enum:"none,bc6h" default:"none" placeholder:"FORMAT" help:"Block compression of the cubes: none (the default) or bc6h."`
	qualityFlag
}

func (c *envCmd) options() (compute.PrefilterOptions, error) {
	opts := compute.PrefilterOptions{Size: c.Size, MirrorBall: c.MirrorBall}
	if c.Levels != nil {
		opts.Levels = *c.Levels
	}
	switch err := opts.Validate(); {
	case c.Output == "":
		return opts, cli.Usagef("--output needs the name of a folder")
	case c.MirrorBall && c.Layout != scene.SkyAuto:
		return opts, cli.Usagef("--layout and --mirror-ball cannot be used together")
	case c.Size < 1:
		return opts, cli.Usagef("--size must be at least 1")
	case c.Levels != nil && *c.Levels < 1:
		return opts, cli.Usagef("--levels must be at least 1")
	case err != nil:
		return opts, cli.Usagef("%v", err)
	}
	return opts, nil
}

func (c *envCmd) Run(ctx context.Context, console *cli.Console, common *cli.Common) error {
	opts, err := c.options()
	if err != nil {
		return err
	}
	// The sky is decoded while the driver loads.
	var sky *texture.Texture
	var reading errgroup.Group
	reading.Go(func() (err error) {
		sky, err = envmap.Read(c.Input, c.MirrorBall, envmap.Options{Layout: c.Layout, Warn: console.Warn})
		return err
	})
	err = withDevice(common, func(device *vk.Device) error {
		if err := reading.Wait(); err != nil {
			return err
		}
		baked, err := envmap.Bake(device, sky, opts)
		if err != nil {
			return fmt.Errorf("%s: %w", c.Input, err)
		}
		if c.Format != string(compress.FormatNone) {
			if err := c.compress(ctx, console, device, baked); err != nil {
				return err
			}
		}
		return baked.Save(c.Output)
	})
	return cmp.Or(reading.Wait(), err)
}

func (c *envCmd) compress(ctx context.Context, console *cli.Console, device *vk.Device, baked *envmap.Baked) error {
	encoder := compute.NewEncoder(device)
	defer encoder.Close()
	compression := compress.Options{Format: compress.Format(c.Format), Quality: c.Quality, Progress: blockProgress(console)}
	return baked.EncodeCubes(func(name string, cube *texture.Texture) (*texture.Texture, error) {
		var image *vk.Image
		err := device.Run(func(cmd *vk.Commands) (err error) {
			image, err = cmd.Upload(name, cube, 0)
			return err
		})
		defer image.Close()
		if err != nil {
			return nil, err
		}
		made, err := compression.Compress(ctx, device, encoder, image.All(), cube, compute.MipOptions{})
		if err == nil {
			size := 0
			for _, level := range made.Levels {
				size += len(level)
			}
			console.Printf("%s: %v, %v, %d bytes of blocks, %v\n", filepath.Join(c.Output, name), made.Shape, made.Format, size, made.Error)
		}
		return made.Texture, err
	})
}
