package scenefile

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
)

func ExampleDecode() {
	_, err := Decode([]byte(`version = 1
[[objects]]
shape = "sphere"
material = { roughnes = 0.2 }
`), "ball.toml", scene.LoadOptions{})
	fmt.Println(err)
	// Output: ball.toml:4: unknown key "roughnes" in a material: the nearest known key is "roughness"
}

func decode(t *testing.T, body string) *scene.Scene {
	t.Helper()
	s, err := Decode([]byte("version = 1\n"+body), fixture, scene.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// In each body, "|" ends a line, and the fault is on the line that "!" starts.
var faults = map[string]string{
	`[fog]|density = 1|!height = 2`: "goes with falloff",
	`[fog]|density = 1|[fog.map]|texture = { texels = [1] }|min = [0, 0]|!max = [0, 1]`:                 "must differ",
	`[fog]|density = 1|[fog.map]|texture = { texels = [1] }|min = [0, 0]|max = [1, 1]|!height = [0, 1]`: "unless the fog has a falloff",
	`[[voxel_models]]|model = "bar.vox"|!resolution = 8`:                                                "has its own voxels",
	`[[voxel_models]]|model = "flag.gltf"|!resolution = 9000`:                                           "8192",
	`[[objects]]|!model = "bar.vox"`:                                                                    "[[voxel_models]]",

	`[[objects]]|shape = "cube"|[[objects]]|!shap = "cube"`:          `nearest known key is "shape"`,
	`[materials.a]|!colour = 1`:                                      `nearest known key is "base_color"`,
	`[materials.a]|!albedo_texture = "a.png"`:                        `nearest known key is "base_color_map"`,
	`[fog]|density = 1|!banana = 1`:                                  "use one of color, density, ",
	`[[objects]]|model = "shoe.gltf"|!variant = "green"`:             `use one of "red", "blue"`,
	`[camera]|!eyes = [1, 1, 1]`:                                     `nearest known key is "eye"`,
	`![camera]|fov = 3`:                                              "a camera needs eye",
	`[camera]|!eye = [1, 2]`:                                         "eye must be [x, y, z], not an array of 2",
	`[camera]|eye = [1,|!"2",|3]`:                                    `must be a number, not the string "2"`,
	`[materials.a]|!color = 1`:                                       `nearest known key is "base_color"`,
	`[materials.a]|!metallic = 2`:                                    "from 0 to 1",
	`[materials.a]|!base_color = "red"`:                              "#rrggbb",
	`[materials.a]|!folder = "none"`:                                 "not found",
	`[materials.a]|!filter = "cubic"`:                                "use one of default, nearest",
	`[materials.a]|!volume_map = { procedural = "wood" }`:            "needs a 3D texture",
	`[textures.a]|!procedural = "stone"|volume = true`:               "stone has no volume",
	`[materials.a]|!procedural = "sky"`:                              "not as a whole material",
	`[materials.a]|[materials.b]|[[objects]]|!material = "c"`:        "use one of a, b",
	`[textures.a]|size = 4|!procedual = "wood"`:                      `nearest known key is "procedural"`,
	`[textures.a]|size = [2, 2]|!texels = [1]`:                       "takes 4",
	`[textures.a]|file = "a.png"|!text = "a"`:                        "keep one",
	`[[objects]]|[[objects.children]]|[[objects.children]]|!spin= 1`: "spin must be",
	`[[objects]]|!segments = 3`:                                      "goes with shape",
	`[[objects]]|!scale = 0`:                                         "must not be 0",
	`[[objects]]|!model = "none.glb"`:                                "not found",
	`![objects]|shape = "cube"`:                                      "[[objects]]",
	`!time = nan`:                                                    "finite",
	`!time = -inf`:                                                   "finite",
	`!time = 2020-01-01`:                                             "must be a number",
	`time = 1|!time = 2`:                                             "not valid TOML",
	`!time = `:                                                       "not valid TOML",
	`[[emitters]]|rate = 1|[[emitters]]|!rate = -1`:                  "rate must be 0 or more",
	`[[emitters]]|rate = 1|!capacity = 3000000`:                      "2097152",
	`[[emitters]]|rate = 2e6|[[emitters]]|!rate = 2e6`:               "over the limit of 2097152",
	`[[emitters]]|bursts = [|{count = 1},|!{count = -1}]`:            "burst 2: count",
	`[[sprites]]|items = []|texture = "maps/tile_color.png"|!rows=3`: "does not divide",
	`[[sprites]]|items = []|!frames = 2`:                             "holds 1",
	`[[billboards]]|scatter.extent = [1,1,1]|!scatter.count = 2e6`:   "1048576",
	`[[impostors]]|model = []|copies = []|!views = 99`:               "from 0 to 32",
}

func TestFaultsNameTheirLine(t *testing.T) {
	for body, want := range faults {
		before, _, _ := strings.Cut(body, "!")
		where := fmt.Sprintf("%s:%d: ", fixture, strings.Count(before, "|")+2)
		_, err := Decode([]byte(faultySource(body)), fixture, scene.LoadOptions{})
		if err == nil || !strings.HasPrefix(err.Error(), where) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s… %s", body, err, where, want)
		}
	}
}

func TestKeysAreBounded(t *testing.T) {
	lines := func(format string, count int) (text []byte) {
		for i := range count {
			text = fmt.Appendf(text, format, i)
		}
		return text
	}
	if _, err := locate(append(lines("[materials.m%d]\nior = 1\n", 10_000), lines("[textures.t%d]\ntexels = [1]\n", 10_000)...)); err != nil {
		t.Errorf("a large scene is refused: %v", err)
	}
	for want, source := range map[string][]byte{"too many keys": lines("k%d = 1\n", 20_000), "a.toml:1: keys are nested": append(lines("k%d.", 20_000), "k = 1"...)} {
		if _, err := Decode(source, "a.toml", scene.LoadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func faultySource(body string) string {
	return "version = 1\n" + strings.NewReplacer("|", "\n", "!", "").Replace(body)
}

func TestVersionComesBeforeOtherFaults(t *testing.T) {
	for source, want := range map[string]string{
		"": "version is missing", "new = 1\nversion = 2": "version 2 is newer", "version = 0": "no version 0", `version = "1"`: "must be a number",
	} {
		if _, err := Decode([]byte(source), "a.toml", scene.LoadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", source, err, want)
		}
	}
}

func TestWindowsFilesLoadTheSame(t *testing.T) {
	source, err := os.ReadFile(fixture)
	if err != nil {
		t.Fatal(err)
	}
	want := describe(readFixture(t).scene)
	// As TOML, the \t of maps\tile would be a tab.
	windows := "\uFEFF" + strings.NewReplacer("\n", "\r\n", " = ", "\u00a0= ", "maps/", `Maps\`, `"maps"`, `".\MAPS"`).Replace(string(source))
	wide, err := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune(windows)))
	if err != nil {
		t.Fatal(err)
	}
	for name, variant := range map[string][]byte{"UTF-8": []byte(windows), "UTF-16": wide} {
		s, err := Decode(variant, fixture, scene.LoadOptions{})
		if err != nil {
			t.Fatal(name, err)
		}
		if describe(s) != want {
			t.Errorf("%s loads differently", name)
		}
	}
}

func TestRotationGoesAboutXThenYThenZ(t *testing.T) {
	node := decode(t, "[[objects]]\nrotation = [90, 90, 0]").Nodes[0]
	if got := node.Rotation.Rotate(geom.Vec3{0, 1, 0}); got.Sub(geom.Vec3{1, 0, 0}).Length() > 1e-6 {
		t.Errorf("+Y turns to %v, want +X by way of +Z", got)
	}
}

func TestEqualThingsAreShared(t *testing.T) {
	nodes := decode(t, `objects = [{shape = "cube", material = "a"}, {shape = "cube", material = "a"}, {shape = "cube", material = "b"},
		{model = "flag.gltf"}, {model = "flag.gltf"}]
		materials = {a = {procedural = "wood"}, b = {procedural = "wood"}}`).Nodes
	if nodes[0].Mesh != nodes[1].Mesh || nodes[0].Mesh == nodes[2].Mesh {
		t.Error("a mesh is not one shape with one material")
	}
	if nodes[0].Mesh.Primitives[0].Material.NormalMap.Image != nodes[2].Mesh.Primitives[0].Material.NormalMap.Image {
		t.Error("one pattern is two images")
	}
	if a, b := nodes[3].Children[0], nodes[4].Children[0]; a == b || a.Mesh != b.Mesh {
		t.Error("copies of a model must have their own nodes and one mesh")
	}
}

func TestScatterFillsItsBoxOutsideTheClearing(t *testing.T) {
	items := decode(t, "[[billboards]]\nscatter = {count = 2000, center = [0, 7, 0], extent = [20, 0, 20], clearing = 4}").Billboards[0].Items
	box := geom.EmptyBox()
	for _, item := range items {
		if math.Hypot(float64(item.Position[0]), float64(item.Position[2])) < 4 {
			t.Fatalf("%v is in the clearing", item.Position)
		}
		box = box.Union(geom.BoxAround(item.Position))
	}
	if len(items) != 2000 || box.Min.Sub(geom.Vec3{-10, 7, -10}).Length() > 0.2 || box.Max.Sub(geom.Vec3{10, 7, 10}).Length() > 0.2 {
		t.Errorf("%d items span %v", len(items), box)
	}
}

func TestMissingImagesOnlyWarn(t *testing.T) {
	warnings := 0
	_, err := Decode([]byte(`version = 1
		light_volume.texture = "a.ktx2"
		sprites = [{texture = "b.png", columns = 7, items = []}]
		objects = [{shape = "plane", material = {volume_map = "c.dds"}}]`), fixture, scene.LoadOptions{Warn: func(string) { warnings++ }})
	if err != nil || warnings != 3 {
		t.Errorf("got %d warnings and %v", warnings, err)
	}
}

func TestMapsOnAModelWithoutUVsWarn(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "bare.obj"), []byte("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	for material, want := range map[string]int{
		`procedural = "brick"`:                                1,
		`procedural = "brick", projection = "planar"`:         0,
		`volume_map = { procedural = "wood", volume = true }`: 0,
	} {
		warnings := 0
		source := "version = 1\nobjects = [{ model = 'bare.obj', material = {" + material + "} }]"
		_, err := Decode([]byte(source), filepath.Join(folder, "scene.toml"), scene.LoadOptions{Warn: func(string) { warnings++ }})
		if err != nil || warnings != want {
			t.Errorf("%s: got %d warnings and %v", material, warnings, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	source, err := os.ReadFile(fixture)
	if err != nil {
		f.Fatal(err)
	}
	for section := range strings.SplitSeq(strings.ReplaceAll(string(source), "maps/", ""), "\n\n") {
		f.Add("version = 1\n" + section)
	}
	for body := range faults {
		f.Add(faultySource(body))
	}
	path := filepath.Join(f.TempDir(), "empty", "scene.toml")
	f.Fuzz(func(t *testing.T, source string) {
		// These could spell a path out of the test's own folder.
		if strings.ContainsAny(source, "/\\%\x00") || strings.Contains(source, "..") {
			t.Skip()
		}
		if _, err := Decode([]byte(source), path, scene.LoadOptions{}); err != nil && (!strings.HasPrefix(err.Error(), path) || strings.Contains(err.Error(), "\n")) {
			t.Errorf("the error is not one line that names the file: %q", err)
		}
	})
}
