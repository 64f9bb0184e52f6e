package obj

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/scene"
)

func TestStatementsAndLineNumbersCrossBlocks(t *testing.T) {
	const face, lines = "f 1 \\\r\n# a comment 1\r\n 2 \\\r\n3\r\n", 4
	count := 3 * blockBytes / len(face)
	for padding := range 4 {
		text := "v 0 0 0\r\nv 1 0 0\r\nv 0 1 0" + strings.Repeat("0", 7*padding) + "\r\n" + strings.Repeat(face, count)
		if got := len(primitives(t, "", text)[0].Indices); got != 3*count {
			t.Errorf("%d indices, want %d", got, 3*count)
		}
		if _, err := decodeIn("", text+"v x", scene.LoadOptions{}); err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("line %d:", 4+lines*count)) {
			t.Errorf("the error is %v, want it at line %d", err, 4+lines*count)
		}
	}
}

func TestAScanKeepsItsColoursAndSharesItsVertices(t *testing.T) {
	p := primitives(t, "", "v 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 0 1 0\n"+strings.Repeat("f 3 1 2\n", meshops.ManyFacets))[0]
	if want := []geom.Vec4{{1, 0, 0, 1}, {0, 1, 0, 1}, {1, 1, 1, 1}}; !slices.Equal(p.Colors, want) || len(p.Normals) > 0 || !slices.Equal(p.Indices[:3], []uint32{2, 0, 1}) {
		t.Errorf("colours %v, %d normals and indices %v", p.Colors, len(p.Normals), p.Indices[:3])
	}
}

func FuzzPlainCornersAgreeWithTheFullReader(f *testing.F) {
	for _, seed := range []string{" 1 2/3 4//5 6/7/8", "1/0/ 007 2//", "1234567890", "1/2/3/4", "/1", "0", "-1", "1 # 2"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, plain := plainCorners(nil, words(text))
		var want []corner
		for w := words(text); plain; {
			word := w.next()
			if len(word) == 0 {
				break
			}
			c, err := new(parser).corner(word)
			if want = append(want, c); err != nil {
				t.Fatal(err)
			}
		}
		if plain && !slices.Equal(got, want) {
			t.Errorf("%q is read as %v, want %v", text, got, want)
		}
	})
}
