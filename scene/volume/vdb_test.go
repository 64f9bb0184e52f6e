package volume

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/klauspost/compress/zlib"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/testenv"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/origin"
)

// The .vdb files in testdata come from vdb_fixtures.py.
func vdbFixture(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name+".vdb"))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func loadVDBBytes(data []byte, warn func(string)) (*scene.Scene, error) {
	return LoadVDB("some.vdb", scene.LoadOptions{FS: fstest.MapFS{"some.vdb": {Data: data}}, Warn: warn})
}

func mustLoadVDB(t *testing.T, data []byte) *scene.Scene {
	t.Helper()
	s, err := loadVDBBytes(data, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func gridValue(g *scene.VolumeGrid, channel int, i, j, k int32) float32 {
	for _, b := range g.Blocks {
		x, y, z := i-b.Corner[0], j-b.Corner[1], k-b.Corner[2]
		if min(x, y, z) >= 0 && max(x, y, z) < b.Side {
			if len(b.Values) == g.Channels {
				return b.Values[channel]
			}
			return b.Values[channel*512+int(x+8*y+64*z)]
		}
	}
	return 0
}

func wantGrid(t *testing.T, g *scene.VolumeGrid, channel int, from, to int32, want func(i, j, k int32) float32) {
	t.Helper()
	side := to - from
	for n := range side * side * side {
		i, j, k := from+n%side, from+n/side%side, from+n/side/side
		if got := gridValue(g, channel, i, j, k); got != want(i, j, k) {
			t.Fatalf("channel %d of voxel %d,%d,%d is %v, want %v", channel, i, j, k, got, want(i, j, k))
		}
	}
}

func wantPlaced(t *testing.T, g *scene.VolumeGrid, index, want geom.Vec3) {
	t.Helper()
	if got := g.Transform.Point(index); got.Sub(want).Length() > 1e-5 {
		t.Errorf("voxel %v is at %v, want %v", index, got, want)
	}
}

// rampIn is box in vdb_fixtures.py.
func rampIn(side int32, shade func(float32) float32) func(i, j, k int32) float32 {
	return func(i, j, k int32) float32 {
		if min(i, j, k) < 0 || max(i, j, k) >= side || (i+j+k)%5 == 0 {
			return 0
		}
		return shade(float32(1+i+3*j+7*k) / 256)
	}
}

func unshaded(v float32) float32 { return v }

func TestVDBCorpusHasItsKnownValues(t *testing.T) {
	load := func(name string) *scene.VolumeGrid {
		s, err := LoadVDB(testenv.Corpus(t, "volumes", "vdb", name+".vdb"), scene.LoadOptions{Warn: func(message string) { t.Error(message) }})
		if err != nil {
			t.Fatal(err)
		}
		return s.Volumes[0].Grids.Density
	}
	for _, name := range []string{"fog-zip", "fog-blosc", "fog-half"} {
		g := load(name)
		wantPlaced(t, g, geom.Vec3{20, 40, -20}, geom.Vec3{2, 4, 2})
		wantGrid(t, g, 0, -24, 42, func(i, j, k int32) float32 {
			if i >= 32 && i < 40 && min(j, k) >= 0 && max(j, k) < 8 {
				return 0.5
			}
			return float32(math.Ceil(float64(max(400-(i-4)*(i-4)-(j+2)*(j+2)-(k-1)*(k-1), 0))*256/400)) / 256
		})
	}
	sphere, sum := load("sphere"), 0.0
	for i := range int32(32 * 32 * 32) {
		sum += float64(gridValue(sphere, 0, i&31-16, i>>5&31-16, i>>10-16))
	}
	if want := 2563.206; math.Abs(sum-want) > 1e-2 { // as OpenVDB adds it up
		t.Errorf("Houdini's sphere sums to %v, want %v", sum, want)
	}
}

func TestVDBInEveryEncoding(t *testing.T) {
	archive, err := zip.OpenReader("testdata/encodings.zip")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = archive.Close() }()
	ramp := rampIn(9, unshaded)
	for _, name := range []string{"plain", "zip", "blosc", "plain-masked-stream", "zip-masked-stream", "blosc-masked-stream"} {
		data, _ := fs.ReadFile(archive, "in-"+name+".vdb")
		f, err := parseVDB(data)
		if err != nil || len(f.grids) != 10 {
			t.Fatalf("%s: %v", name, err)
		}
		for i, g := range f.grids {
			t.Run(fmt.Sprint(name, i), func(t *testing.T) {
				grid, err := f.decode(g, origin.Point{})
				if err != nil {
					t.Fatal(err)
				}
				wantGrid(t, grid, grid.Channels-1, -1, 25, func(i, j, k int32) float32 {
					if min(i, j, k) >= 16 && max(i, j, k) < 24 {
						return 0.5
					}
					return ramp(i, j, k)
				})
				if extent := fmt.Sprint(f.extentOf(g)); extent != "[[0 0 0] [23 23 23]]" {
					t.Errorf("it reaches over %s", extent)
				}
			})
		}
	}
}

func TestVDBColorHasItsBackground(t *testing.T) {
	volumes := mustLoadVDB(t, vdbFixture(t, "tinted")).Volumes
	if len(volumes) != 3 || volumes[2].Grids.Color != nil {
		t.Fatalf("got %d volumes, want three, of which the last has no colour", len(volumes))
	}
	wantGrid(t, volumes[0].Grids.Color, 0, 0, 12, func(i, j, k int32) float32 { return cmp.Or(rampIn(4, unshaded)(i, j, k), 0.75) })
	wantGrid(t, volumes[1].Grids.Color, 1, 0, 2, func(_, _, _ int32) float32 { return 0.25 })
}

func TestVDBSmokeThatDoesNotGlowIsNotSoot(t *testing.T) {
	for temperature, soot := range map[float32]bool{0: false, 0.5: true, 320: false, 1800: true} {
		v := scene.NewVolume(&scene.VolumeGrids{Temperature: &scene.VolumeGrid{Transform: geom.Identity(), Channels: 1, Blocks: []scene.VolumeBlock{{Side: 8, Values: []float32{temperature}}}}})
		if calibrateGlow(v); v.Color[0] < 0.5 != soot {
			t.Errorf("at %v the smoke is %v", temperature, v.Color)
		}
	}
}

func TestVDBGridsTakeTheirRoles(t *testing.T) {
	// A file that is written as a stream has no offsets, so each tree must be read to find the next.
	const hasOffsetsAt = 20
	streamed := vdbFixture(t, "fire")
	streamed[hasOffsetsAt] = 0
	for _, data := range [][]byte{vdbFixture(t, "fire"), streamed} {
		var warnings []string
		s, err := loadVDBBytes(data, func(message string) { warnings = append(warnings, message) })
		if err != nil || len(s.Volumes) != 1 || len(warnings) != 1 || !strings.Contains(warnings[0], `some.vdb: the grid "inside" is left out`) {
			t.Fatalf("got %v, with the warnings %q", err, warnings)
		}
		v := s.Volumes[0]
		wantGrid(t, v.Grids.Density, 0, -1, 17, rampIn(12, unshaded))
		wantGrid(t, v.Grids.Color, 0, -1, 17, rampIn(12, unshaded))
		wantGrid(t, v.Grids.Color, 2, -1, 17, rampIn(12, func(v float32) float32 { return 1 - v }))
		wantGrid(t, v.Grids.Temperature, 0, -1, 9, rampIn(6, unshaded))
		wantPlaced(t, v.Grids.Density, geom.Vec3{2, 4, 1}, geom.Vec3{0, 3, 4})
		wantPlaced(t, v.Grids.Temperature, geom.Vec3{1, 1, 1}, geom.Vec3{2, 3, 4})
		if hottest := v.Kelvin * 55 / 256; math.Abs(float64(hottest-2400)) > 1 || !(v.Glow > 0) {
			t.Errorf("the hottest voxel has %v K and a glow of %v", hottest, v.Glow)
		}
	}
}

// A name is marked * for vectors, > for those that turn with the grid, and = for a level set.
func TestVDBRolesByName(t *testing.T) {
	for names, want := range map[string]string{
		"smoke":                             "smoke - -",
		"vel*":                              "- vel -",
		"fuel":                              "fuel - -",
		"vel* Cd*":                          "- Cd -",
		"rest* tint*":                       "- tint -",
		"flames":                            "- - flames",
		"heat temperature vel.x Density":    "Density - temperature",
		"fuel cloudA cloudB Color*":         "cloudA Color -|cloudB Color -",
		"density2 shadow density flame":     "density2 - flame|density - -",
		"density CD* density Cd* Temp TEMP": "density CD Temp|density Cd TEMP",
		"density Cd*>":                      "density Cd -",
		"flow*> tint*":                      "- tint -",
		// These are Blender's caches of smoke, of its noise and of liquid.
		"density density_inflow emission flame fuel phi_inflow= shadow temperature temperature_inflow": "density - flame",
		"density_noise flame_noise fuel_noise react_noise uv_grid_0*":                                  "density_noise - flame_noise",
		"phi= phi_obstacle= phi_previous= velocity*>":                                                  "phi",
	} {
		var f vdbFile
		for name := range strings.FieldsSeq(names) {
			f.grids = append(f.grids, &vdbGrid{
				name: strings.TrimRight(name, "*>="), channels: 1 + 2*strings.Count(name, "*"), directions: strings.Contains(name, ">"), levelSet: strings.Contains(name, "="),
			})
		}
		fogs, surfaces := f.roles()
		var got []string
		for _, g := range surfaces {
			got = append(got, g.name)
		}
		for _, fog := range fogs {
			three := []string{"-", "-", "-"}
			for i, g := range []*vdbGrid{fog.density, fog.color, fog.temperature} {
				if g != nil {
					three[i] = g.name
				}
			}
			got = append(got, strings.Join(three, " "))
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%s: got %q, want %q", names, got, want)
		}
	}
}

func TestVDBInstancesShareVoxels(t *testing.T) {
	volumes := mustLoadVDB(t, vdbFixture(t, "twins")).Volumes
	if len(volumes) != 2 || volumes[0].Grids != volumes[1].Grids {
		t.Fatalf("got %d volumes, want two with the same grids", len(volumes))
	}
	wantGrid(t, volumes[1].Grids.Density, 0, 0, 8, rampIn(4, unshaded))
	wantPlaced(t, volumes[0].Grids.Density, geom.Vec3{1, 1, 1}, geom.Vec3{1, 1, 1})
	wantPlaced(t, &scene.VolumeGrid{Transform: volumes[1].Transform.Mul(volumes[1].Grids.Density.Transform)}, geom.Vec3{1, 1, 1}, geom.Vec3{12, 2, 2})
}

func TestVDBFrustumIsResampled(t *testing.T) {
	g := mustLoadVDB(t, vdbFixture(t, "frustum")).Volumes[0].Grids.Color
	for _, v := range [][3]int32{{0, 0, 4}, {3, -2, 4}, {-6, 4, 8}, {7, -5, 12}, {-2, 1, 11}} {
		own := geom.Vec3{gridValue(g, 0, v[0], v[1], v[2]), gridValue(g, 1, v[0], v[1], v[2]), gridValue(g, 2, v[0], v[1], v[2])}
		wantPlaced(t, g, geom.Vec3{float32(v[0]), float32(v[1]), float32(v[2])}, own)
	}
}

func TestVDBTilesStayTiles(t *testing.T) {
	got := fmt.Sprint(mustLoadVDB(t, vdbFixture(t, "tiles")).Volumes[0].Grids.Density.Blocks)
	if want := "[{[-4096 0 0] 4096 [0.25]} {[0 0 0] 128 [0.5]} {[128 0 0] 8 [0.75]}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestVDBInactiveValuesOfALevelSet(t *testing.T) {
	f, err := parseVDB(vdbFixture(t, "inactive"))
	if err != nil {
		t.Fatal(err)
	}
	g, err := f.decode(f.grids[0], origin.Point{})
	if err != nil {
		t.Fatal(err)
	}
	leaves := [][]float32{{3}, {-3}, {5}, {-3, 3}, {5, 3}, {5, 6}, {5, 6, 7}}
	wantGrid(t, g, 0, 0, 56, func(i, j, k int32) float32 {
		if max(j, k) >= 8 {
			return 0
		} else if i%8 == 1 && j == 2 && k == 3 {
			return 0.5
		}
		return leaves[i/8][int(i%8+j+k)%len(leaves[i/8])]
	})
}

func TestVDBLevelSetIsAClosedSphere(t *testing.T) {
	s := mustLoadVDB(t, vdbFixture(t, "ball"))
	p, center := s.Nodes[0].Mesh.Primitives[0], geom.Vec3{2, 2, 2}
	// A chord that is as long as two voxels lies this far under the sphere.
	for i, position := range p.Positions {
		if out := position.Sub(center); math.Abs(float64(out.Length()-1)) > 0.125*0.125/2 || out.Normalize().Dot(p.Normals[i]) < 0.999 {
			t.Fatalf("a vertex is %v from the middle, with the normal %v", out, p.Normals[i])
		}
	}
	edges, volume := map[[2]uint32]int{}, 0.0
	for corners := range slices.Chunk(p.Indices, 3) {
		volume += float64(p.Positions[corners[0]].Dot(p.Positions[corners[1]].Cross(p.Positions[corners[2]]))) / 6
		for i, from := range corners {
			edges[[2]uint32{from, corners[(i+1)%3]}]++
		}
	}
	for edge, count := range edges {
		if count != 1 || edges[[2]uint32{edge[1], edge[0]}] != 1 {
			t.Fatalf("the edge %v is not between two triangles", edge)
		}
	}
	if math.Abs(volume/(4*math.Pi/3)-1) > 0.02 || len(s.Volumes) > 0 {
		t.Errorf("it holds %v, and has %d volumes of fog", volume, len(s.Volumes))
	}
}

func TestVDBSequence(t *testing.T) {
	files := fstest.MapFS{
		"in/puff_v2.9.vdb": {Data: vdbFixture(t, "twins")}, "in/puff_v2.10.vdb": {Data: vdbFixture(t, "fire")}, "in/puff_v2.11.vdb": {Data: []byte("broken")},
		"in/puff_v3.12.vdb": {}, "in/size128.vdb": {Data: vdbFixture(t, "twins")}, "in/size256.vdb": {},
		"in/drop1.vdb": {Data: vdbFixture(t, "ball")}, "in/drop2.vdb": {Data: vdbFixture(t, "twins")},
	}
	load := func(name string) *scene.Scene {
		s, err := LoadVDB(name, scene.LoadOptions{FS: files})
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	s := load("in/puff_v2.10.vdb")
	q := s.Volumes[0].Sequence
	if q.Frames != 3 || q.Bounds.Max[0] < 18 {
		t.Errorf("got %+v, want three frames, with room for the first", q)
	}
	if first, err := q.Read(2); err != nil || first.Color != nil || len(first.Density.Blocks) != 1 {
		t.Errorf("the first frame is %+v, %v", first, err)
	}
	if _, err := q.Read(1); err == nil || !strings.Contains(err.Error(), "puff_v2.11.vdb: it is not an OpenVDB file") {
		t.Errorf("the broken frame gives %v", err)
	}
	if load("in/size128.vdb").Volumes[0].Sequence != nil {
		t.Error("two sizes of a cloud are taken for frames")
	}
	s = load("in/drop1.vdb")
	for frame, has := range []bool{true, false} {
		v := s.Volumes[len(s.Volumes)-1]
		if grids, err := v.Sequence.Read(frame); err != nil || grids.Surface != nil != has || v.Surface != s.Nodes[0] {
			t.Errorf("frame %d of the level set is %+v, %v", frame, grids, err)
		}
	}
}

func TestVDBSequenceThatBeginsEmptyAndCold(t *testing.T) {
	const gridCountAt = 61
	files := fstest.MapFS{
		"burst_08_v2.vdb": {Data: append(vdbFixture(t, "twins")[:gridCountAt], 0, 0, 0, 0)}, "burst_09_v2.vdb": {Data: vdbFixture(t, "tiles")},
		"burst_11_v2.vdb": {Data: vdbFixture(t, "fire")}, "burst_11_v3.vdb": {},
	}
	fire := mustLoadVDB(t, vdbFixture(t, "fire")).Volumes[0]
	for name, blocks := range map[string]int{"burst_08_v2.vdb": 0, "burst_09_v2.vdb": 3, "burst_11_v2.vdb": 8} {
		s, err := LoadVDB(name, scene.LoadOptions{FS: files})
		if err != nil {
			t.Fatal(err)
		}
		v := s.Volumes[0]
		if v.Sequence.Frames != 3 || v.Glow != fire.Glow || v.Kelvin != fire.Kelvin {
			t.Errorf("%s: got %+v, want three frames that glow as the last does", name, v)
		}
		if named, err := v.Sequence.Read(0); err != nil || len(cmp.Or(named.Density, &scene.VolumeGrid{}).Blocks) != blocks {
			t.Errorf("%s is not frame 0: %v", name, err)
		}
	}
}

func TestVDBLargeIndicesKeepTheirPlaces(t *testing.T) {
	s := mustLoadVDB(t, vdbFixture(t, "far"))
	box := s.Volumes[0].Grids.Bounds()
	least := origin.Point{s.Origin[0] + float64(box.Min[0]), s.Origin[1] + float64(box.Min[1]), s.Origin[2] + float64(box.Min[2])}
	if box.Size() != (geom.Vec3{4, 4, 4}) || least != (origin.Point{1e8, -1e9, 0}) {
		t.Errorf("it lies from %f, and is %v across", least, box.Size())
	}
}

func TestVDBFarAwayIsBroughtToTheOrigin(t *testing.T) {
	double := func(v float64) []byte { return binary.LittleEndian.AppendUint64(nil, math.Float64bits(v)) }
	data := bytes.Replace(vdbFixture(t, "twins"), double(10), double(5e8+0.25), 1)
	// The first of the twins becomes a helper, which is not drawn.
	s := mustLoadVDB(t, bytes.ReplaceAll(data, []byte("density\x1e0"), []byte("pressure\x1e")))
	if x := s.Origin[0] + float64(s.Volumes[0].Grids.Density.Transform[12]); x != 5e8+0.25 {
		t.Errorf("voxel 0 is at %f", x)
	}
}

func TestVDBZip(t *testing.T) {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write([]byte("sixteen letters."))
	_ = w.Close()
	var z vdbInflater
	read := func(size int) (string, error) {
		in := vdbBytes{data: append(binary.LittleEndian.AppendUint64(nil, uint64(packed.Len())), packed.Bytes()...)}
		return string(z.chunk(&in, vdbZip, size)), in.err
	}
	for size, whole := range map[int]bool{15: false, 16: true, 17: false} {
		if got, err := read(size); (err == nil && got == "sixteen letters.") != whole {
			t.Errorf("%d bytes: got %q, %v", size, got, err)
		}
	}
	packed.Bytes()[packed.Len()-1]++
	if _, err := read(16); err == nil {
		t.Error("a wrong checksum passes")
	}
}

func TestVDBFaultsGetOneLine(t *testing.T) {
	whole := vdbFixture(t, "twins")
	replaced := func(old, with string) []byte { return bytes.ReplaceAll(whole, []byte(old), []byte(with)) }
	wantLine := func(data []byte, want string) {
		t.Helper()
		if _, err := loadVDBBytes(data, nil); err == nil || !strings.HasPrefix(err.Error(), "some.vdb: ") || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want one line with %q", err, want)
		}
	}
	wantLine(nil, "not an OpenVDB file")
	wantLine(replaced("\x00\xe0\x00\x00\x00", "\x00\xd5\x00\x00\x00"), "file version 213")
	wantLine(replaced("float_5_4_3", "int32_5_4_3"), "nothing to draw")
	wantLine(replaced("UniformScale", "UnheardScale"), "resample it")
	wantLine(slices.Concat(whole[:61], []byte{0, 0, 0, 1}), "over the limit of 1024")
	for end := 8; end < len(whole); end += 97 {
		wantLine(whole[:end], "cut short")
	}
	for _, full := range []vdbFile{{blocks: vdbMaxBlocks}, {values: vdbMaxValues}} {
		f, _ := parseVDB(whole)
		f.blocks, f.values = full.blocks, full.values
		if _, err := f.decode(f.grids[0], origin.Point{}); err == nil || !strings.Contains(err.Error(), "over the limit") {
			t.Errorf("a file at its limit gives %v", err)
		}
	}
}

func FuzzVDB(f *testing.F) {
	for _, name := range []string{"fire", "twins", "tiles", "inactive", "ball", "frustum", "tinted", "far"} {
		f.Add(vdbFixture(f, name))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := loadVDBBytes(data, nil); err != nil && (!strings.HasPrefix(err.Error(), "some.vdb: ") || strings.Contains(err.Error(), "\n")) {
			t.Errorf("not one line that names the file: %q", err)
		}
	})
}

// FuzzVDBChunk reaches the compressed values, which are a small part of a file.
func FuzzVDBChunk(f *testing.F) {
	whole := vdbFixture(f, "fire")
	for at := range len(whole) - 24 {
		// A Blosc chunk follows its length, and gives that again.
		if stored := binary.LittleEndian.Uint64(whole[at:]); stored > 16 && stored < 2048 && uint64(binary.LittleEndian.Uint32(whole[at+20:])) == stored {
			f.Add(whole[at:][:8+stored], binary.LittleEndian.Uint16(whole[at+12:]), uint32(vdbBlosc))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, size uint16, flags uint32) {
		var z vdbInflater
		in := vdbBytes{data: data}
		if out := z.chunk(&in, flags, int(size)); in.err == nil && len(out) != int(size) {
			t.Errorf("got %d bytes, want %d", len(out), size)
		}
	})
}
