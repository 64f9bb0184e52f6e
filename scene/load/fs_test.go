package load_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"image/color"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/multum/multum/internal/test/scenetest"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/load"
)

var red, blue = scenetest.PNG(2, color.NRGBA{255, 0, 0, 255}), scenetest.PNG(2, color.NRGBA{128, 128, 255, 255})

const (
	mappedTriangle = "vt 0 0\nvt 1 0\nvt 0 1\nv 0 0 0\nv 4 0 0\nv 0 1 0\nusemtl m\nf 1/1 2/2 3/3\n"
	facet          = "solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 4 0 0\nvertex 0 1 2\nendloop\nendfacet\nendsolid\n"
)

// everyKind holds inputs that refer to other files in each way that the readers know.
var everyKind = map[string]string{
	"a/model.gltf": `{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
		"meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": 0}]}],
		"materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}], "textures": [{"source": 0}], "images": [{"uri": "../MAPS/rock%20color.png"}],
		"accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}, {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC2"}],
		"bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"byteLength": 36, "uri": "model.bin"}]}`,
	"a/model.bin":              string(make([]byte, 14)) + "\x80\x3f" + string(make([]byte, 14)) + "\x80\x3f\x00\x00\x00\x00",
	"a/model.obj":              "mtllib renamed.mtl\n" + mappedTriangle,
	"a/model.mtl":              "newmtl m\nmap_Kd C:\\Users\\artist\\skin.<UDIM>.png\n",
	"a/textures/skin.1001.png": red, "a/textures/skin.1002.png": blue,
	"a/model.ply":         "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty float z\nend_header\n1 2 3\n",
	"a/model.stl":         facet,
	"maps/rock color.png": red, "maps/rock normal.png": blue,
	"volume.raw": "abc",
	"all.toml": `version = 1
		environment.file = "maps/rock color.png"
		objects = [{ model = "a/model.gltf" }, { model = "a/model.obj" }, { shape = "cube", segments = 1, material = { folder = "Maps" } }]`,
}

func zipped(t *testing.T, files fs.FS) fs.FS {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	err := errors.Join(w.AddFS(files), w.Close())
	archive, readErr := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err = errors.Join(err, readErr); err != nil {
		t.Fatal(err)
	}
	return archive
}

func TestAnArchiveLoadsAsItsFilesDo(t *testing.T) {
	folder := scenetest.Folder(t, everyKind)
	archive := zipped(t, os.DirFS(folder))
	for input, opts := range map[string]load.Options{
		"./a/model.gltf": {}, "a/model.obj": {}, "a/model.ply": {}, "a/model.stl": {}, "maps/": {}, "maps/rock normal.png": {}, "volume.raw": {}, "all.toml": {},
		"a/../a/model.obj": {Height: "maps/rock color.png", Volume: "volume.raw", Environment: "maps"},
	} {
		t.Chdir(folder)
		want, err := load.Input(input, opts)
		if err != nil {
			t.Fatal(err)
		}
		t.Chdir(t.TempDir())
		opts.FS, opts.Warn = archive, func(message string) { t.Errorf("%s: %s", input, message) }
		got, err := load.Input(input, opts)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(scene.Environment{}, "FS")); diff != "" || got.Environment.Path != "" && got.Environment.FS != archive {
			t.Errorf("%s, with its sky in %T:\n%.2000s", input, got.Environment.FS, diff)
		}
	}
}

func TestNothingOutsideTheFSIsRead(t *testing.T) {
	folder := scenetest.Folder(t, map[string]string{"model.stl": facet, "inner/empty": ""})
	t.Chdir(filepath.Join(folder, "inner"))
	for _, path := range []string{"../model.stl", filepath.ToSlash(filepath.Join(folder, "model.stl"))} {
		opts := load.Options{LoadOptions: scene.LoadOptions{FS: fstest.MapFS{"s.toml": {Data: []byte("version = 1\n[[objects]]\nmodel = '" + path + "'")}}}}
		_, err := load.Input("s.toml", opts)
		scenetest.Refused(t, err, "was not found")
		if _, err := load.Input(path, opts); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s gave %v", path, err)
		}
	}
}
