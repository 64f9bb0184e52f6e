package tests

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
)

// bakery is a folder that texbake runs in.
type bakery struct {
	*testing.T
	*shell
}

func newBakery(t *testing.T) bakery { return bakery{t, newShell(t)} }

// run fails the test unless texbake exits with a status and prints every one of some phrases.
func (b bakery) run(line string, status int, phrases ...string) (stdout, stderr string) {
	b.Helper()
	got := b.shell.run("texbake", append(strings.Fields(line), "--validate")...)
	printed := got.stdout + got.stderr
	if got.status != status || slices.ContainsFunc(phrases, func(p string) bool { return !strings.Contains(printed, p) }) {
		b.Fatalf("texbake %s: status %d, want %d and %q in:\n%s", line, got.status, status, phrases, printed)
	}
	return got.stdout, got.stderr
}

func (b bakery) write(name string, data []byte) string {
	b.Helper()
	b.shell.write(name, string(data))
	return filepath.Join(b.folder, name)
}

// save writes a texture whose levels repeat some bytes.
func (b bakery) save(name string, shape texture.Shape, format texture.Format, levels ...[]byte) {
	b.Helper()
	t := &texture.Texture{Shape: shape, Format: format, Gray: format.Channels() == 1}
	for level, pattern := range levels {
		t.Levels = append(t.Levels, bytes.Repeat(pattern, shape.Level(level).Bytes(format)/len(pattern)))
	}
	if err := texfile.Save(b.write(name, nil), t, texfile.SaveOptions{}); err != nil {
		b.Fatal(err)
	}
}

func (b bakery) load(name string) *texture.Texture {
	b.Helper()
	t, err := texfile.Load(filepath.Join(b.folder, name))
	if err != nil {
		b.Fatal(err)
	}
	return t
}

func (b bakery) wantTexel(name string, level int, want ...byte) {
	b.Helper()
	if got := b.load(name).Levels[level][:len(want)]; !bytes.Equal(got, want) {
		b.Errorf("level %d of %s starts with %v, not %v", level, name, got, want)
	}
}

var (
	fourByFour    = texture.Shape{Width: 4, Height: 4}
	blackAndWhite = []byte{0, 0, 0, 255, 255, 255, 255, 255}
	twoSlopes     = []byte{204, 128, 230, 255, 51, 128, 230, 255}
)

func TestMipsChoosesEachKindAndSurvivesABadFile(t *testing.T) {
	b := newBakery(t)
	b.save("in/stripes.png", fourByFour, texture.RGBA8SRGB, blackAndWhite)
	b.save("in/deeper/wall_roughness.png", fourByFour, texture.RGBA8SRGB, blackAndWhite)
	b.save("in/unnamed.png", fourByFour, texture.RGBA8SRGB, twoSlopes)
	b.write("in/broken.png", []byte("\x89PNG\r\n\x1a\n"))
	b.write("in/notes.txt", nil)

	_, stderr := b.run("mips in -o out --zstd 3", 1, "broken.png", "1 of 4", "data (by its name)", "normal (by its content)")
	if strings.Count(stderr, "\n") != 2 {
		t.Errorf("one failure took these lines:\n%s", stderr)
	}
	b.wantTexel("out/stripes.ktx2", 2, 188, 188, 188, 255)
	b.wantTexel("out/unnamed.ktx2", 1, 128, 128, 255, 255)
	if data := b.load("out/deeper/wall_roughness.ktx2"); data.IsSRGB() || data.Levels[1][0] != 127 && data.Levels[1][0] != 128 {
		t.Errorf("data became %v in %v", data.Levels[1], data.Format)
	}
}

func TestMipsFlagsReachTheKernels(t *testing.T) {
	b := newBakery(t)
	b.save("edge.png", texture.Shape{Width: 16, Height: 1}, texture.R8, slices.Concat(make([]byte, 8), bytes.Repeat([]byte{200}, 8)))
	b.run("mips edge.png -o clamped.ktx2 --kind data --filter mitchell", 0)
	b.run("mips edge.png -o tiled.ktx2 --kind data --filter mitchell --wrap repeat,clamp", 0)
	b.wantTexel("clamped.ktx2", 1, 0)
	b.wantTexel("tiled.ktx2", 1, 22) // 200 times the three taps that reach round the edge

	b.save("smooth.png", fourByFour, texture.R8, []byte{0})
	b.save("bumps.png", fourByFour, texture.RGBA8, twoSlopes)
	b.run("mips smooth.png -o rough.ktx2 --normal-map bumps.png", 0)
	if rough := b.load("rough.ktx2"); rough.Levels[0][0] != 0 || rough.Levels[1][0] < 190 {
		t.Errorf("roughness became %v", rough.Levels)
	}

	b.save("fence.png", fourByFour, texture.RGBA8SRGB, slices.Concat([]byte{9, 9, 9, 255}, make([]byte, 12)))
	b.run("mips fence.png -o fence.ktx2 --alpha-cutoff 0.9", 0)
	if level := b.load("fence.ktx2").Levels[1]; len(slices.DeleteFunc(level, func(code byte) bool { return code < 230 })) != 1 {
		t.Error("a quarter of level 1 does not pass the cutoff")
	}
}

