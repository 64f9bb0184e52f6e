package obj

import (
	"fmt"
	"image/color"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/content/assets"
	"github.com/multum/multum/internal/content/meshops"
	"github.com/multum/multum/internal/test/scenetest"
	"github.com/multum/multum/internal/test/testenv"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

const (
	triangle = "v 0 0 0\nv 3 0 0\nv 0 4 0\n"
	// roof is two faces that meet at a ridge along Z.
	roof = "v 0 1 0\nv 0 1 1\nv 1 0 0\nv -1 0 0\n%s\nf 1 2 3\n%s\nf 2 1 4\n"
)

var images = map[string]string{
	"my color.png": scenetest.PNG(4, color.NRGBA{200, 40, 40, 255}),
	"grey.png":     scenetest.PNG(4, color.NRGBA{201, 201, 201, 255}, color.NRGBA{90, 90, 90, 255}),
	"normals.png":  scenetest.PNG(4, color.NRGBA{128, 128, 255, 255}, color.NRGBA{180, 128, 240, 255}, color.NRGBA{A: 255}),
	"leaf.png":     scenetest.PNG(4, color.NRGBA{0, 200, 0, 255}, color.NRGBA{}),
}

func decodeIn(folder, text string, opts scene.LoadOptions) (*scene.Scene, error) {
	files := assets.NewLoader(opts)
	defer files.Close()
	return decode(assets.NewStream(strings.NewReader(text), int64(len(text))), filepath.Join(folder, "model.obj"), files)
}

func primitives(t *testing.T, folder, text string) []*scene.Primitive {
	t.Helper()
	s, err := decodeIn(folder, text, scene.LoadOptions{Warn: func(message string) { t.Error(message) }})
	if err != nil {
		t.Fatal(err)
	}
	return s.Nodes[0].Mesh.Primitives
}

func TestManyFlatTrianglesShareTheirVertices(t *testing.T) {
	const square = triangle + "v 3 4 0\n"
	all := primitives(t, "", square+strings.Repeat("f 1 2 3\nf 2 4 3\n", meshops.ManyFacets)+"usemtl polygon\nf 1 2 4 3\n")
	scenetest.Near(t, "vertices and normals", []int{len(all[0].Positions), len(all[0].Normals), len(all[1].Normals)}, []int{4, 0, 4})
	scenetest.Near(t, "indices", all[0].Indices, slices.Repeat([]uint32{0, 1, 2, 1, 3, 2}, meshops.ManyFacets))
}

func TestSpellings(t *testing.T) {
	want := primitives(t, "", triangle+"vt 0.5 0.25\nvn 0 0 1\nf 1/1/1 2/1/1 3/1/1")[0]
	scenetest.Near(t, "flipped UV", want.UVs[0][0], geom.Vec2{0.5, 0.75})
	for _, text := range []string{
		triangle + "vt 0.5 0.25 0\nvn 0 0 2\nf -3/-1/-1 -2/-1/-1 -1/-1/-1 # last",
		"f 1/1 2/1 \\\r\n 3/1\r\n\tvt\t5e-1  +.25\r\n# a path\\\r\n" + triangle,
		"\uFEFF" + triangle + "VT 0,5 0,25\ng a b\nf 1/1/ 2/1/0 3/1\n",
	} {
		scenetest.Near(t, text, primitives(t, "", text)[0], want)
	}
}

func TestSmoothingGroups(t *testing.T) {
	slope := geom.Vec3{1, 1, 0}.Normalize()
	for groups, want := range map[[2]string]geom.Vec3{{"s 1", ""}: {0, 1, 0}, {"s 1", "usemtl b"}: {0, 1, 0}, {"s 1", "s 2"}: slope, {"s off", ""}: slope} {
		scenetest.Near(t, fmt.Sprint(groups), primitives(t, "", fmt.Sprintf(roof, groups[0], groups[1]))[0].Normals[0], want)
	}
}

func TestColorsLinesAndPoints(t *testing.T) {
	for _, text := range []string{"v 0 0 0\nv 1 1 1 1 0.50196 0", "v 0 0 0 1\nv 1 1 1 255 128 0 255"} {
		cloud := primitives(t, "", text)[0]
		scenetest.Near(t, "base colour", cloud.Material.BaseColor, geom.Vec4{1, 1, 1, 1})
		scenetest.Near(t, "topology", cloud.Topology, scene.Points)
		scenetest.Near(t, "colours", cloud.Colors, []geom.Vec4{{1, 1, 1, 1}, {1, 0.21586, 0, 1}})
	}
	scenetest.Near(t, "polyline", primitives(t, "", triangle+"l 1 2 3 1")[0].Indices, []uint32{0, 1, 1, 2, 2, 0})
}

func polygonFile(points []geom.Vec2) string {
	var vertices, face strings.Builder
	for i, p := range points {
		fmt.Fprintln(&vertices, "v", p[0], 0, p[1])
		fmt.Fprint(&face, " ", i+1)
	}
	return vertices.String() + "f" + face.String()
}

func star(corners int, random *rand.Rand) (points []geom.Vec2) {
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
		points = append(points, geom.Vec2{float32(cos), float32(sin)}.Scale(0.1+random.Float32()))
	}
	return points
}

