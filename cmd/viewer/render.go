package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/cmd/viewer/internal/rehearsal"
	"github.com/multum/multum/renderer"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/load"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
	"github.com/multum/multum/vk"
)

type renderCommand struct {
	Input  string          `arg:"" help:"What to draw."`
	Output string          `short:"o" required:"" placeholder:"OUT" help:"A .png, or an .exr that is linear and not tone mapped."`
	AOV    []renderer.View `name:"aov" placeholder:"VIEW" help:"Up to three more views from the same pass, written beside OUT as NAME.VIEW.EXT."`
	sceneFlags
	pictureFlags
}

func (c *renderCommand) Run(ctx context.Context, console *cli.Console, common *cli.Common) error {
	extension := filepath.Ext(c.Output)
	linear := strings.EqualFold(extension, ".exr")
	if !linear && !strings.EqualFold(extension, ".png") {
		return cli.Usagef("the output %s must end in .png or .exr", c.Output)
	}
	if _, err := os.Stat(filepath.Dir(c.Output)); err != nil {
		return fmt.Errorf("cannot write %s: there is no folder %s", c.Output, filepath.Dir(c.Output))
	}
	for _, input := range []string{c.Input, c.Env, c.Height, c.SphereMap} {
		if sameFile(input, c.Output) {
			return cli.Usagef("the output %s is also an input: choose another name", c.Output)
		}
	}
	loaded := loadScene(c.Input, c.loadOptions(console))
	return withDevice(common, func(device *vk.Device) error {
		ahead := rehearsal.Start(device.Info())
		defer ahead.Close()
		s, err := loaded()
		if err != nil {
			return err
		}
		options, err := c.options(s, console)
		if err != nil {
			return err
		}
		options.Linear, options.AOVs = linear, c.AOV
		ahead.Draw(s, options)
		r, err := renderer.New(device, s, options)
		if err != nil {
			return err
		}
		defer r.Close()
		picture, err := renderWithBar(ctx, console, r, c.frame(s, r))
		if err != nil {
			return err
		}
		if err := texfile.Save(c.Output, picture, texfile.SaveOptions{}); err != nil {
			return err
		}
		for i, view := range c.AOV {
			if err := saveImage(device, r.AOV(i), strings.TrimSuffix(c.Output, extension)+"."+view.String()+extension); err != nil {
				return err
			}
		}
		return nil
	})
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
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

// loadScene starts to read the input, and returns a function that waits for it.
func loadScene(input string, options load.Options) func() (*scene.Scene, error) {
	loaded := sync.OnceValues(func() (*scene.Scene, error) {
		defer debug.FreeOSMemory() // the driver cannot reuse what reading has left on the heap
		return load.Input(input, options)
	})
	go func() { _, _ = loaded() }()
	return loaded
}

// withScene reads the input while the device opens.
func withScene(input string, options load.Options, common *cli.Common, run func(*vk.Device, *scene.Scene) error) error {
	loaded := loadScene(input, options)
	return withDevice(common, func(device *vk.Device) error {
		s, err := loaded()
		if err != nil {
			return err
		}
		return run(device, s)
	})
}

func saveImage(device *vk.Device, image *vk.Image, path string) error {
	var picture *texture.Texture
	if err := device.Run(func(cmd *vk.Commands) error { picture = cmd.Download(image); return nil }); err != nil {
		return err
	}
	return texfile.Save(path, picture, texfile.SaveOptions{})
}
