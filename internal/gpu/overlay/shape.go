package overlay

import (
	"image"

	"golang.org/x/image/math/fixed"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/vk"
)

// Shape is a line of text, an icon, a picture or else a plain box. Equal shapes look the same, unless an image has changed.
type Shape struct {
	Area, Clip image.Rectangle // nothing is drawn outside Clip
	Color      geom.Vec4       // linear, with straight alpha; it multiplies a picture
	Radius     float32         // of the corners of a box or a picture

	Text string // from the left of Area, and midway up it
	Font Font
	Icon *Icon // as wide as Area, which is square
	Picture
}

// Picture is a small texture in memory, or the first layer of an image that is on the device already.
type Picture struct {
	Texture *texture.Texture

	// Both are filtered, and Image through its mips. If that holds integer data, the codes reach the screen unchanged.
	Image   *vk.Image
	Channel int  // of Image: 1 to 4 shows that one as grey
	Opaque  bool // Image's alpha hides nothing
}

func (s *Shape) emit(list *drawList, glyphs *atlas, uploaded *vk.Image) {
	list.clip = s.Clip
	q := quad{Area: vec4(s.Area, 1), Source: geom.Vec4{0, 0, 1, 1}, Color: s.Color, Radius: s.Radius}
	switch {
	case s.Area.Empty():
	case s.Text != "":
		const capitalHeight = 0.72
		list.write(glyphs, s.Font, s.Color, s.Text, Left.Of(s.Area).Add(image.Pt(0, int(capitalHeight/2*float32(s.Font.Size)+0.5))))
	case s.Icon != nil:
		list.stamp(glyphs.glyph(glyphKey{Font: Font{Size: s.Area.Dx()}, icon: s.Icon}), s.Area.Min, s.Color)
	case s.Image != nil:
		format := s.Image.Desc().Format
		q.Reading = geom.Vec3{float32(s.Channel), flag(!format.IsSRGB() && !format.IsFloat()), flag(s.Opaque)}
		list.add(source{s.Image, true}, q)
	case uploaded != nil:
		list.add(source{uploaded, true}, q)
	default:
		q.Source = solid
		list.add(source{}, q)
	}
}

func flag(set bool) float32 {
	if set {
		return 1
	}
	return 0
}

// write draws one line from a point on its baseline.
func (l *drawList) write(glyphs *atlas, f Font, color geom.Vec4, text string, pen image.Point) {
	var x fixed.Int26_6
	for _, letter := range text {
		steps := (x * phases).Round()
		l.stamp(glyphs.glyph(glyphKey{Font: f, phase: steps % phases, letter: letter}), pen.Add(image.Pt(steps/phases, 0)), color)
		x += glyphs.letter(f, letter).advance
	}
}

func (l *drawList) stamp(g glyph, pen image.Point, color geom.Vec4) {
	if !g.area.Empty() {
		l.add(source{}, quad{Area: vec4(g.area.Add(pen), 1), Source: vec4(g.area.Sub(g.area.Min).Add(g.source), 1.0/atlasSide), Color: color})
	}
}
