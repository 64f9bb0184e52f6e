package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/cmd/viewer/internal/interactive"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/vk"
	"github.com/multum/multum/window"
)

type windowCommand struct {
	Input string `arg:"" optional:"" default:"demo:showcase" help:"What to show."`
	Watch bool   `help:"Load INPUT again whenever it or one of its files changes."`
	sceneFlags
	pictureFlags
}

func (c *windowCommand) Run(ctx context.Context, console *cli.Console, common *cli.Common) error {
	screen, err := window.Open(window.Options{
		Title: interactive.Title(c.Input), Width: c.Size[0], Height: c.Size[1],
		Device: vk.DeviceOptions{Name: common.Device, Validate: common.Validate},
	})
	if errors.Is(err, window.ErrUnavailable) {
		return fmt.Errorf("%w: use `viewer render INPUT -o OUT.png` to draw to a file", err)
	} else if err != nil {
		return err
	}
	stillLoading, err := interactive.Run(ctx, screen, interactive.Config{
		Input: c.Input, First: c.setup(console), Dropped: c.forAnyInput().setup(console), Watch: c.Watch,
		Report: func(message string) { console.Notef("%s", message) },
	})
	if stillLoading {
		return err
	}
	return errors.Join(err, screen.Close())
}

// forAnyInput leaves out the flags that were chosen for one model.
func (c windowCommand) forAnyInput() windowCommand {
	c.sceneFlags = sceneFlags{}
	c.Eye, c.Target, c.Camera, c.Time, c.Animation = nil, nil, "", nil, ""
	return c
}

func (c windowCommand) setup(console *cli.Console) interactive.Setup {
	return interactive.Setup{
		Load:    c.loadOptions(console),
		Options: func(s *scene.Scene) (renderer.Options, error) { return c.options(s, console) },
		Camera:  c.cameraAt,
		Time:    c.Time,
		// A flag that only makes sense on a surface asks for one.
		Inspect: c.sceneFlags == sceneFlags{} && c.Eye == nil && c.Filter == scene.FilterDefault && len(c.Compare)+len(c.Wrap) == 0 &&
			c.View == renderer.ViewShaded && (c.Renderer == nil || *c.Renderer == renderer.Raster),
	}
}
