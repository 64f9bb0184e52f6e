package overlay

import (
	"fmt"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// Font is a size and a weight of letters.
type Font struct {
	Size int // pixels
	Bold bool
}

var (
	regular = sync.OnceValue(func() *opentype.Font { return must(opentype.Parse(goregular.TTF)) })
	bold    = sync.OnceValue(func() *opentype.Font { return must(opentype.Parse(gomedium.TTF)) })
)

// must is for calls that can only fail on a broken font, and ours is compiled in.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type faceKey struct {
	typeface *opentype.Font
	size     int
}

type letterKey struct {
	Font
	letter rune
}

// letter is a character in the first font that has it.
type letter struct {
	face    font.Face
	advance fixed.Int26_6
	missing bool
}

// Typesetter measures text. It needs no device, and its zero value is ready for use by one goroutine.
type Typesetter struct {
	faces   map[faceKey]font.Face
	letters map[letterKey]letter
}

func (t *Typesetter) face(typeface *opentype.Font, size int) font.Face {
	key := faceKey{typeface, size}
	if t.faces == nil {
		t.faces = map[faceKey]font.Face{}
	}
	if t.faces[key] == nil {
		t.faces[key] = must(opentype.NewFace(typeface, &opentype.FaceOptions{Size: float64(size), DPI: 72}))
	}
	return t.faces[key]
}

func (t *Typesetter) letter(f Font, r rune) letter {
	const mostKept = 1 << 14
	if l, ok := t.letters[letterKey{f, r}]; ok {
		return l
	}
	if t.letters == nil || len(t.letters) > mostKept {
		t.letters = map[letterKey]letter{}
	}
	typeface := regular()
	if f.Bold {
		typeface = bold()
	}
	var l letter
	if !has(typeface, r) {
		if other := systemFontWith(r); other != nil {
			typeface = other
		} else {
			l.missing = true
		}
	}
	l.face = t.face(typeface, f.Size)
	l.advance, _ = l.face.GlyphAdvance(r)
	t.letters[letterKey{f, r}] = l
	return l
}

func has(typeface *opentype.Font, r rune) bool {
	index, err := typeface.GlyphIndex(nil, r)
	return err == nil && index != 0
}

// Width returns the pixels that one line takes.
func (t *Typesetter) Width(f Font, text string) int { return t.advance(f, text).Ceil() }

func (t *Typesetter) advance(f Font, text string) (x fixed.Int26_6) {
	for _, r := range text {
		x += t.letter(f, r).advance
	}
	return x
}

// spell returns a character as it is drawn: itself, or its code if it has no shape.
func (t *Typesetter) spell(f Font, character string) string {
	switch r, size := utf8.DecodeRuneInString(character); {
	case r == utf8.RuneError && size == 1:
		return fmt.Sprintf(`\x%02x`, character[0])
	case !unicode.IsGraphic(r) || t.letter(f, r).missing:
		return strings.Trim(fmt.Sprintf("%+q", r), "'")
	}
	return character
}

// Fit makes any string one line of at most a width, leaving out its middle if need be, since names
// often differ at their ends. What cannot be drawn is spelt as in Go. The cost does not grow with the string.
func (t *Typesetter) Fit(f Font, text string, width int) string {
	const ellipsis = "…"
	whole, _, rest := t.take(f, text, fixed.I(width), false)
	room := fixed.I(width) - t.advance(f, ellipsis)
	switch {
	case rest == "":
		return whole
	case room < 0:
		return ""
	}
	head, used, rest := t.take(f, text, room*3/5, false)
	tail, _, _ := t.take(f, rest, room-used, true)
	return head + ellipsis + tail
}

// take spells characters from one end of text while they fit.
func (t *Typesetter) take(f Font, text string, room fixed.Int26_6, fromEnd bool) (taken string, used fixed.Int26_6, rest string) {
	var spelt []byte
	for text != "" {
		_, size := utf8.DecodeRuneInString(text)
		character, others := text[:size], text[size:]
		if fromEnd {
			_, size = utf8.DecodeLastRuneInString(text)
			character, others = text[len(text)-size:], text[:len(text)-size]
		}
		character = t.spell(f, character)
		advance := max(t.advance(f, character), fixed.I(1)) // or a pile of accents would never end
		if used+advance > room {
			break
		}
		if used, text = used+advance, others; fromEnd {
			spelt = append([]byte(character), spelt...)
		} else {
			spelt = append(spelt, character...)
		}
	}
	return string(spelt), used, text
}
