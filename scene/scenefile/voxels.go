package scenefile

import (
	"cmp"
	"path/filepath"

	"github.com/multum/multum/geom"
	"github.com/multum/multum/scene"
	"github.com/multum/multum/scene/internal/origin"
	"github.com/multum/multum/scene/internal/sniff"
	"github.com/multum/multum/scene/volume"
)

const defaultVoxelResolution = 128

// voxelSource is a voxel model before it is placed.
type voxelSource struct {
	scene.VoxelModel
	glass *scene.Mesh // of a .vox file; may be nil
}

func (r *reader) voxelModel(t *table) {
	model := voxelSource{VoxelModel: scene.VoxelModel{Transform: geom.Identity()}}
	switch source := t.need("model"); {
	case is[string](source):
		model = r.voxelFile(source)
	case source.isArray():
		model.Meshes = &scene.Node{Children: r.objects(source)}
	default:
		source.expected("a file, or objects as [[voxel_models.model]] makes")
	}
	if resolution := t.get("resolution"); model.Grid == nil {
		model.Resolution = resolution.whole(1, scene.MaxVoxelSide, defaultVoxelResolution)
	} else if resolution.present() {
		resolution.fail("resolution does not apply to a .vox file, which has its own voxels")
	}
	model.Name = cmp.Or(t.get("name").text(), model.Name)
	placed := exactPlacement(t)
	if model.glass != nil {
		node := &scene.Node{Name: model.Name, Mesh: model.glass, Matrix: new(placed.Round())}
		r.transforms[node], r.scene.Nodes = placed, append(r.scene.Nodes, node)
	}
	model.Transform = placed.Mul(origin.WidenMatrix(model.Transform)).Round()
	if model.Grid != nil || model.Meshes != nil { // a missing file is only warned of
		r.scene.VoxelModels = append(r.scene.VoxelModels, &model.VoxelModel)
	}
}

// voxelFile reads each file once, so that its copies share a tree.
func (r *reader) voxelFile(v value) voxelSource {
	path := r.findFile(v)
	if known, read := r.voxelFiles[path]; read || path == "" {
		return known
	}
	model := voxelSource{VoxelModel: scene.VoxelModel{Name: filepath.Base(path)}}
	if kind, _ := sniff.File(r.options.FS, path); kind == sniff.Vox {
		if s, err := volume.LoadVox(path, r.options); v.check(err) {
			if model.VoxelModel = *s.VoxelModels[0]; len(s.Nodes) > 0 {
				model.glass = s.Nodes[0].Mesh
			}
		}
	} else if s := r.modelFile(v, value{}); s != nil {
		model.Meshes, model.Transform = &scene.Node{Children: s.Nodes}, origin.Translate(s.Origin).Round()
	}
	r.voxelFiles[path] = model
	return model
}
