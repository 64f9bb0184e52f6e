package load_test

import (
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/load"
	"github.com/multum/multum/scene/shape"
)

func TestAFolderStandsForItsModelOrItsMaps(t *testing.T) {
	const maps = "the maps"
	contents := map[string]string{".png": red, ".toml": "version = 1\nobjects = [{ shape = 'cube', segments = 1 }]",
		".json": `{"version": 1, "generator": "texbake", "maps": {"base_color": {"file": "color.png", "channels": "rgb"}}}`}
	for _, c := range []struct {
		folder, files, want, note string
		opts                      load.Options
	}{
		{folder: "Bottle", files: "Bottle.gltf Bottle_baseColor.png Bottle_normal.png", want: "Bottle.gltf"},
		{folder: "Bottle", files: "Bottle.obj Bottle.STL Bottle.glb ._Bottle.gltf Cargo.toml", want: "Bottle.glb"},
		{folder: "Bottle", files: "glTF-Draco/Bottle.gltf glTF/Bottle.gltf glTF-Binary/Bottle.glb screenshot/large.png", want: "glTF/Bottle.gltf"},
		{folder: "download", files: "source/chair.obj textures/chair_albedo.png", want: "source/chair.obj"},
		{folder: "download", files: "soccer_ball.obj ball_albedo.png", want: "soccer_ball.obj"},
		{folder: "samples", files: "Duck/glTF/Duck.gltf Box/Box.glb Art/notes.txt", want: "Box/Box.glb", note: "opening"},
		{folder: "unpacked", files: "chair/chair/source/chair.obj __MACOSX/chair/._chair.obj", want: "chair/chair/source/chair.obj", note: "opening"},
		{folder: "Rock058", files: "color.png extras/boulder.obj", want: maps},
		{folder: "Cube", files: "Cube.gltf Cube_BaseColor.png", want: "Cube.gltf"},
		{folder: "kit", files: "b.obj a.obj kit.stl", want: "kit.stl", note: "3 models"},
		{folder: "kit", files: "rock_LOD1.obj rock_LOD0.obj preview.glb", want: "rock_LOD0.obj", note: "3 models"},
		{folder: "baked", files: "mesh.unwrapped.glb scene.toml", want: "scene.toml", note: "2 models"},
		{folder: "parts", files: "sphere.stl photo.png", want: "sphere.stl"},
		{folder: "Rock058", files: "color.png Rock058_PREVIEW.obj", want: maps, note: "Rock058_PREVIEW.obj"},
		{folder: "Rock058", files: "color.png Rock058_sphere_2k.glb", want: maps, note: "name it"},
		{folder: "Rock058", files: "textures/color.png Shader-Ball.obj", want: maps, note: "name it"},
		{folder: "Rock058", files: "color.png material.json boulder.obj", want: maps, note: "name it"},
		{folder: "Rock058", files: "color.png boulder.obj", want: maps, opts: load.Options{Shape: new(shape.Cube)}},
		{folder: "Rock058", files: "color.png boulder.obj", want: maps, opts: load.Options{UVScale: 2}},
		{folder: "Rock058", files: "boulder.obj", want: "boulder.obj", note: "not used", opts: load.Options{UVScale: 2}},
	} {
		files := map[string]string{}
		for name := range strings.FieldsSeq(c.files) {
			if files[c.folder+"/"+name] = contents[path.Ext(name)]; contents[path.Ext(name)] == "" {
				files[c.folder+"/"+name] = triangle // content counts for more than the extension
			}
		}
		var read []string
		c.opts.LoadOptions = scene.LoadOptions{Read: func(path string) { read = append(read, filepath.ToSlash(path)) }}
		s, said := inMemory(t, files, c.folder, c.opts)
		got := strings.TrimPrefix(read[0], c.folder+"/")
		if mesh := s.Nodes[0].Mesh; mesh != nil && mesh.Primitives[0].Material != nil && mesh.Primitives[0].Material.BaseColorMap.Image != nil {
			got = maps
		}
		if got != c.want || !strings.Contains(said, c.note) || c.note == "" && c.want != maps && said != "" {
			t.Errorf("%s opened %s and said %q, want %s and %q", c.files, got, said, c.want, c.note)
		}
	}
}