// Triangles that overlap or stick out have more area than the polygon.
func TestConcavePolygonsKeepTheirArea(t *testing.T) {
	shapes := [][]geom.Vec2{
		{{0, 0}, {2, 1}, {4, 0}, {2, 3}},
		{{0, 0}, {1, 0}, {2, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 1}},
		{{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}}, // with a hole
	}
	random := rand.New(rand.NewPCG(1, 2))
	for corners := 4; corners < 40; corners++ {
		shapes = append(shapes, star(corners, random))
	}
	for _, shape := range shapes {
		for start := range shape {
			turned := slices.Concat(shape[start:], shape[:start])
			if start%2 == 1 {
				slices.Reverse(turned)
			}
			var got, want float32
			for i, a := range shape {
				b := shape[(i+1)%len(shape)]
				want += (a[0]*b[1] - a[1]*b[0]) / 2
			}
			p := primitives(t, "", polygonFile(turned))[0]
			for corners := range slices.Chunk(p.Indices, 3) {
				a := p.Positions[corners[0]]
				got += p.Positions[corners[1]].Sub(a).Cross(p.Positions[corners[2]].Sub(a)).Length() / 2
			}
			scenetest.Near(t, fmt.Sprint("area of ", turned), got, want)
		}
	}
}

const usesLibrary = "mtllib my paints.MTL\nusemtl paint\n" + triangle + "vt 0 0\nf 1/1 2/1 3/1\n"

func TestMaterials(t *testing.T) {
	folder := scenetest.Folder(t, images)
	load := func(library string) *scene.Material {
		if !strings.HasPrefix(library, "#") {
			library = "newmtl paint\n" + library
		}
		if err := os.WriteFile(filepath.Join(folder, "my paints.mtl"), []byte(library), 0o644); err != nil {
			t.Fatal(err)
		}
		return primitives(t, folder, usesLibrary)[0].Material
	}
	m := load("Kd 1 0.5 0\nKs 0.25\nNs 30\nTr 0.25\nKe 0 2 0\nNi 1.3")
	scenetest.Near(t, "Phong", []any{m.BaseColor, m.Specular, m.Roughness, m.Alpha, m.Emissive, m.IOR},
		[]any{geom.Vec4{1, 0.5, 0, 0.75}, float32(0.5), float32(0.5), scene.AlphaBlend, geom.Vec3{0, 2, 0}, float32(1.3)})
	m = load("# Blender 4.0 MTL File\nnewmtl paint\nNs 250\nKa 0.7 0.7 0.7\nillum 3")
	scenetest.Near(t, "Blender", []float32{m.Roughness, m.Metallic}, []float32{0.5, 0.7})
	m = load("Ns 900\nPr 0.3\nPm 0\nmap_Pm -imfchan g grey.png")
	scenetest.Near(t, "PBR", []any{m.Roughness, m.Metallic, m.MetallicMap.Channel}, []any{float32(0.3), float32(1), scene.Green})

	m = load("Kd 0 0 0\nTr 1\nmap_Kd -s 2 3 -o 0.5 0.25 0 -blendu off -clamp on C:\\art\\My Color.png")
	scenetest.Near(t, "colour under a map", m.BaseColor, geom.Vec4{1, 1, 1, 1})
	scenetest.Near(t, "transform", m.BaseColorMap.Transform, scene.UVTransform{Offset: geom.Vec2{0.5, -2.25}, Scale: geom.Vec2{2, 3}})
	scenetest.Near(t, "wrap", m.BaseColorMap.Sampler.Wrap[1], texture.WrapClamp)

	if m = load("map_Bump -bm 0.5 normals.png"); m.NormalMap.Image == nil || m.NormalScale != 0.5 || m.HeightMap.Image != nil {
		t.Errorf("normals under bump: %+v", m)
	}
	if m = load("bump grey.png"); m.NormalMap.Image != nil || m.HeightMap.Image == nil || !m.Bump {
		t.Errorf("heights under bump: %+v", m)
	}
	if m = load("disp -mm 0 0.3 grey.png"); m.Displacement != 0.3 || m.Bump {
		t.Errorf("displacement: %+v", m)
	}
	if m = load("map_Kd leaf.png\nmap_d leaf.png"); m.Alpha != scene.AlphaMask || m.OpacityMap.Image != nil {
		t.Errorf("a cut-out: %+v", m)
	}
	if m = load("map_d grey.png"); m.Alpha != scene.AlphaBlend || m.OpacityMap.Image == nil || m.OpacityMap.Channel != scene.Red {
		t.Errorf("grey opacity: %+v", m)
	}
}

