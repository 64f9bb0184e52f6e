package volume

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/testenv"
	"github.com/multum/multum/scene"
)

// voxDict is keys and values in turn.
type voxDict []string

func voxValues(values ...any) (data []byte) {
	for _, value := range values {
		switch v := value.(type) {
		case int:
			data = binary.LittleEndian.AppendUint32(data, uint32(v))
		case float64:
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(v)))
		case string:
			data = append(data, v...)
		case voxDict:
			data = append(data, voxValues(len(v)/2)...)
			for _, text := range v {
				data = append(data, voxValues(len(text), text)...)
			}
		}
	}
	return data
}

func voxChunk(name string, values ...any) string {
	content := voxValues(values...)
	return string(voxValues(name, len(content), 0, string(content)))
}

func voxOf(chunks ...string) []byte {
	all := strings.Join(chunks, "")
	return voxValues("VOX ", 150, "MAIN", 0, len(all), all)
}

func voxTransform(id, child, layer int, frame ...string) string {
	return voxChunk("nTRN", id, voxDict{}, child, -1, layer, 1, voxDict(frame))
}

func voxShape(id, model int) string { return voxChunk("nSHP", id, voxDict{}, 1, model, voxDict{}) }

// voxBar is 3×2×5, with colour 1 at its least corner and colour 2 at its greatest.
var voxBar = voxChunk("SIZE", 3, 2, 5) + voxChunk("XYZI", 2, "\x00\x00\x00\x01", "\x02\x01\x04\x02")

func loadVoxBytes(data []byte) (s *scene.Scene, warnings []string, err error) {
	s, err = LoadVox("a.vox", scene.LoadOptions{FS: fstest.MapFS{"a.vox": {Data: data}}, Warn: func(m string) { warnings = append(warnings, m) }})
	return s, warnings, err
}

// voxMiddles lists each voxel's colour and the middle of its cube, in the file's axes.
func voxMiddles(s *scene.Scene) (lines []string) {
	m := s.VoxelModels[0]
	for _, v := range m.Grid.Voxels {
		p := m.Transform.Point(geom.Vec3{float32(v.X) + 0.5, float32(v.Y) + 0.5, float32(v.Z) + 0.5})
		lines = append(lines, fmt.Sprint(v.Material, p[0], -p[2], p[1]))
	}
	return lines
}

var voxGraphs = map[string]struct {
	chunks  []string
	want    []string
	warning string
}{
	"no graph": {[]string{voxBar}, []string{"1 -0.5 -0.5 0.5", "2 1.5 0.5 4.5"}, ""},
	"frames":   {[]string{voxChunk("PACK", 2), voxBar, voxBar}, []string{"1 -0.5 -0.5 0.5", "2 1.5 0.5 4.5"}, "first frame"},
	"moved":    {[]string{voxBar, voxTransform(0, 1, -1, "_t", "10 20 -30"), voxShape(1, 0)}, []string{"1 9.5 19.5 -31.5", "2 11.5 20.5 -27.5"}, ""},
	// The specification's example, (x, y, z) to (y, -z, -x).
	"turned": {[]string{voxBar, voxTransform(0, 1, -1, "_r", "105"), voxShape(1, 0)}, []string{"1 -0.5 1.5 0.5", "2 0.5 -2.5 -1.5"}, ""},
	"a group turns its children's places": {
		[]string{voxBar, voxTransform(0, 1, -1, "_r", "105", "_t", "100 0 0"), voxChunk("nGRP", 1, voxDict{}, 1, 2), voxTransform(2, 3, 0, "_t", "10 0 0", "_r", "20"), voxShape(3, 0)},
		[]string{"1 99.5 1.5 -10.5", "2 100.5 -2.5 -8.5"}, "",
	},
	"hidden": {
		[]string{
			voxBar, voxTransform(0, 1, -1), voxChunk("nGRP", 1, voxDict{}, 3, 2, 3, 4), voxTransform(2, 5, 7), voxTransform(3, 5, 6, "_t", "0 0 2"),
			voxChunk("nTRN", 4, voxDict{"_hidden", "1"}, 5, -1, 0, 1, voxDict{}), voxShape(5, 0),
			voxChunk("LAYR", 7, voxDict{"_hidden", "1"}, -1), voxChunk("LAYR", 6, voxDict{"_hidden", "0"}, -1), voxChunk("NEW!", "anything"),
		},
		[]string{"1 -0.5 -0.5 0.5", "2 1.5 0.5 4.5"}, "",
	},
	"key frames": {
		[]string{voxBar, voxChunk("nTRN", 0, voxDict{}, 1, -1, 0, 2, voxDict{"_f", "9", "_t", "50 0 0"}, voxDict{"_f", "3", "_t", "0 0 2"}), voxShape(1, 0)},
		[]string{"1 -0.5 -0.5 0.5", "2 1.5 0.5 4.5"}, "first frame",
	},
	"cloud": {[]string{voxBar, voxChunk("MATL", 2, voxDict{"_type", "_media"})}, []string{"1 -0.5 -0.5 0.5", "2 1.5 0.5 4.5"}, "opaque"},
	"glass": {[]string{voxBar, voxChunk("MATL", 2, voxDict{"_type", "_glass", "_weight", "0.5"})}, []string{"1 -0.5 -0.5 0.5"}, ""},
	// It orders the colours in the editor alone.
	"index map": {[]string{voxBar, voxChunk("IMAP", "\x02\x01"+strings.Repeat("\x03", 254))}, []string{"1 -0.5 -0.5 0.5", "2 1.5 0.5 4.5"}, ""},
}

