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
	Input     string `arg:"" optional:"" default:"demo:showcase" help:"What to show."`
	Watch     bool   `help:"Load INPUT again whenever it or one of its files changes."`
	Turntable bool   `help:"Take the camera round the model until you move it."`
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
		Camera:  c.firstCamera, Turntable: c.Turntable,
		Time: c.Time,
		// A flag that only makes sense on a surface asks for one.
		Inspect: c.sceneFlags == sceneFlags{} && !c.Turntable && c.Eye == nil && c.Filter == scene.FilterDefault && len(c.Compare)+len(c.Wrap) == 0 &&
			c.View == renderer.ViewShaded && (c.Renderer == nil || *c.Renderer == renderer.Raster),
	}
}

func (c windowCommand) firstCamera(s *scene.Scene, r *renderer.Renderer, time float64) renderer.Camera {
	if !c.Turntable || s.Camera != nil {
		return c.cameraAt(s, r, time)
	}
	return c.steadyCamera(s, r, moments(turntableFrames, time, 0, true))
}
