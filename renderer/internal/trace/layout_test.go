package trace

import (
	"errors"
	"testing"

	"github.com/multum/multum/internal/driver/sizes"
	"github.com/multum/multum/renderer/internal/bvh"
)

func TestStructsMatchTheShaders(t *testing.T) {
	if err := errors.Join(
		sizes.Match[tracePlacement]("trace_intersect.tree.comp", "placements"),
		sizes.Match[MeteredPoint]("meter_start.comp", "metered"),
		sizes.Match[displacedPiece]("trace_displaced.keys.comp", "pieces"),
		sizes.Match[veil]("trace_intersect.tree.comp", "veils"),
		sizes.Match[emitter]("path_bounce.tree.comp", "emitters"),
		sizes.Match[bvh.Node]("trace_intersect.tree.comp", "nodes"),
	); err != nil {
		t.Error(err)
	}
}
