package renderer

import (
	"github.com/multum/multum/geom"
	"github.com/multum/multum/vk"
)

// effects draws particles, billboards, impostors and sprites.
type effects struct{}

func (e *effects) load(*Renderer, *uploader) error { return nil }

// bounds returns the space that the effects take, for framing.
func (e *effects) bounds() geom.Box { return geom.EmptyBox() }

// move reports whether any effect depends on the time.
func (e *effects) move() bool { return false }

func (e *effects) simulate(*vk.Commands, *Renderer, float64) {}

// placements returns the copies of impostors that a view shows as meshes.
func (e *effects) placements(*view) []placement { return nil }

// recordSolid draws what writes depth.
func (e *effects) recordSolid(*vk.Commands, *Renderer, *view) {}

func (e *effects) recordBlended(*vk.Commands, *Renderer, *view) {}

func (e *effects) recordSprites(*vk.Commands, *Renderer, *vk.Image, float64) {}

func (e *effects) close() {}
