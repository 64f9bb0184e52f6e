// Package layers_test holds the direction of imports. It reads the whole checkout, so `make test` runs it outside Bazel.
package layers_test

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

// rows lists every package, top first. A package imports only from its own row and those below.
// A name that ends in /... stands for a folder and all within it, but for packages that have a row of their own.
var rows = []string{
	// Only tests import these, and a test may import anything.
	"tests/... internal/test/... cmd/internal/cli/clitest texture/internal/filetest",

	"cmd/... examples/... scripts/... shaders/internal/...",
	"window/...",

	"renderer",
	"renderer/internal/post",
	"renderer/internal/trace renderer/internal/bvh",
	"renderer/internal/volume renderer/internal/dag",
	"renderer/internal/effects renderer/internal/gpusort",
	"renderer/internal/raster",
	"renderer/internal/tess renderer/internal/weld",
	"renderer/internal/view",
	"renderer/internal/light",
	"renderer/internal/mesh",
	"renderer/internal/material",
	"renderer/internal/gpu",

	"internal/gpu/...",
	"compute/...",
	"pipeline",
	"vk",
	"internal/driver/...",

	"scene/... internal/content/...",
	"texture/...",
	"geom shaders/spirv internal/base/...",
}

const module = "github.com/multum/multum/"

// rowOf returns the row that names a package, or else the nearest folder above it, or else -1.
func rowOf(pkg string) int {
	find := func(name string) int {
		return slices.IndexFunc(rows, func(row string) bool { return slices.Contains(strings.Fields(row), name) })
	}
	row := find(pkg)
	for ; row < 0 && pkg != "."; pkg = path.Dir(pkg) {
		row = find(pkg + "/...")
	}
	return row
}

// faults reads every Go file in a tree, whatever system it is built for.
func faults(t *testing.T, tree fs.FS) (found []string, imports int) {
	err := fs.WalkDir(tree, ".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && file != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(file) != ".go":
			return nil
		}
		row := rowOf(path.Dir(file))
		if row < 0 {
			found = append(found, path.Dir(file)+" is in no row: add it to tests/layers/layers_test.go")
		}
		if row < 0 || strings.HasSuffix(file, "_test.go") {
			return nil
		}
		source, err := fs.ReadFile(tree, file)
		if err != nil {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), file, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range parsed.Imports {
			if imported, own := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); own {
				if imports++; rowOf(imported) >= 0 && rowOf(imported) < row {
					found = append(found, fmt.Sprintf("%s imports %s, from a row above its own", file, imported))
				}
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(found)
	return slices.Compact(found), imports
}

func TestImportsPointDown(t *testing.T) {
	found, imports := faults(t, os.DirFS("../.."))
	if len(found) > 0 || imports == 0 {
		t.Errorf("among %d imports:\n%s", imports, strings.Join(found, "\n"))
	}
}

func TestFaultsAreFound(t *testing.T) {
	importing := func(pkg string) *fstest.MapFile {
		return &fstest.MapFile{Data: fmt.Appendf(nil, "package p\nimport %q", module+pkg)}
	}
	got, _ := faults(t, fstest.MapFS{
		"vk/down.go":                   importing("texture/png"),
		"vk/up_test.go":                importing("pipeline"),
		"texture/png/up.go":            importing("vk"),
		"texture/png/helper.go":        importing("texture/internal/filetest"),
		"renderer/internal/mesh/up.go": importing("renderer/internal/tess"),
		"renderer/internal/new/new.go": importing("geom"),
	})
	want := []string{
		"renderer/internal/mesh/up.go imports renderer/internal/tess, from a row above its own",
		"renderer/internal/new is in no row: add it to tests/layers/layers_test.go",
		"texture/png/helper.go imports texture/internal/filetest, from a row above its own",
		"texture/png/up.go imports vk, from a row above its own",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
