package stl

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/internal/content/pose"
	"github.com/multum/multum/internal/test/scenetest"
	"github.com/multum/multum/internal/test/testenv"
	"github.com/multum/multum/scene"
)

type triangle = [3]geom.Vec3

var square = []triangle{{{0, 0, 1}, {2, 0, 1}, {0, 3, 1}}, {{2, 0, 1}, {2, 3, 1}, {0, 3, 1}}}

func textFile(name string, triangles ...triangle) string {
	var text strings.Builder
	for _, corners := range triangles {
		text.WriteString(" facet normal 0 0 1\n  outer loop\n")
		for _, c := range corners {
			fmt.Fprintf(&text, "   vertex %e %e %e\n", c[0], c[1], c[2])
		}
		text.WriteString("  endloop\n endfacet\n")
	}
	return "solid " + name + "\n" + text.String() + "endsolid " + name + "\n"
}

func binaryFile(title string, count uint32, triangles ...triangle) string {
	data := binary.LittleEndian.AppendUint32(fmt.Appendf(nil, "%-80s", title), count)
	for _, corners := range triangles {
		data, _ = binary.Append(append(data, make([]byte, 12)...), binary.LittleEndian, corners)
		data = append(data, 0, 0)
	}
	return string(data)
}

func decodeText(content string) (s *scene.Scene, warnings string, err error) {
	files := assets.NewLoader(scene.LoadOptions{Warn: func(message string) { warnings += message }})
	defer files.Close()
	s, err = decode(assets.NewStream(strings.NewReader(content), int64(len(content))), "part.stl", files)
	return s, warnings, err
}

func trianglesOf(s *scene.Scene) (list []triangle) {
	for _, node := range s.Nodes[0].Children {
		p := node.Mesh.Primitives[0]
		for i := 0; i < len(p.Indices); i += 3 {
			list = append(list, triangle{p.Positions[p.Indices[i]], p.Positions[p.Indices[i+1]], p.Positions[p.Indices[i+2]]})
		}
	}
	return list
}

func TestEveryFormGivesTheSameSquare(t *testing.T) {
	text, whole, spoilt := textFile("a square", square...), binaryFile("", 2, square...), triangle{{float32(math.NaN())}, {1}, {2}}
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for name, c := range map[string]struct{ content, warning string }{
		"text":               {text, ""},
		"capitals, CR":       {"\uFEFF" + strings.ToUpper(strings.ReplaceAll(text, "\n", "\r")), ""},
		"one line":           {strings.ReplaceAll(text, "\n", " "), ""},
		"decimal commas":     {strings.ReplaceAll(text, ".", ","), ""},
		"spoilt normals":     {strings.ReplaceAll(text, "normal 0", "normal -1.#IND"), ""},
		"UTF-16":             {wide, ""},
		"padded text":        {text + "\x00\x00\x1a", ""},
		"binary":             {whole, ""},
		"binary solid":       {binaryFile("solid facet normal 0 0 1 vertex ", 2, square...), ""},
		"no last spare":      {whole[:len(whole)-2], ""},
		"no endsolid":        {strings.TrimSuffix(text, "endsolid a square\n"), "does not end with endsolid"},
		"count of 0":         {binaryFile("solid", 0, square...), "counts 0 triangles, but it has 2"},
		"huge count":         {binaryFile("solid", math.MaxUint32, square...), "counts 4294967295 triangles, but it has 2"},
		"bytes after":        {whole + "\r\n", "2 bytes after"},
		"NaN in binary":      {binaryFile("", 3, square[0], spoilt, square[1]), "left out: 1 of 3"},
		"NaN in text":        {textFile("", square[0], spoilt, square[1]), "left out: 1 of 3"},
		"a facet of a point": {strings.Replace(text, " facet", "facet vertex 7 7 7 endfacet facet", 1), "too few vertices"},
	} {
		s, warnings, err := decodeText(c.content)
		if err != nil || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got the error %v and the warnings %q, want %q", name, err, warnings, c.warning)
			continue
		}
		scenetest.Near(t, name, trianglesOf(s), square)
		scenetest.Near(t, name+": vertices", len(s.Nodes[0].Children[0].Mesh.Primitives[0].Positions), 4)
		scenetest.Near(t, name+": +Z is up", pose.At(s.Nodes, nil, 0).Bounds(), geom.BoxAround(geom.Vec3{0, 1, 0}, geom.Vec3{2, 1, -3}))
	}
}