func TestVoxGraphsPlaceTheirVoxels(t *testing.T) {
	for name, c := range voxGraphs {
		s, warnings, err := loadVoxBytes(voxOf(c.chunks...))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := voxMiddles(s); !slices.Equal(got, c.want) || (c.warning == "") != (warnings == nil) || !strings.Contains(fmt.Sprint(warnings), c.warning) {
			t.Errorf("%s: got %q and warnings %q, want %q", name, got, warnings, c.want)
		}
	}
}

func TestVoxPalettesAndMaterials(t *testing.T) {
	s, _, err := loadVoxBytes(voxOf(voxBar,
		voxChunk("MATL", 1, voxDict{"_type", "_metal", "_metal", "0.75", "_rough", "0.25"}), voxChunk("MATL", 2, voxDict{"_type", "_emit", "_emit", "0.5", "_flux", "3"}),
		voxChunk("MATL", 3, voxDict{"_type", "_metal", "_weight", "0.5", "_rough", "NaN"}), voxChunk("MATT", 4, 1, 0.25, 3, 1.0, 0.5), voxChunk("MATL", 256, voxDict{}),
		voxChunk("RGBA", "\xff\x00\x00\xff", "\x00\xff\x00\xff", "\x00\x00\xff\xff", "\x00\x00\x00\xff"),
	))
	if err != nil {
		t.Fatal(err)
	}
	palette := s.VoxelModels[0].Grid.Palette
	if diff := cmp.Diff([]scene.VoxelMaterial{
		{BaseColor: geom.Vec3{1, 0, 0}, Metallic: 0.75, Roughness: 0.25}, {BaseColor: geom.Vec3{0, 1, 0}, Emissive: geom.Vec3{0, 4, 0}, Roughness: 1},
		{BaseColor: geom.Vec3{0, 0, 1}, Metallic: 0.5}, {Metallic: 0.25, Roughness: 0.5},
	}, palette[1:5]); diff != "" {
		t.Error(diff)
	}
	// Entries of the specification's default palette, as 0xBBGGRR.
	for index, code := range map[int]uint32{6: 0x00ffff, 7: 0xffccff, 37: 0xffffcc, 215: 0x330000, 216: 0x0000ee, 226: 0x00ee00, 245: 0x110000, 255: 0x111111} {
		if palette[index].BaseColor != voxColor(byte(code), byte(code>>8), byte(code>>16)) {
			t.Errorf("colour %d is %v, want %#06x", index, palette[index].BaseColor, code)
		}
	}
}

func TestVoxGlassIsAMeshOfTheFacesThatMeetTheAir(t *testing.T) {
	// Along X: stone over glass, glass over stone, and glass twice.
	row := voxChunk("XYZI", 6, "\x00\x00\x00\x02", "\x00\x00\x00\x01", "\x01\x00\x00\x01", "\x01\x00\x00\x02", "\x02\x00\x00\x02", "\x02\x00\x00\x02")
	s, _, err := loadVoxBytes(voxOf(voxChunk("SIZE", 4, 2, 2), row, voxChunk("MATL", 2, voxDict{"_type", "_glass", "_trans", "0.75", "_rough", "0.25"})))
	if err != nil {
		t.Fatal(err)
	}
	stone, glass := voxMiddles(s), s.Nodes[0].Mesh.Primitives[0]
	if m := glass.Material; stone[len(stone)-1] != "1 -1.5 -0.5 0.5" || m.Transmission != 0.75 || m.Roughness != 0.25 || m.BaseColor.Vec3() != voxColor(255, 255, 204) {
		t.Errorf("the voxels are %q, and the glass is %+v", stone, m)
	}
	box := geom.BoxAround(glass.Positions...)
	if len(glass.Indices) != 9*6 || box != (geom.Box{Min: geom.Vec3{-1, 0, 0}, Max: geom.Vec3{1, 1, 1}}) {
		t.Errorf("the glass has %d faces in %v, want 9", len(glass.Indices)/6, box)
	}
	for corners := range slices.Chunk(glass.Indices, 3) {
		a, b, c, normal := glass.Positions[corners[0]], glass.Positions[corners[1]], glass.Positions[corners[2]], glass.Normals[corners[0]]
		if b.Sub(a).Cross(c.Sub(a)) != normal || a.Sub(box.Center()).Dot(normal) <= 0 {
			t.Errorf("the triangle %v, %v, %v does not face outwards, along %v", a, b, c, normal)
		}
	}
}

