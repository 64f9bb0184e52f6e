package main

import (
	"math"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/renderer"
)

func TestATurntableTurnsAViewFromStraightAbove(t *testing.T) {
	right := func(c renderer.Camera) geom.Vec3 { return geom.LookAt(c.Eye, c.Target, c.Up).Row(0).Vec3() }
	for _, eye := range []geom.Vec3{{0, 3, 0}, {0, 1, 2}} {
		camera := renderer.Camera{Eye: eye}
		if before, after := right(camera), right(turned(camera, math.Pi)); before.Add(after).Length() > 1e-5 {
			t.Errorf("from %v, half a turn takes the picture's right from %v to %v", eye, before, after)
		}
	}
}
