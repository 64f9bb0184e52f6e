package main

import "errors"

type windowCommand struct {
	Input string `arg:"" optional:"" default:"demo:showcase" help:"What to show."`
	sceneFlags
	pictureFlags
}

func (c *windowCommand) Run() error { return errors.New("there is no window") }
