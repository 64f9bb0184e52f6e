package bake

import (
	"fmt"
	"strings"

	"github.com/multum/multum/cmd/internal/compress"
	"github.com/multum/multum/compute"
	"github.com/multum/multum/texture"
)

// What an option that suits only some maps is said to have done.
const (
	KeptCoverage  = "coverage kept"
	AddedBumps    = "bumps added to roughness"
	FlippedGreen  = "green flipped"
	Premultiplied = "premultiplied"
)

// Report says what became of one texture, in a line or as JSON.
type Report struct {
	Input   string `json:"input"`
	Output  string `json:"output,omitempty"`
	Skipped bool   `json:"skipped"`
	Failure string `json:"error,omitempty"`

	Kind            string   `json:"kind,omitempty"`
	Reason          string   `json:"reason,omitempty"` // for the kind, if it was guessed
	Width           int      `json:"width,omitempty"`
	Height          int      `json:"height,omitempty"`
	Format          string   `json:"format,omitempty"`
	Levels          int      `json:"levels,omitempty"`
	Applied         []string `json:"applied,omitempty"`
	Bytes           int64    `json:"bytes,omitempty"` // of the file
	Picked          string   `json:"-"`               // as in [compress.Result]
	*compress.Error          // nil unless it was encoded

	Warnings []string `json:"warnings,omitempty"`
	Notes    []string `json:"-"`
	shape    texture.Shape
}

func (r *Report) describe(t *texture.Texture, kind compute.Kind) {
	r.Kind, r.shape, r.Width, r.Height, r.Format, r.Levels = kind.String(), t.Shape, t.Width, t.Height, t.Format.String(), len(t.Levels)
}

// noteOptions records the options that will take effect on the levels that t lacks.
func (r *Report) noteOptions(t *texture.Texture, recipe Recipe) {
	makesLevels := t.Shape != recipe.Shape || len(t.Levels) < recipe.levels()
	if len(t.Levels) > 1 {
		r.Notes = append(r.Notes, fmt.Sprintf("kept the %d levels that it supplies; --rebuild replaces them", len(t.Levels)))
	}
	switch {
	case !makesLevels || recipe.Mips.AlphaCutoff == 0:
	case t.Format.Channels() == 1 && recipe.Mips.Kind != compute.KindData:
		r.Warnings = append(r.Warnings, "it has no alpha for --alpha-cutoff: use --kind data if it is a mask")
	default:
		r.Applied = append(r.Applied, KeptCoverage)
	}
	if makesLevels && recipe.Bumps != nil {
		r.Applied = append(r.Applied, AddedBumps)
	}
	if recipe.Premultiply {
		r.Applied = append(r.Applied, Premultiplied)
	}
}

// String is the texture's line.
func (r Report) String() string {
	names := r.Input
	if r.Output != "" {
		names += " -> " + r.Output
	}
	if r.Skipped {
		return names + ": unchanged"
	}
	kind := r.Kind
	if r.Reason != "" {
		kind += " (" + r.Reason + ")"
	}
	parts := append([]string{kind, r.shape.String(), r.Format, Count(r.Levels, "level")}, r.Applied...)
	if r.Error != nil {
		parts = append(parts, Count(int(r.Bytes), "byte"), r.Error.String())
	}
	line := names + ": " + strings.Join(parts, ", ")
	if r.Picked != "" {
		line += "; auto picked " + r.Picked
	}
	return line
}

// Count puts a number before a noun: 1 level, 2 levels.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
