package scenefile

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/multum/multum/internal/content/demos"
	"github.com/multum/multum/internal/content/lightmap"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/sniff"
)

// maxBakedDepth bounds a chain of baked scenes that are each other's source.
const maxBakedDepth = 8

// baked reads a file that is another scene with baked maps on its meshes. Only the sky can change beside those.
func (r *reader) baked(top *table) {
	top.kind = "a baked scene"
	top.get("baked").table("the bake", func(t *table) {
		source, err := r.bakedSource(t.need("source"))
		if t.get("source").check(err) && source != nil {
			r.scene, r.variantFound = source, true
			r.scene.Preferred.Renderer, r.scene.Preferred.Denoise = "", false
		}
		nodes := lightmap.Separate(r.scene.Nodes)
		t.get("meshes").tables("a baked mesh", func(t *table) { r.bakedMesh(t, nodes) })
	})
	top.get("environment").table("the environment", func(t *table) {
		r.scene.Environment = scene.Environment{}
		r.environment(t)
	})
}

func (r *reader) bakedSource(v value) (*scene.Scene, error) {
	decode := func(path string, read func(string) ([]byte, error)) (*scene.Scene, error) {
		source, err := read(path)
		if err != nil {
			return nil, err
		}
		inner := newReader(path, r.options)
		if inner.depth = r.depth + 1; inner.depth > maxBakedDepth {
			return nil, errors.New("it is its own source")
		}
		return inner.decode(source)
	}
	if strings.HasPrefix(v.text(), "demo:") {
		return decode(v.text(), demos.Source)
	}
	path := r.findFile(v)
	if path == "" {
		return nil, nil //nolint:nilnil // the fault is noted
	}
	if kind, err := sniff.File(r.options.FS, path); err == nil && kind == sniff.SceneFile {
		return decode(path, r.loader.ReadFile)
	}
	return sniff.LoadModel(path, r.options)
}

func (r *reader) bakedMesh(t *table, nodes []*scene.Node) {
	index, triangles := t.need("index").whole(0, math.MaxInt32, 0), t.need("triangles").whole(1, math.MaxInt32, 1)
	set, key := t.get("uv_set").whole(0, 1, 1), t.oneOf("light_map", "occlusion_map")
	unwrapped := t.oneOf("uv_set", "unwrapped") == "unwrapped"
	if key == "" {
		t.lacks("light_map or occlusion_map")
	}
	if r.err() != nil {
		return
	}
	if index >= len(nodes) || lightmap.Count(nodes[index].Mesh) != triangles {
		t.fail("the source has changed, and has no mesh %d of %d triangles: bake it again", index, triangles)
		return
	}
	node := nodes[index]
	if unwrapped {
		layout, err := r.storedLayout(t.get("unwrapped"), triangles)
		if !t.get("unwrapped").check(err) || layout == nil {
			return
		}
		node.Mesh, _ = lightmap.Unwrapped(node.Mesh, layout) // the bake has warned of what is lost
	}
	node.Mesh = lightmap.Mapped(node.Mesh, r.use(t.get(key), r.image(t.get(key)), false), set, key == "occlusion_map")
	for _, p := range node.Mesh.Primitives {
		r.allMaterials = append(r.allMaterials, p.Material)
	}
}

// storedLayout reads UV set 1 of a model that is one mesh.
func (r *reader) storedLayout(v value, triangles int) (layout lightmap.Layout, err error) {
	path := r.findFile(v)
	if path == "" {
		return nil, nil
	}
	options := r.options
	options.Variant = ""
	model, err := sniff.LoadModel(path, options)
	if err != nil {
		return nil, err
	}
	if nodes := lightmap.Separate(model.Nodes); len(nodes) == 1 {
		layout, _ = lightmap.LayoutOf(nodes[0].Mesh, 1)
	}
	if len(layout) != triangles {
		return nil, fmt.Errorf("%s is not one mesh of %d triangles with a second UV set", path, triangles)
	}
	return layout, nil
}