// voxBomb is groups that each hold the next twice, over one model.
func voxBomb(levels int, model string) []byte {
	chunks := []string{model, voxShape(levels, 0)}
	for id := range levels {
		chunks = append(chunks, voxChunk("nGRP", id, voxDict{}, 2, id+1, id+1))
	}
	return voxOf(chunks...)
}

var brokenVox = map[string][]byte{
	"not a MagicaVoxel":       []byte("VOX"),
	"no MAIN":                 voxValues("VOX ", 150, "SIZE", 0, 0),
	"cut short":               voxOf(voxBar)[:50],
	"past the end":            voxOf(string(voxValues("XYZI", 1<<30, 0))),
	"XYZI chunk is too short": voxOf(voxChunk("SIZE", 1, 1, 1), voxChunk("XYZI", 1<<30)),
	"nGRP chunk is too short": voxOf(voxBar, voxChunk("nGRP", 0, voxDict{}, -1)),
	"no SIZE":                 voxOf(voxChunk("XYZI", 0)),
	"a side must be":          voxOf(voxChunk("SIZE", 1, 1<<30, 1)),
	"no model":                voxOf(),
	"no voxel":                voxOf(voxChunk("SIZE", 1, 1, 1), voxChunk("XYZI", 0)),
	"names node 1":            voxOf(voxBar, voxTransform(0, 1, -1)),
	"names model 1":           voxOf(voxBar, voxShape(0, 1)),
	"its own ancestor":        voxOf(voxBar, voxTransform(0, 0, -1)),
	"not a rotation":          voxOf(voxBar, voxTransform(0, 1, -1, "_r", "0")),
	"not a translation":       voxOf(voxBar, voxTransform(0, 1, -1, "_t", "1 2")),
	"voxels across":           voxOf(voxBar, voxChunk("nGRP", 0, voxDict{}, 2, 1, 2), voxTransform(1, 2, 0, "_t", "2000000000 0 0"), voxShape(2, 0)),
	"over 1048576 nodes":      voxBomb(60, voxBar),
	"over 67108864 voxels":    voxBomb(18, voxChunk("SIZE", 2, 2, 2)+voxChunk("XYZI", 1000, strings.Repeat("\x01", 4000))),
}

func TestBrokenVoxGetsOneLineThatNamesIt(t *testing.T) {
	for want, data := range brokenVox {
		if _, _, err := loadVoxBytes(data); err == nil || !strings.HasPrefix(err.Error(), "a.vox: ") || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCorpusVoxFiles(t *testing.T) {
	for name, want := range map[string]int{"axes": 12452, "metal-material": 20, "placeholder": 4, "single-voxel-with-material": 1, "test_meta_chunk": 64000} {
		data, err := os.ReadFile(testenv.Corpus(t, "volumes", "vox", name+".vox"))
		if err != nil {
			t.Fatal(err)
		}
		s, _, err := loadVoxBytes(data)
		if err != nil || s.Validate() != nil || len(s.VoxelModels[0].Grid.Voxels) != want {
			t.Errorf("%s: %v, or it has not %d voxels", name, err, want)
		}
	}
}

func FuzzVox(f *testing.F) {
	for _, c := range voxGraphs {
		f.Add(voxOf(c.chunks...))
	}
	f.Add(voxOf(voxBar, voxChunk("MATT", 4, 1, 0.25, 3, 1.0, 0.5), voxChunk("RGBA", "\xff\x00\x00\xff"), voxChunk("MATL", 2, voxDict{"_type", "_emit", "_emit", "0.5", "_flux", "3"})))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, _, err := loadVoxBytes(data)
		if err == nil {
			err = s.Validate()
		} else if strings.HasPrefix(err.Error(), "a.vox: ") && !strings.Contains(err.Error(), "\n") {
			return
		}
		if err != nil {
			t.Error(err)
		}
	})
}
