package renderer

import (
	"github.com/multum/multum/pipeline"
	"github.com/multum/multum/vk"
)

// tessellator subdivides and displaces meshes.
type tessellator struct{}

func (t *tessellator) configure(*Renderer) error { return nil }

// record runs before any pass of a frame, with the main view aimed.
func (t *tessellator) record(*vk.Commands, *Renderer, *view) {}

// draw draws a batch displaced, and reports whether it did. Desc and args are those for drawing it undisplaced.
func (t *tessellator) draw(*vk.Pass, *Renderer, *batch, pipeline.Graphics, []vk.Args) bool {
	return false
}

func (t *tessellator) close() {}
