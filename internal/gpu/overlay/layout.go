package overlay

import (
	"cmp"
	"image"
	"strings"
	"unicode"

	"golang.org/x/image/math/fixed"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/vk"
)

// Sizes in pixels at a scale of 1.
const (
	fontSize   = 13
	lineHeight = 18
	baseline   = 13.5
	paddingX   = 9
	paddingY   = 5
	columnGap  = 16
	swatchSide = 12
	radius     = 5
)

var (
	ink         = geom.Vec4{0.85, 0.85, 0.85, 1}
	smokedGlass = geom.Vec4{0.006, 0.007, 0.009, 0.93}
)

// layout is a panel with its measurements.
type layout struct {
	Panel
	font    Font
	setter  *Typesetter
	rows    [][]string
	columns []int // widths
	indent  int   // room for swatches
	width   int   // of the text
	picture image.Point
	box     image.Rectangle
}

func (l *layout) pixels(size float32) int { return int(size*l.Scale + 0.5) }

func (l *layout) measure(text string) int { return l.setter.Width(l.font, text) }

func layOut(p Panel, target image.Rectangle, glyphs *atlas) *layout {
	l := &layout{Panel: p}
	if !p.Room.Empty() {
		target = p.Room
	}
	if l.Scale = min(max(p.Scale, 0.5), 8); !(p.Scale > 0) {
		l.Scale = 1
	}
	l.font, l.setter = Font{Size: l.pixels(fontSize)}, &glyphs.Typesetter
	if len(p.Swatches) > 0 {
		l.indent = l.pixels(swatchSide * 1.5)
	}
	padding := image.Pt(l.pixels(paddingX), l.pixels(paddingY))
	l.splitText(target.Dx()-4*padding.X-l.indent, target.Dy()/l.pixels(lineHeight)+1)
	size := image.Pt(l.indent+l.width, len(l.rows)*l.pixels(lineHeight))
	if p.Picture != nil {
		wanted := cmp.Or(p.PictureSize, image.Pt(p.Picture.Width, p.Picture.Height))
		l.picture = image.Pt(l.pixels(float32(wanted.X)), l.pixels(float32(wanted.Y)))
		size = image.Pt(max(size.X, l.picture.X), size.Y+l.pictureHeight())
	}
	l.box = image.Rectangle{Max: size.Add(padding.Mul(2))}
	corner := p.At.Sub(p.Anchor.Of(l.box))
	corner.X = max(target.Min.X, min(corner.X, target.Max.X-l.box.Dx()))
	corner.Y = max(target.Min.Y, min(corner.Y, target.Max.Y-l.box.Dy()))
	l.box = l.box.Add(corner)
	return l
}

// pictureHeight includes the space above and below it.
func (l *layout) pictureHeight() int {
	if l.Picture == nil {
		return 0
	}
	return l.picture.Y + 2*l.pixels(paddingX-paddingY)
}

func (l *layout) splitText(widest, mostRows int) {
	for line := range strings.Lines(l.Text) {
		line = strings.Map(func(r rune) rune {
			if r != '\t' && unicode.IsControl(r) {
				return -1
			}
			return r
		}, line)
		if strings.Contains(line, "\t") && len(l.rows) < mostRows {
			l.addCells(strings.Split(line, "\t"))
			continue
		}
		for more := true; more && len(l.rows) < mostRows; more = line != "" {
			var first string
			first, line = l.wrap(line, widest)
			l.rows, l.width = append(l.rows, []string{first}), max(l.width, l.measure(first))
		}
	}
}

func (l *layout) addCells(cells []string) {
	l.rows = append(l.rows, cells)
	for i, cell := range cells {
		if i == len(l.columns) {
			l.columns = append(l.columns, 0)
		}
		l.columns[i] = max(l.columns[i], l.measure(cell))
	}
	l.width = max(l.width, l.columnStart(len(l.columns))-l.pixels(columnGap))
}

func (l *layout) columnStart(column int) (x int) {
	for _, width := range l.columns[:column] {
		x += width + l.pixels(columnGap)
	}
	return x
}

// wrap cuts a line at the last space that fits, or else within a word.
func (l *layout) wrap(line string, widest int) (first, rest string) {
	var x fixed.Int26_6
	for i, letter := range line {
		if x += l.setter.letter(l.font, letter).advance; i == 0 || x.Ceil() <= widest {
			continue
		}
		if space := strings.LastIndexByte(line[:i+1], ' '); space > 0 {
			return line[:space], line[space+1:]
		}
		return line[:i], line[i:]
	}
	return line, ""
}

func vec4(r image.Rectangle, scale float32) geom.Vec4 {
	return geom.Vec4{float32(r.Min.X) * scale, float32(r.Min.Y) * scale, float32(r.Dx()) * scale, float32(r.Dy()) * scale}
}

func (l *layout) emit(list *drawList, glyphs *atlas, picture *vk.Image) {
	list.add(source{}, quad{Area: vec4(l.box, 1), Source: solid, Color: cmp.Or(l.Tint, smokedGlass), Radius: radius * l.Scale})
	corner := l.box.Min.Add(image.Pt(l.pixels(paddingX), l.pixels(paddingY)))
	if picture != nil {
		area := image.Rectangle{Max: l.picture}.Add(corner).Add(image.Pt(0, l.pixels(paddingX-paddingY)))
		list.add(source{image: picture}, quad{Area: vec4(area, 1), Source: geom.Vec4{0, 0, 1, 1}, Color: geom.Vec4{1, 1, 1, 1}})
	}
	corner.Y += l.pictureHeight()
	for row, cells := range l.rows {
		if side := l.pixels(swatchSide); row < len(l.Swatches) {
			area := image.Rect(0, 0, side, side).Add(corner).Add(image.Pt(0, (l.pixels(lineHeight)-side)/2))
			list.add(source{}, quad{Area: vec4(area, 1), Source: solid, Color: l.Swatches[row], Radius: 2 * l.Scale})
		}
		for column, cell := range cells {
			x := l.indent + l.columnStart(column)
			if l.AlignRight && column > 0 {
				x += l.width - l.columnStart(len(l.columns)) + l.pixels(columnGap) + l.columns[column] - l.measure(cell)
			}
			list.write(glyphs, l.font, ink, cell, corner.Add(image.Pt(x, l.pixels(baseline))))
		}
		corner.Y += l.pixels(lineHeight)
	}
}
