package main

import (
	"github.com/multum/multum/cmd/internal/cli"
	"github.com/multum/multum/cmd/viewer/internal/summary"
	"github.com/multum/multum/scene/load"
)

type infoCommand struct {
	Input   string `arg:"" help:"What to describe."`
	Variant string `placeholder:"NAME" help:"A material variant of a glTF model."`
	JSON    bool   `name:"json" help:"Print JSON."`
}

func (c *infoCommand) Run(console *cli.Console) error {
	flags := sceneFlags{Variant: c.Variant}
	s, err := load.Input(c.Input, flags.loadOptions(console))
	if err != nil {
		return err
	}
	described := summary.Of(s)
	if c.JSON {
		return console.PrintJSON(described)
	}
	console.Printf("%s\n%s", c.Input, described.Text())
	return nil
}
