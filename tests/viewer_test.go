package tests

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/internal/test/testenv"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
)

// redQuad is a scene that is quick to draw: an unlit square under a plain sky.
const redQuad = `version = 1
environment = { texture = { texels = [0.5, 0.5], size = [2, 1] } }
objects = [{ shape = "plane", segments = 1, rotation = [90, 0, 0], material = { unlit = true, base_color = [0.5, 0, 0] } }]
`

func loadPicture(t *testing.T, path ...string) *texture.Texture {
	t.Helper()
	picture, err := texfile.Load(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func TestRenderWritesWhatTheFlagsAsk(t *testing.T) {
	s := newShell(t)
	s.write("red.toml", redQuad)
	s.must("viewer", "render", "red.toml", "-o", "a.png", "--size", "40x20", "--eye", "-1,0,1", "--target=-1,0,0", "--fov", "90",
		"--background", "#336699", "--tonemap", "none", "--exposure", "1", "--validate")
	picture := loadPicture(t, s.folder, "a.png").WithSRGB(false)
	if left, right := picture.At(0, 0, 19, 10), picture.At(0, 0, 20, 10); picture.Width != 40 || left != (geom.Vec4{0.2, 0.4, 0.6, 1}) || right != (geom.Vec4{1, 0, 0, 1}) {
		t.Errorf("the %v picture has %v and %v either side of the quad's edge", picture.Shape, left, right)
	}

	s.must("viewer", "render", "red.toml", "-o", "b.exr", "--size", "8x8", "--exposure", "3", "--eye", "0,0,2", "--aov", "depth", "--validate")
	if color, depth := loadPicture(t, s.folder, "b.exr").At(0, 0, 4, 4), loadPicture(t, s.folder, "b.depth.exr").At(0, 0, 4, 4); color[0] != 4 || depth[0] < 1.99 || depth[0] > 2.01 {
		t.Errorf("colour %v and depth %v, want 4 and 2", color, depth)
	}
}

func TestEyeAndTargetAreInTheFilesCoordinates(t *testing.T) {
	s := newShell(t)
	s.write("far.obj", "v 512345.3 5412346.7 310\nv 512345.4 5412346.7 310\nv 512345.3 5412346.8 310\nf 1 2 3")
	s.must("viewer", "render", "far.obj", "-o", "a.exr", "--size", "1x1", "--aa", "none", "--view", "depth", "--fov", "1",
		"--eye=512345.33,5412346.73,310.125", "--target=512345.33,5412346.73,310")
	if depth := loadPicture(t, s.folder, "a.exr").At(0, 0, 0, 0)[0]; depth < 0.124 || depth > 0.126 {
		t.Errorf("the triangle is %v away, want 0.125", depth)
	}
}

func TestViewerFailuresAreOneLineWithTheRightStatus(t *testing.T) {
	s := newShell(t)
	s.write("red.toml", redQuad)
	s.write("seen.toml", redQuad+"camera.eye = [0, 0, 1]\ncameras.side.eye = [1, 0, 0]")
	s.write("broken.glb", "glTF\x02\x00\x00\x00\xff\xff")
	s.write("old.png", "old")
	s.write("a-0002.png", "old")
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"render missing.gltf -o old.png", 1, "missing.gltf"},
		{"render broken.glb -o old.png", 1, "broken.glb"},
		{"render red.toml --env missing.hdr -o old.png", 1, "missing.hdr"},
		{"render red.toml --animation -o old.png", 1, "no animation"},
		{"render red.toml --variant beach -o old.png", 1, "no material variants"},
		{"render seen.toml --camera 5 -o old.png", 1, `no camera 5: use one of 0 ("camera"), 1 ("side")`},
		{"rendr red.toml -o old.png", 2, `unknown command "rendr": did you mean "render"?`},
		{"device", 2, `did you mean "devices"?`},
		{"paint red.toml", 2, `"paint" is neither a command nor a file`},
		{"render demo:nothing -o old.png", 1, "showcase"},
		{"render red.toml --device nothing -o old.png", 1, "no Vulkan device matches"},
		{"render red.toml -o missing/a.png", 1, "missing"},
		{"render old.png -o ./old.png", 2, "also an input"},
		{"bench --tessellation-paths --html old.png", 2, "--html"},
		{"bench red.toml --size 9000x8", 1, "18000"},
		{"render red.toml -o a.gif", 2, ".png or .exr"},
		{"render red.toml -o old.png --filter blurry", 2, "feline"},
		{"render red.toml -o old.png --size 0x4", 2, "1280x720"},
		{"render red.toml -o old.png --eye 1,2", 2, "not a point"},
		{"render red.toml -o old.png --fov 180", 2, "--fov"},
		{"render red.toml -o old.png --displacement NaN", 2, "--displacement"},
		{"render red.toml -o old.png --up w", 2, "+z"},
		{"render red.toml -o old.png --uv-scale 0", 2, "--uv-scale"},
		{"render red.toml -o old.png --frames 0", 2, "--frames"},
		{"render red.toml -o old.png --env-blur 2", 2, "--env-blur"},
		{"render red.toml -o old.png --env-rotation NaN", 2, "--env-rotation"},
		{"render a-0002.png -o a.png --turntable", 2, "also an input"},
		{"info broken.glb", 1, "broken.glb"},
		{"render red.toml -o old.png --wrap clamp,clamp,clamp", 2, "--wrap"},
	} {
		got := s.run("viewer", strings.Fields(c.args)...)
		message, rest, _ := strings.Cut(got.stderr, "\n")
		if got.status != c.status || !strings.Contains(message, c.want) || got.stdout != "" || c.status == 1 && rest != "" {
			t.Errorf("viewer %s: %+v, want status %d and %q", c.args, got, c.status, c.want)
		}
	}
	if old, _ := os.ReadFile(filepath.Join(s.folder, "old.png")); string(old) != "old" {
		t.Error("a failure changed the old output")
	}
}