func TestALargeBinaryFileKeepsItsTrianglesAndSharesEveryVertex(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, side := range []int{5, 200} { // few points, and more than there is room for at first
		var written, want []triangle
		distinct := map[geom.Vec3]bool{}
		for i := range 2*batchTriangles + 77 {
			var corners triangle
			for k := range corners {
				corners[k] = geom.Vec3{float32(1 + random.IntN(side)), float32(random.IntN(side)), float32(math.Copysign(0, random.NormFloat64()))}
			}
			if i == batchTriangles+9 {
				written = append(written, triangle{}, triangle{{-5}, {float32(math.Inf(1))}, {-6}})
			}
			written, want = append(written, corners), append(want, corners)
			distinct[corners[0]], distinct[corners[1]], distinct[corners[2]] = true, true, true
		}
		s, _, err := decodeText(binaryFile("", uint32(len(written)), written...))
		if err != nil {
			t.Fatal(err)
		}
		if vertices := len(s.Nodes[0].Children[0].Mesh.Primitives[0].Positions); !slices.Equal(trianglesOf(s), want) || vertices != len(distinct) {
			t.Errorf("%d triangles with %d vertices are not the %d with %d that were written", len(trianglesOf(s)), vertices, len(want), len(distinct))
		}
	}
}

func TestSolids(t *testing.T) {
	s, _, err := decodeText(textFile("left vertex", square[0]) + textFile("empty") + textFile("right", square[1]))
	if err != nil {
		t.Fatal(err)
	}
	scenetest.Near(t, "triangles", trianglesOf(s), square)
	scenetest.Near(t, "names", []string{s.Nodes[0].Children[0].Name, s.Nodes[0].Children[1].Name}, []string{"left vertex", "right"})

	if s, _, err = decodeText(strings.Repeat(textFile("", square[0]), 2*maxSolids)); err != nil {
		t.Fatal(err)
	}
	scenetest.Near(t, "nodes and triangles", []int{len(s.Nodes[0].Children), len(trianglesOf(s))}, []int{maxSolids, 2 * maxSolids})
}

func TestFarModelKeepsItsDigits(t *testing.T) {
	s, _, err := decodeText("solid\nfacet\nvertex 500000.01 4000000.01 100\nvertex 500000.03 4000000.01 100\nvertex 500000.01 4000000.05 100\nendfacet\nendsolid")
	if err != nil {
		t.Fatal(err)
	}
	scenetest.Near(t, "corners", trianglesOf(s), []triangle{{{-0.01, -0.02, 0}, {0.01, -0.02, 0}, {-0.01, 0.02, 0}}})
	scenetest.Near(t, "origin", s.Origin, [3]float64{500000.02, 100, -4000000.03})
}

func TestRefusals(t *testing.T) {
	text, whole := textFile("", square...), binaryFile("solid", 2, square...)
	for want, content := range map[string]string{
		"it has 1 of its 2 triangles":      whole[:len(whole)-20],
		"83 of the 84 bytes":               whole[:83],
		"line 12: the file is cut off":     text[:strings.LastIndex(text, "   vertex")-30],
		"line 9: the file is cut off":      text[:strings.LastIndex(text, "cet normal")],
		`line 4: "one" is not a number`:    strings.Replace(text, "1.000000e+00", "one", 1),
		"it has no triangles":              "",
		"is an empty one":                  binaryFile("", 0),
		"every triangle has a corner that": textFile("", triangle{{float32(math.Inf(1))}}),
	} {
		_, _, err := decodeText(content)
		scenetest.Refused(t, err, want)
	}
}

func TestCorpus(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Corpus(t, "meshes", "stl", "*"))
	all := map[string][]triangle{}
	for _, path := range paths {
		s, err := Load(path, scene.LoadOptions{Warn: func(message string) { t.Error(message) }})
		if err != nil {
			t.Fatal(err)
		}
		all[filepath.Base(path)] = trianglesOf(s)
	}
	for name, count := range map[string]int{"unit_cube.STL": 12, "test_sphere.stl": 224, "featuretype.STL": 3476, "multibody.stl": 32, "Spider_binary.stl": 1368} {
		scenetest.Near(t, name, len(all[name]), count)
	}
	scenetest.Near(t, "sphere", all["test_sphere_ascii.stl"], all["test_sphere.stl"])
	scenetest.Near(t, "spider", all["Spider_ascii.stl"], all["Spider_binary.stl"])
}

func FuzzDecode(f *testing.F) {
	f.Add(textFile("a", square[0]) + textFile("b", square...))
	f.Add(binaryFile("solid", 2, square...))
	f.Fuzz(func(t *testing.T, content string) {
		if s, _, err := decodeText(content); err != nil {
			scenetest.Refused(t, err, "")
		} else if len(trianglesOf(s)) == 0 {
			t.Error("a file with no triangles is accepted")
		}
	})
}
