// Package skies has the built-in skies, which are made from formulas.
package skies

import (
	"fmt"
	"math"
	"strings"
	"sync"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

// Prefix begins the name of a built-in sky wherever a path could stand.
const Prefix = "sky:"

const panoramaWidth, previewWidth = 512, 160

// Sky is one built-in sky.
type Sky struct {
	Name    string
	Image   func() *scene.Image     // the same one at every call
	Preview func() *texture.Texture // a small 8-bit picture of it
}

// All lists the skies. The first is the one that a scene has by default.
var All = []Sky{
	{"day", sync.OnceValue(func() *scene.Image {
		return &scene.Image{Name: Prefix + "day", Procedural: &texture.Procedural{Pattern: texture.PatternSky}}
	}), previewOf(likeDay)},
	newSky("studio", studio),
	newSky("sunset", sunset),
	newSky("overcast", overcast),
	newSky("night", night),
}

func newSky(name string, radiance func(direction geom.Vec3) geom.Vec3) Sky {
	image := func() *scene.Image {
		return &scene.Image{Name: Prefix + name, Texture: panorama(panoramaWidth, texture.RGBA16F, radiance)}
	}
	return Sky{name, sync.OnceValue(image), previewOf(radiance)}
}

// Find returns the sky that "sky:NAME" names.
func Find(name string) (*scene.Image, error) {
	var known []string
	for _, sky := range All {
		if known = append(known, Prefix+sky.Name); Prefix+sky.Name == name {
			return sky.Image(), nil
		}
	}
	return nil, fmt.Errorf("%s: no such built-in sky: use one of %s", name, strings.Join(known, ", "))
}

func previewOf(radiance func(geom.Vec3) geom.Vec3) func() *texture.Texture {
	return sync.OnceValue(func() *texture.Texture {
		return panorama(previewWidth, texture.RGBA8SRGB, func(direction geom.Vec3) geom.Vec3 { return radiance(direction).Min(geom.Vec3{1, 1, 1}) })
	})
}

// panorama has +X in its middle, and +Z a quarter turn to the right.
func panorama(width int, format texture.Format, radiance func(geom.Vec3) geom.Vec3) *texture.Texture {
	t, _ := texture.New(texture.Shape{Width: width, Height: width / 2}, format, 1) // the shape is sound
	for y := range t.Height {
		level, up := math.Sincos(math.Pi * (float64(y) + 0.5) / float64(t.Height))
		for x := range width {
			sin, cos := math.Sincos(2 * math.Pi * ((float64(x)+0.5)/float64(width) - 0.5))
			t.Set(0, 0, x, y, radiance(geom.Vec3{float32(level * cos), float32(up), float32(level * sin)}).Vec4(1))
		}
	}
	return t
}