func TestNoDriverSaysWhatToInstall(t *testing.T) {
	s := newShell(t)
	s.env = append(s.env, "VK_ICD_FILENAMES=none.json", "VK_DRIVER_FILES=none.json")
	if got := s.run("viewer", "devices"); got.status != 1 || !strings.Contains(got.stderr, "mesa-vulkan-drivers") {
		t.Errorf("%+v", got)
	}
}

func TestBenchPrintsJSON(t *testing.T) {
	s := newShell(t)
	s.write("red.toml", redQuad)
	var report struct {
		Device  string
		Results []map[string]any
	}
	output := s.must("viewer", "bench", "red.toml", "--size", "16x16", "--runs", "1", "--json", "--html", "page.html", "--validate").stdout
	if err := json.Unmarshal([]byte(output), &report); err != nil || report.Device == "" || len(report.Results) != 16 {
		t.Fatalf("%v in %s", err, output)
	}
	for _, row := range report.Results {
		if row["name"] == "" || row["gpu_ms"].(float64) <= 0 || row["psnr_db"].(float64) <= 0 {
			t.Errorf("row %v", row)
		}
	}
	if page, _ := os.ReadFile(filepath.Join(s.folder, "page.html")); !strings.Contains(string(page), "<svg") {
		t.Error("the page has no plot")
	}
}

func TestBenchComparesTessellationPaths(t *testing.T) {
	var report struct {
		Results []struct {
			Name         string
			Triangles    int
			GPU          float64 `json:"gpu_ms"`
			Tessellation float64 `json:"tessellation_ms"`
		}
	}
	output := newShell(t).must("viewer", "bench", "--tessellation-paths", "--size", "48x27", "--runs", "1", "--json", "--validate").stdout
	if err := json.Unmarshal([]byte(output), &report); err != nil {
		t.Fatalf("%v in %s", err, output)
	}
	if rows := len(report.Results); rows != 4 && (rows != 2 || !strings.Contains(output, "no tessellation shaders")) {
		t.Fatal(output)
	}
	for _, row := range report.Results {
		if row.GPU <= 0 || row.Triangles < 100 || row.Triangles != report.Results[0].Triangles || (row.Tessellation > 0) != (row.Name == "compute/moving") {
			t.Errorf("row %+v", row)
		}
	}
}

func TestMaterialFolderIsDisplacedAndLit(t *testing.T) {
	s := newShell(t)
	covered := func(displacement string) (pixels int) {
		got := s.must("viewer", "render", testenv.Corpus(t, "materials", "Rock058"), "--env", testenv.Corpus(t, "environments", "sunrise.hdr"),
			"--shape", "sphere", "--displacement", displacement, "--validate", "-o", "rock.png", "--size", "96x96", "--eye", "0,0,4", "--background", "transparent")
		if !strings.Contains(got.stderr, "displacement.jpg: height") {
			t.Errorf("the roles were not printed: %s", got.stderr)
		}
		picture := loadPicture(t, s.folder, "rock.png")
		if middle := picture.At(0, 0, 48, 48); middle[0] < 0.02 || middle[0] > 0.95 {
			t.Errorf("the middle is %v", middle)
		}
		for i := range 96 * 96 {
			pixels += int(picture.At(0, 0, i%96, i/96)[3] + 0.5)
		}
		return pixels
	}
	// A unit sphere 4 away, under 40°, is a disc of radius 48 / (√15 tan 20°).
	if smooth, rough := covered("0"), covered("0.3"); smooth < 3600 || smooth > 3690 || max(rough-smooth, smooth-rough) < 40 {
		t.Errorf("the sphere covers %d pixels, want 3643, and %d when displaced", smooth, rough)
	}
}
