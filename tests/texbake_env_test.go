package tests

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
)

// runForEnv runs a program and returns its status and what it printed.
func runForEnv(t *testing.T, program string, args ...string) (int, string) {
	t.Helper()
	got := newShell(t).run(program, append(args, "--validate")...)
	return got.status, got.stdout + got.stderr
}

func mustRunForEnv(t *testing.T, program string, args ...string) {
	t.Helper()
	if status, output := runForEnv(t, program, args...); status != 0 || output != "" && program == "texbake" {
		t.Fatalf("%s %v: status %d\n%s", program, args, status, output)
	}
}

// saveSunnySky writes a grey picture with one texel too bright for half floats.
func saveSunnySky(t *testing.T, width, height int) string {
	t.Helper()
	sky, err := texture.New(texture.Shape{Width: width, Height: height}, texture.RGBA32F, 1)
	if err != nil {
		t.Fatal(err)
	}
	for i := range width * height {
		sky.Set(0, 0, i%width, i/width, geom.Vec4{0.5, 0.5, 0.5, 1})
	}
	sky.Set(0, 0, width*3/4, height/3, geom.Vec4{1e5, 0.5, 0.5, 1})
	path := filepath.Join(t.TempDir(), "sky.ktx2")
	if err := texfile.Save(path, sky, texfile.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
	return path
}

func sameEnvFiles(t *testing.T, a, b string) {
	t.Helper()
	first, err := os.ReadFile(a)
	second, _ := os.ReadFile(b)
	if err != nil || !bytes.Equal(first, second) {
		t.Errorf("%s and %s differ (%v)", a, b, err)
	}
}

func TestEnvWritesTheSameFolderEveryTime(t *testing.T) {
	sky, first, second := saveSunnySky(t, 64, 32), filepath.Join(t.TempDir(), "new", "folder"), t.TempDir()
	for _, folder := range []string{first, second} {
		mustRunForEnv(t, "texbake", "env", sky, "-o", folder, "--size", "24", "--levels", "3")
	}
	for _, name := range []string{"skybox.ktx2", "specular.ktx2", "irradiance.ktx2", "brdf.ktx2", "sheen.ktx2", "sheen_table.ktx2", "env.json"} {
		sameEnvFiles(t, filepath.Join(first, name), filepath.Join(second, name))
	}

	specular, err := texfile.Load(filepath.Join(first, "specular.ktx2"))
	if err != nil {
		t.Fatal(err)
	}
	if !specular.Cube || specular.Width != 24 || len(specular.Levels) != 3 || specular.Format != texture.RGBA16F {
		t.Errorf("the specular cube is %v in %v with %d levels", specular.Shape, specular.Format, len(specular.Levels))
	}
	var manifest struct {
		Version   int
		Scale     float64
		Roughness []float64
		SH        [][3]float64
	}
	text, _ := os.ReadFile(filepath.Join(first, "env.json"))
	if err := json.Unmarshal(text, &manifest); err != nil {
		t.Fatal(err)
	}
	if manifest.Version != 1 || manifest.Scale != 2 || !slices.Equal(manifest.Roughness, []float64{0, 0.5, 1}) || len(manifest.SH) != 9 {
		t.Fatalf("env.json is %s", text)
	}
	// Green is 0.5 everywhere, and the first harmonic of a constant is 2√π times it.
	if green := manifest.SH[0][1]; math.Abs(green-math.Sqrt(math.Pi)) > 0.002 {
		t.Errorf("the first harmonic is %v", green)
	}
}

func TestViewerShowsABakedFolderAsItsSource(t *testing.T) {
	sky, folder := saveSunnySky(t, 64, 32), t.TempDir()
	mustRunForEnv(t, "texbake", "env", sky, "-o", folder)
	model := saveSunnySky(t, 4, 4)
	fromSky, fromFolder := filepath.Join(folder, "sky.exr"), filepath.Join(folder, "folder.exr")
	mustRunForEnv(t, "viewer", "render", model, "--size", "48x32", "--aa", "none", "--env", sky, "-o", fromSky)
	mustRunForEnv(t, "viewer", "render", model, "--size", "48x32", "--aa", "none", "--env", folder, "-o", fromFolder)
	sameEnvFiles(t, fromSky, fromFolder)
}

func TestEnvRefusesInOneLine(t *testing.T) {
	sky, out := saveSunnySky(t, 8, 4), filepath.Join(t.TempDir(), "out")
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{saveSunnySky(t, 7, 5), "--layout", "3x2"}, 1, "sky.ktx2: 7x5 does not fit the layout 3x2"},
		{[]string{sky, "--mirror-ball"}, 1, "not a mirror ball"},
		{[]string{"absent.hdr"}, 1, "absent.hdr"},
		{[]string{sky, "--size", "0"}, 2, "--size"},
		{[]string{sky, "--size", "99999"}, 2, "2048"},
		{[]string{sky, "--levels", "0"}, 2, "--levels"},
		{[]string{sky, "--size", "8", "--levels", "5"}, 2, "1 to 4 levels"},
	} {
		status, output := runForEnv(t, "texbake", append([]string{"env", "-o", out}, c.args...)...)
		if line, _, _ := strings.Cut(output, "\n"); status != c.status || !strings.Contains(line, c.want) || status == 1 && line+"\n" != output {
			t.Errorf("%v: status %d and %q, want %d and %q", c.args, status, output, c.status, c.want)
		}
	}
	if _, err := os.Stat(out); err == nil {
		t.Error("a failure left the output folder behind")
	}
}
