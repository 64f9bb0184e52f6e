package overlay

import (
	"image"
	"image/draw"

	"golang.org/x/image/math/fixed"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

const (
	atlasSide = 1024
	// A glyph is drawn at this many offsets within a pixel, so that small text is evenly spaced.
	phases = 4
)

// solid is the atlas's first texel, which is covered, for quads that are not glyphs.
var solid = geom.Vec4{0.5 / atlasSide, 0.5 / atlasSide}

// glyphKey names a letter, or an icon as wide as the font's size.
type glyphKey struct {
	Font
	phase  int
	letter rune
	icon   *Icon
}

type glyph struct {
	area   image.Rectangle // from the pen's pixel
	source image.Point
}

// atlas packs the coverage of glyphs into shelves of one texture. When it is full it starts again.
type atlas struct {
	Typesetter
	glyphs   map[glyphKey]glyph
	coverage *image.Alpha
	next     image.Point
	shelfEnd int
	full     bool

	image    *vk.Image
	uploaded bool
}

func (a *atlas) resetIfFull() bool {
	if a.coverage != nil && !a.full {
		return false
	}
	*a = atlas{image: a.image, glyphs: map[glyphKey]glyph{}, coverage: image.NewAlpha(image.Rect(0, 0, atlasSide, atlasSide)), next: image.Pt(1, 0), shelfEnd: 1}
	a.coverage.Pix[0] = 255
	return true
}

// glyph returns a letter's place in the atlas. Its area is empty if it has no ink, or found no room.
func (a *atlas) glyph(key glyphKey) glyph {
	if g, ok := a.glyphs[key]; ok {
		return g
	}
	area, mask, corner := a.rasterise(key)
	if a.next.X+area.Dx() > atlasSide {
		a.next = image.Pt(0, a.shelfEnd)
	}
	if a.next.Y+area.Dy() > atlasSide {
		a.full = true
		return glyph{}
	}
	g := glyph{area, a.next}
	if !area.Empty() {
		draw.Draw(a.coverage, area.Sub(area.Min).Add(a.next), mask, corner, draw.Src)
		a.next.X += area.Dx()
		a.shelfEnd, a.uploaded = max(a.shelfEnd, a.next.Y+area.Dy()), false
	}
	a.glyphs[key] = g
	return g
}

func (a *atlas) rasterise(key glyphKey) (area image.Rectangle, mask image.Image, corner image.Point) {
	if key.icon != nil {
		mask = key.icon.coverage(key.Size)
		return mask.Bounds(), mask, corner
	}
	area, mask, corner, _, _ = a.letter(key.Font, key.letter).face.Glyph(fixed.Point26_6{X: fixed.I(key.phase) / phases}, key.letter)
	return area, mask, corner
}

func (a *atlas) upload(cmd *vk.Commands) {
	if a.image == nil {
		var err error
		a.image, err = cmd.Device().NewImage(vk.ImageDesc{Label: "overlay glyphs", Shape: texture.Shape{Width: atlasSide, Height: atlasSide}, Format: texture.R8})
		cmd.Fail(err)
	}
	if !a.uploaded {
		cmd.WriteImage(a.image.All(), a.coverage.Pix)
		a.uploaded = true
	}
}
