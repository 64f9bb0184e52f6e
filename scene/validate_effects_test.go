package scene_test

import (
	"math"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

func TestValidateChecksEffectsBuiltInGo(t *testing.T) {
	nan, loop := float32(math.NaN()), &scene.Node{}
	loop.Children = []*scene.Node{loop}
	for want, s := range map[string]scene.Scene{
		`emitter "fire": rate must be finite`: {Emitters: []*scene.Emitter{{Name: "fire", Rate: nan}}},
		"emitter 1 is nil":                    {Emitters: []*scene.Emitter{nil}},
		"colors has 9 entries":                {Emitters: []*scene.Emitter{{Colors: make([]geom.Vec4, 9)}}},
		"item 2: position must be finite":     {Billboards: []*scene.BillboardBatch{{Items: []scene.Billboard{{}, {Position: geom.Vec3{nan}}}}}},
		"sprite layer 1: texture":             {Sprites: []*scene.SpriteLayer{{Sheet: scene.Sheet{Image: &scene.Image{}}}}},
		"model is missing":                    {Impostors: []*scene.Impostors{{}}},
		"cycle":                               {Impostors: []*scene.Impostors{{Model: loop}}},
	} {
		if err := s.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
