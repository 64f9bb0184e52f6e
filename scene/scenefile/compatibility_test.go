package scenefile

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/multum/multum/scene"
	"github.com/multum/multum/texture"
)

const (
	fixture = "testdata/v1/every-key.toml"
	meaning = "testdata/v1/every-key.txt"
)

var update = flag.Bool("update", false, "rewrite "+meaning+"; only additions are compatible")

func readFixture(t *testing.T) *reader {
	t.Helper()
	source, err := os.ReadFile(fixture)
	if err != nil {
		t.Fatal(err)
	}
	r := newReader(fixture, scene.LoadOptions{Warn: func(message string) {
		if !strings.HasPrefix(message, "flag.gltf has no UVs") { // which is so
			t.Error(message)
		}
	}})
	if _, err := r.decode(source); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestVersion1KeepsItsMeaning(t *testing.T) {
	got := describe(readFixture(t).scene)
	if *update {
		if err := os.WriteFile(meaning, []byte(got), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(meaning)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(strings.Split(string(want), "\n"), strings.Split(got, "\n")); diff != "" {
		t.Error(diff)
	}
}

func TestFixtureAndReferenceHoldEveryKey(t *testing.T) {
	used := map[string]bool{}
	for _, table := range readFixture(t).tables {
		for _, key := range table.known {
			used[key] = used[key] || table.peek(key).present()
		}
	}
	for _, key := range slices.Sorted(maps.Keys(used)) {
		if !used[key] {
			t.Errorf("%s does not use %s", fixture, key)
		}
		if !strings.Contains(reference(t), "`"+key+"`") {
			t.Errorf("docs/scene-files.md does not name %s", key)
		}
	}
}

func TestReferenceExamplesLoad(t *testing.T) {
	examples := regexp.MustCompile("(?s)```toml\n(.*?)```").FindAllStringSubmatch(reference(t), -1)
	var source strings.Builder
	for _, example := range examples {
		if strings.HasPrefix(example[1], "base_color_map") {
			source.WriteString("[materials.example]\n")
		}
		source.WriteString(example[1])
	}
	source.WriteString("[cameras.security]\neye = [1, 1, 1]\n[textures.packed]\ntexels = [1]")
	if _, err := Decode([]byte(strings.Replace(source.String(), "Rock058", "maps", 1)), fixture, scene.LoadOptions{}); err != nil {
		t.Error(err)
	}
}

// describe prints a scene's fields that are not zero, so that new fields change nothing.
func describe(s *scene.Scene) string {
	d := describer{seen: map[any]int{}}
	d.value(reflect.ValueOf(*s), "")
	return d.String()
}

type describer struct {
	strings.Builder
	seen map[any]int
}

func (d *describer) value(v reflect.Value, indent string) {
	switch data := v.Interface().(type) {
	case float32:
		fmt.Fprint(d, " ", math.Round(float64(data)*1e3)/1e3+0)
		return
	case texture.Texture:
		fmt.Fprintf(d, " %v starting %.3g", data.Shape, data.At(0, 0, 0, 0))
		return
	case []scene.VoxelMaterial:
		v = reflect.ValueOf(data[:3])
	case scene.VolumeGrid:
		fmt.Fprintf(d, " %d blocks", len(data.Blocks))
		return
	case scene.Primitive:
		fmt.Fprintf(d, " %d vertices", len(data.Positions))
		v = reflect.ValueOf(scene.Primitive{Material: data.Material})
	}
	switch v.Kind() {
	case reflect.Pointer:
		if id, again := d.seen[v.Interface()]; again {
			fmt.Fprintf(d, " as #%d", id)
			return
		}
		d.seen[v.Interface()] = len(d.seen)
		fmt.Fprintf(d, " #%d", d.seen[v.Interface()])
		d.value(v.Elem(), indent)
	case reflect.Struct:
		for i := range v.NumField() {
			if name := v.Type().Field(i).Name; !v.Field(i).IsZero() && name != "Name" {
				if v.Field(i).Kind() == reflect.Struct || v.Field(i).Kind() == reflect.Slice {
					d.WriteString("\n" + indent)
				}
				d.WriteString(" " + name + ":")
				d.value(v.Field(i), indent+" ")
			}
		}
	case reflect.Array, reflect.Slice:
		for i := range v.Len() {
			if kind := v.Index(i).Kind(); kind == reflect.Pointer || kind == reflect.Struct {
				d.WriteString("\n" + indent + " -")
			}
			d.value(v.Index(i), indent+" ")
		}
	default:
		fmt.Fprint(d, " ", v.Interface())
	}
}

func reference(t *testing.T) string {
	t.Helper()
	page, err := os.ReadFile("../../docs/scene-files.md")
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}