func TestWarnings(t *testing.T) {
	folder := scenetest.Folder(t, map[string]string{"a.mtl": "newmtl a\nKd spectral x.rfl\nbump gone.png"})
	for text, want := range map[string]string{
		"mtllib gone.mtl": `gone.mtl" was not found`, "mtllib a.mtl\nusemtl b": `"b" is in none`, "mtllib a.mtl\nusemtl a": "gone.png",
		"mtllib a.mtl a.mtl": "line 2", "vn -1.#IND00 0 0": "NaN", "f 1 2": "too few", "surf 0 1": "curves",
	} {
		var warnings string
		_, err := decodeIn(folder, triangle+text+"\nf 1 2 3", scene.LoadOptions{Warn: func(message string) { warnings += message }})
		if err != nil || !strings.Contains(warnings, want) {
			t.Errorf("%q gave %v and the warnings %q, want %q", text, err, warnings, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, text := range map[string]string{
		"line 4: vertex 2000000000 does not exist": triangle + "f 1 2 2000000000",
		"line 4: vertex -4 does not exist":         triangle + "f 1 2 -4",
		"vertex 0 does not exist":                  triangle + "f 0 1 2",
		"line 4: vertex 4 is NaN":                  triangle + "v 0 nan 0\nf 1 2 4",
		"cut off":                                  triangle + "v 0 1",
		`"1x" is not a number`:                     "v 0 1x 0",
		"no vertices":                              "<html>",
		"binary":                                   "\x64\x86\x03\x00\x00\x00\x01",
		"export it as triangles":                   polygonFile(star(100000, rand.New(rand.NewPCG(1, 2)))),
	} {
		_, err := decodeIn("", text, scene.LoadOptions{})
		scenetest.Refused(t, err, want)
	}
}

func TestCorpus(t *testing.T) {
	for name, want := range map[string]int{"box": 12, "concave_polygon": 64, "fuze": 1000, "regr01": 2710, "spider": 1368} {
		s, err := Load(testenv.Corpus(t, "obj", name, name+".obj"), scene.LoadOptions{Warn: func(message string) { t.Error(message) }})
		if err != nil {
			t.Fatal(err)
		}
		triangles := 0
		for _, p := range s.Nodes[0].Mesh.Primitives {
			triangles += len(p.Indices) / 3
		}
		scenetest.Near(t, name, triangles, want)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(usesLibrary, "newmtl paint\nKd 1 0 0\nd -halo 0.5\nNs 9\nmap_Kd -s 1 2 -clamp on leaf.png\nmap_d -imfchan m leaf.png\nbump -bm 2 normals.png\nmap_Ns grey.png\ndisp -mm 0 1 grey.png")
	f.Add(fmt.Sprintf(roof, "s 1\nvn 0 1 0\nl 1 2\np -1", "o b\nv 1 1 1 1 0 0\nf 1//1 2 -1"), "")
	f.Add(polygonFile(star(9, rand.New(rand.NewPCG(1, 2)))), "# Blender MTL\nnewmtl a\nmap_refl grey.png\nPr 1")
	folder := scenetest.Folder(f, images)
	f.Fuzz(func(t *testing.T, model, library string) {
		if err := os.WriteFile(filepath.Join(folder, "my paints.mtl"), []byte(library), 0o644); err != nil {
			t.Fatal(err)
		}
		s, err := decodeIn(folder, model, scene.LoadOptions{})
		if err != nil {
			return
		}
		for _, node := range s.Nodes {
			for _, p := range node.Mesh.Primitives {
				meshops.Prepare(p)
			}
		}
	})
}

func BenchmarkLoad(b *testing.B) {
	for _, side := range []int{500, 1000} {
		b.Run(fmt.Sprint(2*side*side, "-triangles"), func(b *testing.B) {
			var text strings.Builder
			for i := range (side + 1) * (side + 1) {
				x, y := i%(side+1), i/(side+1)
				fmt.Fprintf(&text, "v %f %f 0.000000\nvt %[1]f %[2]f\nvn 0.0000 0.0000 1.0000\n", float64(x)/float64(side), float64(y)/float64(side))
				if x > 0 && y > 0 {
					fmt.Fprintf(&text, "f %[1]d/%[1]d/%[1]d %[2]d/%[2]d/%[2]d %[3]d/%[3]d/%[3]d %[4]d/%[4]d/%[4]d\n", i-side-1, i-side, i+1, i)
				}
			}
			path := filepath.Join(scenetest.Folder(b, map[string]string{"large.obj": text.String()}), "large.obj")
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Load(path, scene.LoadOptions{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