func TestMipsKeepsSuppliedLevelsUnlessAsked(t *testing.T) {
	b := newBakery(t)
	b.save("given.ktx2", fourByFour, texture.R8, []byte{10}, []byte{99})
	b.run("mips given.ktx2 -o kept.ktx2", 0, "--rebuild")
	b.run("mips given.ktx2 -o rebuilt.ktx2 --rebuild", 0)
	b.wantTexel("kept.ktx2", 2, 99)
	b.wantTexel("rebuilt.ktx2", 1, 10)
}

func TestExtractAndInfo(t *testing.T) {
	b := newBakery(t)
	b.save("cubes.ktx2", texture.Shape{Width: 2, Height: 2, Layers: 2, Cube: true}, texture.R8, []byte{0}, []byte{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
	b.run("extract cubes.ktx2 -o face.png --level 1 --layer 1 --face 3", 0)
	b.wantTexel("face.png", 0, 9)

	const bc1SRGB = 132
	b.save("blocks.ktx2", fourByFour, bc1SRGB, []byte{0x00, 0xf8, 0, 0, 0, 0, 0, 0})
	b.run("extract blocks.ktx2 -o red.exr", 0)
	if got := b.load("red.exr").At(0, 0, 3, 3); got != (geom.Vec4{1, 0, 0, 1}) {
		t.Errorf("a red block was decoded as %v", got)
	}

	type summary struct {
		Width, Layers, Faces, Levels, Bytes int
		Format                              string
	}
	var got summary
	stdout, _ := b.run("info cubes.ktx2 --json", 0)
	if err := json.Unmarshal([]byte(stdout), &got); err != nil || got != (summary{2, 2, 6, 2, 60, "R8_UNORM"}) {
		t.Errorf("info gave %+v: %v", got, err)
	}
	b.run("info cubes.ktx2", 0, "2x2 cube array of 2")
}

func TestNormalsPointGreenUp(t *testing.T) {
	b := newBakery(t)
	b.save("rises_downwards.png", texture.Shape{Width: 1, Height: 4}, texture.R8, []byte{0, 51, 102, 153})
	b.run("normals rises_downwards.png -o normal.ktx2 --strength 75", 0)
	b.wantTexel("normal.ktx2", 2, 128, 204, 230, 255) // a slope of 3 in 4
	b.run("normals rises_downwards.png -o flat.png --strength 0", 0)
	b.wantTexel("flat.png", 0, 128, 128, 255, 255)
}

func TestBenchTimesAChainAndItsRival(t *testing.T) {
	stdout, _ := newBakery(t).run("bench --only mips/box/r8 --runs 1 --json", 0)
	var report struct {
		Device  string
		Results []struct {
			GPU  float64 `json:"gpu_ms"`
			Blit float64 `json:"blit_ms"`
		}
	}
	if err := json.Unmarshal([]byte(stdout), &report); err != nil || report.Device == "" || len(report.Results) != 1 || report.Results[0].GPU*report.Results[0].Blit <= 0 {
		t.Errorf("%v:\n%s", err, stdout)
	}
}

func TestTexbakeRefusesInOneLine(t *testing.T) {
	b := newBakery(t)
	b.save("a.png", fourByFour, texture.R8, []byte{0})
	b.write("old.ktx2", []byte("old"))
	b.write("empty/notes.txt", nil)
	for _, c := range []struct {
		line   string
		status int
		phrase string
	}{
		{"mips missing.png -o old.ktx2", 1, "missing.png"},
		{"mips a.png -o old.ktx2 --normal-map missing.png", 1, "missing.png"},
		{"mips a.png -o old.ktx2 --normal-map a.png", 1, "not a normal map"},
		{"mips empty -o out", 1, "no texture files"},
		{"mips a.png -o a.png/b.ktx2", 1, "a.png/b.ktx2"},
		{"mips a.png -o b.png", 2, ".ktx2"},
		{"mips a.png old.ktx2 -o b.ktx2", 2, "folder"},
		{"mips a.png -o b.ktx2 --filter cubic", 2, "lanczos"},
		{"mips a.png -o b.ktx2 --wrap repeat,repeat,repeat", 2, "--wrap"},
		{"mips a.png -o b.ktx2 --alpha-cutoff 128", 2, "--alpha-cutoff"},
		{"mips a.png -o b.ktx2 --zstd 23", 2, "--zstd"},
		{"normals a.png -o b.jpg", 2, ".png"},
		{"normals a.png -o b.png --strength NaN", 2, "--strength"},
		{"extract a.png -o b.png --level 1", 1, "only level 0"},
		{"info old.ktx2", 1, "old.ktx2"},
		{"bench --only nothing", 2, "nothing"},
	} {
		if stdout, stderr := b.run(c.line, c.status, c.phrase); stdout != "" || strings.Count(stderr, "\n") != 1 {
			t.Errorf("texbake %s printed %q and %q", c.line, stdout, stderr)
		}
	}
	if old, err := os.ReadFile(filepath.Join(b.folder, "old.ktx2")); string(old) != "old" {
		t.Errorf("a failure left %q of the old file: %v", old, err)
	}
}
