package tests

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/texture"
	"github.com/multum/multum/texture/texfile"
)

var (
	manualCommand = regexp.MustCompile(`(?m)^((?:viewer|texbake)\b[^#>\n]*)`)
	shellBlock    = regexp.MustCompile("(?s)```sh\n(.*?)```")
	pageLink      = regexp.MustCompile(`\]\((?:docs/)?([\w-]+\.md)(#[\w-]+)?\)`)
)

// triangleModel stands in for every model that the manual names. Content counts for more than a file's extension.
const triangleModel = `{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
"meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
"accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}], "bufferViews": [{"buffer": 0, "byteLength": 36}],
"buffers": [{"byteLength": 36, "uri": "data:application/octet-stream;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA"}]}`

func (s *shell) writeGradient(name string, shape texture.Shape, extension string) {
	texels, err := texture.New(shape, texture.RGBA8SRGB, 1)
	if err != nil {
		s.t.Fatal(err)
	}
	for i := range shape.Width * shape.Height {
		texels.Set(0, 0, i%shape.Width, i/shape.Width, geom.Vec4{float32(i%shape.Width) / float32(shape.Width), 0.5, 1, 1})
	}
	path := filepath.Join(s.t.TempDir(), "gradient"+extension)
	if err := texfile.Save(path, texels, texfile.SaveOptions{}); err != nil {
		s.t.Fatal(err)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		s.t.Fatal(err)
	}
	s.write(name, string(content))
}

// provide makes a small stand-in for an argument that names an input which is not there yet.
func (s *shell) provide(arg string) {
	if _, err := os.Stat(filepath.Join(s.folder, arg)); err == nil {
		return
	}
	flat := texture.Shape{Width: 32, Height: 16}
	if len(arg) > 2 && arg[2] == '.' && strings.ContainsAny(arg[:1], "pn") { // a cube's face, such as px.png
		flat.Width = flat.Height
	}
	switch extension := filepath.Ext(arg); {
	case slices.Contains([]string{".glb", ".gltf", ".obj", ".ply", ".stl"}, extension):
		s.write(arg, triangleModel)
	case extension == ".vdb":
		content, err := os.ReadFile("testdata/twins.vdb")
		if err != nil {
			s.t.Fatal(err)
		}
		s.write(arg, string(content))
	case extension == ".toml":
		s.write(arg, redQuad)
	case extension == ".raw" || extension == ".rgb":
		s.write(arg, strings.Repeat("abc", 4*4*4))
	case texfile.IsTexture(arg):
		s.writeGradient(arg, flat, ".png")
	case strings.HasSuffix(arg, "/") || arg == "textures":
		s.writeGradient(filepath.Join(arg, "albedo.png"), flat, ".png")
		s.writeGradient(filepath.Join(arg, "height.png"), flat, ".png")
	}
}

func TestTheManualsCommandsRun(t *testing.T) {
	s := newShell(t)
	seen := map[string]bool{}
	for name, page := range manualPages(t) {
		for _, block := range shellBlock.FindAllStringSubmatch(page, -1) {
			for _, line := range manualCommand.FindAllString(block[1], -1) {
				if line = strings.TrimSpace(line); !seen[line] {
					seen[line] = true
					t.Log(name, line)
					s.runFromManual(strings.Fields(line))
				}
			}
		}
	}
	if len(seen) < 20 {
		t.Errorf("only %d commands were found", len(seen))
	}
}

// unshadowed halves the time of a small picture.
var unshadowed = []string{"--sky-shadows=off", "--ground=off"}

func (s *shell) runFromManual(words []string) {
	program, args := words[0], words[1:]
	for i, arg := range args {
		if words[i] != "-o" && words[i] != "--html" {
			s.provide(arg)
		}
	}
	switch command := strings.Join(words[:min(2, len(words))], " "); {
	case command == "viewer render":
		if line := strings.Join(args, " "); !strings.Contains(line, "--ground") && !strings.Contains(line, "--sky-shadows") {
			args = append(args, unshadowed...)
		}
		s.must(program, append(args, "--size=48x27")...)
	case command == "viewer bench":
		s.must(program, append(args, "--size=48x27", "--runs=1", "--compare=nearest,trilinear")...)
	case command == "texbake bench":
		s.must(program, append(args, "--help")...) // it takes minutes
	case program == "texbake" || command == "viewer info" || command == "viewer demos" || command == "viewer devices":
		s.must(program, args...)
	default:
		// The window has tests of its own. Here it must accept its flags, and get as far as asking for a display.
		if got := s.run(program, args...); got.status != 1 || !strings.Contains(got.stderr, "viewer render") {
			s.t.Errorf("%v: %+v", words, got)
		}
	}
}

func manualPages(t *testing.T) map[string]string {
	pages := map[string]string{}
	names, _ := filepath.Glob("../docs/*.md")
	for _, name := range append(names, "../README.md") {
		page, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		pages[filepath.Base(name)] = string(page)
	}
	return pages
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	pages := manualPages(t)
	toAnchors := strings.NewReplacer("`", "", " ", "-", ",", "")
	for name, page := range pages {
		for _, link := range pageLink.FindAllStringSubmatch(page, -1) {
			target, ok := pages[link[1]]
			if !ok || link[2] != "" && !strings.Contains(toAnchors.Replace(strings.ToLower(target)), "#-"+link[2][1:]+"\n") {
				t.Errorf("%s links to %s%s", name, link[1], link[2])
			}
		}
	}
}

func TestEveryDemoRendersAndIsInTheGallery(t *testing.T) {
	s, gallery := newShell(t), manualPages(t)["gallery.md"]
	for line := range strings.Lines(s.must("viewer", "demos").stdout) {
		demo := strings.Fields(line)[0]
		if !strings.Contains(gallery, "`"+demo+"`") {
			t.Errorf("%s is not in the gallery", demo)
		}
		args := []string{"render", demo, "-o", "demo.png", "--size=96x54", "--samples=2", "--validate"}
		// These have one of each kind of thing that shadows the sky.
		if !slices.Contains([]string{"demo:showcase", "demo:billboards", "demo:impostors", "demo:voxels", "demo:clouds", "demo:render-to-texture"}, demo) {
			args = append(args, unshadowed...)
		}
		if got := s.must("viewer", args...); got.stderr != "" {
			t.Errorf("%s: %s", demo, got.stderr)
		}
		picture, colors := loadPicture(t, s.folder, "demo.png"), map[geom.Vec4]bool{}
		for i := range 96 * 54 {
			colors[picture.At(0, 0, i%96, i/96)] = true
		}
		if len(colors) < 100 {
			t.Errorf("%s has only %d colours", demo, len(colors))
		}
	}
}
